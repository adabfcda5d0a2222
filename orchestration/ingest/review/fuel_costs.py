"""What burning fuel costs (BZR Art. 4(8) and 7(5)(a)). Fuel is counted in MWh of heat."""

from typing import TypeVar

import polars as pl

Amount = TypeVar("Amount", float, pl.Expr)

GJ_PER_MWH = 3.6


def burnt_fuel_eur_per_mwh(
    fuel_price_eur_per_mwh: Amount, fuel_co2_t_per_mwh: Amount, co2_price_eur_per_t: float
) -> Amount:
    """A MWh of fuel with the allowances for its emissions."""
    return fuel_price_eur_per_mwh + fuel_co2_t_per_mwh * co2_price_eur_per_t


def marginal_cost_eur_per_mwh(
    burnt_eur_per_mwh: Amount, efficiency_share: Amount, variable_om_eur_per_mwh: Amount
) -> Amount:
    """The short-run marginal cost of a MWh of output."""
    return burnt_eur_per_mwh / efficiency_share + variable_om_eur_per_mwh


def start_cost_eur(burnt_eur_per_mwh: Amount, start_fuel_mwh: Amount, wear_eur: Amount) -> Amount:
    """The fuel that a start burns, and its other costs."""
    return burnt_eur_per_mwh * start_fuel_mwh + wear_eur


def co2_t_per_mwh(fuel_co2_t_per_mwh: Amount, efficiency_share: Amount) -> Amount:
    """Emissions per MWh of output."""
    return fuel_co2_t_per_mwh / efficiency_share
