"""What must hold of a platform's inputs. Only an allocation needs capacities, demand and bids."""

from orchestration.catalogue import BALANCING_INPUTS as TABLES
from orchestration.quality.catalogue_rules import declared_rules, in_range
from orchestration.quality.rules import Rule

_FOR_ALLOCATION = (
    "border_capacities",
    "reserve_demand",
    "bids",
    "energy_orders",
    "flow_based_cnecs",
    "flow_based_ptdfs",
)
_NOT_NEGATIVE = {
    "reserve_demand": "demand_mw",
    "used_capacities": "used_mw",
    "curtailments": "curtailed_capacity_mw",
    "energy_orders": "volume_mw",
    "flow_based_cnecs": "ram_mw",
}


def _rules_of(name: str) -> list[Rule]:
    table = TABLES[name]
    rules = list(declared_rules(table))
    if "mtu_minutes" in table.columns:
        rules.append(
            in_range(
                table,
                f"{name}_have_whole_mtus",
                "mtu_minutes in (15, 30, 60) and epoch(mtu_start_utc) % (60 * mtu_minutes) = 0",
                f"An MTU of `{name}` lasts 15, 30 or 60 minutes, and starts on a multiple of that.",
            )
        )
    if column := _NOT_NEGATIVE.get(name):
        rules.append(
            in_range(
                table,
                f"{name}_are_not_negative",
                f"{column} >= 0",
                f"`{column}` is 0 or more. Correct the sign.",
            )
        )
    return rules


RULES = (
    Rule(
        "platform_has_borders",
        "A platform has at least one border. List them under `borders`.",
        "select 'platform_borders' as empty_table where not exists (from raw.platform_borders)",
    ),
    Rule(
        "platform_has_prices",
        "There are prices for the platform's zones. Check that the files hold rows, and the names.",
        """select 'day_ahead_prices' as empty_table where not exists (
            from raw.day_ahead_prices where zone in (select from_zone from raw.platform_borders)
        ) and not exists (from raw.refused_inputs where role = 'prices')""",
    ),
    *(rule for name in TABLES if name not in _FOR_ALLOCATION for rule in _rules_of(name)),
)

ALLOCATION_RULES = (
    Rule(
        "platform_has_bids",
        "An allocation needs bids. Name their files under `bids`, and check that they hold rows.",
        """select 'bids' as empty_table where not exists (from raw.bids)
        and not exists (from raw.refused_inputs where role = 'bids')""",
    ),
    Rule(
        "bid_files_are_not_empty",
        "A bid file with no rows may be a failed export. Supply its bids, or remove it.",
        "select message from raw.input_notes where subject = 'Empty bid file'",
    ),
    *(rule for name in _FOR_ALLOCATION for rule in _rules_of(name)),
    in_range(
        TABLES["bids"],
        "bid_volumes_are_ordered",
        "0 <= min_volume_mw and min_volume_mw <= volume_mw",
        "A bid's least volume lies between 0 and its volume. Correct either.",
    ),
    in_range(
        TABLES["flow_based_ptdfs"],
        "ptdfs_are_fractions",
        "abs(ptdf) <= 1.000001",
        "A PTDF lies between -1 and 1. Give fractions, not percentages.",
    ),
    Rule(
        "cnecs_and_ptdfs_match",
        "Each CNEC has a RAM, and a PTDF for every zone of the day's domain. Supply the rest.",
        """with domains as (
            select delivery_day, count(distinct zone) as zones
            from raw.flow_based_ptdfs group by all
        )
        select mtu_start_utc, cnec, ram_mw, count(ptdf) as ptdfs, zones
        from raw.flow_based_cnecs
        full join raw.flow_based_ptdfs using (delivery_day, mtu_start_utc, cnec)
        left join domains using (delivery_day)
        group by all having ram_mw is null or ptdfs is distinct from zones""",
    ),
    Rule(
        "order_books_and_domains_are_not_empty",
        "A file of orders or CNECs with no rows may be a failed export. Supply them, or remove it.",
        "select message from raw.input_notes where subject = 'Empty book or domain'",
    ),
)
