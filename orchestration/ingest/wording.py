"""Phrases that the messages of all readers share."""

from collections.abc import Iterable
from difflib import get_close_matches

_NAMES_SHOWN = 5


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A question that offers the nearest known name, with a space after it; or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.7)
    if not nearest and name.isdigit():
        # A spreadsheet turns 001 into 1.
        nearest = [other for other in by_folded if other.lstrip("0") == name.lstrip("0")]
    return f"Did you mean '{by_folded[nearest[0]]}'? " if nearest else ""


def listing(names: Iterable[object], limit: int | None = _NAMES_SHOWN) -> str:
    """The first few names in quotes, and how many more there are."""
    quoted = [f"'{name}'" for name in names]
    if limit is None or len(quoted) <= limit:
        return ", ".join(quoted)
    return f"{', '.join(quoted[:limit])} and {len(quoted) - limit:,} more"


def counted(count: int, noun: str) -> str:
    """`1 line`, `2 lines`."""
    plural = f"{noun}es" if noun.endswith(("s", "ch")) else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"
