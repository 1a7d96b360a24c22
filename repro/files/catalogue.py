"""The example mechanism files that come with the package."""

from importlib import resources

from repro.errors import InputError


def examples() -> dict[str, str]:
    """The text of each, by name."""
    files = sorted((resources.files(__package__) / "examples").iterdir(), key=str)
    return {
        f.name.removesuffix(".toml"): f.read_text("utf-8")
        for f in files
        if f.name.endswith(".toml")
    }


def example(name: str) -> str:
    """The text of an example mechanism file, for `loads`."""
    known = examples()
    if name not in known:
        raise InputError(f"there is no example {name!r}; the examples are {', '.join(known)}")
    return known[name]
