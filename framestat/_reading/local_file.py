"""Finding a local file, telling its format, and wording the ways in which reading it fails."""

import gzip
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from framestat._errors import FramestatError, MissingExtraError, suggestion
from framestat._reading.options import FORMAT_NAMES, Format
from framestat._support.files import PathLike

_GZIP_SIGNATURE = b"\x1f\x8b"
_ZIP_SIGNATURE = b"PK\x03\x04"
_START_BYTES = 512
SPSS_PORTABLE = rb"(?s:.{40,80})SPSS PORT FILE|(?s:.{456,470})SPSSPORT"
SAS_TRANSPORT = rb"HEADER RECORD\*{7}LIB(RARY|V8) "
_SIGNATURES: dict[Format, bytes] = {
    "excel": _ZIP_SIGNATURE + rb"|\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1[\x00-\x08\x15]",
    "feather": rb"ARROW1\0\0",
    "spss": rb"\$FL[23]|" + SPSS_PORTABLE,
    "stata": rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00|[\x68-\x73][\x01\x02]\x01",
    "sas": rb"\0{12}\xc2\xea\x81\x60|" + SAS_TRANSPORT,
}
_UNSUPPORTED = {
    rb"(?s:.{8})ENCRYPTEDSAV": "an SPSS file with a password; save it without one",
    rb"PARE[\x00-\x1f]": "an encrypted Parquet file; save it without encryption",
    rb"FEA1[\x00-\x1f]": "in Feather's first format, which is not supported; save it in the second",
    rb"\xff{4}(?s:.{3})\0": "an Arrow stream, not a file; save it as Feather or Parquet",
    rb"\*\*COMPRESSED\*\*": "from SAS's PROC CPORT, which is not supported; save it as .sas7bdat",
    rb"\0{12}\xc2\xea\x81\x63": "a SAS catalogue of formats; name the .sas7bdat file beside it",
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": (
        "packed with neither zip nor gzip; unpack it first"
    ),
}
SUFFIXES: dict[str, Format] = {
    **dict.fromkeys((".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), "excel"),
    **dict.fromkeys((".parquet", ".pq"), "parquet"),
    **dict.fromkeys((".feather", ".arrow", ".ipc"), "feather"),
    **dict.fromkeys((".sav", ".zsav", ".por"), "spss"),
    **dict.fromkeys((".sas7bdat", ".xpt"), "sas"),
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


def first_bytes(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(_START_BYTES)


def is_zip(file: Path) -> bool:
    return first_bytes(file).startswith(_ZIP_SIGNATURE)


def is_gzip(file: Path) -> bool:
    return first_bytes(file).startswith(_GZIP_SIGNATURE)


def detect_format(file: Path) -> Format:
    start = first_bytes(file)
    if format := _format_by_signature(start):
        return format
    for signature, kind in _UNSUPPORTED.items():
        if re.match(signature, start):
            raise FramestatError(f"it is {kind}")
    if file.suffix.lower() == ".xls" and re.match(rb"(\xef\xbb\xbf)?\s*<", start):
        raise FramestatError(
            "it is a web page or XML under a workbook's name; open it in Excel and save it as .xlsx"
        )
    if promised := SUFFIXES.get(file.suffix.lower()):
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
    if not is_gzip(file):
        return file.read_bytes()
    content = _gunzip(file)
    if format := _format_by_signature(content[:_START_BYTES]):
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
