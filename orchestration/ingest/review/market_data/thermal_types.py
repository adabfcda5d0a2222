"""ENTSO-E's common characteristics of thermal units: two blocks, with headers of several rows."""

import re
from collections.abc import Iterator, Sequence

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part, Row, part
from orchestration.ingest.review.market_data.sheets import Sheet, slug

_MINUTES = 60.0
_HEADERS = {
    "efficiency_share": "standard_efficiency",
    "fuel_co2_kg_per_gj": "co2_emission_factor.*kg.*gj",
    "variable_om_eur_per_mwh": "variable_o_m",
    "min_up_hours": "min_time_on",
    "min_down_hours": "min_time_off",
    "start_fuel_gj_per_mw": "start_up_fuel.*warm",
    "start_cost_eur_per_mw": "start_up_fix.*warm",
    "forced_outage_share": "forced_outage_annual_rate",
    "repair_hours": "mean_time_to_repair_days",
    "planned_outage_days": "planned_outage_annual_rate",
    "min_stable_share": "minimum_stable",
    "ramp_up_share_per_h": "ramp_up_rate.*_min$",
    "ramp_down_share_per_h": "ramp_down_rate.*_min$",
}


def read_thermal_types(sheets: Sequence[Sheet], notes: Notes) -> Iterator[Part]:
    for sheet in sheets:
        tops = [row for row, _ in sheet.find("category") if sheet.columns(row, "fuel|type")[1:]]
        types: dict[str, Row] = {}
        for top, end in zip(tops, [*tops[1:], sheet.cells.height], strict=False):
            fuel, kind = (sheet.columns(top, label)[0] for label in ("fuel", "type"))
            rows = [row for row in sheet.filled(fuel, top) if row < end]
            for at in range(sheet.cells.width if rows else 0):
                header = slug(" ".join(sheet.text(row, at) for row in range(top, rows[0])))
                for column in (name for name in _HEADERS if re.search(_HEADERS[name], header)):
                    scale = _MINUTES if column.startswith("ramp") else 1.0
                    scale *= 24 if column == "repair_hours" else 1
                    for row in rows:
                        name = slug(f"{sheet.text(row, fuel)} {sheet.text(row, kind)}")
                        values = types.setdefault(name, {"thermal_type": name})
                        values[column] = sheet.number(row, at, scale)
        if types:
            message = "Every start is a warm start: the figures for hot and cold ones are not read."
            notes.add("assumed", sheet.path.name, message)
            yield part("thermal_types", sheet, list(types.values()))
