"""What the package raises."""

FORMAT_VERSION = 1


class ThalwegError(RuntimeError):
    """The program failed. The message is its own."""


class InputError(ThalwegError, ValueError):
    """Something in a case or a file is to be mended."""


def require_known_format(version: int | None, file: object) -> None:
    if version is None:
        raise InputError(f"{file}: it has no format_version, so Thalweg did not write it.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{file}: its format_version is {version}, and this package reads up to "
            f"{FORMAT_VERSION}. Upgrade it."
        )
