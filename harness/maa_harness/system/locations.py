"""Where the shipped data and the build cache are."""

import os
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parents[1]


def checkout() -> Path | None:
    """The repository that this package runs from, or None when it was installed from a wheel."""
    return None if (PACKAGE / "shipped").is_dir() else PACKAGE.parent.parent


def shipped(folder: str) -> Path:
    """The shipped `vectors` or `generators` folder."""
    return (checkout() or PACKAGE / "shipped") / folder


def cache() -> Path:
    """The folder for builds. Everything in it can be deleted at any time."""
    chosen = os.environ.get("MAA_CACHE")
    return Path(chosen).resolve() if chosen else platformdirs.user_cache_path("maa-harness")
