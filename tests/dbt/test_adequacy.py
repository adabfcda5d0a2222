"""Security of supply, from the files to the report, against exact enumeration of outages."""

import itertools

import numpy as np
import polars as pl
import pytest
from pytest import approx

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from orchestration.quality import review_assessment, review_publication
from orchestration.warehouse.connection import connect
from reports.page import templates
from reports.review.adequacy import adequacy
from solvers.review.adequacy.draws import outages
from solvers.review.adequacy.settings import AdequacySettings
from tests.dbt.warehouses import build
from tests.solved import solve_study
from tests.studies import triangle, triangle_network

# Node, MW, technology. The fleet and its rates are invented.
FLEET = [("N", 200, "coal"), ("N", 100, "gas"), ("S", 150, "gas"), ("E", 100, "coal")]
SHARES = {"coal": 0.1, "gas": 0.05}
RATES = {name: {"forced_outage_share": share, "repair_hours": 4} for name, share in SHARES.items()}
LOAD_MW = np.array([240.0, 330, 380, 580] * 6)
VOLL, TO_YEAR, BOTTLENECK_MW = 10_000, 8760 / 24, 150


def exact(north_limit_mw=np.inf, shares=SHARES):
    """LOLE and EENS over every state of the fleet."""
    lole = eens = 0.0
    for state in itertools.product((0, 1), repeat=len(FLEET)):
        chance, supply = 1.0, dict.fromkeys("NSE", 0.0)
        for is_up, (node, mw, technology) in zip(state, FLEET, strict=True):
            chance *= 1 - shares[technology] if is_up else shares[technology]
            supply[node] += is_up * mw
        short = (LOAD_MW - min(supply["N"], north_limit_mw) - supply["S"] - supply["E"]).clip(0)
        lole, eens = lole + chance * (short > 0).sum(), eens + chance * short.sum()
    return lole * TO_YEAR, eens * TO_YEAR


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """The status quo's grid never binds. `split` opens N-S, which leaves N behind 150 MW."""
    folder, network = tmp_path_factory.mktemp("adequacy"), triangle_network()
    network.remove("Generator", ["N", "S", "E"])
    for number, (node, mw, technology) in enumerate(FLEET):
        network.add(
            "Generator", f"G{number}", bus=node, p_nom=mw, carrier=technology, marginal_cost=10
        )
    network.lines["s_nom"] = [2000.0, BOTTLENECK_MW, 2000.0]
    network.lines.loc["N-E", "x"] = 100.0
    network.loads_t.p_set["S"] = 0.75 * LOAD_MW
    network.add("Load", "E", bus="E", p_set=0.25 * LOAD_MW)
    (folder / "open.csv").write_text("configuration,element,is_closed\nsplit,N-S,false\n")
    triangle(
        folder,
        network,
        network={"topology_changes": "open.csv"},
        capacity={"frm_share": 0},
        adequacy={"sampled_years": 2000, "outage_rates": RATES},
    )
    with connect(build(solve_study(folder), folder / "built")) as connection:
        yield connection


def row(connection, query):
    return connection.sql(query).pl().row(named=True)


def region(connection, configuration):
    whole = "from marts.adequacy where zone is null and country is null"
    return row(connection, f"{whole} and configuration = '{configuration}'")


@pytest.mark.parametrize(("name", "limit"), [("status_quo", np.inf), ("split", BOTTLENECK_MW)])
def test_lole_and_eens_agree_with_exact_convolution_within_the_interval(warehouse, name, limit):
    found, (lole, eens) = region(warehouse, name), exact(limit)
    assert abs(found["lole_hours"] - lole) <= found["lole_margin_hours"] < 0.03 * lole
    assert abs(found["eens_mwh_per_year"] - eens) <= found["eens_margin_mwh_per_year"] < 0.04 * eens
    assert found["eens_cost_eur_per_year"] == approx(found["eens_mwh_per_year"] * VOLL)
    indicator = "from marts.indicators where indicator = 'lole' and country is null"
    shown = row(warehouse, f"{indicator} and configuration = '{name}'")
    assert shown["indicator_value"] == found["lole_hours"]


def test_the_interval_is_that_of_the_sampled_years(warehouse):
    shed = warehouse.sql("from raw.outage_shortfalls where configuration = 'split'").pl()
    years = np.bincount(shed["sampled_year"] - 1, shed["outage_shedding_mw"], 2000) * TO_YEAR
    margin = 1.96 * years.std(ddof=1) / np.sqrt(2000)
    assert region(warehouse, "split")["eens_margin_mwh_per_year"] == approx(margin)


