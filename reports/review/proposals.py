"""The page of proposed zones."""

from itertools import cycle

from reports import charts
from reports.page import templates
from reports.review import maps
from reports.warehouse import Row


def proposal_page(
    configurations: list[Row], layout: maps.Layout | None, remarks: list[str], *, is_scored: bool
) -> str:
    """Today's zones come first and the best proposal last. A zone left as it is today is grey."""
    today = [zone["nodes"] for zone in configurations[0]["zones"]]
    drawn = []
    for row in reversed(configurations):
        if row["methods"] and layout:
            colours = cycle(charts.CATEGORIES)
            zones = [
                zone | {"colour": charts.GREY if zone["nodes"] in today else next(colours)}
                for zone in row["zones"]
            ]
            drawn.append(row | {"map": maps.zone_map(layout, zones)})
    page = templates().get_template("review/proposals.html")
    return page.render(
        configurations=configurations,
        drawn=drawn,
        layout=layout,
        remarks=remarks,
        is_scored=is_scored,
    )
