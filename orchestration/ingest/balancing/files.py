"""The files that `platform.yaml` names, and the documents inside them."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from orchestration.errors import InputError
from orchestration.ingest.balancing.folders import is_data
from orchestration.ingest.balancing.settings import (
    InputEntry,
    Platform,
    entry_files,
)
from orchestration.ingest.text_files import MAX_FILE_BYTES


class OtherContentError(InputError):
    """A file that we recognise, and that does not hold the input it was named for."""


@dataclass(frozen=True)
class Source:
    """A file, or a member of an archive, and the input that it is read as."""

    role: str
    name: str
    """As the settings name it, so that stored messages survive a move of the folder."""
    path: Path
    entry: InputEntry
    is_one_of_many: bool = False

    def holds(self, content: str, role: str | None = None) -> OtherContentError:
        cure = f"Name it under '{role}'." if role else f"Remove it from '{self.role}'."
        return OtherContentError(f"{self.path}: this holds {content}, not {self.role}. {cure}")

    def require_role(self, role: str) -> None:
        if self.role != role:
            raise self.holds(role, role)


def sources(platform: Platform, role: str, entry: InputEntry) -> list[Source]:
    return [
        Source(role, name, path, entry, is_one_of_many=name != entry.file)
        for name, path in entry_files(platform, entry).items()
    ]


def documents(source: Source, data: bytes) -> Iterator[tuple[Source, bytes]]:
    """The file itself, or each member if it is a zip archive. Nothing is unpacked to disk."""
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield source, data
        return
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                yield source, data
                return
            members = [m for m in archive.infolist() if not m.is_dir() and is_data(m.filename)]
            if not members:
                raise InputError.at(source.path, "the archive is empty", "Download it again.")
            if sum(member.file_size for member in members) > MAX_FILE_BYTES:
                problem = f"the archive unpacks to more than {MAX_FILE_BYTES // 1024**3} GB"
                raise InputError.at(source.path, problem, "Split it.")
            for member in sorted(members, key=lambda member: member.filename):
                inner = replace(
                    source,
                    name=f"{source.name}/{member.filename}",
                    path=Path(f"{source.path}/{member.filename}"),
                    is_one_of_many=source.is_one_of_many or len(members) > 1,
                )
                yield inner, archive.read(member)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        problem = "this archive or workbook is damaged, or has a password"
        raise InputError.at(source.path, problem, "Download or save it again.") from None
