"""What must hold of a review's inputs before anything is solved."""

from orchestration.catalogue import REVIEW_INPUTS
from orchestration.quality import review_markets, review_units
from orchestration.quality.catalogue_rules import declared_rules, in_range, reference
from orchestration.quality.rules import Rule

_NOT_EMPTY = (
    Rule(
        "study_is_not_empty",
        "A study has climate years and configurations. Check that the files hold rows.",
        """select 'climate_years' as empty_table where not exists (from raw.climate_years)
        union all select 'configurations' where not exists (from raw.configurations)""",
    ),
    Rule(
        "scenarios_are_not_empty",
        "Each scenario has nodes, generation and load. Add what is lacking to the grid.",
        """with present as (
            select scenario, 'nodes' as part from raw.nodes
            union select scenario, 'generation' from raw.generators where max_output_mw > 0
            union select scenario, 'generation' from raw.stores where max_output_mw > 0
            union select scenario, 'load' from raw.loads where load_mw <> 0
        )
        select scenario, unnest(['nodes', 'generation', 'load']) as lacks from raw.climate_years
        except from present""",
    ),
    Rule(
        "climate_years_have_mtus",
        "Each climate year has MTUs. Give the grid its snapshots.",
        "select scenario, climate_year from raw.climate_years "
        "anti join raw.mtus using (scenario, climate_year)",
    ),
)

_REFERENCES = (
    *(
        reference(table, column, "nodes", "node")
        for table in REVIEW_INPUTS.values()
        for column in table.columns
        if column in ("node", "from_node", "to_node") and table.name != "nodes"
    ),
    reference(REVIEW_INPUTS["node_zones"], "configuration", "configurations", "configuration"),
    reference(REVIEW_INPUTS["ntcs"], "configuration", "configurations", "configuration"),
    reference(REVIEW_INPUTS["ntcs"], "from_zone", "node_zones", "zone"),
    reference(REVIEW_INPUTS["ntcs"], "to_zone", "node_zones", "zone"),
    Rule(
        "nodes_have_a_zone",
        "Each node has a zone in every configuration. Add it to the zones table.",
        "select distinct configuration, node from raw.nodes cross join raw.configurations "
        "anti join raw.node_zones using (configuration, node)",
    ),
    Rule(
        "one_status_quo",
        "Exactly one configuration is the status quo. Name its column in `status_quo`.",
        "select count(*) as found from raw.configurations where is_status_quo having found <> 1",
    ),
    Rule(
        "contingencies_are_known",
        "Each contingency loses an element of the grid. Correct its name or kind.",
        """select scenario, element, kind from raw.contingencies
        except select scenario, element, kind from raw.branches
        except select scenario, element, 'link' from raw.links
        except select scenario, unit, 'generator' from raw.generators""",
    ),
)

_RANGES = tuple(
    in_range(REVIEW_INPUTS[table], f"{table}_{name}", condition, description)
    for table, name, condition, description in (
        ("climate_years", "have_weight", "weight > 0", "A climate year's weight is above 0."),
        ("nodes", "have_voltage", "voltage_kv > 0", "A node's voltage is above 0."),
        (
            "branches",
            "conduct",
            "susceptance_mw_per_rad <> 0",
            "A branch has a finite reactance. Correct it, or take the branch out.",
        ),
        ("branches", "are_rated", "rating_mw > 0", "A rating, where there is one, is above 0."),
        ("generators", "have_capacity", "capacity_mw >= 0", "A capacity is not negative."),
        (
            "stores",
            "start_within_capacity",
            "initial_level_mwh between 0 and energy_capacity_mwh + 1e-6",
            "A store starts between empty and full. Correct its level or its capacity.",
        ),
        (
            "stores",
            "create_no_energy",
            "charge_efficiency_share between 0 and 1 and discharge_efficiency_share > 0 "
            "and discharge_efficiency_share <= 1 and standing_loss_share between 0 and 1",
            "Efficiencies and losses are shares from 0 to 1, and a store can discharge.",
        ),
        ("shift_keys", "are_not_negative", "weight >= 0", "A shift key is not negative."),
        ("ntcs", "are_not_negative", "ntc_mw >= 0", "An NTC is not negative."),
    )
)


def _ordered_limits(table: str, name: str, quantity: str) -> Rule:
    """The lower limit is at most the upper one, in every MTU."""
    low, high = f"min_{quantity}", f"max_{quantity}"
    return Rule(
        f"{table}_limits_are_ordered",
        f"In `{table}`, the lowest {quantity} is at most the highest. Correct one of them.",
        f"""with limits as (
            select item.scenario, item.{name}, mtus.mtu_start_utc,
                item.{low}_mw * if(item.{low}_series is null, 1, low.factor) as lowest_mw,
                item.{high}_mw * if(item.{high}_series is null, 1, high.factor) as highest_mw
            from raw.{table} as item
            join raw.mtus on mtus.scenario = item.scenario
            left join raw.series as low
                on low.scenario = mtus.scenario and low.climate_year = mtus.climate_year
                and low.mtu_start_utc = mtus.mtu_start_utc and low.series = item.{low}_series
            left join raw.series as high
                on high.scenario = mtus.scenario and high.climate_year = mtus.climate_year
                and high.mtu_start_utc = mtus.mtu_start_utc and high.series = item.{high}_series
        )
        select scenario, {name}, min(mtu_start_utc) as first_mtu_start_utc,
            max(lowest_mw - highest_mw) as excess_mw
        from limits where lowest_mw > highest_mw + 1e-6 group by all""",
    )


_SERIES_IN_USE = " union ".join(
    f"select scenario, {column} as series from raw.{table.name} where {column} is not null"
    for table in REVIEW_INPUTS.values()
    for column in table.values
    if column.endswith("_series")
)

_GAPS = (
    Rule(
        "series_have_no_gaps",
        "Each series in use has a value in every MTU. Fill the gap: missing is never zero.",
        f"""select scenario, climate_year, series, min(mtu_start_utc) as first_missing_utc,
            count(*) as missing_mtus
        from ({_SERIES_IN_USE}) join raw.mtus using (scenario)
        anti join raw.series using (scenario, climate_year, mtu_start_utc, series)
        group by all""",
    ),
    Rule(
        "mtus_have_no_gaps",
        "Within a week, each MTU starts an hour after the last. Add the missing snapshots.",
        """select scenario, climate_year, mtu_start_utc, lag(mtu_start_utc) over (
            partition by scenario, climate_year, week order by mtu_start_utc
        ) as previous_utc
        from raw.mtus qualify mtu_start_utc <> previous_utc + interval 1 hour""",
    ),
)

RULES = (
    *_NOT_EMPTY,
    *(rule for table in REVIEW_INPUTS.values() for rule in declared_rules(table)),
    *_REFERENCES,
    *_RANGES,
    _ordered_limits("generators", "unit", "output"),
    _ordered_limits("stores", "unit", "output"),
    _ordered_limits("links", "element", "flow"),
    *_GAPS,
    *review_units.RULES,
    *review_markets.RULES,
)
