"""The criteria of BZR Art. 15: each one's indicators and verdicts, and Tables II and III."""

import re
from collections import defaultdict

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
    indicators = _indicators(connection, names)
    criteria = rows(connection, "from marts.criteria order by position")
    for row in criteria:
        key = row["criterion"]
        row["article"] = "15" + "".join(f"({part})" for part in re.findall(r"\d+|\D+", key))
        row["verdicts"] = [verdicts[key, name] for name in names[1:]]
        row["justifications"] = _grouped(row["verdicts"])
        row["indicators"] = [each for each in indicators[key] if each["country"] is None]
        row["by_country"] = [each for each in indicators[key] if each["country"] is not None]
    return {
        "names": names,
        "criteria": criteria,
        "short_term": [row for row in criteria if row["report_table"] == "II"],
        "long_term": [row for row in criteria if row["report_table"] == "III"],
        "monetary": [row for row in criteria if row["report_table"] == "I"],
        "views": rows(connection, "from raw.consultation_views order by position"),
    }


def _indicators(connection: Connection, names: list[str]) -> dict[str, list[Row]]:
    """By criterion, a row for each indicator and country with its value in each configuration."""
    by_criterion = defaultdict(list)
    for row in rows(
        connection,
        """select criterion, indicator, country, indicator_name, indicator_unit, better_when,
            map(list(configuration), list(indicator_value)) as found
        from marts.indicators where scenario = 'main'
        group by criterion, indicator, country, indicator_name, indicator_unit, better_when
        order by better_when is null, indicator_name, country""",
    ):
        values = [row["found"].get(name) for name in names]
        scale = indicator_scale(row["indicator_unit"], values)
        row |= {"unit": scale.unit, "cells": [scale(value) for value in values]}
        by_criterion[row["criterion"]].append(row)
    return by_criterion


def _grouped(verdicts: list[Row]) -> list[Row]:
    """A justification that several configurations share is given once."""
    groups = defaultdict(list)
    for row in verdicts:
        groups[row["verdict"], row["justification"]].append(row["configuration"])
    return [
        {"verdict": verdict, "justification": justification, "configurations": configurations}
        for (verdict, justification), configurations in groups.items()
    ]
