"""Italy North: actual bids against the order books of a reference day (Art. 6, 9, 13)."""

from dataclasses import replace
from datetime import date, timedelta

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.auction import Auction
from solvers.balancing.day_books import books_of, unlinked
from solvers.balancing.energy import clear_energy
from solvers.balancing.italy.day_types import References
from solvers.balancing.italy.reference_rows import moved
from solvers.balancing.italy.settings import Ends, ItalyNorthSettings
from solvers.balancing.rules import italy_steps as steps
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.rules.italy_steps import ENERGY_VALUE, PRICE
from solvers.balancing.rules.steps import auction_of, day_borders
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    known = known_on_the_day_before(inputs, settings, notes)
    if settings.italy_north.balancing_factors:
        message = "'balancing_factors' adjust forecast bids, and these rules take the actual ones."
        notes.add("ignored", "Adjustment factors", message)
    orders, reference = inputs.forecast_orders, None
    if orders is None:
        orders, reference = _reference_books(inputs, settings.italy_north, known)
    auction = valued_auction(inputs, orders, reference, settings, known)
    return Decision(auction, allocate(auction, settings.max_gap))


def known_on_the_day_before(
    inputs: DayInputs, settings: AllocationSettings, notes: Notes
) -> References:
    """Both markets of the day before cleared a day earlier still."""
    return References(inputs.day - timedelta(days=1), settings.italy_north, notes)


def valued_auction(
    inputs: DayInputs,
    orders: pl.DataFrame | None,
    reference: date | None,
    settings: AllocationSettings,
    known: References,
) -> Auction:
    """The bids against these order books; with none, against the reference day's spreads."""
    own, notes = settings.italy_north, known.notes
    share = None if own.exempt_within_two_days else own.limit_share
    limit_mw = steps.yearly_limits(inputs, share, known)
    usable_mw = pl.min_horizontal(limit_mw, "capacity_mw") - own.margin_mw
    borders = steps.within_capacity(day_borders(inputs), usable_mw)
    markup = _markup(inputs, own)
    if orders is None:
        notes.add(
            "fall_back",
            "No order books",
            "Order books are lacking for a zone or an MTU, so the value of capacity for energy is "
            "the reference day's spread.",
        )
        borders = steps.with_forecast(borders, _reference_spreads(inputs, own, known), markup)
        return auction_of(inputs, borders, settings, notes)
    auction = auction_of(
        inputs, borders.with_columns(energy_value_eur_per_mwh=0.0), settings, notes
    )
    orders = orders.filter(pl.col("zone").is_in(inputs.zones))
    books = books_of(orders, inputs.day, inputs.day, inputs.minutes)
    auction = replace(auction, orders=unlinked(books).drop("is_filled"))
    # What is published is the value of the first MW. The books give that of each further one.
    values = steps.energy_values(clear_energy(auction).zones, steps.border_ends(inputs))
    values = values.with_columns(reference_day=pl.lit(reference, pl.Date))
    borders = steps.with_forecast(auction.borders, values, markup)
    return replace(
        auction, borders=borders.with_columns(threshold_eur_per_mw_h="markup_eur_per_mwh")
    )


def _markup(inputs: DayInputs, own: ItalyNorthSettings) -> pl.Expr:
    """The threshold (Art. 13(7)) less the value of activation (Art. 11(4)).

    Activation can make capacity free, but never pays for an exchange that saves nothing.
    """
    activation = steps.by_border(
        inputs,
        lambda ends: sum(e.value_eur_per_mwh for e in own.activation_values if e.covers(ends)),
    )
    return pl.max_horizontal(own.threshold_eur_per_mwh - activation, -pl.col(ENERGY_VALUE)) + 0.0


def _reference_books(
    inputs: DayInputs, own: ItalyNorthSettings, known: References
) -> tuple[pl.DataFrame | None, date | None]:
    """The zones clear together, so all take one reference day."""
    books, zones = inputs.earlier("energy_orders"), inputs.zones
    whole = steps.whole_days(books, known)
    usable = set.intersection(*(whole.get(zone, set()) for zone in zones))
    if (reference := known.choose(inputs.day, zones, usable, "order books")) is None:
        return None, None
    orders = moved(books, reference, inputs.day)
    return _adjusted(orders, reference, inputs.day, own, known.notes), reference


def _reference_spreads(
    inputs: DayInputs, own: ItalyNorthSettings, known: References
) -> pl.DataFrame:
    priced = steps.whole_days(inputs.earlier("day_ahead_prices"), known)

    def value(ends: Ends) -> pl.DataFrame:
        reference = steps.price_reference(inputs.day, ends, priced, known)
        prices = steps.reference_prices(inputs, reference)
        prices = _adjusted(prices, reference, inputs.day, own, known.notes)
        return steps.energy_values(prices, [ends]).with_columns(reference_day=reference)

    return pl.concat(map(value, steps.border_ends(inputs)))


def _adjusted(
    rows: pl.DataFrame, reference: date, day: date, own: ItalyNorthSettings, notes: Notes
) -> pl.DataFrame:
    """price x factor + the day's forward price - the reference day's (Art. 9(3))."""
    shifts = {}
    for zone in sorted({quote.zone for quote in own.forward_prices}):
        now, then = (_forward_price(zone, each, day, own) for each in (day, reference))
        if now is None or then is None:
            notes.add(
                "fall_back",
                "No forward price",
                f"No forward price of {zone} for {day if now is None else reference} was quoted "
                "before the gate closed, so none is applied to it.",
            )
        else:
            shifts[zone] = now - then
    factor, shift = steps.by_zone(own.energy_factors, 1.0), steps.by_zone(shifts, 0.0)
    return rows.with_columns(pl.col(PRICE) * factor + shift)


def _forward_price(zone: str, delivery: date, day: date, own: ItalyNorthSettings) -> float | None:
    """The latest quote of the shortest product. One of the day before comes after the gate."""
    quotes = [
        (quote.first_day - quote.last_day, quote.quoted_on, quote.price_eur_per_mwh)
        for quote in own.forward_prices
        if quote.zone == zone
        and quote.first_day <= delivery <= quote.last_day
        and quote.quoted_on < day - timedelta(days=1)
    ]
    return max(quotes)[-1] if quotes else None


RULE_SET = RuleSet(decide)
