"""What Word's and PowerPoint's files have in common: each is an archive of parts."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from framestat._errors import FramestatError

_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, SyntaxError)


def refusal(template: Path | None, cause: str) -> FramestatError:
    return FramestatError(f"the template {str(template)!r} cannot be used: {cause}")


@contextmanager
def refusing_damage(
    template: Path, oddities: tuple[type[Exception], ...], cause: str
) -> Iterator[None]:
    """`oddities` are what the format's library raises on a file that it does not expect."""
    damage: tuple[type[Exception], ...] = (*_DAMAGE, *oddities)
    try:
        yield
    except FramestatError:
        raise
    except OSError as error:
        raise refusal(template, f"{error.strerror}; close it, or give a copy") from error
    except damage as error:
        raise refusal(template, cause) from error


def mended_copy(template: Path, mend: Callable[[str, bytes], bytes], if_locked: str) -> io.BytesIO:
    """`mend` takes each part's name and content. `if_locked` is said of an old format too."""
    content = template.read_bytes()
    if content.startswith(_OLD_OR_LOCKED):
        raise refusal(template, if_locked)
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            target.writestr(name, mend(name, source.read(name)))
    return copy


def unstamped(save: Callable[[io.BytesIO], object]) -> bytes:
    """What it saves, without the hour of writing, so that the same document is the same file."""
    save(stamped := io.BytesIO())
    content = io.BytesIO()
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return content.getvalue()
