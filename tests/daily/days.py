"""An invented platform whose files grow by the day, and its runs without dbt and the report.

At noon balancing gains 15 EUR on each of the 100 MW that the limit allows from A to B.
"""

from datetime import datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from orchestration.balancing import allocating, allocations, inputs, publishing, validating
from orchestration.quality.expectations import failed_rules
from orchestration.warehouse.store import Store, open_store
from tests.platforms import DAY, flat_prices, mtus, one_border

_VARIANTS = ("methods", "window_days", "update_interval_days", "reference_days")


def day(number):
    return DAY + timedelta(days=number)


def at(number, clock):
    return datetime.combine(day(number), time.fromisoformat(clock), ZoneInfo("Europe/Brussels"))


def write(folder, spreads, **settings):
    """`spreads` begins on the day before `DAY`. The bids reach a day beyond it."""
    by_day = {day(number): spread for number, spread in enumerate(spreads, start=-1)}
    hours = [mtu for number in range(-1, len(spreads)) for mtu in mtus(day(number))]
    books = [
        (mtu, zone, *order)
        for each, spread in by_day.items()
        for mtu in mtus(each)
        for zone, price in (("A", 40), ("B", 40 + spread))
        for order in (("buy", 2000, 500), ("sell", 5000, price))
    ]
    return one_border(
        folder,
        days=len(spreads),
        prices=[row for each, by in by_day.items() for row in flat_prices(each, A=40, B=40 + by)],
        capacities=[(mtu, *way, 1000) for mtu in hours for way in ("AB", "BA")],
        order_books=books if settings.get("rules") == "harmonised" else None,
        name="Invented",
        backtest={kind: [] for kind in _VARIANTS},
        **settings,
    )


def run(folder, allocate=(), validate=(), *, publish=True, replace=False):
    """Gives the number of days that it solved."""
    with open_store(folder / "output", "balancing") as store:
        before = inputs.stored(store).digest()
        inputs.ingest(store, folder)
        if inputs.stored(store).digest() != before:
            inputs.run_gate(store, _judge).enforce()
            inputs.run_allocation_gate(store, _judge).enforce()
        solved = 0
        if allocate:
            solved = allocating.allocate_days(store, [*map(day, allocate)], replace, _say_nothing)
        if validate:
            validating.validate_days(store, [*map(day, validate)])
        if publish:
            validating.refresh(store)
            publishing.replace_publication(store, store.scratch())
    return solved


def figures(folder):
    """Every row that is firm, but for the columns that hold a clock's reading."""
    store = Store(folder / "output")
    units = [*(each.unit for each in allocations.firm(store)), validating.latest(store)]
    return {
        (unit.folder.name, name): sorted(
            rows.drop("decided_at_utc", "seconds", strict=False).rows(), key=repr
        )
        for unit in units
        for name, rows in unit.read().items()
    }


def at_noon(folder, column):
    """The column's value from A to B on each allocated day."""
    rows = allocations.applied(allocations.latest(Store(folder / "output")).values())
    rows = rows.filter(rows["mtu_start_utc"].dt.hour() == 11, from_zone="A")
    return rows.sort("delivery_day")[column].to_list()


def _judge(counts):
    """Every sound day has the same counts, so Great Expectations is asked about them once."""
    return _judged(tuple(counts.items()))


@cache
def _judged(counts):
    return failed_rules(dict(counts))


def _say_nothing(*_):
    pass
