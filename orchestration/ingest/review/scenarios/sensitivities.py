"""Each sensitivity as the main study's settings with its own laid over them (BZR Art. 4(10))."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel

from orchestration.errors import InputError
from orchestration.ingest.files.settings import checked_settings
from orchestration.ingest.review.study_settings import Study, StudySettings

MAIN_SCENARIO = "main"
_SHARED = ("name", "zones", "status_quo", "sensitivities", "publication", "assessment")


def scenario_studies(main: Study) -> dict[str, Study]:
    """The full settings of each scenario, the main study first."""
    studies = {MAIN_SCENARIO: main}
    for name, changes in main.settings.sensitivities.items():
        place = f"sensitivities.{name}"
        if not name.strip() or name.casefold() in map(str.casefold, studies):
            raise main.error(place, f"a sensitivity cannot be called '{name}'", "Rename it.")
        for key in _SHARED:
            if key in changes:
                problem = f"the sensitivity '{name}' sets '{key}', which all scenarios share"
                raise main.error(f"{place}.{key}", problem, "Set it in the main study.")
        inherited = {
            key: value
            for key, value in _given(main.settings).items()
            # Years replace the main study's, and do not add to them.
            if key != "sensitivities" and not (key == "climate_years" and key in changes)
        }
        own = {at[2:]: n for at, n in main.lines.items() if at[:2] == ("sensitivities", name)}
        with naming(name):
            values = _merged(inherited, changes)
            study = checked_settings(
                main.path, StudySettings, values, main.lines | own, main.encoding
            )
        if study.settings.model_dump() == main.settings.model_dump() | {"sensitivities": {}}:
            problem = f"the sensitivity '{name}' changes nothing"
            raise main.error(place, problem, "Give it a setting that differs from the main study.")
        studies[name] = study
    return studies


@contextmanager
def naming(scenario: str) -> Iterator[None]:
    """Say in which sensitivity an input error arose."""
    try:
        yield
    except InputError as error:
        if scenario == MAIN_SCENARIO:
            raise
        raise InputError(f"In the sensitivity '{scenario}': {error}") from None


def _given(section: BaseModel) -> dict[str, Any]:
    return {name: getattr(section, name) for name in section.model_fields_set}


def _merged(base: object, changes: object) -> Any:
    """Groups and mappings merge key by key. Anything else is replaced."""
    if isinstance(base, BaseModel):
        base = _given(base)
    if not isinstance(base, dict) or not isinstance(changes, dict):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}
