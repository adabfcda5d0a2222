"""Each case's results in the store: one unit per week, under the case's fingerprint.

A case whose inputs, settings or solver code change gets another fingerprint, and so another
folder. A stale result is therefore never found, and a result that is found needs no solving.
"""

import functools
from dataclasses import dataclass

import polars as pl

from orchestration.errors import GateError
from orchestration.review import inputs
from orchestration.review.cases import Case
from orchestration.review.partitions import cases_by_key, key_of, label_of
from orchestration.review.solving import CaseSolver
from orchestration.warehouse.store import Store, Unit, digest_of

GROUP = "results"


@dataclass(frozen=True)
class CaseResults:
    """Where a case's weeks are kept, whether or not they are solved yet."""

    case: Case
    name: str
    weeks: dict[int, Unit]

    def solved_count(self) -> int:
        return sum(unit.exists() for unit in self.weeks.values())

    def is_complete(self) -> bool:
        return self.solved_count() == len(self.weeks)


def stored_cases(store: Store) -> dict[str, Case]:
    """The cases of the stored inputs, by partition key."""
    tables = inputs.stored(store).scan()
    outline = tables["climate_years"].join(tables["configurations"], how="cross")
    names = ("scenario", "climate_year")
    return cases_by_key(
        outline.sort(*names, "position").select(*names, pl.col("configuration")).collect().rows()
    )


@functools.cache
def locate(store: Store, inputs_digest: str, case: Case) -> CaseResults:
    """The case's place. The digest of the stored inputs keeps the cache true."""
    solver = CaseSolver(inputs.stored(store).scan(), case)
    name = digest_of(key_of(case), solver.fingerprint())
    weeks = {week: store.unit(GROUP, name, f"{week:04d}") for week in solver.weeks}
    return CaseResults(case, name, weeks)


def require_every_case(store: Store) -> list[CaseResults]:
    """All results of the stored inputs, which must have passed their gate."""
    inputs.require_pass(store)
    digest = inputs.stored(store).digest()
    found = [locate(store, digest, case) for case in stored_cases(store).values()]
    if missing := [label_of(each.case) for each in found if not each.is_complete()]:
        raise GateError(
            f"Nothing is published until every case is solved on the present inputs. "
            f"Still to solve: {'; '.join(missing)}."
        )
    return found
