"""The container: a zip archive of model.json and .npy arrays."""

import io
import json
import math
import os
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.lib import format as npy

from framestat._errors import FramestatError
from framestat._saving.model.entries import (
    LARGEST_COUNT,
    LARGEST_NUMBER,
    DamageError,
    JsonEntry,
    require,
)

Arrays = dict[str, np.ndarray]
Shape = tuple[int | None, ...]
"""None stands for any length."""

NOT_A_MODEL = "it is not a saved model; framestat.load opens what result.save wrote"
_DESCRIPTION = "model.json"
_STORED_TYPES = {"f": "<f8", "i": "<i8", "u": "<i8", "b": "|b1"}
# Members are written as they are. These limits let through a file that someone zipped again.
_UNPACKED_RATIO = 20
_UNPACKED_ALLOWANCE = 4 * 2**20
# NumPy warns of some other headers, and a filter against that would hold for every thread.
_PLAIN_HEADER = re.compile(
    rb"\{'descr': '[<>|][A-Zb-z][0-9]*', 'fortran_order': \w+, 'shape': \([-0-9, ]*\), \} *\n"
)


def write_archive(file: Path, description: Mapping[str, object], arrays: Arrays) -> None:
    """The same model always gives the same bytes, as no time is recorded."""
    description = {**description, "arrays": list(arrays)}
    text = json.dumps(description, indent=1, allow_nan=False, default=np.generic.item)
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_DESCRIPTION), text)
        for name, array in arrays.items():
            content = io.BytesIO()
            stored = np.ascontiguousarray(array, _STORED_TYPES[array.dtype.kind])
            npy.write_array(content, stored, version=(1, 0), allow_pickle=False)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), content.getbuffer())


class Archive:
    """An open file. No size that it declares is trusted beyond the bytes that it has."""

    def __init__(self, stream: BinaryIO) -> None:
        if stream.read(4) != b"PK\x03\x04":
            raise FramestatError(NOT_A_MODEL)
        with _unreadable("the archive"):
            self._zip = zipfile.ZipFile(stream)
        members = self._zip.infolist()
        self._members = {member.filename: member for member in members}
        if _DESCRIPTION not in self._members:
            raise FramestatError(NOT_A_MODEL)
        require(len(self._members) == len(members), "two members have the same name")
        limit = max(_UNPACKED_ALLOWANCE, _UNPACKED_RATIO * stream.seek(0, os.SEEK_END))
        require(
            sum(member.file_size for member in members) <= limit,
            "it would unpack to far more than its size",
        )

    def description(self) -> JsonEntry:
        content = self._content(_DESCRIPTION)
        with _unreadable(_DESCRIPTION):
            return JsonEntry(json.loads(content.decode(), parse_constant=_refuse_constant))

    def check_whole(self, description: JsonEntry) -> None:
        """No checksum covers a member's name, and a lost array must not pass for an unused one."""
        for name in description["arrays"].names():
            require(f"{name}.npy" in self._members, f"{name!r:.60} is missing")

    def has(self, name: str) -> bool:
        return f"{name}.npy" in self._members

    def numbers(
        self, name: str, shape: Shape, low: float = -LARGEST_NUMBER, high: float = LARGEST_NUMBER
    ) -> np.ndarray:
        return _within(self._array(name, "<f8", shape).astype(float), name, low, high)

    def squared_weights(self, name: str, shape: Shape) -> np.ndarray | None:
        """None where the rows had no weights."""
        return self.numbers(name, shape, 0, 1e240) if self.has(name) else None

    def counts(self, name: str, shape: Shape, high: int = LARGEST_COUNT) -> np.ndarray:
        return _within(self._array(name, "<i8", shape), name, 0, high).astype(np.intp)

    def flags(self, name: str, shape: Shape) -> np.ndarray:
        return _within(self._array(name, "|b1", shape).view(np.uint8), name, 0, 1).astype(bool)

    def _array(self, name: str, stored_type: str, shape: Shape) -> np.ndarray:
        content = self._content(f"{name}.npy")
        stream = io.BytesIO(content)
        with _unreadable(f"the array {name}"):
            require(npy.read_magic(stream) == (1, 0), "not .npy version 1.0")
            require(bool(_PLAIN_HEADER.match(content, 10)), "an unusual header")
            found, by_column, dtype = npy.read_array_header_1_0(stream)
        require(dtype.str == stored_type and not by_column, f"the array {name} has the wrong type")
        fits = len(found) == len(shape) and all(
            type(length) is int and length > 0 and wanted in (None, length)
            for length, wanted in zip(found, shape, strict=True)
        )
        size = len(content) - stream.tell()
        require(
            fits and math.prod(found) * dtype.itemsize == size,
            f"the array {name} has the wrong shape",
        )
        return np.frombuffer(content, dtype, offset=stream.tell()).reshape(found)

    def _content(self, name: str) -> bytes:
        require(name in self._members, f"{name} is missing")
        member = self._members[name]
        # Python unpacks the other methods with no bound on the result.
        bounded = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        require(bounded, f"{name} is packed by a method other than deflate")
        with _unreadable(name), self._zip.open(member) as stream:
            return stream.read(member.file_size)


@contextmanager
def _unreadable(what: str) -> Iterator[None]:
    """The parsers of zip, JSON and .npy raise a dozen unrelated errors on bad bytes."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise DamageError(f"{what} cannot be read") from error


def _refuse_constant(constant: str) -> None:
    raise ValueError(f"{constant} is not JSON")


def _within(array: np.ndarray, name: str, low: float, high: float) -> np.ndarray:
    require(
        np.all((low <= array) & (array <= high)),
        f"the array {name} has a value that is not from {low:g} to {high:g}",
    )
    return array
