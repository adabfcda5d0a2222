"""The rules that follow from a table's entry in the catalogue."""

from collections.abc import Iterator, Sequence

from orchestration.catalogue import FIELDS, TABLES
from orchestration.catalogue.schema import NUMBER, Table
from orchestration.quality.rules import Rule
from orchestration.warehouse.connection import identifier, literal


def declared_rules(table: Table) -> Iterator[Rule]:
    """One row per key; and values that are present, finite and among the listed choices."""
    key = _listed(table.key)
    yield Rule(
        f"{table.name}_are_unique",
        f"`{table.name}` has one row per {', '.join(table.key)}. Rename or remove the repeats.",
        f"select {key}, count(*) as copies from raw.{table.name} group by all having copies > 1",
    )
    faults = []
    for column in table.columns:
        field, name = FIELDS[column], identifier(column)
        if column not in table.nullable:
            faults.append((f"{name} is null", f"{column} is missing"))
        if field.dtype == NUMBER:
            faults.append((f"not isfinite({name})", f"{column} is not a finite number"))
        if field.choices:
            choices = ", ".join(map(literal, field.choices))
            faults.append((f"{name} not in ({choices})", f"{column} is none of {choices}"))
    cases = " ".join(f"when {test} then {literal(problem)}" for test, problem in faults)
    yield Rule(
        f"{table.name}_are_complete",
        f"Every required value of `{table.name}` is there and valid. Supply those that are not.",
        f"select {key}, case {cases} end as problem from raw.{table.name} "
        "where problem is not null",
    )


def reference(table: Table, column: str, target: str, target_column: str) -> Rule:
    """Each value of the column names a row of the target, in the same scenario."""
    shown = _listed(list(dict.fromkeys([*table.key, column])))
    by_scenario = "scenario" in table.key and "scenario" in TABLES[target].key
    same_scenario = "and known.scenario = given.scenario" if by_scenario else ""
    return Rule(
        f"{table.name}_{column}_is_known",
        f"Each `{column}` of `{table.name}` is in `{target}`. Correct the name, or add it there.",
        f"""select {shown} from raw.{table.name} as given
        where given.{identifier(column)} is not null and not exists (
            from raw.{target} as known
            where known.{identifier(target_column)} = given.{identifier(column)} {same_scenario}
        )""",
    )


def in_range(table: Table, name: str, condition: str, description: str) -> Rule:
    """Each row meets the condition. The failing rows show the columns that it names."""
    words = set(condition.replace("(", " ").replace(")", " ").split())
    shown = _listed([*table.key, *(column for column in table.values if column in words)])
    return Rule(name, description, f"select {shown} from raw.{table.name} where not ({condition})")


def _listed(columns: Sequence[str]) -> str:
    return ", ".join(map(identifier, columns))
