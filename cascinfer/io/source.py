"""A file's bytes, within the size limits and out of their gzip, bzip2, xz or zip wrapping."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from cascinfer.errors import InputError
from cascinfer.io import limits

ZIP = b"PK\x03\x04"
_PACKERS: dict[bytes, Callable[..., Any]] = {rb"\x1f\x8b": gzip.open, rb"BZh\d1AY": bz2.open, rb"\xfd7zXZ": lzma.open}
_MOST_WRAPPINGS = 3
_SIDE_FILE = re.compile(r"(^|/)(__MACOSX/|\.|readme|licen[cs]e)|/$", re.IGNORECASE)
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_NOT_READ = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook. Save it as plain .xlsx or CSV",
    rb"ARROW1\x00|FEA1\x00": "a Feather file. Save the table as Parquet or CSV",
    rb"SQLite format 3": "a database. Export the table as CSV",
    rb"\$FL[23]@|<stata_dta>": "an SPSS or Stata file. Export the table as CSV",
    rb"%PDF-": "a PDF document. Export the table as CSV",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture, not data",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code and is never opened. Save it as CSV or GraphML",
    rb"RD[AX]\d\n|X\n\x00": "R data. Save it with write.csv",
    rb"\x93NUMPY|MATLAB \d": "a binary array. Save it as CSV or Matrix Market",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive. Unpack it and choose the file inside",
}


def is_frame(source: object) -> bool:
    """Know a DataFrame or a Series without importing pandas."""
    return any(kind.__name__ == "NDFrame" and kind.__module__.startswith("pandas") for kind in type(source).__mro__)


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the path of a file or a DataFrame, not a {type(path).__name__}.")
    try:
        with Path(path).expanduser().open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            _check_size(size)
            # A pipe has no size to check beforehand.
            return file.read() if size else _read_within(file, _check_size)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"The file cannot be read: {getattr(error, 'strerror', None) or error}.") from error


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    try:
        yield
    except InputError as error:
        name = f"The {type(file).__name__}" if is_frame(file) else file
        raise InputError(f"{name}: {error}", option=error.option) from None


def unpacked(data: bytes) -> bytes:
    """Return the file's content: text in some encoding, a whole xlsx workbook, or Parquet."""
    _check_size(packed_size := len(data))
    for _ in range(_MOST_WRAPPINGS + 1):
        if (inner := _unwrap(data, packed_size)) is None:
            break
        data = inner
    else:
        raise InputError(f"The file is packed more than {_MOST_WRAPPINGS} times over.")
    for signature, what in _NOT_READ.items():
        if re.match(signature, data):
            raise InputError(f"This is {what}.")
    return data


@contextmanager
def opened_zip(data: bytes) -> Iterator[zipfile.ZipFile]:
    """Open a zip file. A member never yields more than its stated size, so the sizes can be checked first."""
    with _reporting_damage(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()), len(data))
        yield archive


def _check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.FILE_BYTES // limits.MEGABYTE:,} MB.")


def _unwrap(data: bytes, packed_size: int) -> bytes | None:
    for signature, opener in _PACKERS.items():
        if re.match(signature, data):
            with _reporting_damage(), opener(io.BytesIO(data)) as stream:
                return _read_within(stream, lambda size: limits.check_unpacked(size, packed_size))
    if not data.startswith(ZIP):
        return None
    with opened_zip(data) as archive:
        members = [name for name in archive.namelist() if not _SIDE_FILE.search(name)]
        if "[Content_Types].xml" in members:
            return None
        if "workspace.json" in members:
            raise InputError("This is a saved workspace. Reopen it on the Data page, under Save and reopen.")
        if "content.xml" in members:
            raise InputError("This is an OpenDocument file. Save it as .xlsx or CSV.")
        if len(members) != 1:
            listing = ", ".join(map(repr, members[:5]))
            raise InputError(f"The zip file holds {len(members)} files ({listing}). Unpack it and choose one.")
        limits.check_unpacked(archive.getinfo(members[0]).file_size, packed_size)
        return archive.read(members[0])


def _read_within(stream: IO[bytes], check: Callable[[int], None]) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(8 * limits.MEGABYTE):
        content.write(piece)
        check(content.tell())
    return content.getvalue()


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The packed file is damaged or incomplete ({error}).") from error
