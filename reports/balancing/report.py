"""From a warehouse to the monitoring report's one HTML file."""

from pathlib import Path

from reports.balancing import sections
from reports.balancing.forecast import forecast_sections
from reports.page import templates
from reports.warehouse import open_warehouse, setting


def render_report(warehouse: Path, folder: Path) -> Path:
    """Write `index.html`, which needs no other file and no network, and return its path."""
    with open_warehouse(warehouse) as connection:
        page = (
            templates()
            .get_template("balancing/index.html")
            .render(
                **forecast_sections(connection),
                name=setting(connection, "name") or "Balancing platform",
                allocated=sections.allocated_days(connection),
                allocations=sections.allocations(connection),
                rises=sections.raised_limits(connection),
                surplus=sections.surplus(connection),
                default_limits=sections.default_limits(connection),
                fall_backs=sections.fall_backs(connection),
                audit=sections.audit(connection),
            )
        )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "index.html"
    path.write_text(page, encoding="utf-8")
    return path
