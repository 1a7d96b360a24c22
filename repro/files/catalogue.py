"""The example mechanism files that come with the package."""

from importlib import resources


def examples() -> dict[str, str]:
    """Return the text of each example file, by name."""
    files = sorted((resources.files(__package__) / "examples").iterdir(), key=str)
    return {
        f.name.removesuffix(".toml"): f.read_text("utf-8")
        for f in files
        if f.name.endswith(".toml")
    }
