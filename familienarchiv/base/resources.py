from pathlib import Path


def resource_dir() -> Path:
    """Where templates/ and static/ are: inside the installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parent.parent
    packaged = package / "resources"
    return packaged if packaged.is_dir() else package.parent
