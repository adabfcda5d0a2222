"""The criteria of BZR Art. 15: each one's indicators and verdicts, and Tables II and III."""

from collections import defaultdict
from string import ascii_lowercase

from reports.formatting import indicator_scale
from reports.warehouse import Connection, Row, rows


def assessment(connection: Connection) -> Row:
    """Every criterion of the main study. The status quo comes first, then the others by rank."""
    names = [
        row["configuration"]
        for row in rows(connection, "from marts.ranking order by is_status_quo desc, rank")
    ]
    verdicts = {
        (row["criterion"], row["configuration"]): row
        for row in rows(connection, "from marts.verdicts")
    }
    indicators = _indicators(connection, names, "main")
    criteria = rows(connection, "from marts.criteria order by position")
    for row in criteria:
        key = row["criterion"]
        row["article"] = f"15({key.rstrip(ascii_lowercase)})"
        row["verdicts"] = [verdicts[key, name] for name in names[1:]]
        row["justifications"] = _grouped(row["verdicts"])
        row["indicators"] = [each for each in indicators if each["criterion"] == key]
        row["by_country"] = [each for each in row["indicators"] if len(each["countries"]) > 1]
    others = "select distinct scenario from marts.indicators where scenario <> 'main' order by all"
    sensitivities = {
        row["scenario"]: [
            each
            for each in _indicators(connection, names, row["scenario"])
            if each["better_when"] and each["is_known"]
        ]
        for row in rows(connection, others)
    }
    return {
        "names": names,
        "criteria": criteria,
        "short_term": [row for row in criteria if row["report_table"] == "II"],
        "long_term": [row for row in criteria if row["report_table"] == "III"],
        "monetary": [row for row in criteria if row["report_table"] == "I"],
        "sensitivities": sensitivities,
        "views": rows(connection, "from raw.consultation_views order by position"),
    }


def _indicators(connection: Connection, names: list[str], scenario: str) -> list[Row]:
    """Each indicator in each configuration. One that decides a verdict is also given by country."""
    found = rows(
        connection,
        """select criterion, indicator_name, indicator_unit, better_when,
            list((country, configuration, indicator_value)) as figures
        from marts.indicators join marts.criteria using (criterion)
        where scenario = ? and (country is null or better_when is not null)
        group by position, criterion, indicator, indicator_name, indicator_unit, better_when
        order by position, better_when is null, indicator_name""",
        scenario,
    )
    for row in found:
        values = {(country, name): value for country, name, value in row["figures"]}
        scale = indicator_scale(row["indicator_unit"], list(values.values()))
        row["is_known"] = any(value is not None for value in values.values())
        countries = sorted({country for country, _ in values if country and row["is_known"]})
        cells = {
            country: [scale(values.get((country, name))) for name in names]
            for country in (None, *countries)
        }
        row |= {"unit": scale.unit, "cells": cells.pop(None), "countries": cells}
    return found


def _grouped(verdicts: list[Row]) -> list[Row]:
    """A justification that several configurations share is given once."""
    groups = defaultdict(list)
    for row in verdicts:
        groups[row["verdict"], row["justification"]].append(row["configuration"])
    return [
        {"verdict": verdict, "justification": justification, "configurations": configurations}
        for (verdict, justification), configurations in groups.items()
    ]
