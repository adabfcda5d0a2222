"""Hands one case's stored inputs to the solvers, a week at a time."""

import hashlib
import io
from collections.abc import Mapping
from functools import cached_property

import numpy as np
import polars as pl
from threadpoolctl import threadpool_limits

from orchestration import catalogue
from orchestration.errors import CrosszoneError
from orchestration.ingest.review.settings_table import chain_settings
from orchestration.review.cases import Case
from orchestration.review.software import SOFTWARE
from solvers.arrays import Array
from solvers.errors import SolveError
from solvers.notes import Notes
from solvers.review.adequacy.simulation import adequacy_tables
from solvers.review.balancing_welfare.costs import balancing_tables
from solvers.review.chain import note_limits, zonal_week
from solvers.review.load_flow import with_load_flow
from solvers.review.model import Model
from solvers.review.nodal import DAILY_NOTE, is_daily, nodal_dispatch
from solvers.review.reservoirs import week_end_levels
from solvers.review.settings import ChainSettings
from solvers.review.state import state_after
from solvers.review.system import Boundary, State, System
from solvers.review.tables.nodal import nodal_tables
from solvers.review.tables.zonal import zonal_tables

_NOT_SOLVED = {
    *(table.name for table in catalogue.review_assessment.INPUTS),
    "unit_owners",
    "liquidity_studies",
    "redispatch_history",
    "input_files",
    "input_notes",
    "settings",
    "climate_years",
    "configurations",
}
_ZONAL_ONLY = {
    "representative_days",
    "node_zones",
    "ntcs",
    "shift_keys",
    "maczt_targets",
    "allocation_constraints",
}
# These settings only name a file, whose rows reach the cases that they are for as a table.
_FILE_NAMES = {
    "network": {"topology_changes"},
    "capacity": {"ntcs", "frms", "maczt_targets", "allocation_constraints"},
}


