"""Nothing is missing from an allocation."""

from orchestration.catalogue import ALLOCATION_RESULTS
from orchestration.quality.allocation_checker.results import (
    BORDER,
    BORDERS,
    MARKETS,
    MTU,
    PRODUCTS,
    RESERVE,
    RUNS,
    ZONES,
    in_force,
)
from orchestration.quality.comparisons import any_of
from orchestration.quality.rules import Rule


def _midnight_utc(day: str) -> str:
    return f"timezone('UTC', timezone('Europe/Brussels', ({day})::timestamp))"


def _gaps(table: str, item: str) -> str:
    """Days on which the table has no rows, or one of its items lacks or repeats an MTU."""
    return f"""
        select delivery_day, '{table}' as table_name, {item},
            len(wanted) as expected_mtus, len(found) as found_mtus
        from (
            select delivery_day, mtu_minutes, range({_midnight_utc("delivery_day")},
                {_midnight_utc("delivery_day + 1")}, to_minutes(mtu_minutes)) as wanted
            from {RUNS}
        )
        left join (
            select delivery_day, mtu_minutes, {item}, list_sort(list(mtu_start_utc)) as found
            from {in_force(table)} group by all
        ) using (delivery_day, mtu_minutes)
        where wanted is distinct from found"""


RULES = (
    Rule(
        "no_allocation_is_missing",
        "Every stored result belongs to an allocation, and a day keeps all its earlier versions.",
        any_of(
            *(
                f"select distinct delivery_day, version, '{table}' as table_name from raw.{table} "
                "anti join raw.allocation_runs using (delivery_day, version)"
                for table in ALLOCATION_RESULTS
                if table != "allocation_runs"
            ),
            "select delivery_day, count(*) as versions from raw.allocation_runs group by all "
            "having list_sort(list(version)) <> range(1, max(version) + 1)",
        ),
    ),
    Rule(
        "no_allocated_mtu_is_missing",
        "Every border, both ways, has each MTU of the 23, 24 or 25 hours once. Wherever a product "
        "is offered or needed, every border and every zone has a result for it.",
        any_of(
            _gaps("border_allocations", "from_zone, to_zone"),
            f"""select {BORDER}, product, direction from {MARKETS} join {BORDERS} using ({MTU})
            except select {BORDER}, product, direction from {PRODUCTS}""",
            f"""select {RESERVE} from {MARKETS}
            join (select {MTU}, from_zone as zone from {BORDERS}) using ({MTU})
            except select {RESERVE} from {ZONES}""",
            f"""select {BORDER} from {BORDERS} except
            select {MTU}, to_zone, from_zone from {BORDERS}""",
        ),
    ),
)
