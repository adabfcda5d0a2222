"""What a rule set is given, what it declares, and what it decides."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import polars as pl

from solvers.arrays import Array
from solvers.balancing.auction import Auction, Award
from solvers.balancing.mtus import mtu_minutes
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes


@dataclass(frozen=True)
class DayInputs:
    """One delivery day. `capacities`, `demand` and `bids` hold that day alone.

    `forecast`: the Nordic forecast of each border and MTU (Art. 6), for the rule sets that ask.
    `tables`: every input table by its catalogue name, over all days. Read it through `today` and
        `earlier`; a table that is not there has no rows.
    `forecast_orders`: order books to allocate on, in place of the rule set's own forecast.
    `reduction_share`: what the validation of the period before takes off (HCZCAM Art. 18).
    `reduces_result`: whether it comes off the allocated capacity, and not off the limit.
    `longest_mtu_minutes`: the day is cut into MTUs no longer than this.
    """

    day: date
    borders: pl.DataFrame
    capacities: pl.DataFrame
    demand: pl.DataFrame
    bids: pl.DataFrame
    forecast: pl.DataFrame | None = None
    tables: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    forecast_orders: pl.DataFrame | None = None
    reduction_share: float = 0.0
    reduces_result: bool = False
    longest_mtu_minutes: int = 60

    @cached_property
    def minutes(self) -> int:
        """The longest MTU in which demand, bids and the flow-based domain can all be told."""
        cnecs = self.today("flow_based_cnecs")
        domain = cnecs["mtu_minutes"].unique() if len(cnecs) else ()
        return min([mtu_minutes(self.demand, self.bids), self.longest_mtu_minutes, *domain])

    @property
    def zones(self) -> list[str]:
        return sorted({*self.borders["from_zone"], *self.borders["to_zone"]})

    def today(self, name: str) -> pl.DataFrame:
        return self._rows(name, pl.col("delivery_day") == self.day)

    def earlier(self, name: str) -> pl.DataFrame:
        return self._rows(name, pl.col("delivery_day") < self.day)

    def _rows(self, name: str, when: pl.Expr) -> pl.DataFrame:
        none = pl.DataFrame(schema={"delivery_day": pl.Date})
        return self.tables.get(name, none).filter(when)


@dataclass(frozen=True)
class Decision:
    """The procurement of the actual bids. The auction's borders carry the columns of
    `border_allocations` that say what was applied: the forecast, and the shares of the limit.

    `set_aside_mw`: by border of the auction, where capacity was decided before the procurement.
    `tables`: further result tables of the rule set, by catalogue name.
    `order_books`: whether the auction's orders, if it has any, are `forecast` or `actual`.
    `optimisation_steps`: where orders and bids are cleared together, in how many steps.
    """

    auction: Auction
    award: Award
    set_aside_mw: Array | None = None
    tables: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    order_books: str = "forecast"
    optimisation_steps: int | None = None

    @property
    def withheld_mw(self) -> Array:
        """By border, what the day-ahead market does not get."""
        if self.set_aside_mw is not None:
            return self.set_aside_mw
        return self.auction.by_border(self.award.exchanged_mw)

    def less_unused(self, auction: Auction) -> Auction:
        """An auction on the same borders, without what was set aside and then not needed."""
        unused_mw = (self.withheld_mw - auction.by_border(self.award.exchanged_mw)).clip(0.0)
        capacity_mw = pl.col("capacity_mw") - pl.Series(unused_mw)
        return replace(auction, borders=auction.borders.with_columns(capacity_mw))


@dataclass(frozen=True)
class RuleSet:
    """A methodology, as calls of the one allocation function.

    The settings that it reads are listed in `settings.READS`.

    `takes_nordic_forecast`: it is given `DayInputs.forecast`.
    `takes_domain`: it can limit CNECs. If not, a day with a flow-based domain is refused.
    `takes_actual_books`: it reads the day's own order books, so a fault in them refuses the day.
    """

    decide: Callable[[DayInputs, AllocationSettings, Notes], Decision]
    takes_nordic_forecast: bool = False
    takes_domain: bool = False
    takes_actual_books: bool = False
