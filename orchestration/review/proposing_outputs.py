"""What `crosszone propose` writes and prints."""

from pathlib import Path

import polars as pl
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from orchestration.review import inputs
from orchestration.review.proposing import Proposal
from orchestration.warehouse.store import Store
from reports.formatting import number, percent
from reports.review import maps
from reports.review.proposals import proposal_page
from reports.warehouse import Row

ZONES, PAGE = "proposed_zones.csv", "proposed_zones.html"


def write_proposal(store: Store, proposal: Proposal) -> None:
    """Write the zones table and the page of maps, each whole or not at all."""
    tables = inputs.stored(store).scan()
    nodes, branches, links = (
        tables[name].filter(scenario="main").collect() for name in ("nodes", "branches", "links")
    )
    elements = pl.concat([branches, links.with_columns(kind=pl.lit("link"))], how="diagonal")
    layout = maps.layout_of(nodes.to_dicts(), elements.to_dicts())
    rows = _rows(proposal)
    for row in rows:
        zones = proposal.table.select("node", zone=row["configuration"])
        row["zones"] = zones.group_by("zone").agg(nodes="node").sort("zone").to_dicts()
    page = proposal_page(rows, layout, _remarks(proposal), is_scored=proposal.scores is not None)
    aside = store.scratch()
    for name, text in ((ZONES, proposal.table.write_csv()), (PAGE, page)):
        (aside / name).write_text(text, encoding="utf-8", newline="")
        (aside / name).replace(store.output / name)


def print_proposal(console: Console, proposal: Proposal, output: Path) -> None:
    """Each configuration's figures, the best proposal, and where the files are."""
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("Configuration", overflow="fold")
    scored = ["Gain, EUR a year", "Gap closed"] if proposal.scores else []
    for heading in ("Zones", "Price variance explained", *scored):
        table.add_column(heading, justify="right")
    for row in _rows(proposal):
        cells = [str(row["zone_count"]), percent(row["explained_share"], 1)]
        if scored:
            cells += [number(row["gain_eur_per_year"]), percent(row["gap_closed_share"], 1)]
        table.add_row(Text(row["configuration"]), *cells)
    console.print(table)
    for remark in _remarks(proposal):
        console.print(remark)
    console.print(f"Zones: {output / ZONES}\nMaps:  {output / PAGE}")


def _rows(proposal: Proposal) -> list[Row]:
    scores = proposal.scores
    return [
        {
            "configuration": name,
            "methods": proposal.methods.get(name, []),
            "zone_count": proposal.table[name].n_unique(),
            "explained_share": explained,
            "gain_eur_per_year": scores and scores.gain_eur_per_year[name],
            "gap_closed_share": scores and scores.gap_closed_share(name),
        }
        for name, explained in proposal.explained_share.items()
    ]


def _remarks(proposal: Proposal) -> list[str]:
    best, scores = proposal.table.columns[-1], proposal.scores
    if scores is None:
        remarks = [
            f"The best proposal is {best}, by the price variance that it explains.",
            "That is no measure of welfare: --evaluate scores it through the chain.",
        ]
    else:
        remarks = [
            f"The best proposal is {best}, by its gain in relaxed mode.",
            f"Nodal pricing gains {number(scores.nodal_gain_eur_per_year)} EUR a year over today's "
            "zones: that is the gap.",
        ]
        gains = scores.gain_eur_per_year
        if (leader := max(gains, key=gains.__getitem__)) not in proposal.methods:
            remarks.append(f"No proposal beats the study's own {leader}.")
    seen = "The figures are for the hours that drew the zones. Review the zones on other hours too."
    return [*remarks, seen, *proposal.notes]
