"""From the input tables of one scenario and climate year to the arrays of a period."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from solvers.arrays import Array, Mask, positions, shares, totals
from solvers.grid.network import Grid
from solvers.grid.outages import Outages
from solvers.grid.topology import open_branches, switched
from solvers.review.capacity.margins import element_frms
from solvers.review.settings import ChainSettings
from solvers.review.system import Commitments, Reserves, Responses, Stores, System, Units


class Model:
    """All that stays the same from week to week. Rows are sorted, so their order never matters."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: ChainSettings) -> None:
        self.tables, self.settings = tables, settings
        self.generators = tables["generators"].sort("unit")
        self.stores = tables["stores"].sort("unit")
        self.loads = tables["loads"].sort("load")
        lost = tables["contingencies"].filter(kind="generator")["element"]
        self._losable = self.generators["unit"].is_in(lost.to_list()).to_numpy()
        opened = open_branches(tables["topology_changes"])
        self.grid = Grid(
            tables["nodes"].sort("node"),
            switched(tables["branches"], opened).sort("kind", "element"),
            tables["links"].sort("element"),
            self.generators.filter(self._losable),
        )
        voltage = self.grid.branches["voltage_kv"].to_numpy()
        monitored = np.flatnonzero(
            (voltage >= settings.network.min_voltage_kv) & self.grid.is_closed
        )
        self.capacity_mw = sum(
            np.bincount(
                self.grid.node_of(units["node"]),
                np.maximum(units["capacity_mw"].to_numpy(), 0.0),
                len(self.grid.nodes),
            )
            for units in (self.generators, self.stores)
        ) + np.zeros(len(self.grid.nodes))
        contingencies = tables["contingencies"].join(opened, ["element", "kind"], "anti")
        self.outages = Outages(self.grid, monitored, contingencies, self.capacity_mw)

    def period(self, times: pl.Series, series: pl.DataFrame) -> System:
        """The system in these MTUs. `series` holds their rows of the table of that name."""
        grid, hourly = self.grid, _Hourly(times, series)
        generators = self._units(self.generators, hourly)
        generators["point"] = generators["node"].copy()
        generators["point"][self._losable] = grid.losable_points
        cut_off = self._is_cut_off()[generators["node"]]
        generators["lower_mw"][:, cut_off] = generators["upper_mw"][:, cut_off] = 0.0
        rating = hourly(grid.branches, "rating_mw", "rating_series")
        load = hourly(self.loads, "load_mw", "load_series")
        shift = grid.branches["phase_shift_deg"].to_numpy()[grid.shifters]
        committed = self.tables["commitments"].sort("unit")
        holds = self.stores["holds_reserves"].fill_null(False).to_numpy()
        nodal_load = totals(load, grid.node_of(self.loads["node"]), len(grid.nodes))
        return System(
            grid=grid,
            outages=self.outages,
            times=times.to_numpy(),
            generators=Units(**generators),
            commitments=Commitments(
                committed,
                positions(committed["unit"], self.generators["unit"]),
                hourly(committed, "min_stable_mw", "min_stable_series"),
            ),
            responses=self._responses(hourly, nodal_load),
            reserves=self._reserves(hourly),
            stores=Stores(
                **self._units(self.stores, hourly),
                inflow_mw=hourly(self.stores, "inflow_mw", "inflow_series"),
                has_reserve_duty=holds & (len(self.tables["reserves"]) > 0),
            ),
            load_mw=nodal_load,
            rating_mw=rating,
            flow_offset_mw=np.zeros_like(rating),
            link_lower_mw=hourly(grid.links, "min_flow_mw", "min_flow_series"),
            link_upper_mw=hourly(grid.links, "max_flow_mw", "max_flow_series"),
            shift_deg=np.tile(shift, (len(times), 1)),
            frm_mw=element_frms(
                self.outages, rating, self.tables["frms"], self.settings.capacity.frm_share
            ),
        )

    def _units(self, table: pl.DataFrame, hourly: "_Hourly") -> dict:
        node = self.grid.node_of(table["node"])
        upper = hourly(table, "max_output_mw", "max_output_series")
        return {
            "table": table,
            "node": node,
            "point": node,
            # What is not available cannot be must-run.
            "lower_mw": np.minimum(hourly(table, "min_output_mw", "min_output_series"), upper),
            "upper_mw": upper,
            "cost_eur_per_mwh": hourly(table, "marginal_cost_eur_per_mwh", "marginal_cost_series"),
        }

    def _responses(self, hourly: "_Hourly", load_mw: Array) -> Responses:
        """A node's units offer at most its load between them."""
        table = self.tables["demand_response"].sort("unit")
        node = self.grid.node_of(table["node"])
        offered = hourly(table, "max_response_mw", "max_response_series")
        most = np.maximum(load_mw[:, node], 0.0) * shares(offered, node, len(self.grid.nodes))
        price = table["activation_price_eur_per_mwh"].to_numpy()
        return Responses(table, node, np.minimum(offered, most), price)

    def _reserves(self, hourly: "_Hourly") -> Reserves:
        """An area's FCR, FRR and RR are held together."""
        rows = self.tables["reserves"].sort("area", "direction", "reserve")
        key = pl.struct("area", "direction")
        group = rows.select(key.rle_id().cast(pl.Int64)).to_series().to_numpy()
        table, nodes = rows.select("area", "direction").unique(maintain_order=True), self.grid.nodes
        members = [
            np.flatnonzero((nodes["country"] == area) | nodes["market_node"].eq_missing(area))
            for area in table["area"]
        ]
        required = totals(hourly(rows, "reserve_mw", "reserve_series"), group, len(table))
        return Reserves(table, (table["direction"] == "down").to_numpy() * 1, members, required)

    def _is_cut_off(self) -> Mask:
        """The nodes that have no branch, no link and no load: nothing there can reach a buyer."""
        grid = self.grid
        ends = np.r_[grid.from_node, grid.to_node, grid.link_from, grid.link_to]
        takers = self.generators.filter(pl.col("min_output_mw") < 0)["node"]
        return ~np.isin(
            grid.node_points, np.r_[ends, grid.node_of(self.loads["node"].clone().append(takers))]
        )


class _Hourly:
    """Multiplies constants by the series that they name."""

    def __init__(self, times: pl.Series, series: pl.DataFrame) -> None:
        self._names = series["series"].unique()
        self._factors = np.full((len(times), len(self._names) + 1), np.nan)
        self._factors[:, -1] = 1.0
        hour = np.searchsorted(times.to_numpy(), series["mtu_start_utc"].to_numpy())
        self._factors[hour, positions(series["series"], self._names)] = series["factor"].to_numpy()

    def __call__(self, table: pl.DataFrame, constant: str, series: str) -> Array:
        column = np.full(len(table), -1)
        named = table[series].is_not_null().to_numpy()
        column[named] = positions(table[series].drop_nulls(), self._names)
        return np.ascontiguousarray(self._factors[:, column] * table[constant].to_numpy())
