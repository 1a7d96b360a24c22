import gc
import os
import tempfile

# Both must be set before NumPy and JAX load: parallel tests need no threads, and no test should
# touch the user's compilation cache.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
_CACHE = tempfile.TemporaryDirectory(prefix="reactionless-tests-")
os.environ["JAX_COMPILATION_CACHE_DIR"] = _CACHE.name

import jax  # noqa: E402
from hypothesis import HealthCheck, Phase, settings  # noqa: E402

jax.config.update("jax_enable_x64", True)

_COMMON = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("quick", derandomize=True, max_examples=15, **_COMMON)
settings.register_profile("thorough", max_examples=500, **_COMMON)
# Like "quick", but it stops at the first failure without shrinking it.
settings.register_profile("mutation", settings.get_profile("quick"), phases=[Phase.generate])
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_collection_finish():
    """Tracing makes many small objects, and collecting them often takes time."""
    gc.freeze()
    gc.set_threshold(200_000, 20, 100)


def pytest_unconfigure():
    _CACHE.cleanup()
