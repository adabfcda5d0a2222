"""Running a gate, storing its verdict, and refusing data that has not passed it."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import duckdb

from orchestration.errors import GateError
from orchestration.quality.expectations import Judge
from orchestration.quality.rules import Rule
from orchestration.warehouse.batches import week_filters
from orchestration.warehouse.connection import allow_memory, connect, identifier, literal
from orchestration.warehouse.load import view_raw
from orchestration.warehouse.store import Store, Unit, digest_of, digest_of_files
from reports.warehouse import DEFAULT_MEMORY_MB

_ROWS_SHOWN = 10


@dataclass(frozen=True)
class Gate:
    """Rules that must all hold before the work may go on."""

    name: str
    rules: Sequence[Rule]
    consequence: str
    prepare: Callable[[duckdb.DuckDBPyConnection], None] | None = None
    """Computes what SQL cannot, into a temporary table for the rules to read."""

    @property
    def label(self) -> str:
        return f"{self.name.replace('_', ' ')} gate"


@dataclass(frozen=True)
class Finding:
    """How one rule fared. A rule that could not be run has no count, and fails."""

    rule: str
    description: str
    passed: bool
    failing_rows: int | None
    examples: Sequence[str]


@dataclass(frozen=True)
class Verdict:
    """How a gate's rules fared."""

    gate: Gate
    findings: Sequence[Finding]

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.passed]

    def explain(self, consequence: str | None = None) -> str:
        """Each failed rule with its first rows."""
        lines = [f"The {self.gate.label} failed. {consequence or self.gate.consequence}"]
        for finding in self.failures:
            count = finding.failing_rows
            rows = "not run" if count is None else f"{count:,} failing row{'s' * (count != 1)}"
            lines += ["", f"{finding.rule} ({rows}): {finding.description}"]
            lines += [f"  {example}" for example in finding.examples]
            if count is not None and count > len(finding.examples):
                lines.append(f"  and {count - len(finding.examples):,} more")
        return "\n".join(lines)

    def enforce(self) -> None:
        if self.failures:
            raise GateError(self.explain())


def gate_unit(store: Store, gate: Gate, unit: Unit, judge: Judge) -> Verdict:
    """Run the gate on a unit's tables, as schema `raw`, and store the verdict."""
    if not unit.exists():
        raise GateError("No inputs are stored. Materialise them first.")
    with connect(None) as connection:
        allow_memory(connection, DEFAULT_MEMORY_MB)
        # With no file of its own, DuckDB would spill into the working directory.
        connection.execute(f"set temp_directory = {literal(str(store.scratch()))}")
        view_raw(connection, {name: [path] for name, path in unit.files().items()})
        verdict = _evaluate(connection, gate, judge)
    _record(store, verdict, unit.digest())
    return verdict


def gate_warehouse(
    store: Store, gate: Gate, warehouse: Path, judge: Judge, earlier: Sequence[Verdict]
) -> Verdict:
    """Run the gate on a warehouse, list all verdicts in `meta.gate_results`, and store its own."""
    with connect(warehouse) as connection:
        verdict = _evaluate(connection, gate, judge)
        connection.execute("begin")
        connection.execute(
            "create or replace table meta.gate_results (gate varchar, rule varchar, "
            "description varchar, passed boolean, failing_rows bigint)"
        )
        connection.executemany(
            "insert into meta.gate_results values (?, ?, ?, ?, ?)",
            [
                (each.gate.name, found.rule, found.description, found.passed, found.failing_rows)
                for each in (*earlier, verdict)
                for found in each.findings
            ],
        )
        connection.execute("commit")
    _record(store, verdict, digest_of_files([warehouse]))
    return verdict


def verdicts_by(warehouse: Path, verdict: Verdict, column: str) -> dict[Any, Verdict]:
    """The failures, parted by the value that their rows have in the column, where they have it."""
    failed = {finding.rule for finding in verdict.failures if finding.failing_rows}
    found: dict[Any, list[Finding]] = {}
    with connect(warehouse, read_only=True) as connection:
        for rule in (rule for rule in verdict.gate.rules if rule.name in failed):
            rows = connection.sql(rule.failing_rows_sql)
            if column not in rows.columns:
                continue
            name = identifier(column)
            for (value,) in rows.project(name).distinct().fetchall():
                sql = (
                    f"from (\n{rule.failing_rows_sql}\n) where {name}::text = {literal(str(value))}"
                )
                own = _count(connection, replace(rule, failing_rows_sql=sql))
                found.setdefault(value, []).append(own)
    return {value: Verdict(verdict.gate, findings) for value, findings in found.items()}


def require_pass(store: Store, gate: Gate, data_digest: str) -> Verdict:
    """The stored pass of these rules on this exact data. A check only blocks its own run."""
    record = store.read_record(f"{gate.name}_gate")
    if record is None or record["subject"] != _subject(gate, data_digest):
        raise GateError(
            f"The {gate.label} has not passed on this data. {gate.consequence} "
            "Materialise the assets upstream, with their checks."
        )
    verdict = Verdict(gate, [Finding(**finding) for finding in record["findings"]])
    verdict.enforce()
    return verdict


def _subject(gate: Gate, data_digest: str) -> str:
    return digest_of(data_digest, [asdict(rule) for rule in gate.rules])


def _record(store: Store, verdict: Verdict, data_digest: str) -> None:
    store.write_record(
        f"{verdict.gate.name}_gate",
        {
            "subject": _subject(verdict.gate, data_digest),
            "findings": [asdict(finding) for finding in verdict.findings],
        },
    )


def _evaluate(connection: duckdb.DuckDBPyConnection, gate: Gate, judge: Judge) -> Verdict:
    if gate.prepare:
        gate.prepare(connection)
    found = [_count(connection, rule) for rule in gate.rules]
    counts = {finding.rule: finding.failing_rows for finding in found}
    if len(counts) != len(found):
        raise ValueError(f"Two rules of the {gate.name} gate share a name")
    failed = judge(counts)
    return Verdict(gate, [replace(each, passed=each.rule not in failed) for each in found])


def _count(connection: duckdb.DuckDBPyConnection, rule: Rule) -> Finding:
    """The rule's failing rows, yet to be judged."""
    count: int | None
    count, examples = 0, list[str]()
    try:
        for row_filter in week_filters(connection) if rule.is_by_week else ["true"]:
            rows = f"from (\n{rule.failing_rows_sql}\n) where {row_filter}"
            [(found,)] = connection.execute(f"select count(*) {rows}").fetchall()
            count += found
            if found and (room := _ROWS_SHOWN - len(examples)):
                cursor = connection.execute(f"{rows} order by all limit {room}")
                names = [column[0] for column in cursor.description]
                examples += [
                    ", ".join(f"{name}={value}" for name, value in zip(names, row, strict=True))
                    for row in cursor.fetchall()
                ]
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        count, examples = None, [str(error).splitlines()[0]]
    return Finding(rule.name, rule.description, False, count, examples)
