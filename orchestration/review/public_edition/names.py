"""Which names are withheld, and what stands in their place.

The connection has the full warehouse attached as `full_edition`. What is made here is temporary.
"""

from duckdb import DuckDBPyConnection as Connection

from orchestration.ingest.review.confidentiality import ConfidentialSettings, Countries
from orchestration.review.public_edition.columns import Treatment, treatment_of
from orchestration.review.public_edition.prose import name_pattern
from orchestration.warehouse.connection import identifier, literal

# Hashed twice with the key, as in an HMAC, so that no name can be tried without it.
_ANONYMOUS = """
create temp macro anonymous(family, name) as family || '-' || left(sha256(
    getvariable('key') || sha256(getvariable('key') || family || ':' || name)), 12)
"""

_FAMILY = """
create temp macro family_of(kind) as case
    when kind in ('generator', 'storage', 'demand_response') then 'unit'
    when kind in ('shedding', 'island', 'node') then 'node'
    when kind in ('zone', 'country') then 'label'
    when kind = 'load' then 'load'
    else 'element' end
"""

_UNITS = """
create temp table units as
with units as (
    select scenario, unit, 'generator' as kind, node, technology, capacity_mw
    from full_edition.raw.generators
    union all
    select scenario, unit, 'storage', node, technology, capacity_mw from full_edition.raw.stores
    union all
    select scenario, unit, 'demand_response', node, 'demand_response', max_response_mw
    from full_edition.raw.demand_response
)
from units join places using (node)
"""

# A unit or a load is often named for its node, and a contingency for what it takes out.
_NAMES = """
create temp table names as
with elements as (
    select element, from_node, to_node from full_edition.raw.branches
    union select element, from_node, to_node from full_edition.raw.links
),
things as (
    select 'node' as family, node as name, hides_network as is_withheld from places
    union all
    select 'element', element, hides_network from elements join places on node = from_node
    union all
    select 'element', element, hides_network from elements join places on node = to_node
    union all
    select 'unit', unit, hides_network or hides_units from units
    union all
    select 'load', load, hides_network or hides_units
    from full_edition.raw.loads join places using (node)
),
outages as (
    select 'contingency', contingency, coalesce(is_withheld, true)
    from full_edition.raw.contingencies
    left join things on family = family_of(kind) and name = element
)
select family, name, bool_or(is_withheld) as is_withheld
from (from things union all from outages) group by family, name
"""


def prepare(connection: Connection, settings: ConfidentialSettings, key: str) -> None:
    """Make the tables `places`, `units`, `names` and `unit_series`, and the macro `anonymous`."""
    connection.execute("set variable key = ?", [key])
    connection.execute(_ANONYMOUS)
    connection.execute(_FAMILY)
    connection.execute(
        f"""create temp table places as
        select node, bool_or({_lies_in(settings.units)}) as hides_units,
            bool_or({_lies_in(settings.network)}) as hides_network
        from full_edition.raw.nodes group by node"""
    )
    connection.execute(_UNITS)
    connection.execute(_NAMES)
    columns = connection.execute(
        "select table_name, list(column_name) from duckdb_columns() "
        "where database_name = 'full_edition' and schema_name = 'raw' group by table_name"
    ).fetchall()
    _add_labels(connection, dict(columns))
    _find_unit_series(connection, dict(columns))
    _withhold_names_that_hold_others(connection)


def listed(connection: Connection, *, is_withheld: bool) -> set[str]:
    """The names that are withheld, or those that are not. A file is also known without its folder.

    Sheets are left out: most are named with common words, such as "Demand".
    """
    query = """select unnest([name, if(family = 'file', parse_filename(name), name)])
        from names where is_withheld = ? and family <> 'sheet'"""
    return {name for (name,) in connection.execute(query, [is_withheld]).fetchall()}


def _lies_in(countries: Countries) -> str:
    if countries == "all":
        return "true"
    return f"country in ({', '.join(map(literal, countries))})" if countries else "false"


def _add_labels(connection: Connection, tables: dict[str, list[str]]) -> None:
    """Zones, technologies and the like are open. Files, owners and projects are withheld."""
    found = [
        f"select distinct {literal(column if is_withheld else 'label')}, {identifier(column)}, "
        f"{is_withheld} from full_edition.raw.{identifier(table)}"
        for table, columns in tables.items()
        for column in columns
        if (is_withheld := treatment_of(column) is Treatment.ANONYMOUS)
        or treatment_of(column) is Treatment.LABEL
    ]
    connection.execute(
        f"insert into names from ({' union '.join(found)}) as found(family, name) "
        "where name is not null"
    )


def _find_unit_series(connection: Connection, tables: dict[str, list[str]]) -> None:
    """The series that only aggregated units use."""
    uses = [
        f"select {identifier(column)} as series, "
        + ("unit in (select unit from units where hides_units)" if "unit" in columns else "false")
        + f" as is_aggregated from full_edition.raw.{identifier(table)}"
        for table, columns in tables.items()
        for column in columns
        if column.endswith("_series")
    ]
    connection.execute(
        f"create temp table unit_series as select series from ({' union '.join(uses)}) "
        "where series is not null group by series having bool_and(is_aggregated)"
    )


def _withhold_names_that_hold_others(connection: Connection) -> None:
    """An open line or a sensitivity may be named for a withheld node."""
    open_names = listed(connection, is_withheld=False)
    located = connection.execute(
        "select name from names where is_withheld and family in ('node', 'element', 'unit')"
    ).fetchall()
    pattern = name_pattern({name for (name,) in located} - open_names, open_names)
    holding = [name for name in open_names - {"main"} if pattern.search(name)]
    connection.execute(
        "update names set is_withheld = true where name in (select unnest(?::varchar[]))", [holding]
    )
