"""Rule sets side by side: what each one's allocation is worth on the actual day-ahead market."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import BORDER
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.day import DayInputs, decide
from solvers.balancing.energy import clear_energy
from solvers.balancing.mtus import START, in_mtus
from solvers.balancing.rules.coupled import whole_books
from solvers.balancing.rules.declaration import Decision
from solvers.balancing.settings import READS, AllocationSettings, Rules
from solvers.errors import RefusedError, SolveError
from solvers.notes import Notes

NO_EXCHANGE, PERFECT_FORESIGHT = "no_exchange", "perfect_foresight"
CASES = (NO_EXCHANGE, *READS, PERFECT_FORESIGHT)
FIGURES = (
    *("withheld_mwh", "shortfall_mwh", "bid_cost_eur", "energy_loss_eur"),
    *("welfare_eur", "welfare_gain_eur"),
)
SCHEMA = pl.Schema(
    {"delivery_day": pl.Date, "rules": pl.String, "valued_on": pl.String}
    | dict.fromkeys(FIGURES, pl.Float64)
    | {"fall_backs": pl.String, "not_run_because": pl.String}
)


@dataclass(frozen=True)
class ActualMarket:
    """The day as it came: its order books, or failing those its spreads."""

    inputs: DayInputs
    books: pl.DataFrame | None
    spreads: pl.DataFrame | None

    @classmethod
    def of(cls, inputs: DayInputs) -> "ActualMarket":
        if (orders := inputs.today("energy_orders")).is_empty():
            return cls(inputs, None, _actual_spreads(inputs))
        inputs = replace(inputs, longest_mtu_minutes=min(orders["mtu_minutes"].unique()))
        return cls(inputs, whole_books(inputs, orders).drop("is_filled"), None)

    def foreseen(self) -> DayInputs:
        if self.books is not None:
            return replace(self.inputs, forecast_orders=self.inputs.today("energy_orders"))
        tables = {k: rows for k, rows in self.inputs.tables.items() if k != "energy_orders"}
        return replace(self.inputs, forecast=self.spreads, tables=tables)

    def figures(self, decision: Decision, price_limit: float) -> dict[str, float | None]:
        """Welfare is the day-ahead market's, plus met demand at the price limit, less bid cost."""
        auction, award, withheld_mw = decision.auction, decision.award, decision.withheld_mw
        cost = award.accepted_mw @ auction.offers["price_eur_per_mw_h"].to_numpy() * auction.hours
        shortfall = award.shortfall_mw.sum() * auction.hours
        met = auction.needs["demand_mw"].to_numpy().sum() * auction.hours - shortfall
        welfare = None
        if self.books is not None:
            actual = replace(auction, orders=self.books)
            own = award if decision.order_books == "actual" else replace(award, energy=None)
            energy = clear_energy(decision.less_unused(actual), own).welfare_eur
            loss = clear_energy(actual).welfare_eur - energy
            welfare = float(energy + met * price_limit - cost)
        else:
            assert self.spreads is not None
            spreads = auction.borders.select(BORDER).join(
                self.spreads, on=BORDER, how="left", maintain_order="left"
            )
            loss = withheld_mw @ spreads["forecast_value_eur_per_mwh"].to_numpy() * auction.hours
        return {
            "withheld_mwh": float(withheld_mw.sum() * auction.hours),
            "shortfall_mwh": float(shortfall),
            "bid_cost_eur": float(cost),
            "energy_loss_eur": float(loss),
            "welfare_eur": welfare,
        }


def compare_day(
    inputs_for: Callable[[Rules, Notes], DayInputs], settings: AllocationSettings
) -> pl.DataFrame:
    """One row for each of `CASES`. Perfect foresight is `harmonised` on the actual market."""
    actual = ActualMarket.of(inputs_for("co_optimised", Notes()))
    foreseen = decide(actual.foreseen(), _under("harmonised", settings), Notes())
    alone = foreseen.auction.without_exchange()
    limit = settings.technical_price_limit_eur_per_mw_h

    def ruled(rules: Rules, notes: Notes) -> Decision:
        given = replace(inputs_for(rules, notes), longest_mtu_minutes=actual.inputs.minutes)
        return decide(given, _under(rules, settings), notes)

    cases: dict[str, Callable[[Notes], Decision]] = {
        NO_EXCHANGE: lambda _: Decision(alone, allocate(alone, settings.max_gap)),
        **{rules: partial(ruled, rules) for rules in READS},
        PERFECT_FORESIGHT: lambda _: foreseen,
    }
    rows = []
    for name, run in cases.items():
        notes, row = Notes(), dict[str, object](rules=name)
        try:
            row |= actual.figures(run(notes), limit)
        except (RefusedError, SolveError) as error:
            row["not_run_because"] = str(error)
        else:
            subjects = notes.frame().filter(pl.col("topic").is_in(["fall_back", "left_out"]))
            row["fall_backs"] = "; ".join(subjects["subject"].unique().sort()) or None
        rows.append(row)
    lost = pl.col("bid_cost_eur") + pl.col("energy_loss_eur") + limit * pl.col("shortfall_mwh")
    return pl.DataFrame(rows, SCHEMA).with_columns(
        delivery_day=actual.inputs.day,
        valued_on=pl.lit("spreads" if actual.books is None else "order_books"),
        welfare_gain_eur=lost.first() - lost,
    )


def _under(rules: Rules, settings: AllocationSettings) -> AllocationSettings:
    limits = settings.limits
    if rules == "nordic" and limits.highest_default_share > limits.scarcity_share:
        raise RefusedError(f"The Nordic rules allow no limit above {limits.scarcity_share:.0%}.")
    return settings.model_copy(update={"rules": rules})


def _actual_spreads(inputs: DayInputs) -> pl.DataFrame:
    """The day's own spreads, laid out as a forecast."""
    prices = inputs.today("day_ahead_prices")
    if len(prices):
        prices = in_mtus(prices, ["zone"], inputs.minutes, [pl.mean("price_eur_per_mwh")])
        prices = prices.filter(pl.col("zone").is_in(inputs.zones))
    if len(prices) < len(inputs.zones) * len(mtu_starts_utc(inputs.day, inputs.minutes)):
        raise RefusedError(
            "The day has neither order books nor the prices of every zone and MTU, so no "
            "allocation can be valued. Add either."
        )
    value = (pl.col("price_eur_per_mwh_to") - pl.col("price_eur_per_mwh")).clip(lower_bound=0.0)
    return (
        inputs.borders.join(prices.rename({"zone": "from_zone"}), on="from_zone")
        .join(prices.rename({"zone": "to_zone"}), on=[START, "to_zone"], suffix="_to")
        .select(
            *BORDER,
            mtu_minutes=inputs.minutes,
            reference_day=inputs.day,
            initial_value_eur_per_mwh=value,
            markup_eur_per_mwh=0.0,
            forecast_value_eur_per_mwh=value,
        )
    )
