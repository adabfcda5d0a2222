"""Settings files. Every value is text until its setting gives it a type, so `NO` stays `NO`."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar, get_args

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from orchestration.errors import InputError
from orchestration.ingest.files.limits import MAX_YAML_BYTES, MAX_YAML_DEPTH, MAX_YAML_VALUES
from orchestration.ingest.files.text import read_text
from orchestration.ingest.wording import did_you_mean, listing

Model = TypeVar("Model", bound=BaseModel)
Location = tuple[str | int, ...]
_TAG = "tag:yaml.org,2002:"


@dataclass(frozen=True)
class SettingsFile(Generic[Model]):
    """Valid settings, and the line on which each was written."""

    path: Path
    settings: Model
    lines: dict[Location, int]
    encoding: str

    def error(self, setting: str, problem: str, cure: str) -> InputError:
        """An error at a setting, given by its dotted path. The items of a list count from 0."""
        location = tuple(int(part) if part.isdigit() else part for part in setting.split("."))
        return _error(self.path, _line_of(location, self.lines), problem, cure)

    def locate(self, setting: str, value: str, keywords: tuple[str, ...] = ()) -> Path:
        """The file or folder that a setting names, absolute or relative to the settings file."""
        for spelling in (value, value.replace("\\", "/")):
            path = self.path.parent / spelling
            try:
                if value.strip() and path.exists():
                    return path
            except OSError as error:
                problem = f"'{setting}' names a path that cannot be opened ({error.strerror})"
                raise self.error(setting, problem, "Correct the path.") from None
        known = [*keywords, *(file.name for file in path.parent.glob("*"))]
        choices = f"{listing(keywords)} or " if keywords else ""
        raise self.error(
            setting,
            f"'{setting}' names '{value}', which does not exist",
            f"{did_you_mean(path.name, known)}Give {choices}a path, absolute or relative to "
            f"{self.path.name}.",
        )


def read_settings(path: Path, model: type[Model]) -> SettingsFile[Model]:
    """Read a YAML file into a pydantic model. All mistakes are reported at once, by line."""
    text, encoding = read_text(path, MAX_YAML_BYTES)
    root = _compose(path, text)
    lines: dict[Location, int] = {}
    values = {} if root is None else _plain(root, (), lines, path)
    if not isinstance(values, dict):
        raise _error(path, 1, "this is not a set of settings", "Write one 'key: value' a line.")
    return checked_settings(path, model, values, lines, encoding)


def checked_settings(
    path: Path,
    model: type[Model],
    values: dict[str, Any],
    lines: dict[Location, int],
    encoding: str,
) -> SettingsFile[Model]:
    """Values from a settings file, in a pydantic model."""
    for name, field in model.model_fields.items():
        # A heading whose settings are all commented out.
        if values.get(name, "") is None and isinstance(field.default, BaseModel):
            del values[name]
    try:
        return SettingsFile(path, model.model_validate(values), lines, encoding)
    except ValidationError as error:
        messages = [
            str(_error(path, _line_of(detail["loc"], lines), *_explain(detail, model)))
            for detail in _as_written(error.errors())
        ]
        raise InputError("\n".join(dict.fromkeys(messages))) from None


def _as_written(details: list[ErrorDetails]) -> Iterator[ErrorDetails]:
    """Of a setting that is a keyword or a mapping, only the faults of the form that was used."""
    for detail in details:
        location = detail["loc"]
        forms = [part for part in location if str(part).startswith(("literal[", "dict["))]
        is_other_form = isinstance(detail["input"], dict) or detail["type"] == "dict_type"
        if forms and location[-1] == forms[0] and is_other_form:
            continue
        yield detail | {"loc": tuple(part for part in location if part not in forms)}


def _error(path: Path, line: int | None, problem: str, cure: str) -> InputError:
    return InputError.at(path if line is None else f"{path}, line {line}", problem, cure)


def _line_of(location: Location, lines: dict[Location, int]) -> int | None:
    while location and location not in lines:
        location = location[:-1]
    return lines.get(location)


def _compose(path: Path, text: str) -> yaml.Node | None:
    try:
        # Composing builds no Python objects, so a tag cannot run anything.
        root: yaml.Node | None = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        cure = (
            "Indent with spaces, not tabs; put a space after each colon; and put text that holds "
            "a colon or a backslash in single quotes."
        )
        raise _error(path, line, f"this is not valid YAML ({error.problem})", cure) from None
    except yaml.YAMLError:
        raise _error(path, None, "the file holds control characters", "Remove them.") from None
    except (ValueError, OverflowError):
        problem = "a backslash between double quotes stands for no character"
        raise _error(path, None, problem, "Put that text in single quotes.") from None
    except RecursionError:
        problem = f"the settings are nested too deeply: the limit is {MAX_YAML_DEPTH} levels"
        raise _error(path, None, problem, "Flatten them.") from None
    if root is not None:
        _require_within_limits(path, root)
    return root


def _require_within_limits(path: Path, root: yaml.Node) -> None:
    """Count what the aliases stand for, since a few lines of them can stand for gigabytes."""
    waiting, values, characters = [(root, 0)], 0, 0
    while waiting:
        node, depth = waiting.pop()
        if isinstance(node, yaml.ScalarNode):
            characters += len(node.value)
        else:
            is_list = isinstance(node, yaml.SequenceNode)
            inner = node.value if is_list else [part for pair in node.value for part in pair]
            waiting += [(item, depth + 1) for item in inner]
            values += len(node.value)
        if depth > MAX_YAML_DEPTH or values > MAX_YAML_VALUES or characters > MAX_YAML_BYTES:
            problem = (
                f"the settings pass the limit of {MAX_YAML_DEPTH} levels or {MAX_YAML_VALUES:,} "
                f"values or {MAX_YAML_BYTES:,} characters"
            )
            raise _error(path, node.start_mark.line + 1, problem, "Write them out without aliases.")


def _plain(node: yaml.Node, location: Location, lines: dict[Location, int], path: Path) -> Any:
    line = lines.setdefault(location, node.start_mark.line + 1) if location else 1
    if node.tag not in yaml.SafeLoader.yaml_constructors:
        raise _error(path, line, f"the YAML tag '{node.tag}' is not allowed", "Remove it.")
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag == f"{_TAG}null" else node.value
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, (*location, i), lines, path) for i, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        line = key.start_mark.line + 1
        if not isinstance(key, yaml.ScalarNode):
            raise _error(path, line, "a key is a list or a mapping", "Use a plain name.")
        inner = (*location, key.value)
        if key.value in mapping:
            problem = f"'{_dotted(inner)}' is given twice, here and on line {lines[inner]}"
            raise _error(path, line, problem, "Keep one, or merge the two.")
        lines[inner] = line
        mapping[key.value] = _plain(value, inner, lines, path)
    return mapping


def _dotted(location: Location) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
    return "".join(parts).lstrip(".")


def _explain(detail: ErrorDetails, model: type[BaseModel]) -> tuple[str, str]:
    name, given = _dotted(detail["loc"]), detail["input"]
    if detail["type"] == "extra_forbidden":
        return f"'{name}' is not a setting", _cure_for_unknown(detail["loc"], model)
    if detail["type"] == "missing":
        return f"the setting '{name}' is missing", "Add it."
    if given is None:
        return f"'{name}' has no value", "Give it one, or remove the line."
    if detail["type"] in ("model_type", "dict_type"):
        return f"'{name}' is a group of settings", "Write 'key: value' lines, indented, below it."
    if detail["type"] in ("tuple_type", "list_type"):
        return f"'{name}' is a list", "Begin each of its items with '- '."
    rule = detail["msg"].replace("Input should", "It must").removeprefix("Value error, ")
    cure = f"{rule.partition(', unable to')[0].rstrip('.')}."
    if name.endswith("_share"):
        cure += " A share is written with a decimal point, as a fraction of 1: 0.1 for 10%."
    if not isinstance(given, str):
        return f"'{name}' cannot be used as it is" if name else "the settings conflict", cure
    return f"'{name}' cannot be '{given}'", cure


def _cure_for_unknown(location: Location, model: type[BaseModel]) -> str:
    *parents, key = (part for part in location if isinstance(part, str))
    known = list(_setting_paths(model))
    elsewhere = [".".join(path) for path in known if path[-1] == key]
    if elsewhere:
        return f"Did you mean '{elsewhere[0]}'? Move it there, and check its indentation."
    siblings = [path[-1] for path in known if list(path[:-1]) == parents]
    return f"{did_you_mean(key, siblings)}The settings here are {listing(siblings, None)}."


def _setting_paths(annotation: Any, parents: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    if len(parents) > MAX_YAML_DEPTH:
        return
    for argument in get_args(annotation):
        yield from _setting_paths(argument, parents)
    for name, field in getattr(annotation, "model_fields", {}).items():
        yield (*parents, name)
        yield from _setting_paths(field.annotation, (*parents, name))
