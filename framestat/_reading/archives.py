"""A table that was delivered inside a zip archive."""

import errno
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from framestat._errors import FramestatError, quoted
from framestat._reading.contents import Guesses
from framestat._reading.excel.workbook_parts import is_workbook
from framestat._reading.local_file import DAMAGE_ADVICE, SUFFIXES, is_zip, unpacked_limit
from framestat._support.files import scratch_folder

_TABLES = {*SUFFIXES, ".csv", ".tsv", ".tab"}
_TEXTS = {".txt", ".dat"}  # beside another table, these are notes
_CATALOGUE = ".sas7bcat"


def is_archive(file: Path) -> bool:
    """Whether a file is a zip archive, and no workbook. A damaged one counts as a workbook."""
    if not is_zip(file):
        return False
    try:
        with zipfile.ZipFile(file) as archive:
            return not is_workbook(archive)
    except Exception:
        return file.suffix.lower() == ".zip"


@contextmanager
def unpacked(file: Path, guesses: Guesses) -> Iterator[Path]:
    """The file itself, or a temporary copy of the only table that it holds."""
    if not is_archive(file):
        yield file
        return
    with scratch_folder() as folder:
        name, table = _extract(file, folder)
        guesses.note(f"Read {name!r} from the zip archive.")
        try:
            yield table
        except FramestatError as error:
            error.args = (f"in {name!r}, {error}",)
            raise


def _extract(file: Path, folder: Path) -> tuple[str, Path]:
    try:
        with zipfile.ZipFile(file) as archive:
            members = [member for member in archive.infolist() if _is_content(member)]
            table = _only_table(members)
            catalogues = [member for member in members if _suffix(member) == _CATALOGUE]
            wanted = [table, *catalogues[: len(catalogues) == 1]]
            _check_can_unpack(wanted, unpacked_limit(file))
            for member in wanted:
                copy = folder / f"table{_suffix(member)}"
                with archive.open(member) as packed, copy.open("wb") as stream:
                    shutil.copyfileobj(packed, stream)
    except FramestatError:
        raise
    except NotImplementedError as error:
        raise FramestatError(f"its kind of zip is not read ({error}); unpack it first") from error
    except Exception as error:
        if isinstance(error, OSError) and error.errno == errno.ENOSPC:
            raise
        raise FramestatError(f"it cannot be unpacked as a zip archive; {DAMAGE_ADVICE}") from error
    return table.filename, folder / f"table{_suffix(table)}"


def _path(member: zipfile.ZipInfo) -> PurePosixPath:
    return PurePosixPath(member.filename.replace("\\", "/"))


def _suffix(member: zipfile.ZipInfo) -> str:
    return _path(member).suffix.lower()


def _is_content(member: zipfile.ZipInfo) -> bool:
    """What macOS and Excel leave beside a file is not."""
    return member.file_size > 0 and not _path(member).name.startswith((".", "~$"))


def _only_table(members: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
    tables = [member for member in members if _suffix(member) in _TABLES]
    tables = tables or [member for member in members if _suffix(member) in _TEXTS]
    if len(tables) == 1:
        return tables[0]
    names = quoted([member.filename for member in tables or members], limit=3) or "nothing"
    if tables:
        raise FramestatError(f"it is a zip archive of several tables, {names}; unpack one of them")
    raise FramestatError(f"it is a zip archive of {names}, with no table; export it again")


def _check_can_unpack(members: list[zipfile.ZipInfo], limit: int) -> None:
    if any(member.flag_bits & 1 for member in members):
        raise FramestatError("it is protected by a password; unpack it first")
    if sum(member.file_size for member in members) > limit:
        raise FramestatError(
            "it unpacks to far more than a table of its size does; if you trust it, unpack it first"
        )
