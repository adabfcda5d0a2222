"""From a warehouse to the report's one HTML file."""

from pathlib import Path

from reports.page import templates
from reports.review import maps, sections
from reports.warehouse import open_warehouse


def render_report(warehouse: Path, folder: Path) -> Path:
    """Write `index.html`, which needs no other file and no network, and return its path."""
    with open_warehouse(warehouse) as connection:
        layout = maps.read_layout(connection)
        page = (
            templates()
            .get_template("review/index.html")
            .render(
                **sections.overview(connection),
                layout=layout,
                configurations=sections.configurations(connection, layout),
                benefit=sections.benefit(connection),
                congestion=sections.congestion(connection),
                loop_flows=sections.loop_flows(connection),
                nodal=sections.nodal_prices(connection, layout),
                audit=sections.audit(connection),
            )
        )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "index.html"
    path.write_text(page, encoding="utf-8")
    return path
