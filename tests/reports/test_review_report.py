import base64
import html
import re
import shutil
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright

from orchestration.warehouse.connection import connect
from reports.review import figures, grid, maps, render_report
from tests.dbt.warehouses import ODD_NAMES, bare_warehouse, triangle_warehouse


def section(page, name):
    """The words of one section, or of one criterion."""
    end = r'</section>|<div class="criterion"' if "criterion-" in name else "</section>"
    markup = re.search(rf' id="{name}"[^>]*>(.*?)(?:{end})', page, re.S)[1]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def pictures(page):
    """The words in each picture, by its alternative text."""
    found = re.findall(r'src="data:image/svg\+xml;base64,([^"]*)" alt="([^"]*)"', page)
    return {
        html.unescape(alt): set(ElementTree.fromstring(base64.b64decode(svg)).itertext())
        for svg, alt in found
    }


def render(warehouse, change=None):
    if change:
        with connect(warehouse) as connection:
            connection.execute(change)
    return render_report(warehouse, warehouse.parent / "report")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return render(
        triangle_warehouse(tmp_path_factory),
        """create schema meta;
        create table meta.gate_results as from (values
            ('publication', 'a', 'Zones balance.', true, 0),
            ('publication', 'b', 'Nothing is missing.', false, 7)
        ) as results (gate, rule, description, passed, failing_rows)""",
    )


def test_the_recommendation_comes_first_with_its_warnings(report):
    page = report.read_text()
    assert re.search(r'<section id="(\w+)"', page)[1] == "recommendation"
    words = section(page, "recommendation")
    for expected in ("Provisional", 'zones to "split"', "EUR 31.5 million", "only 2 hours"):
        assert expected in words


def test_the_report_shows_the_figures_of_the_worked_example(report):
    page = report.read_text()
    assert "1 split Recommended +31.5" in section(page, "ranking")
    # 360 MW each way at 18,000 EUR an hour, of which 3,600 are mark-ups, for 8,760 hours.
    assert "status_quo 100% 3,153.6 3,153.6 0 0 157.7 31.5" in section(page, "congestion")
    assert "status_quo 2 30.0% 30.0%" in section(page, "loop-flows")
    assert "from 10.00 to 50.00" in section(page, "nodal-prices")
    assert "The ratings are invented." in section(page, "assumptions")
    assert "Nothing is missing. 7 failed" in section(page, "gates")
    drawn = pictures(page)
    assert drawn["Map of the zones of split"] == {"N", "S", "E"}
    assert {"\N{MINUS SIGN}315.4", "+189.2", "+157.7", "+31.5"} <= drawn[
        "The parts of the benefit of split"
    ]


def test_the_tables_of_annex_ib_hold_every_criterion_and_lead_to_its_figures(report):
    page = report.read_text()
    linked = re.findall(r'href="#(criterion-\w+)"', page)
    assert len(linked) == len(set(linked)) == 26
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))
    assert "Operational security + better" in section(page, "short-term")
    assert "Long-term competition" in section(page, "long-term")
    assert "sheds load" not in section(page, "countries")
    assert "not given \N{EN DASH} Pending" in section(page, "ranking")
    # The status quo's 360 MW of upward redispatch, for 8,760 hours.
    assert "Upward redispatch (GWh a year) 3,154 0" in section(page, "criterion-13")
    assert "assessment.transition_costs_eur" in section(page, "criterion-11")


def test_table_i_gives_the_lifetime_or_says_that_the_cost_is_never_repaid(tmp_path_factory):
    warehouse = triangle_warehouse(tmp_path_factory)
    page = render(
        warehouse,
        """update marts.ranking set transition_cost_eur = 6e7, minimum_lifetime_years = 2.04,
            is_paid_back = true, acceptability = 'acceptable', justification = '<b>x</b>'
        where configuration = 'split';
        update marts.configuration_summaries set load_shedding_mwh_per_year = 9
        where configuration = 'split';
        insert into raw.consultation_views by name
        select 1 as position, '<b>NRA</b>' as respondent, '=1+1' as consultation_view""",
    ).read_text()
    assert "60.0 2.0 Accepted <b>x</b>" in section(page, "ranking")
    assert "<b>NRA</b> All configurations =1+1" in section(page, "consultation")
    assert "The market sheds load in split." in section(page, "countries")
    assert "<b>" not in page
    change = "update marts.ranking set minimum_lifetime_years = null, is_paid_back = false"
    assert "60.0 never repaid" in section(render(warehouse, change).read_text(), "ranking")


