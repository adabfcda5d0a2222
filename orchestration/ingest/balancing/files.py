"""The files that `platform.yaml` names, and the documents inside them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import (
    InputEntry,
    Platform,
    entry_files,
)
from orchestration.ingest.files.archives import unpack

_CONTENTS = {"order_books": "an order book", "flow_based": "a flow-based domain"}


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
            raise self.holds(_CONTENTS.get(role, role), role)


def sources(platform: Platform, role: str, entry: InputEntry) -> list[Source]:
    return [
        Source(role, name, path, entry, is_one_of_many=name != entry.file)
        for name, path in entry_files(platform, entry).items()
    ]


def documents(source: Source, data: bytes) -> Iterator[tuple[Source, bytes]]:
    """The file itself, or each member if it is a zip archive. Nothing is unpacked to disk."""
    members = unpack(source.path, data)
    first = list(islice(members, 2))
    is_one_of_many = source.is_one_of_many or len(first) > 1
    for name, content in chain(first, members):
        inner = replace(
            source,
            name=f"{source.name}/{name}" if name else source.name,
            path=Path(f"{source.path}/{name}"),
            is_one_of_many=is_one_of_many,
        )
        yield inner, content
