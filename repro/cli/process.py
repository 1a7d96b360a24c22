"""The settings of a process that the command owns. The library never changes these itself."""

import gc
import os
from contextlib import suppress

#: More worker processes than this gain little, and each holds about a gigabyte.
_MOST_PROCESSES = 4


def prepare() -> None:
    """Turn on double precision, and keep compiled code in the user's private cache folder."""
    # Our matrices are small, so threads in the linear algebra only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("JAX_PLATFORMS", "cpu")
    gc.set_threshold(50_000)  # tracing and plotting make many small objects
    import jax
    import platformdirs

    jax.config.update("jax_enable_x64", True)
    if "JAX_COMPILATION_CACHE_DIR" not in os.environ:
        with suppress(OSError):  # without a cache, all is merely slower
            folder = platformdirs.user_cache_path("reactionless")
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            jax.config.update("jax_compilation_cache_dir", str(folder))
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0.0)


def processes() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_PROCESSES)