def test_zones_share_a_shortfall_by_load_where_the_grid_allows(warehouse):
    shed = warehouse.sql("from raw.outage_shortfalls where configuration = 'status_quo'").pl()
    # In the peak hours the chain has shed already, which changes the zones' shares of the load.
    shed = shed.filter(pl.col("mtu_start_utc").dt.hour() % 4 < 3)
    first, second = (shed.filter(zone=zone)["outage_shedding_mw"].sum() for zone in "AB")
    assert first / second == approx(3)


def test_load_that_the_chain_sheds_is_counted_once(warehouse):
    none = dict.fromkeys(SHARES, 0.0)
    added = [exact(limit)[1] - exact(limit, none)[1] for limit in (np.inf, BOTTLENECK_MW)]
    gain = row(warehouse, "from marts.adequacy_benefits where configuration = 'split'")
    found = gain["supply_security_change_eur_per_year"]
    assert abs(found - (added[0] - added[1]) * VOLL) <= gain["supply_security_margin_eur_per_year"]
    chain_mwh = exact(shares=none)[1] - exact(BOTTLENECK_MW, none)[1]
    benefit = row(warehouse, "from marts.benefits where configuration = 'split'")
    assert benefit["benefit_eur_per_year"] == approx(found + chain_mwh * (VOLL - 10), rel=1e-3)
    assert row(warehouse, "from marts.verdicts where criterion = '2'")["verdict"] == "monetised"


def test_the_study_passes_the_gate_and_its_report_says_what_cannot_differ(warehouse):
    rules = review_publication.RULES + review_assessment.PUBLICATION_RULES
    assert [rule.name for rule in rules if warehouse.sql(rule.failing_rows_sql).fetchall()] == []
    template = templates().get_template("review/adequacy.html")
    page = template.render(region={"adequacy": adequacy(warehouse)}, at="")
    assert f"{region(warehouse, 'split')['lole_hours']:,.2f} ±" in page
    assert "equal by construction" in page


def test_a_history_runs_on_across_weeks_whatever_the_other_units():
    settings = AdequacySettings(sampled_years=50)
    rates = pl.DataFrame({"unit": ["a", "b"], "forced_outage_share": 0.3, "repair_hours": 9.0})
    whole = np.array(list(outages(rates, settings, 2009, 0, 40)))
    later = np.array(list(outages(rates[1:], settings, 2009, 25, 15)))
    assert later.any() and (whole[25:, :, 1:] == later).all()
    assert (whole != np.array(list(outages(rates, settings, 1995, 0, 40)))).any()


def one_plant():
    """Six hours in which the plant at S alone serves the 900 MW."""
    network = triangle_network(6)
    network.remove("Generator", ["N", "E"])
    return network


def shed_without_it(folder, network, **settings):
    """By hour, in a history in which that plant is out throughout."""
    rates = {"gas": {"forced_outage_share": 0.5, "repair_hours": 1e9}}
    triangle(folder, network, adequacy={"sampled_years": 30, "outage_rates": rates}, **settings)
    shed = solve_study(folder, ["status_quo"])["outage_shortfalls"]
    shed = shed.filter(pl.col("sampled_year") == pl.col("sampled_year").min())
    return np.bincount(shed["mtu_start_utc"].dt.hour(), shed["outage_shedding_mw"], 6).tolist()


def test_a_unit_that_is_off_helps_after_its_start_up_time(tmp_path):
    network = one_plant()
    slow = {"committable": True, "p_min_pu": 0.5, "up_time_before": 0, "down_time_before": 9}
    network.add("Generator", "slow", bus="S", p_nom=800, marginal_cost=90, carrier="oil", **slow)
    (tmp_path / "units.csv").write_text("unit,start_up_hours\nslow,2\n")
    shed = shed_without_it(tmp_path, network, units={"parameters": "units.csv"})
    assert shed == approx([900, 900, 100, 100, 100, 100])


def test_a_store_gives_its_energy_once(tmp_path):
    network = one_plant()
    store = {"p_nom": 400, "max_hours": 2, "state_of_charge_initial": 600, "marginal_cost": 5}
    network.add("StorageUnit", "battery", bus="S", **store)
    assert shed_without_it(tmp_path, network) == approx([500, 700, 900, 900, 900, 900])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sampled_years": 100}, "no generator has a forced outage rate"),
        ({"sampled_years": 100, "outage_rates": RATES}, "names coal, which no generator has"),
        ({"outage_rates": RATES}, "needs 'adequacy.sampled_years'"),
    ],
)
def test_an_adequacy_study_without_usable_rates_is_refused(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        read_study(triangle(tmp_path, adequacy=settings))
