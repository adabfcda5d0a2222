"""What the reported curtailments do to the allocations in force. It is derived on every load."""

import polars as pl

from orchestration import catalogue
from orchestration.balancing import allocations, inputs
from orchestration.errors import CrosszoneError, InputError
from orchestration.warehouse.store import Store
from solvers.errors import RefusedError, SolveError

_TABLE = "curtailment_results"


def curtailment_results(store: Store) -> pl.DataFrame:
    """The table, for every allocated day that has a curtailment."""
    curtailments = inputs.stored(store).scan()["curtailments"].collect()
    in_force, settings = allocations.latest(store), inputs.settings(store)
    found = [catalogue.empty(_TABLE)]
    for day in sorted(set(curtailments["delivery_day"]) & set(in_force)):
        # Imported here, as few runs need it.
        from solvers.balancing.curtailment import curtail

        allocation = in_force[day]
        try:
            rows = curtail(allocation.unit.read(), curtailments.filter(delivery_day=day), settings)
        except (RefusedError, SolveError) as error:
            kind = InputError if isinstance(error, RefusedError) else CrosszoneError
            raise kind(f"The curtailment of {day} could not be worked out: {error}") from error
        found.append(allocations.label(_TABLE, rows, day, allocation.version))
    return pl.concat(found)
