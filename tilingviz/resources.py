"""Where the icons and the lecture are: inside an installed package, or beside it in a checkout."""

from pathlib import Path


def resource(*parts: str) -> Path:
    package = Path(__file__).resolve().parent
    installed = package / "data"
    return (installed if installed.is_dir() else package.parent / "resources").joinpath(*parts)
