"""Finding a local file, telling its format, and wording the ways in which reading it fails."""

import gzip
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from framestat._errors import FramestatError, MissingExtraError, suggestion
from framestat._files import PathLike
from framestat._reading.options import FORMAT_NAMES, Format

_GZIP_SIGNATURE = b"\x1f\x8b"
_SIGNATURES: dict[Format, bytes] = {
    "excel": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\x00-\x08\x15]",
    "spss": rb"\$FL[23]",
    "stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
}
_SUFFIXES: dict[str, Format] = {
    **dict.fromkeys((".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), "excel"),
    **dict.fromkeys((".parquet", ".pq"), "parquet"),
    **dict.fromkeys((".sav", ".zsav"), "spss"),
    ".dta": "stata",
}
# Survey files shrink 5 to 50 times. Far beyond that, a small file could fill the memory.
_UNPACKED_RATIO = 200
_UNPACKED_ALLOWANCE = 64 * 2**20

DAMAGE_ADVICE = "it is damaged or cut off; download or save it again"


@contextmanager
def reading(path: PathLike) -> Iterator[Path]:
    """Yield the local file at `path`. Any failure inside becomes an error that names the file."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise FramestatError(f"expected a file's path, not {path!r:.60}")
    name = os.fsdecode(path)
    try:
        yield _local_file(name)
    except MissingExtraError:
        raise
    except FramestatError as error:
        raise FramestatError(f"cannot read {name!r}: {error}") from error.__cause__
    except OSError as error:
        raise FramestatError(f"cannot read {name!r}: {error.strerror or error}") from error


@contextmanager
def native_reader(format: Format) -> Iterator[None]:
    """Report whatever another library raises as damage to the file."""
    try:
        yield
    except (FramestatError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in a Rust reader derives from BaseException, under a class that cannot be imported.
    except BaseException as error:
        raise damaged(format, str(error) or type(error).__name__) from error


def damaged(format: Format, cause: str) -> FramestatError:
    first_line = "".join(filter(str.isprintable, cause.strip().partition("\n")[0]))[:160]
    return FramestatError(
        f"it is not a readable {FORMAT_NAMES[format]} file ({first_line}); {DAMAGE_ADVICE}"
    )


def _local_file(name: str) -> Path:
    if re.match(r"[A-Za-z][A-Za-z0-9+.-]+://", name):
        raise FramestatError("only local files are read; download it first")
    file = Path(os.path.expanduser(name)).absolute()
    if not file.exists():
        siblings = os.listdir(file.parent) if file.parent.is_dir() else []
        hint = suggestion(file.name, siblings[:5000])
        raise FramestatError(
            f"there is no such file; {hint if hint.endswith('?') else 'check the path'}"
        )
    if not file.is_file():
        raise FramestatError("it is a folder or a device, not a file; name a file")
    if file.stat().st_size == 0:
        raise FramestatError("the file is empty; export it again")
    return file


def file_format(path: PathLike) -> Format:
    """The format of a file, told by its first bytes."""
    with reading(path) as file:
        return detect_format(file)


def detect_format(file: Path) -> Format:
    with file.open("rb") as stream:
        start = stream.read(16)
    if format := _format_by_signature(start):
        return format
    if promised := _SUFFIXES.get(file.suffix.lower()):
        raise FramestatError(
            f"its name says {FORMAT_NAMES[promised]} but its content does not; if it holds text, "
            f"pass format='csv', or else {DAMAGE_ADVICE}"
        )
    return "csv"


def _format_by_signature(start: bytes) -> Format | None:
    return next((name for name, pattern in _SIGNATURES.items() if re.match(pattern, start)), None)


def unpacked_limit(file: Path) -> int:
    return max(_UNPACKED_ALLOWANCE, _UNPACKED_RATIO * file.stat().st_size)


def text_bytes(file: Path) -> bytes:
    """The content of a text file, unpacked if it is gzipped."""
    with file.open("rb") as stream:
        is_packed = stream.read(2) == _GZIP_SIGNATURE
    if not is_packed:
        return file.read_bytes()
    content = _gunzip(file)
    if format := _format_by_signature(content[:16]):
        raise FramestatError(f"it is a gzipped {FORMAT_NAMES[format]} file; unpack it first")
    return content


def _gunzip(file: Path) -> bytes:
    limit, size, blocks = unpacked_limit(file), 0, []
    try:
        with gzip.open(file) as stream:
            while block := stream.read(2**22):
                size += len(block)
                if size > limit:
                    raise FramestatError(
                        f"it unpacks to over {_UNPACKED_RATIO} times its size; "
                        "if you trust it, unpack it first"
                    )
                blocks.append(block)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise FramestatError(f"gzip cannot unpack it ({error}); {DAMAGE_ADVICE}") from error
    return b"".join(blocks)
