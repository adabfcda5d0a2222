"""Commitment against PyPSA's optimum, and single units against every schedule there is."""

from itertools import groupby, product

import numpy as np
import pytest
from polars.testing import assert_frame_equal
from pytest import approx

from solvers.review.commitment.schedules import Rules, cheapest
from tests.commitment.cases import solved
from tests.studies import empty_network

HOURS = 12


def fleet(seed):
    """Lumpy units and a dear one that can always help. Those of odd seeds have ramps."""
    random = np.random.default_rng(seed)
    units = []
    for number in range(6):
        is_on = seed % 2 or random.random() < 0.5
        unit = {
            "name": f"unit {number}",
            "committable": True,
            "p_nom": random.uniform(60, 200),
            "p_min_pu": random.uniform(0.3, 0.6),
            "marginal_cost": random.uniform(10, 70),
            "start_up_cost": random.uniform(0, 3000),
            "shut_down_cost": random.uniform(0, 300),
            "stand_by_cost": random.uniform(0, 300),
            "min_up_time": int(random.integers(1, 6)),
            "min_down_time": int(random.integers(1, 6)),
            "up_time_before": int(random.integers(1, 6)) if is_on else 0,
            "down_time_before": 0 if is_on else int(random.integers(1, 6)),
        }
        if seed % 2:
            for way, switch in (("up", "start_up"), ("down", "shut_down")):
                unit[f"ramp_limit_{way}"] = ramp = random.uniform(0.1, 0.4)
                # Above minimum + ramp, PyPSA's rows would also force output up at a switch.
                unit[f"ramp_limit_{switch}"] = unit["p_min_pu"] + ramp * random.random()
        units.append(unit)
    dear = dict.fromkeys(units[0], 0) | {name: 1 for name in units[0] if "ramp" in name}
    dear |= {"name": "dear", "committable": False, "p_nom": 2000, "marginal_cost": 300}
    shape = 0.6 + 0.3 * np.cos(np.arange(HOURS) / 2) + random.uniform(-0.05, 0.05, HOURS)
    return [*units, dear], shape * sum(unit["p_nom"] for unit in units)


def pypsa_optimum(units, load):
    network = empty_network(HOURS)
    network.add("Bus", "S")
    network.add("Load", "town", bus="S", p_set=load)
    columns = {name: [unit[name] for unit in units] for name in units[0]}
    network.add("Generator", bus="S", **columns)
    model = network.optimize.create_model(include_objective_constant=False)
    status = model.solve("highs", io_api="direct", threads=1, output_flag=False, mip_rel_gap=0)
    assert status == ("ok", "optimal")
    return model.objective.value


@pytest.mark.parametrize("seed", range(4))
def test_the_cost_is_pypsas_optimum_and_no_bound_lies_above_it(tmp_path, seed):
    units, load = fleet(seed)
    optimum = pypsa_optimum(units, load)

    def market(name, **settings):
        tables = solved(tmp_path / name, load, {"generators": units}, market=settings)
        solve = tables["solves"].filter(step="market").row(0, named=True)
        assert tables["unit_results"]["generation_cost_eur"].sum() == approx(solve["objective_eur"])
        assert solve["bound_eur"] <= optimum * (1 + 1e-7)
        return solve["objective_eur"]

    assert market("full") == approx(optimum, rel=1e-6)
    assert market("hasty", max_work=0) >= optimum * (1 - 1e-7)
    assert market("relaxed", commitment="relaxed") <= optimum * (1 + 1e-7)


def test_a_commitment_repeats_whatever_the_order_of_the_units(tmp_path):
    units, load = fleet(1)
    market = {"random_markup_eur_per_mwh": 1, "max_gap": 0.001}
    first, second = (
        solved(tmp_path / name, load, {"generators": listed}, market=market)
        for name, listed in (("first", units), ("second", units[::-1]))
    )
    for table in ("unit_results", "zone_results"):
        assert_frame_equal(first[table], second[table], check_exact=True)


def cost_of(schedule, was_on, least_hours, must_be, on_eur, switch_eur):
    """Infinite if it breaks a rule. What differs by state has off first, then on."""
    if any(must_be[1 - on][hour] for hour, on in enumerate(schedule)):
        return np.inf
    cost, hour = on_eur @ schedule, 0
    for on, run in groupby(schedule):
        length = len(list(run))
        if hour or on != was_on:
            if length < least_hours[on] and hour + length < len(schedule):
                return np.inf
            cost += switch_eur[on][hour]
        hour += length
    return cost


def test_each_units_schedule_is_the_cheapest_of_all():
    random, hours, units = np.random.default_rng(0), 7, 150
    least, was_on = random.integers(1, 5, (2, units)), random.random(units) < 0.5
    must_be = random.random((2, hours, units)) < 0.08
    on_eur, switch_eur = random.normal(0, 10, (hours, units)), random.uniform(0, 8, must_be.shape)
    until = np.minimum(np.arange(hours)[:, None] + least[:, None], hours)
    rules = Rules(was_on, until[1], until[0], must_be[1], must_be[0])
    schedules, costs = cheapest(rules, on_eur, switch_eur[1], switch_eur[0])
    assert 0 < np.isinf(costs).sum() < units / 2
    for unit in range(units):
        own = [each[..., unit] for each in (was_on, least, must_be, on_eur, switch_eur)]
        best = min(cost_of(schedule, *own) for schedule in product((0, 1), repeat=hours))
        assert costs[unit] == approx(best)
        if best < np.inf:
            assert cost_of(schedules[:, unit] * 1, *own) == approx(best)
