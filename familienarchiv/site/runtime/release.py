from importlib import metadata


def release() -> str:
    try:
        return metadata.version("familienarchiv")
    except metadata.PackageNotFoundError:  # A checkout that was never installed.
        return "0+source"
