"""Writing a file so that a failure leaves the earlier one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from framestat._errors import FramestatError

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield an empty temporary file beside `path`, which takes its place if all goes well.

    An unwritable path fails on entry, before any long work.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise FramestatError(f"{path!r} is not a file's path")
    target = Path(os.path.realpath(Path(path).expanduser()))
    temporary = target.parent / f".framestat-{os.urandom(8).hex()}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise FramestatError(f"cannot write {str(path)!r}: it is not a file; name a file")
        if not target.parent.is_dir():
            raise FramestatError(
                f"cannot write {str(path)!r}: the folder {str(Path(path).parent)!r} does not "
                "exist; create it or choose another path"
            )
        temporary.touch(exist_ok=False)
        if target.exists():
            temporary.chmod(target.stat().st_mode & 0o777 | 0o600)
        yield temporary
        os.replace(temporary, target)
    except OSError as error:
        raise FramestatError(
            f"cannot write {str(path)!r}: {error.strerror or error}; choose another path"
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
