"""`make bench`, or `make bench ROWS="hour day"` for some rows. It prints a Markdown table."""

import sys
from collections.abc import Callable, Iterator

from benchmarks import (
    adequacy,
    allocation,
    chain,
    co_optimised,
    commitment,
    forecasts,
    market_data,
    proposals,
    review,
    validation,
)
from benchmarks.rows import Row, yardstick

ROWS: dict[str, Callable[[], Iterator[Row]]] = {
    **review.ROWS,
    **commitment.ROWS,
    **chain.ROWS,
    **adequacy.ROWS,
    **proposals.ROWS,
    **market_data.ROWS,
    **allocation.ROWS,
    **co_optimised.ROWS,
    **validation.ROWS,
    **forecasts.ROWS,
}


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in ROWS]:
        raise SystemExit(f"No such row: {', '.join(unknown)}. The rows are {', '.join(ROWS)}.")
    print("| Work | Seconds | In Y | Peak GB | Cost, EUR | Gap | Target | Met |")
    print("|---|--:|--:|--:|--:|--:|---|---|")
    _show(Row("Y: PyPSA, one N-1 secure hour of SciGRID-DE", yardstick()))
    for name in names or ROWS:
        for row in ROWS[name]():
            _show(row)


def _show(row: Row) -> None:
    measured = row.measured
    figures = (
        (measured.seconds, ".2f"),
        (measured.seconds / yardstick().seconds, ".3g"),
        (measured.peak_gb, ".2f"),
        (measured.cost_eur, ",.2f"),
        (measured.gap_share, ".4%"),
    )
    cells = ["" if figure is None else format(figure, form) for figure, form in figures]
    verdict = {True: "yes", False: "no", None: ""}[row.is_met]
    print(f"| {' | '.join([row.work, *cells, row.target, verdict])} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
