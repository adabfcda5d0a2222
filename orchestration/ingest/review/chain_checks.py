"""The market's and redispatch's settings must name what the study has, and have an effect."""

from collections.abc import Collection, Iterator, Mapping

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.study_settings import Study
from orchestration.ingest.wording import did_you_mean, listing


def check_chain_settings(study: Study, tables: Mapping[str, pl.DataFrame], notes: Notes) -> None:
    """Refuse an unknown country, and a setting that could change nothing."""
    market, redispatch = study.settings.market, study.settings.redispatch
    countries = sorted(set(tables["nodes"]["country"]))
    for country in market.elasticity_by_country:
        _require_country(study, f"market.elasticity_by_country.{country}", country, countries)
    if (market.reference_price_eur_per_mwh or 0) >= market.voll_eur_per_mwh:
        problem = "the reference price is not below the value of lost load"
        cure = "Give the usual day-ahead price, at which load is as forecast."
        raise study.error("market.reference_price_eur_per_mwh", problem, cure)
    scopes = _count_scopes(study, tables, countries, notes)
    for setting, reason, cure in _idle_settings(study, tables, scopes):
        raise study.error(setting, f"'{setting}' has no effect {reason}", f"{cure}, or remove it.")
    if scopes == 1 and redispatch.coordination != "full":
        message = "redispatch.coordination makes a single scope, so coordination is full."
        notes.add("ignored", "Coordination", message)
    if market.commitment == "relaxed" and not _has(tables, "commitments"):
        message = "market.commitment is relaxed, but no generator is committable."
        notes.add("ignored", "Relaxed commitment", message)


def _has(tables: Mapping[str, pl.DataFrame], name: str) -> bool:
    return name in tables and not tables[name].is_empty()


def _require_country(study: Study, setting: str, country: str, known: Collection[str]) -> None:
    if country not in known:
        cure = f"{did_you_mean(country, known)}Use one of {listing(known, None)}, or remove it."
        raise study.error(setting, f"'{country}' is not a country of the zones table", cure)


def _count_scopes(
    study: Study, tables: Mapping[str, pl.DataFrame], countries: list[str], notes: Notes
) -> int:
    """The most scopes of coordination that any configuration has (BZR Art. 9(10))."""
    coordination = study.settings.redispatch.coordination
    if isinstance(coordination, str):
        zones = tables["node_zones"].group_by("configuration").agg(pl.col("zone").n_unique())
        return {"full": 1, "country": len(countries), "zone": max(zones["zone"])}[coordination]
    scope_of: dict[str, str] = {}
    for scope, members in coordination.items():
        setting = f"redispatch.coordination.{scope}"
        if not members:
            raise study.error(setting, f"the scope '{scope}' is empty", "List its countries.")
        for country in members:
            _require_country(study, setting, country, countries)
            if scope_of.setdefault(country, scope) != scope:
                problem = f"'{country}' is in the scopes '{scope_of[country]}' and '{scope}'"
                raise study.error(setting, problem, "Keep it in one, or merge the two.")
    alone = [country for country in countries if country not in scope_of]
    for scope in coordination:
        if scope in alone:
            problem = f"the scope '{scope}' has the name of a country that it does not hold"
            raise study.error(f"redispatch.coordination.{scope}", problem, "Rename the scope.")
    if alone:
        message = f"A country that no scope lists is a scope of its own: {listing(alone, None)}."
        notes.add("assumed", "Coordination", message)
    return len(coordination) + len(alone)


def _idle_settings(
    study: Study, tables: Mapping[str, pl.DataFrame], scopes: int
) -> Iterator[tuple[str, str, str]]:
    """Each setting that is given in vain, with the reason and the cure."""
    market, redispatch = study.settings.market, study.settings.redispatch
    curative = redispatch.curative
    if market.reference_price_eur_per_mwh is None:
        why = "without a reference price", "Give market.reference_price_eur_per_mwh"
        if "elasticity" in market.model_fields_set and market.elasticity:
            yield "market.elasticity", *why
        if market.elasticity_by_country:
            yield "market.elasticity_by_country", *why
    if market.reserve_penalty_eur_per_mw_h and not _has(tables, "reserves"):
        yield "market.reserve_penalty_eur_per_mw_h", "without reserves", "Give units.reserves"
    if not _has(tables, "demand_response"):
        why = "without demand response", "Give units.demand_response"
        if redispatch.demand_response_markup_eur_per_mwh:
            yield "redispatch.demand_response_markup_eur_per_mwh", *why
    if curative.actions and set(curative.actions) <= {"demand_response", "shedding"}:
        why = "while nothing can fall to make room for less load", "Add generator"
        yield "redispatch.curative.actions", *why
    has_markup = redispatch.cross_scope_markup_eur_per_mwh is not None
    if has_markup and scopes == 1:
        why = "with a single scope of coordination", "Make several with redispatch.coordination"
        yield "redispatch.cross_scope_markup_eur_per_mwh", *why
    if redispatch.cross_scope_limit_mw is not None and not has_markup:
        why = "while scopes do not trade", "Give redispatch.cross_scope_markup_eur_per_mwh"
        yield "redispatch.cross_scope_limit_mw", *why
    if "temporary_limit_share" in curative.model_fields_set and not curative.actions:
        why = "without curative actions", "List some in redispatch.curative.actions"
        yield "redispatch.curative.temporary_limit_share", *why
    if "response_minutes" in curative.model_fields_set and "generator" not in curative.actions:
        why = "unless generators act curatively", "Add generator to redispatch.curative.actions"
        yield "redispatch.curative.response_minutes", *why