def test_a_duration_curve_weights_the_climate_years(monkeypatch):
    """Two hours at 90 and 50 weigh a quarter, and one hour at 10 three quarters."""
    monkeypatch.setattr(figures, "price_durations", lambda curves, *_: curves)
    with connect(None) as connection:
        connection.execute(
            """create schema marts; create schema intermediate;
            create table marts.zone_results as select 'today' as configuration, 'N' as zone, *
            from (values ('main', 1, 90.0), ('main', 1, 50), ('main', 2, 10), ('dry', 1, 999))
                as hours (scenario, climate_year, price_eur_per_mwh);
            alter table marts.zone_results alter price_eur_per_mwh type double;
            create table intermediate.int_year_weights as
            from (values ('main', 1, 1095), ('main', 2, 6570), ('dry', 1, 8760))
                as years (scenario, climate_year, annual_factor)"""
        )
        found = grid.price_durations(connection, [{"configuration": "today", "zones": []}])
    curve = {row["share"]: row["price"] for row in found["charts"]["today"]}
    assert [curve[share] for share in (0, 0.125, 0.13, 0.25, 0.255, 1)] == [90, 90, 50, 50, 10, 10]


def test_the_redispatch_map_shows_a_years_energy_each_way(tmp_path_factory, monkeypatch):
    drawn = []
    monkeypatch.setattr(maps, "redispatch_map", lambda _, moves, __: drawn.extend(moves))
    with connect(triangle_warehouse(tmp_path_factory)) as connection:
        grid.congestion(connection, maps.read_layout(connection))
    # 360 MW for 8,760 hours.
    assert {row["direction"]: row["gwh"] for row in drawn} == {"Upward": 3153.6, "Downward": 3153.6}


def test_the_report_states_the_coordination_and_each_steps_largest_gap(tmp_path_factory, report):
    assert "coordinated over the whole grid" in section(report.read_text(), "recommendation")
    assert "relaxed" not in report.read_text().lower()
    page = render(
        triangle_warehouse(tmp_path_factory),
        """update raw.settings set setting_value = 'relaxed' where setting = 'market.commitment';
        update raw.solves set status = 'work_limit', bound_eur = 17_820
        where step = 'market' and configuration = 'status_quo'""",
    ).read_text()
    assert "Quick look: relaxed commitment" in page[: page.index("<h1>")]
    assert "Relaxed commitment" in section(page, "recommendation")
    # 180 of the status quo's 18,000 EUR.
    assert "Market 1 optimal, 1 work limit 2 1.000% 180" in section(page, "solves")


def test_a_study_with_nothing_to_show_says_so(tmp_path_factory):
    page = render(bare_warehouse(tmp_path_factory)).read_text()
    assert "Keep the present bidding zones" in section(page, "recommendation")
    assert "no alternative" in section(page, "benefit")
    assert "no coordinates" in section(page, "configurations")
    assert "no congestion" in section(page, "congestion")
    assert "no sensitivity" in section(page, "sensitivities")
    assert "have not been checked" in section(page, "gates")


def test_names_stay_text_and_nodes_without_a_place_are_counted(tmp_path_factory):
    page = render(
        bare_warehouse(tmp_path_factory),
        "update raw.nodes set longitude_deg = 9, latitude_deg = length(node) where node <> '-1'",
    ).read_text()
    assert "<script" not in page and "<b>" not in page
    assert ODD_NAMES["split"] in section(page, "ranking")
    assert pictures(page)["Map of the zones of <b>x</b>"] == {"=1+1", "../a'b"}
    assert {"=1+1", "../a'b"} <= pictures(page)["Price duration curves of <b>x</b>"]
    assert "lack of coordinates: 1." in section(page, "configurations")


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_a_browser_shows_every_picture_from_the_one_file(report):
    requested = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.on("request", lambda request: requested.append(request.url))
        page.goto(report.as_uri())
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        for width in (1280, 400):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert len(widths) == 11 and min(widths) > 200
    assert [url for url in requested if not url.startswith("data:")] == [report.as_uri()]
