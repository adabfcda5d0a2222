"""Zip archives, read in memory and within the limits. Nothing is unpacked to disk."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from orchestration.errors import InputError
from orchestration.ingest.files import limits
from orchestration.ingest.files.text import require_file

ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}
# What editors, downloads in progress and file managers leave in a folder.
_PASSING_STARTS = (".", "~$", "__MACOSX")
_PASSING_ENDS = (".tmp", ".part", ".crdownload", "~", "thumbs.db", "desktop.ini")
_PROSE_ENDS = (".md", ".pdf", ".docx", "readme", "readme.txt")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError)


@dataclass
class _Unpacked:
    """What one file has unpacked to so far, over all its levels."""

    path: Path
    size_bytes: int = 0
    members: int = 0

    def add(self, archive: zipfile.ZipFile) -> None:
        self.size_bytes += sum(member.file_size for member in archive.infolist())
        self.members += len(archive.infolist())
        limits.require_small_unpacked(self.path, self.size_bytes)
        if self.members > limits.MAX_ARCHIVE_MEMBERS:
            problem = f"this holds more than the limit of {limits.MAX_ARCHIVE_MEMBERS:,} files"
            raise InputError.at(self.path, problem, "Split it.")


def is_data(name: str) -> bool:
    """Whether a file of a folder or an archive, by its relative name, can hold data."""
    parts = (part for part in name.split("/") if part != ".")
    is_hidden = any(part.startswith(_PASSING_STARTS) for part in parts)
    return not is_hidden and not name.lower().endswith(_PASSING_ENDS + _PROSE_ENDS)


@contextmanager
def open_archive(path: Path, data: bytes | None = None) -> Iterator[zipfile.ZipFile]:
    """An archive or workbook whose own list of members is within the limits."""
    with _open(path, data, _Unpacked(path)) as archive:
        yield archive


def unpack(path: Path, data: bytes | None = None) -> Iterator[tuple[str, bytes]]:
    """The name and bytes of each file in an archive, and in the archives inside it, by name.

    A workbook stays whole. A file that is no archive is its own only member, named ''.
    """
    if data is None:
        require_file(path)
        data = path.read_bytes()
    yield from _unpack(path, "", data, _Unpacked(path), depth=1)


def _unpack(
    outer: Path, name: str, data: bytes, unpacked: _Unpacked, depth: int
) -> Iterator[tuple[str, bytes]]:
    path = Path(f"{outer}/{name}")
    if not data.startswith(ZIP_STARTS):
        yield name, data
        return
    with _open(path, data, unpacked) as archive:
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            yield name, data
            return
        if depth > limits.MAX_ARCHIVE_DEPTH:
            problem = f"archives are nested deeper than the limit of {limits.MAX_ARCHIVE_DEPTH}"
            raise InputError.at(path, problem, "Unpack the outer ones.")
        members = [m for m in archive.infolist() if not m.is_dir() and is_data(m.filename)]
        if not members:
            raise InputError.at(path, "the archive is empty", "Download it again.")
        for member in sorted(members, key=lambda member: member.filename):
            inner = f"{name}/{member.filename}" if name else member.filename
            with archive.open(member) as stream:
                # With a size, no more is inflated than the archive declared.
                content = stream.read(member.file_size + 1)
            yield from _unpack(outer, inner, content, unpacked, depth + 1)


@contextmanager
def _open(path: Path, data: bytes | None, unpacked: _Unpacked) -> Iterator[zipfile.ZipFile]:
    if data is None:
        require_file(path)
    try:
        with zipfile.ZipFile(path if data is None else io.BytesIO(data)) as archive:
            unpacked.add(archive)
            _require_bounded_methods(path, archive)
            yield archive
    except _DAMAGE:
        problem = "this is not a workbook or archive that can be opened: it is damaged or locked"
        raise InputError.at(path, problem, "Download or save it again.") from None


def _require_bounded_methods(path: Path, archive: zipfile.ZipFile) -> None:
    """Only these two methods can be stopped at the size that a member declares."""
    usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if any(member.compress_type not in usual for member in archive.infolist()):
        problem = "this archive is packed with a method other than Deflate"
        raise InputError.at(path, problem, "Unpack it, or pack it again as an ordinary zip.")
