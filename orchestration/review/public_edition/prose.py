"""Striking withheld names from free text and from the values of settings."""

import json
import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import Any

from orchestration import catalogue
from orchestration.ingest.review.study_settings import StudySettings

WITHHELD = "[withheld]"

_NOUNS = "node|bus|line|transformer|link|element|contingency|unit|generator|store|load|island"
_QUOTED = re.compile(r"(?<!\w)'(.+?)'(?!\w)")
_NUMBER_OR_TIME = re.compile(r"-?\d[\d.:eTZ+ -]*")
# Settings that take either a file or one of these words.
_KEYWORDS = {"all", "none", "generation", "capacity", "flat", "true", "false"}


def name_pattern(names: Iterable[str], texts: Iterable[str]) -> re.Pattern[str]:
    """Finds the names in the texts as whole words, in any case.

    A number or a single letter counts only in quotes or after a noun, as in "node 12".
    """
    corpus = "\n".join(texts).lower()
    present = sorted((name for name in names if name.lower() in corpus), key=len, reverse=True)
    words = [re.escape(name) for name in present if _is_word(name)]
    short = [re.escape(name) for name in present if not _is_word(name)]
    exactly = f"(?-i:{'|'.join(short)})"
    choices = words + ([f"(?:{_NOUNS}) {exactly}", f'"{exactly}"'] if short else [])
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(choices) or '(?!)'})(?![^\W_])", re.IGNORECASE)


def struck(texts: Collection[str], withheld: set[str], open_names: set[str]) -> dict[str, str]:
    """Each text without the withheld names, and without anything in quotes that is not known.

    A note may quote a unit or a line that was left out, and that no table therefore lists.
    """
    pattern = name_pattern(withheld - open_names, texts)
    known = open_names | _vocabulary()

    def quoted(match: re.Match[str]) -> str:
        is_known = match[1] in known or all(word in known for word in re.split(r"\.|: ", match[1]))
        return match[0] if is_known and match[1] not in withheld else WITHHELD

    return {text: _QUOTED.sub(quoted, pattern.sub(WITHHELD, text)) for text in texts}


def public_setting(value: str, withheld: set[str], open_names: set[str]) -> str:
    """A setting's value with only numbers, times, crosszone's own words and open names left."""

    def kept(item: Any) -> Any:
        if isinstance(item, dict):
            return {
                key if kept(key) == key else f"{WITHHELD} {number}": kept(inner)
                for number, (key, inner) in enumerate(item.items(), start=1)
            }
        if isinstance(item, list):
            return [kept(inner) for inner in item]
        if not isinstance(item, str) or item in open_names:
            return item
        is_plain = item in _vocabulary() or _NUMBER_OR_TIME.fullmatch(item)
        return item if is_plain and item not in withheld else WITHHELD

    try:
        parsed = json.loads(value)
    except ValueError:
        return str(kept(value))
    public = kept(parsed)
    return value if public == parsed else json.dumps(public, ensure_ascii=False)


def _is_word(name: str) -> bool:
    return len(name) > 1 and any(letter.isalpha() for letter in name)


@cache
def _vocabulary() -> set[str]:
    """The words of the catalogue and of `study.yaml`."""
    choices = {choice for field in catalogue.FIELDS.values() for choice in field.choices}
    settings = _schema_words(StudySettings.model_json_schema())
    return {*catalogue.FIELDS, *catalogue.TABLES, *choices, *settings, *_KEYWORDS}


def _schema_words(schema: Any) -> Iterator[str]:
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
        given = (*schema.get("enum", ()), schema.get("const"), schema.get("default"))
        yield from (word for word in given if isinstance(word, str))
        schema = list(schema.values())
    if isinstance(schema, list):
        for inner in schema:
            yield from _schema_words(inner)
