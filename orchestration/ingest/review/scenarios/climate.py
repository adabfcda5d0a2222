"""The climate years of each scenario, with their weights (BZR Art. 4(4))."""

from collections.abc import Iterator
from pathlib import Path

from orchestration.ingest.review.scenarios import picking
from orchestration.ingest.review.scenarios.assembly import FLEET_TABLES
from orchestration.ingest.review.scenarios.horizon import horizon_mtus
from orchestration.ingest.review.scenarios.sensitivities import (
    MAIN_SCENARIO,
    naming,
    scenario_studies,
)
from orchestration.ingest.review.scenarios.sources import Sources
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import counted, listing

REFERENCE_YEARS = 3
RECENT_YEARS = 30


def scenarios(study: Study, cache: Path | None) -> Iterator[tuple[str, Sources, dict[int, float]]]:
    """Each scenario and its weights: the main study's, unless a sensitivity sets its own."""
    main: dict[int, float] = {}
    for name, own in scenario_studies(study).items():
        sources = Sources(own, cache)
        with naming(name):
            is_kept = main and "climate_years" not in study.settings.sensitivities[name]
            weights = main if is_kept else own.settings.climate_years.weights or _chosen(sources)
        main = weights if name == MAIN_SCENARIO else main
        yield name, sources, dict(sorted(weights.items()))


def _chosen(sources: Sources) -> dict[int, float]:
    study, available = sources.study, sources.available_years
    wanted = study.settings.climate_years
    if not wanted.pick and not available:
        return {horizon_mtus(study, sources.mtus(None))[0].year: 1.0}
    if not wanted.pick and len(available) <= REFERENCE_YEARS:
        message = f"No climate_years are set, so all count equally: {listing(available)}."
        sources.notes.add("assumed", "Climate years", message)
        return dict.fromkeys(available, 1.0)
    count = wanted.pick or REFERENCE_YEARS
    among = sorted(set(wanted.among)) or available[-RECENT_YEARS:]
    require_years(sources, among)
    if not count <= len(among) <= 2 * RECENT_YEARS:
        raise study.error(
            "climate_years.pick",
            f"{count} cannot be picked from {counted(len(among), 'climate year')}",
            f"Give the series of {count} to {2 * RECENT_YEARS} years, or list the years to use.",
        )
    return dict.fromkeys(picking.pick_years(_residuals(sources, among), count, sources.notes), 1.0)


def require_years(sources: Sources, years: list[int]) -> None:
    """Refuse a climate year that the inputs do not have."""
    available = sources.available_years
    if not available and len(years) > 1:
        raise sources.study.error(
            "climate_years",
            "several climate years are asked for, but the inputs have only one set of series",
            "Put {climate_year} in the grid's path, or give series with a climate_year.",
        )
    if available and (missing := sorted(set(years) - set(available))):
        problem = f"the inputs have no series for the climate year {listing(missing)}"
        raise sources.study.error("climate_years", problem, f"They have {listing(available, 40)}.")


def _residuals(sources: Sources, years: list[int]) -> dict[int, picking.Residuals]:
    # The years that are not picked leave their files on record, but not their notes.
    trial = Sources(sources.study, sources.cache)
    if trial.study.settings.is_zonal:
        data, nodes = trial.market_data(years), trial.grid(years[0])["nodes"]
        inside = nodes["market_node"].drop_nulls().unique().to_list()
        unnamed = nodes.filter(nodes["market_node"].is_null())["country"].unique()
        inside += [name for name in data.demand["market_node"].unique() if name[:2] in unnamed]
        found = {year: picking.zonal_residuals(data, year, inside) for year in years}
        if not all(found.values()):
            problem = "no market node of the grid has hourly demand, so no year can be picked"
            raise trial.study.error("climate_years", problem, "Give its demand, or list the years.")
    else:
        found = {
            year: picking.nodal_residuals(trial.overridden(trial.grid(year), FLEET_TABLES, year))
            for year in years
        }
    for year in years:
        sources.notes.read("grid", trial.grid_path(year))
    for file in trial.notes.files:
        sources.notes.read(*file)
    return found