class CaseSolver:
    """Weeks go in order: each takes the state that the one before it left."""

    def __init__(self, inputs: Mapping[str, pl.LazyFrame], case: Case) -> None:
        self.case = case
        self._settings = _own_settings(
            chain_settings(self._own(inputs["settings"]).collect()), case
        )
        self._series = self._own(inputs["series"])
        unread = _NOT_SOLVED | {"series"} | (_ZONAL_ONLY if case.configuration is None else set())
        # Sorted, so that what is solved is exactly what the fingerprint names.
        self._tables = {
            name: self._own(inputs[name]).sort(pl.all()).collect()
            for name in catalogue.REVIEW_INPUTS
            if name not in unread
        }
        self._horizon: list[int] = self._tables["mtus"]["week"].unique().sort().to_list()
        sample = self._tables.pop("representative_weeks")["representative_week"]
        is_sampled = case.configuration is None and len(sample)
        self.weeks: list[int] = sample.unique().sort().to_list() if is_sampled else self._horizon

    def fingerprint(self) -> str:
        """A hash of the inputs, the settings and the code that this case's results depend on."""
        digest = hashlib.sha256(repr((SOFTWARE, self.case, self.weeks)).encode())
        digest.update(self._settings.model_dump_json().encode())
        for name, table in self._tables.items():
            # Unlike JSON, CSV tells a missing number from an infinite one.
            digest.update(name.encode() + table.write_csv().encode())
        for week in self._horizon:
            series = self._series_of(self._times(week)).sort("series", "mtu_start_utc")
            digest.update(series["series"].rle().struct.unnest().write_csv().encode())
            for column in ("mtu_start_utc", "factor"):
                digest.update(series[column].to_numpy().tobytes())
        return digest.hexdigest()

    def solve(self, week: int, state: bytes | None) -> tuple[dict[str, pl.DataFrame], bytes]:
        """The week's result tables, and the state for the next week."""
        try:
            # On one thread sums run in one order, whatever the number of cores.
            with threadpool_limits(1):
                tables, carried = self._solve(week, _unpacked(state))
        except SolveError as error:
            name = self.case.configuration or "the nodal run"
            raise CrosszoneError(f"Week {week} of {name} could not be solved: {error}.") from error
        labels = {**vars(self.case), "week": week}
        labelled = {name: _labelled(name, frame, labels) for name, frame in tables.items()}
        packed = io.BytesIO()
        np.savez(packed, allow_pickle=False, **carried)
        return labelled, packed.getvalue()

    def _solve(
        self, week: int, carried: dict[str, Array]
    ) -> tuple[dict[str, pl.DataFrame], dict[str, Array]]:
        system, notes, settings = self._system(week), Notes(), self._settings
        carried, position = carried or self._first_state(system), self._horizon.index(week)
        targets = carried["targets_mwh"]
        if position and week - 1 not in self.weeks:
            # After a gap in the sample, stores start where the run over the year leaves them, and
            # units as they start the horizon.
            carried = {"level_mwh": targets[position - 1]}
        states = (_state(carried, stage) for stage in ("market", "redispatch"))
        boundary, left = Boundary(carried["level_mwh"], targets[position], *states), {}
        if self.case.configuration is None:
            nodal = nodal_dispatch(system, boundary, settings.market)
            if settings.network.load_flow != "dc":
                system = with_load_flow(system, nodal.schedule, settings.network, notes)
                nodal = nodal_dispatch(system, boundary, settings.market)
            if is_daily(system, settings.market):
                notes.add("assumed", "Nodal run", DAILY_NOTE)
            schedule, tables = nodal.schedule, nodal_tables(system, nodal, settings.market)
        else:
            zonal = zonal_week(self._model, system, boundary, notes)
            schedule, tables = zonal.market.schedule, zonal_tables(system, zonal, settings)
            tables |= balancing_tables(self._model, system, zonal, notes)
            tables |= adequacy_tables(self._model, system, zonal)
            left["redispatch"] = zonal.redispatch.state
        note_limits(system, schedule, boundary, notes)
        tables["solver_notes"] = notes.frame()
        left["market"] = state_after(system, schedule, boundary.state)
        arrays = {f"{s}.{name}": value for s in left for name, value in vars(left[s]).items()}
        return tables, {**arrays, "level_mwh": schedule.level_mwh[-1], "targets_mwh": targets}

    def _first_state(self, system: System) -> dict[str, Array]:
        initial = system.stores.figure("initial_level_mwh")
        targets = np.tile(initial, (len(self._horizon), 1))
        if len(initial) and len(self._horizon) > 1:
            targets = week_end_levels(map(self._system, self._horizon), self._settings.market)
        return {"level_mwh": initial, "targets_mwh": targets}

    @cached_property
    def _model(self) -> Model:
        return Model(self._tables, self._settings)

    def _system(self, week: int) -> System:
        times = self._times(week)
        return self._model.period(times, self._series_of(times))

    def _times(self, week: int) -> pl.Series:
        return self._tables["mtus"].filter(week=week)["mtu_start_utc"].sort()

    def _series_of(self, times: pl.Series) -> pl.DataFrame:
        return self._series.filter(
            pl.col("mtu_start_utc").is_between(times[0], times[-1])
        ).collect()

    def _own(self, table: pl.LazyFrame) -> pl.LazyFrame:
        """The rows of this case, and those that hold for every case."""
        columns = table.collect_schema()
        for column, value in vars(self.case).items():
            if column in columns:
                table = table.filter(pl.col(column).eq_missing(value) | pl.col(column).is_null())
        return table


def _own_settings(settings: ChainSettings, case: Case) -> ChainSettings:
    """Without what is set for other configurations, so that adding one solves only that one."""
    values = settings.model_dump(exclude=_FILE_NAMES)
    if (needs := values["balancing"]["needs"]) is not None:
        values["balancing"]["needs"] = {n: needs[n] for n in needs if n == case.configuration}
    return ChainSettings.model_validate(values)


def _state(carried: Mapping[str, Array], stage: str) -> State | None:
    own = {key.partition(".")[2]: carried[key] for key in carried if key.startswith(f"{stage}.")}
    return State(**own) if own else None


def _unpacked(state: bytes | None) -> dict[str, Array]:
    return dict(np.load(io.BytesIO(state))) if state else {}


def _labelled(name: str, frame: pl.DataFrame, labels: Mapping[str, object]) -> pl.DataFrame:
    columns = catalogue.TABLES[name].columns
    own = {column: pl.lit(value) for column, value in labels.items() if column in columns}
    return catalogue.conform(name, frame.with_columns(**own))
