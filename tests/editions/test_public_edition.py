"""The public edition of a study in which XA withholds its units and its network, and XB nothing."""

import base64
import html
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import polars as pl
import pytest

from orchestration.ingest.review.confidentiality import ConfidentialSettings, read_key
from orchestration.review.public_edition import warehouse as public_warehouse
from orchestration.review.public_edition.columns import treatment_of
from orchestration.review.public_edition.warehouse import derive
from orchestration.warehouse.connection import connect
from tests import studies

SECRET = "correct horse battery staple, and then some more"
# Every withheld name holds one of these words. The longitude is a node's.
WITHHELD = ("Nordkap", "Sudheim", "Backbone", "Tieline", "Aurora", "Boreas", "Magnate", "10.4321")
KEY = "k" * 64


def write_study(folder):
    """The triangle, with two plants in the north: 300 MW at 10 EUR/MWh and 700 MW at 20."""
    network = studies.empty_network(3)
    nodes = ["Nordkap", "Sudheim", "Eastgate"]
    network.add("Bus", nodes, v_nom=380.0, x=[10.4321, 10.2, 13.25], y=[53.1, 49.2, 51.0])
    for name, tail, head, rating in (
        ("Backbone's <1>", "Nordkap", "Sudheim", 400.0),
        ("Tieline north", "Nordkap", "Eastgate", 1000.0),
        ("Tieline south", "Sudheim", "Eastgate", 1000.0),
    ):
        network.add("Line", name, bus0=tail, bus1=head, x=10.0, s_nom=rating)
    for name, node, size, cost in (
        ("Aurora 1", "Nordkap", 300.0, 10.0),
        ("Aurora 2", "Nordkap", 700.0, 20.0),
        ("Boreas", "Sudheim", 1000.0, 50.0),
        ("Openfield", "Eastgate", 1000.0, 35.0),
    ):
        network.add("Generator", name, bus=node, p_nom=size, marginal_cost=cost, carrier="gas")
    network.generators_t.p_max_pu["Boreas"] = [1.0, 0.9, 0.8]
    network.add("Load", "Sudheim town", bus="Sudheim", p_set=900.0)
    zones = {
        "country": dict(zip(nodes, ("XA", "XA", "XB"), strict=True)),
        "status_quo": dict(zip(nodes, ("XA", "XA", "XB"), strict=True)),
        "split": dict(zip(nodes, ("XA1", "XA2", "XB"), strict=True)),
    }
    confidential = {"units": ["XA"], "network": ["XA"], "secret_file": "secret.txt"}
    studies.write_study(
        folder,
        network,
        zones,
        name="Around NORDKAP",
        grid="nordkap_grid.nc",
        redispatch={"upward_markup_share": 0.2},
        assessment={"ownership": "Magnate.csv"},
        publication={"confidential": confidential},
    )
    (folder / "secret.txt").write_text(SECRET)
    (folder / "Magnate.csv").write_text(
        "unit,owner\nAurora 1,Magnate AG\nAurora 2,Magnate AG\n"
        "Boreas,Magnate Two\nOpenfield,Co-op\n"
    )
    return folder


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    study = write_study(tmp_path_factory.mktemp("editions") / "study")
    command = shutil.which("crosszone", path=Path(sys.executable).parent)
    done = subprocess.run([command, "review", study], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert str(study / "output" / "public") in done.stdout
    return study / "output"


def readable(path):
    """All that a reader can get out of a file, with whatever is packed in it unpacked."""
    if path.suffix == ".parquet":
        rows = pl.read_parquet(path).with_columns(pl.col(pl.Float64).round(4)).write_json()
        return rows + str(pl.read_parquet_metadata(path))
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return "".join(archive.read(name).decode() for name in archive.namelist())
    text, packed = path.read_text(encoding="utf-8"), r"base64,([\w+/=]+)"
    images = [base64.b64decode(data).decode() for data in re.findall(packed, text)]
    return html.unescape(re.sub(packed, "", text) + "".join(images))


def found_in(*folders, words):
    files = [path for folder in folders for path in folder.rglob("*") if path.is_file()]
    texts = {path: (path.name + readable(path)).lower() for path in files}
    return {(path.name, word) for path in files for word in words if word.lower() in texts[path]}


def public(output, table):
    return pl.read_parquet(output / "public" / "publication" / f"{table}.parquet")


def full(output, table):
    return pl.read_parquet(output / "publication" / f"{table}.parquet")


def test_no_withheld_name_is_anywhere_in_the_public_edition(output):
    assert found_in(output / "public", words=WITHHELD) == set()
    assert "data:image/svg" in (output / "public" / "report" / "index.html").read_text("utf-8")


def test_the_same_search_finds_every_such_name_in_the_full_edition(output):
    found = found_in(output / "publication", output / "report", words=WITHHELD)
    assert {word for _, word in found} == set(WITHHELD)
    assert ("index.html", "Backbone") in found


def test_neither_edition_holds_the_secret_or_its_key(output):
    words = (SECRET, read_key(output.parent / "secret.txt"))
    assert not found_in(output / "public", output / "publication", output / "report", words=words)


def test_every_published_column_is_classified(output):
    with connect(output / "warehouse.duckdb", read_only=True) as connection:
        columns = connection.execute(
            "select table_name, column_name from duckdb_columns() where schema_name = 'publication'"
        ).fetchall()
    cure = "Declare them in the catalogue, and list text in review/public_edition/columns.py."
    assert [pair for pair in columns if treatment_of(pair[1]) is None] == [], cure
    assert (output / "public" / "README.md").read_text("utf-8").endswith("Nothing.\n"), cure


def test_units_are_added_up_by_technology_and_zone_only_where_they_are_confidential(output):
    dispatch = public(output, "b2_unit_dispatch")
    assert set(dispatch.select("configuration", "unit").rows()) == {
        ("status_quo", "gas in XA"),
        ("status_quo", "Openfield"),
        ("split", "gas in XA1"),
        ("split", "gas in XA2"),
        ("split", "Openfield"),
    }
    keys = ("configuration", "mtu_start_utc", "zone")
    totals = [
        table.group_by(keys).agg(pl.sum("market_mw")).sort(keys)["market_mw"].to_list()
        for table in (dispatch, full(output, "b2_unit_dispatch"))
    ]
    assert totals[0] == pytest.approx(totals[1])
    assert dispatch["market_mw"].sum() == pytest.approx(900 * 3 * 2)


def test_a_node_does_not_give_away_the_output_of_its_units(output):
    volumes = public(output, "b5_nodal_volumes")
    assert set(volumes.drop_nulls("generation_mw")["node"]) == {"Eastgate"}
    assert volumes["served_load_mw"].sum() == pytest.approx(900 * 3)


def test_a_units_own_series_is_published_only_as_its_groups_output(output):
    assert [len(edition(output, "a1_series")) for edition in (full, public)] == [3, 0]
    series = public(output, "a2_generation_series")
    assert set(series["unit"]) == {"gas in XA"}
    assert series["available_mw"].to_list() == pytest.approx([1000, 900, 800])


def test_anonymous_names_join_across_tables_and_the_figures_are_the_same(output):
    lines = set(public(output, "b4_element_flows")["element"])
    assert len(lines) == 3
    assert set() < set(public(output, "b3_violations")["element"]) <= lines
    for table, column in (("b5_nodal_prices", "price_eur_per_mwh"), ("b5_nodal_flows", "flow_mw")):
        assert sorted(public(output, table)[column]) == sorted(full(output, table)[column])


def test_the_public_index_does_not_claim_what_is_withheld(output):
    for edition, status in ((full, "published"), (public, "in_part")):
        statuses = dict(edition(output, "annex_index").select("annex_item", "item_status").rows())
        assert [statuses[item] for item in ("B.2.e", "II.1.h")] == [status, status]
        assert statuses["B.2.n"] == "published"


@pytest.fixture
def derived(output, tmp_path, monkeypatch):
    """Derives only the named tables, from a copy of the warehouse that some SQL has changed."""
    every = public_warehouse._relations
    shutil.copy(output / "warehouse.duckdb", tmp_path / "full.duckdb")

    def tables(*names, key=KEY, change="select 1", **settings):
        wanted = {"notes", "settings", *names}
        monkeypatch.setattr(
            public_warehouse, "_relations", lambda c: [r for r in every(c) if r.name in wanted]
        )
        with connect(tmp_path / "full.duckdb") as connection:
            connection.execute(change)
        target = tmp_path / "public.duckdb"
        target.unlink(missing_ok=True)
        asked = ConfidentialSettings(secret_file="secret.txt", **settings)
        derive(tmp_path / "full.duckdb", target, asked, key, "Notice.")
        with connect(target) as connection:
            found = [connection.execute(f"from publication.{name}").fetchall() for name in names]
        return found if len(found) > 1 else found[0]

    return tables


NODES = "create or replace view publication.probe as select node, longitude_deg from raw.nodes"


def test_anonymous_names_depend_on_the_secret_alone(output, derived):
    key = read_key(output.parent / "secret.txt")
    same = {node for node, _ in derived("probe", change=NODES, key=key, network="all")}
    other = {node for node, _ in derived("probe", network="all")}
    assert set(public(output, "b5_nodal_prices")["node"]) - same == {"Eastgate"}
    assert len(same | other) == 6


def test_places_can_be_rounded_where_they_would_be_withheld(derived):
    rows = derived("probe", change=NODES, network=["XA"], coordinate_step_deg=2)
    assert sorted(longitude for _, longitude in rows) == [10, 10, 13.25]


def test_a_group_has_the_sum_of_its_sizes_and_their_mean_cost_by_capacity(derived):
    change = """create view publication.probe as
        select scenario, unit, node, capacity_mw, marginal_cost_eur_per_mwh from raw.generators"""
    assert derived("probe", change=change, units=["XA"]) == [
        ("main", "Openfield", "Eastgate", 1000, 35),
        ("main", "gas in XA", None, 2000, pytest.approx((3000 + 14000 + 50000) / 2000)),
    ]


def test_a_unit_does_not_name_its_node_where_only_the_network_is_confidential(derived):
    change = "create view publication.probe as select unit, capacity_mw from raw.generators"
    units = dict(derived("probe", change=change, network=["XA"]))
    assert units.pop("Openfield") == 1000
    assert sorted(units.values()) == [300, 700, 1000]
    assert all(re.fullmatch(r"unit-[0-9a-f]{12}", name) for name in units)


def test_what_nobody_classified_is_withheld(derived):
    change = """
        create view publication.texts as select 'Aurora 1' as nickname, 300 as capacity_mw;
        create view publication.figures as select 'XA' as country, 10.4321 as easting"""
    assert derived("texts", "figures", change=change, units="all") == [[], [("XA", None)]]
