"""The SQL that gives a table of the full edition its public form."""

from dataclasses import dataclass

from orchestration.review.public_edition.columns import (
    KEYS,
    KIND_COLUMNS,
    NAMES,
    Treatment,
    is_additive,
    treatment_of,
)
from orchestration.warehouse.connection import identifier, literal

_NOT_NUMBERS = ("VARCHAR", "TIMESTAMP", "DATE", "ENUM")
_DEMAND = ("load", "shedding", "elastic")


@dataclass(frozen=True)
class Relation:
    """A table or view of the full warehouse."""

    schema: str
    name: str
    types: dict[str, str]
    """Each column's SQL type, in the table's order."""

    @property
    def path(self) -> str:
        return f"{identifier(self.schema)}.{identifier(self.name)}"

    @property
    def unclassified(self) -> list[str]:
        return [column for column in self.types if treatment_of(column) is None]

    @property
    def is_withheld(self) -> bool:
        """Text that nobody classified might name a unit, so its rows cannot be published."""
        texts = (column for column in self.unclassified if "VARCHAR" in self.types[column])
        return self.schema == "publication" and any(texts)

    def column_or(self, column: str, otherwise: str) -> str:
        return f"t.{identifier(column)}" if column in self.types else otherwise


def public_query(
    relation: Relation, row_filter: str, step_deg: float | None, renamed_labels: bool
) -> str:
    """The rows that pass the filter, with their units aggregated and their names replaced."""
    source = f"(from full_edition.{relation.path} where {row_filter})"
    if "unit" in relation.types:
        source = _aggregated(relation, source)
    joins: list[str] = []
    cells = [
        f"{_cell(relation, column, joins, step_deg, renamed_labels)} as {identifier(column)}"
        for column in relation.types
    ]
    query = f"select {', '.join(cells)} from {source} as t {' '.join(joins)}"
    if relation.is_withheld:
        return f"{query} limit 0"
    if "series" in relation.types:
        query += " where t.series is null or t.series not in (from unit_series)"
    if relation.schema != "publication":
        return query
    # Rows in their first order would give away the order of the real names.
    keys = [identifier(name) for name in relation.types if _is_key(relation, name)]
    return f"from ({query}) order by {', '.join(keys) or 'all'}"


def _is_key(relation: Relation, column: str) -> bool:
    return column in KEYS or relation.types[column].startswith(_NOT_NUMBERS)


def _cell(
    relation: Relation, column: str, joins: list[str], step_deg: float | None, renamed_labels: bool
) -> str:
    value, joined = f"t.{identifier(column)}", f"j{len(joins)}"
    match treatment_of(column):
        case None:
            return f"null::{relation.types[column]}"
        case Treatment.ANONYMOUS:
            return f"anonymous({literal(column)}, {value})"
        case Treatment.NAME:
            family = literal(NAMES.get(column, "series"))
            if KIND_COLUMNS.get(column) in relation.types:
                family = f"family_of(t.{KIND_COLUMNS[column]})"
            joins.append(
                f"left join (select *, if(is_withheld, anonymous(family, name), name) as shown "
                f"from names) as {joined} on {joined}.family = {family} and {joined}.name = {value}"
            )
            name = f"coalesce({joined}.shown, anonymous({family}, {value}))"
            return f"if(t.is_group, {value}, {name})" if column == "unit" else name
        case Treatment.LABEL if renamed_labels:
            return _label(value)
        case Treatment.PROSE:
            joins.append(f"left join prose as {joined} on {joined}.text = {value}")
            return f"{joined}.shown"
        case Treatment.SETTING:
            joins.append(
                f"left join setting_values as {joined} on {joined}.text = {value} "
                f"and {joined}.setting = {relation.column_or('setting', 'null')}"
            )
            return f"{joined}.shown"
        case Treatment.COORDINATE:
            coarse = f"round({value} / {step_deg}) * {step_deg}" if step_deg else "null"
            node = relation.column_or("node", "null")
            is_open = f"{node} in (select node from places where not hides_network)"
            return f"if({is_open}, {value}, {coarse})"
    if is_additive(column) and (reveals := _reveals_a_unit(relation, column)):
        return f"if({reveals}, null, {value})"
    return value


def _label(value: str) -> str:
    withheld = "select name from names where family = 'label' and is_withheld"
    return f"if({value} in ({withheld}), anonymous('label', {value}), {value})"


def _reveals_a_unit(relation: Relation, column: str) -> str | None:
    """Where a figure outside the tables of units is that of one unit, or of one node's units."""
    if "unit" in relation.types:
        return None
    if "node" in relation.types and not any(word in column for word in _DEMAND):
        return "t.node in (select node from places where hides_units)"
    for name in ("action", "element"):
        if {name, KIND_COLUMNS[name]} <= relation.types.keys():
            return (
                f"family_of(t.{KIND_COLUMNS[name]}) = 'unit' "
                f"and t.{name} not in (select unit from units where not hides_units)"
            )
    return None


def _aggregated(relation: Relation, source: str) -> str:
    """Open units as they are, and the others by technology and zone (Annex Ia, footnote 2)."""
    types = relation.types
    implied = "generator"
    if types.keys() & {"demand_response_mw", "max_response_mw"}:
        implied = "demand_response"
    elif "energy_capacity_mwh" in types:
        implied = "storage"
    scenario = relation.column_or("scenario", literal("main"))
    today = "(select configuration from full_edition.raw.configurations where is_status_quo)"
    # A table need not say which kind of unit it names, and kinds may share a name.
    rows = f"""
        from {source} as t
        left join (
            select scenario, unit, kinds.kind, hides_units, node, technology, capacity_mw
            from units, (select distinct kind from units union select {literal(implied)}) as kinds
            qualify row_number() over (
                partition by scenario, unit, kinds.kind
                order by units.kind <> kinds.kind, units.kind
            ) = 1
        ) as u on u.unit = t.unit and u.scenario = {scenario}
            and u.kind = {relation.column_or("kind", literal(implied))}
        left join full_edition.raw.node_zones as z on z.node = u.node
            and z.configuration = coalesce({relation.column_or("configuration", "null")}, {today})
    """
    group = f"coalesce({_label('u.technology')} || ' in ' || {_label('z.zone')}, 'other units')"
    cells = [
        f"{group if column == 'unit' else _of_group(relation, column)} as {identifier(column)}"
        for column in types
    ]
    open_rows = f"select t.*, false as is_group {rows} where t.unit is null or not u.hides_units"
    if "owner" in types:
        # An owner's share of a group would mean nothing.
        return f"({open_rows})"
    return f"""(
        {open_rows}
        union all
        select {", ".join(cells)}, true {rows}
        where t.unit is not null and coalesce(u.hides_units, true) group by all
    )"""


def _of_group(relation: Relation, column: str) -> str:
    value, sql_type = f"t.{identifier(column)}", relation.types[column]
    if treatment_of(column) not in (Treatment.OPEN, Treatment.LABEL) or sql_type.endswith("]"):
        return f"null::{sql_type}"
    if _is_key(relation, column):
        return value
    agreed = f"if(min({value}) = max({value}), min({value}), null)"
    if is_additive(column):
        figure = f"sum({value}::double)"
    elif sql_type == "BOOLEAN":
        figure = agreed
    else:
        mean = f"sum({value} * u.capacity_mw) / nullif(sum(u.capacity_mw), 0)"
        figure = f"coalesce({agreed}, {mean})"
    return f"if(count({value}) = count(*), {figure}, null)"
