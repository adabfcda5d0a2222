"""The review's charts. Rows are placed by their order, so no name enters an expression."""

import altair as alt

from reports import charts
from reports.formatting import MoneyScale
from reports.warehouse import Row

FLOW_PARTS = {
    "mean_loop_flow_mw": ("Loop flow", charts.ORANGE),
    "mean_internal_flow_mw": ("Internal flow", charts.SKY),
    "mean_allocated_flow_mw": ("Cross-zonal trade", charts.BLUE),
    "mean_phase_shifter_flow_mw": ("Phase shifters", charts.GREY),
}
_DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3])
_ROWS = alt.Y("label:N", sort=None, title=None)


def waterfalls(benefits: list[Row], money: MoneyScale) -> list[str]:
    """For each alternative, the steps to its benefit. All are on one scale."""
    all_bars = [_steps(benefit, money) for benefit in benefits]
    # Rounding noise must not fill the axis where nothing changes.
    ends = [0, 5 * 10**-money.decimals, *(bar["end"] for bars in all_bars for bar in bars)]
    axis = alt.X("start:Q", title=f"{money.unit} a year", axis=alt.Axis(tickCount=4))
    base = charts.named("bars").encode(y=_ROWS)
    chart = alt.layer(
        base.mark_bar(size=18).encode(
            axis.scale(domain=[min(ends), max(ends)]),
            x2="end:Q",
            color=alt.Color("colour:N", scale=None),
        ),
        base.mark_text(align="right").encode(x=alt.value(320), text="text:N"),
    ).properties(width=250, height=29 * max(map(len, all_bars), default=5))
    return [charts.image(chart, bars=bars) for bars in all_bars]


def benefit_parts(benefit: Row) -> dict[str, float]:
    """The gains that add up to the benefit: economic efficiency, and what else is monetised."""
    further = {
        "Security of supply": benefit["supply_security_change_eur_per_year"],
        "Balancing": benefit["balancing_welfare_change_eur_per_year"],
    }
    return {
        "Consumers": benefit["consumer_surplus_change_eur_per_year"],
        "Producers": benefit["producer_surplus_change_eur_per_year"],
        "Congestion revenue": benefit["congestion_revenue_change_eur_per_year"],
        "Redispatch saved": -benefit["rao_cost_change_eur_per_year"]
        - (benefit["availability_cost_change_eur_per_year"] or 0.0),
        **{label: amount for label, amount in further.items() if amount is not None},
    }


def _steps(benefit: Row, money: MoneyScale) -> list[Row]:
    def bar(label: str, start: float, amount: float, colour: str) -> Row:
        return {
            "label": label,
            "start": start / money.divisor,
            "end": (start + amount) / money.divisor,
            "text": money(amount, signed=True),
            "colour": colour,
        }

    bars, level = [], 0.0
    for label, amount in benefit_parts(benefit).items():
        bars.append(bar(label, level, amount, charts.BLUE if amount >= 0 else charts.RED))
        level += amount
    bars.append(bar("Benefit", 0, benefit["benefit_eur_per_year"], charts.INK))
    return bars


def flow_parts(elements: list[Row]) -> str:
    """The mean parts of the flow on a few elements."""
    names, colours = zip(*FLOW_PARTS.values(), strict=True)
    chart = (
        charts.named("parts")
        .mark_bar(size=16)
        .encode(
            x=alt.X("mw:Q", title="Mean MW along the flow"),
            y=_ROWS,
            color=alt.Color("part:N", legend=alt.Legend(title=None, columns=2)).scale(
                domain=names, range=colours
            ),
            order="order:Q",
        )
        .properties(width=320, height=alt.Step(23))
    )
    parts = [
        {"label": f"{row['kind']} {row['element']}", "part": name, "mw": row[column], "order": i}
        for row in elements
        for i, (column, name) in enumerate(zip(FLOW_PARTS, names, strict=True))
    ]
    return charts.image(chart, parts=parts)


def price_ranges(zones: dict[str, list[Row]]) -> dict[str, str]:
    """By configuration, the spread of nodal prices in each zone against the zone's own price."""
    prices = [
        row[end] for found in zones.values() for row in found for end in ("low", "high", "zonal")
    ]
    domain = [min(prices) - 1, max(prices) + 1]
    base = charts.named("zones").encode(y=_ROWS)
    axis = alt.X("low:Q", title="Mean price, EUR/MWh").scale(domain=domain, padding=8)
    chart = alt.layer(
        base.mark_rule(color=charts.SKY, strokeWidth=12, strokeCap="round").encode(
            axis, x2="high:Q"
        ),
        base.mark_point(shape="diamond", filled=True, size=110, color=charts.INK, opacity=1).encode(
            x="zonal:Q"
        ),
    )
    chart = chart.properties(width=340, height=alt.Step(26))
    return {name: charts.image(chart, zones=found) for name, found in zones.items()}


def price_durations(curves: list[Row], zones: list[Row], domain: tuple[float, float]) -> str:
    """Each zone's prices from the highest to the lowest, in the colour that its map gives it."""
    names = [zone["zone"] for zone in zones]
    legend = alt.Legend(title=None, columns=4, symbolType="stroke", symbolSize=500, labelLimit=90)
    dashes = [_DASHES[place % len(_DASHES)] for place in range(len(names))]
    chart = (
        charts.named("curves")
        .mark_line(clip=True, strokeWidth=2)
        .encode(
            x=alt.X("share:Q", title="Share of hours with at least this price").axis(format="%"),
            y=alt.Y("price:Q", title="EUR/MWh").scale(domain=list(domain), nice=False),
            color=alt.Color("zone:N", legend=legend).scale(
                domain=names, range=[zone["colour"] for zone in zones]
            ),
            strokeDash=alt.StrokeDash("zone:N", legend=legend).scale(domain=names, range=dashes),
        )
        .properties(width=370, height=190)
    )
    return charts.image(chart, curves=curves)
