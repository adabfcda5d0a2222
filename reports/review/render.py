"""From the warehouses of one or several review regions to the report's one HTML file."""

from collections.abc import Sequence
from pathlib import Path

from reports.page import templates
from reports.review import adequacy, criteria, grid, maps, sections
from reports.warehouse import Row, open_warehouse


def render_report(warehouse: Path, folder: Path) -> Path:
    """Write `index.html`, which needs no other file and no network, and return its path."""
    return render_joint_report([warehouse], folder)


def render_joint_report(warehouses: Sequence[Path], folder: Path) -> Path:
    """The same for several review regions, each with the same sections (BZR Art. 13(1)(d)(i))."""
    regions = [_region(warehouse) for warehouse in warehouses]
    page = templates().get_template("review/index.html").render(regions=regions)
    folder.mkdir(parents=True, exist_ok=True)
    aside = folder / ".index.html"
    try:
        aside.write_text(page, encoding="utf-8")
        return aside.replace(folder / "index.html")
    finally:
        aside.unlink(missing_ok=True)


def _region(warehouse: Path) -> Row:
    with open_warehouse(warehouse) as connection:
        layout = maps.read_layout(connection)
        configurations = grid.configurations(connection, layout)
        return {
            **sections.overview(connection),
            "layout": layout,
            "configurations": configurations,
            "assessment": criteria.assessment(connection),
            "benefit": sections.benefit(connection),
            "adequacy": adequacy.adequacy(connection),
            "robustness": sections.robustness(connection),
            "congestion": grid.congestion(connection, layout),
            "durations": grid.price_durations(connection, configurations),
            "loop_flows": grid.loop_flows(connection),
            "nodal": grid.nodal_prices(connection, layout),
            "audit": sections.audit(connection),
        }
