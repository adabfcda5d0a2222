"""Settings as rows of the `settings` table, and back."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import polars as pl
from pydantic import BaseModel, TypeAdapter, ValidationError

from solvers.review.settings import ChainSettings

Model = TypeVar("Model", bound=BaseModel)


def settings_rows(settings: BaseModel) -> pl.DataFrame:
    """Every setting in force by its dotted path. Lists and mappings are JSON."""
    schema = {"setting": pl.String, "setting_value": pl.String, "is_default": pl.Boolean}
    return pl.DataFrame(list(_rows(settings, "")), schema=schema, orient="row")


def chain_settings(rows: pl.DataFrame) -> ChainSettings:
    """The solvers' settings, from one scenario's rows of the `settings` table."""
    if rows.is_empty() or rows["setting"].is_duplicated().any():
        raise ValueError("chain_settings takes the settings of exactly one scenario")
    return _rebuild(ChainSettings, dict(rows.select("setting", "setting_value").iter_rows()), "")


def _is_section(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)


def _rows(section: BaseModel, prefix: str) -> Iterator[tuple[str, str | None, bool]]:
    plain = section.model_dump(mode="json")
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if _is_section(field.annotation):
            yield from _rows(value, f"{prefix}{name}.")
        elif not field.exclude:
            default = field.get_default(call_default_factory=True)
            yield prefix + name, _as_text(plain[name]), value == default


def _as_text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    text = json.dumps(value, ensure_ascii=False)
    return text.removesuffix(".0") if isinstance(value, float) else text


def _rebuild(model: type[Model], texts: Mapping[str, str | None], prefix: str) -> Model:
    values = {}
    for name, field in model.model_fields.items():
        annotation: Any = field.annotation
        if _is_section(annotation):
            values[name] = _rebuild(annotation, texts, f"{prefix}{name}.")
        elif prefix + name in texts:
            text = texts[prefix + name]
            try:
                values[name] = TypeAdapter(annotation).validate_python(text)
            except ValidationError:
                values[name] = json.loads(text or "null")
    return model.model_validate(values)
