"""What must hold of commitment, demand response and reserves before anything is solved."""

from orchestration.catalogue import REVIEW_INPUTS
from orchestration.quality.catalogue_rules import in_range, reference
from orchestration.quality.rules import Rule

_COMMITMENT_AMOUNTS = (
    "min_stable_mw start_cost_eur stop_cost_eur no_load_cost_eur_per_h min_up_hours "
    "min_down_hours start_up_hours shut_down_hours start_ramp_mw stop_ramp_mw initial_hours"
)


def _not_negative(table: str, name: str, columns: str, subject: str) -> Rule:
    condition = " and ".join(f"{column} >= 0" for column in columns.split())
    return in_range(REVIEW_INPUTS[table], name, condition, f"{subject} are 0 or more.")


_COMMITMENTS = (
    reference(REVIEW_INPUTS["commitments"], "unit", "generators", "unit"),
    _not_negative(
        "commitments",
        "commitments_are_not_negative",
        _COMMITMENT_AMOUNTS,
        "A committable unit's outputs, costs and times",
    ),
    _not_negative(
        "generators", "ramps_are_not_negative", "ramp_up_mw_per_h ramp_down_mw_per_h", "Ramps"
    ),
    Rule(
        "committable_units_can_run",
        "A committable unit's minimum stable output is within its capacity, and it consumes "
        "nothing. Correct its limits, or do not commit it.",
        """select scenario, unit, min_stable_mw, capacity_mw, min_output_mw
        from raw.commitments join raw.generators using (scenario, unit)
        where min_stable_mw > greatest(capacity_mw, max_output_mw) + 1e-6 or min_output_mw < 0""",
    ),
)

_DEMAND_RESPONSE = (
    _not_negative(
        "demand_response",
        "demand_response_is_not_negative",
        "max_response_mw activation_price_eur_per_mwh max_duration_hours max_daily_energy_mwh",
        "The power, price, duration and daily energy of demand response",
    ),
    Rule(
        "demand_response_has_load",
        "Demand response is a part of its node's load. Move it to a node that has one.",
        """select scenario, unit, node from raw.demand_response
        anti join (from raw.loads where load_mw > 0) using (scenario, node)""",
    ),
)

_AREAS = "select scenario, node, unnest([country, market_node]) as area from raw.nodes"

_RESERVES = (
    in_range(
        REVIEW_INPUTS["reserves"],
        "reserves_are_up_or_down",
        "direction in ('up', 'down') and reserve_mw >= 0",
        "A reserve requirement is 0 or more, and its direction is up or down.",
    ),
    Rule(
        "reserve_areas_are_known",
        "Each area with reserves is a country or a market node. Correct it, or the zones table.",
        f"""select distinct scenario, area from raw.reserves
        anti join ({_AREAS}) using (scenario, area)""",
    ),
    Rule(
        "reserves_can_be_held",
        "An area that requires reserves has a unit that holds them. Set `holds_reserves`.",
        f"""with holders as (
            select scenario, node from raw.generators where holds_reserves
            union select scenario, node from raw.stores where holds_reserves
        )
        select scenario, area from raw.reserves join ({_AREAS}) using (scenario, area)
        where reserve_mw > 0
        except select scenario, area from holders join ({_AREAS}) using (scenario, node)""",
    ),
)

_SERIES = Rule(
    "unit_series_are_not_negative",
    "Minimum stable output, demand response and reserves are 0 or more in every MTU.",
    """with used as (
        select scenario, min_stable_series as series from raw.commitments
        union select scenario, max_response_series from raw.demand_response
        union select scenario, reserve_series from raw.reserves
    )
    select scenario, series, min(mtu_start_utc) as first_mtu_start_utc
    from raw.series join used using (scenario, series) where factor < 0 group by all""",
)

RULES = (*_COMMITMENTS, *_DEMAND_RESPONSE, *_RESERVES, _SERIES)
