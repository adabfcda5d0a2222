"""FRMs from forecast less realised flows, worked by hand on the triangle. With the flat key, an
error of 1 MW at S in the zone of N and S is a transfer of 1/2 MW between them: 1/3 MW takes N-S,
1/6 MW the way round, and all of it one of them when the other is out."""

from statistics import NormalDist

import duckdb
import pandas as pd
import pytest
from pytest import approx

from orchestration.errors import InputError
from orchestration.ingest.review.study import read_study
from orchestration.quality import schedule_checker
from orchestration.review.proposing import Request, propose
from orchestration.warehouse.store import Store
from tests.capacity.cases import cnec, notes, study
from tests.solved import raw_warehouse, solve_study
from tests.studies import triangle_network

Z_90, Z_95 = NormalDist().inv_cdf(0.95), NormalDist().inv_cdf(0.975)
N_1 = {"network": {}}
GIVEN = {"injections": "injections.csv"}


def frms(tables, configuration="status_quo"):
    rows = tables["frms"].filter(configuration=configuration)
    return {(e, c): mw for e, c, mw in rows.select("element", "contingency", "frm_mw").rows()}


def history(folder, hours=100, edit=lambda rows: rows):
    """Invented: S misses its forecast by 3, -6, 9, ... MW."""
    times = pd.date_range("2024-01-01", periods=hours, freq="h", tz="UTC")
    rows = [
        (time.isoformat(), node, 50, 50 + (node == "S") * 3 * (hour + 1) * (-1) ** hour)
        for hour, time in enumerate(times)
        for node in "NSE"
    ]
    frame = pd.DataFrame(rows, columns=["mtu_start", "node", "forecast_mw", "realised_mw"])
    edit(frame).to_csv(folder / "injections.csv", index=False)


def test_a_normal_error_gives_its_quantile_and_one_node_per_zone_gives_none(tmp_path):
    estimate = {"load_error_share": 0.1, "samples": 50_000, "risk_share": 0.05}
    tables = read_study(study(tmp_path, settings=N_1, frm_estimate=estimate))
    found = frms(tables)
    assert found["N-S", None] == approx(Z_95 * 90 / 3, rel=0.02)
    assert found["N-E", None] == approx(Z_95 * 90 / 6, rel=0.02)
    assert found["N-S", "N-E"] == found["N-E", "N-S"] == approx(Z_95 * 90 / 2, rel=0.02)
    assert frms(tables, "split") == dict.fromkeys(found, 0)
    assert "risk level of 5%" in " ".join(tables["input_notes"]["message"])


@pytest.mark.parametrize(("correlation", "deviation_mw"), [(0, 50), (1, 10)])
def test_errors_that_move_together_cancel_on_the_line_between_them(
    tmp_path, correlation, deviation_mw
):
    network = triangle_network(1)
    for node, available in (("N", 0.4), ("S", 0.3)):
        network.add("Generator", f"w{node}", bus=node, p_nom=1000.0, carrier="wind")
        network.generators_t.p_max_pu[f"w{node}"] = available
    estimate = {"output_error_shares": {"wind": 0.1}, "correlation": correlation, "samples": 50_000}
    tables = read_study(study(tmp_path, network, frm_estimate=estimate))
    assert frms(tables)["N-S", None] == approx(Z_90 * deviation_mw / 3, rel=0.02)


def test_the_same_seed_gives_the_same_margins(tmp_path):
    first, again, other = (
        frms(read_study(study(tmp_path, frm_estimate={"load_error_share": 0.1, "seed": seed})))
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_each_configuration_trades_and_is_checked_with_its_own_margins(tmp_path):
    history(tmp_path)
    tables = solve_study(study(tmp_path, frm_estimate=GIVEN))
    limits = tables["element_flows"].filter(element="N-S").select("configuration", "limit_mw")
    assert dict(limits.rows()) == approx({"status_quo": 400 - 90, "split": 400})
    today = {"cnec_results": tables["cnec_results"].filter(configuration="status_quo")}
    assert cnec(today, "N-E")["frm_mw"] == approx(45)
    assert "100 MTUs of given" in notes(tables)
    with duckdb.connect(raw_warehouse(tables, tmp_path / "study.duckdb")) as warehouse:
        schedule_checker.check_schedules(warehouse)
        assert warehouse.sql("from schedule_faults").fetchall() == []
        warehouse.execute("update raw.frms set frm_mw = 200 where configuration = 'split'")
        schedule_checker.check_schedules(warehouse)
        faulty = warehouse.sql("select distinct configuration from schedule_faults")
        assert faulty.fetchall() == [("split",)]


def test_a_key_that_puts_the_error_where_it_arises_leaves_none(tmp_path):
    history(tmp_path)
    files = {"gsk": "node,weight\nN,0.000\nS,1\nE,1\n"}
    zones = {"status_quo": {"N": "A", "S": "A", "E": "B"}, "other": {"N": "A", "S": "B", "E": "A"}}
    tables = read_study(study(tmp_path, zones=zones, files=files, frm_estimate=GIVEN))
    assert set(frms(tables).values()) == {0}


def test_a_given_frm_overrides_the_estimate(tmp_path):
    history(tmp_path)
    files = {"frms": "element,configuration,frm_mw\nN-S,,7\nN-S,split,8\n"}
    tables = solve_study(study(tmp_path, files=files, frm_estimate=GIVEN))
    limits = tables["element_flows"].filter(element="N-S").select("configuration", "limit_mw")
    assert dict(limits.rows()) == approx({"status_quo": 393, "split": 392})
    assert frms(tables)["N-E", None] == approx(45)


@pytest.mark.parametrize(
    ("estimate", "written", "message"),
    [
        (GIVEN, {"hours": 99}, "10% needs 100 samples, not 99"),
        (GIVEN, {"edit": lambda rows: rows.drop(4)}, "'S' has no row for 2024-01-01 01:00"),
        (GIVEN, {"edit": lambda rows: rows[rows.node != "E"]}, "'E' has no row"),
        ({"load_error_share": 0.1, "risk_share": 0.001}, {}, "needs 10,000 samples, not 2,000"),
        ({"output_error_shares": {"wind": 0.1}}, {}, "no generator has the technology 'wind'"),
        (GIVEN | {"load_error_share": 0.1}, {}, "not both"),
        (GIVEN | {"seed": 1}, {}, "'seed' has no effect"),
        ({"risk_share": 0.05}, {}, "'risk_share' has no effect"),
    ],
)
def test_an_estimate_that_cannot_be_made_is_refused(tmp_path, estimate, written, message):
    history(tmp_path, **written)
    with pytest.raises(InputError, match=message):
        read_study(study(tmp_path, frm_estimate=estimate))


def test_proposed_zones_are_not_scored_without_margins_of_their_own(tmp_path):
    folder = study(tmp_path, frm_estimate={"load_error_share": 0.1})
    store = Store(tmp_path / "out")
    store.root.mkdir(parents=True)
    with pytest.raises(InputError, match="cannot estimate the FRMs of new zones"):
        propose(store, folder, Request(2, evaluate=True), None, lambda *_: None)
