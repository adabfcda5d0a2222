"""From a warehouse to the monitoring report's one HTML file."""

import re
from pathlib import Path

from reports.balancing import sections, settlement
from reports.balancing.forecast import forecast_section
from reports.balancing.texts import GATE_CITATION, TEXTS
from reports.page import templates
from reports.warehouse import Connection, Row, open_warehouse, setting


def render_report(warehouse: Path, folder: Path) -> Path:
    """Write `index.html`, which needs no other file and no network, and return its path."""
    with open_warehouse(warehouse) as connection:
        rules = setting(connection, "rules") or "nordic"
        page = (
            templates()
            .get_template("balancing/index.html")
            .render(
                forecast=forecast_section(connection),
                name=setting(connection, "name") or "Balancing platform",
                allocated=sections.allocated_days(connection),
                allocations=sections.allocations(connection),
                rises=sections.raised_limits(connection),
                surplus=sections.surplus(connection),
                default_limits=sections.default_limits(connection),
                fall_backs=sections.fall_backs(connection),
                audit=_audit(connection, rules),
                text=TEXTS[rules],
                is_nordic=rules == "nordic",
                settlement=settlement.settlement(connection),
                releases=settlement.releases(connection),
                cnecs=settlement.cnecs(connection),
                efficiency=settlement.efficiency(connection),
            )
        )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "index.html"
    path.write_text(page, encoding="utf-8")
    return path


def _audit(connection: Connection, rules: str) -> Row:
    audit = sections.audit(connection)
    if rules != "nordic":
        for gate in audit["gates"]:
            gate["description"] = re.sub(GATE_CITATION, "", gate["description"])
    return audit
