"""Free text, settings, the secret, and the folder of the public edition."""

import pytest

from orchestration.errors import InputError
from orchestration.review import inputs, public_edition
from orchestration.review.public_edition.prose import public_setting, struck
from orchestration.warehouse.store import open_store
from tests import studies

WITHHELD = {"Nordkap", "O'Hare 2", "12", "A", "DE"}
OPEN = {"Eastgate", "DE", "split"}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("NORDKAP feeds 'Eastgate'.", "[withheld] feeds 'Eastgate'."),
        ("Read from nordkap_2030.csv", "Read from [withheld]_2030.csv"),
        ("The TSO's unit 'O'Hare 2' is off.", "The TSO's unit [withheld] is off."),
        ("A gain of 12 MW at node 12 and '12'.", "A gain of 12 MW at [withheld] and [withheld]."),
        ('See "12" and "13".', 'See [withheld] and "13".'),
        ("Left out: 'Retired plant'.", "Left out: [withheld]."),
        ("Set 'market.max_gap' for 'split' in DE.", "Set 'market.max_gap' for 'split' in DE."),
    ],
)
def test_free_text_loses_its_names_and_keeps_its_figures(text, shown):
    assert struck([text], WITHHELD, OPEN) == {text: shown}


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("12", "12"),
        ("relaxed", "relaxed"),
        ("2030-01-14T00:00:00", "2030-01-14T00:00:00"),
        ("grids/secret plan.nc", "[withheld]"),
        ('{"DE": ["12", "Eastgate"]}', '{"DE": ["[withheld]", "Eastgate"]}'),
        ('{"New link": "out", "Other": "in"}', '{"[withheld] 1": "out", "[withheld] 2": "in"}'),
    ],
)
def test_a_setting_keeps_only_what_is_known_to_be_open(value, shown):
    assert public_setting(value, WITHHELD, OPEN) == shown


@pytest.mark.parametrize(
    ("confidential", "secret", "problem"),
    [
        ({"units": ["DK"], "secret_file": "key"}, "x" * 32, "names 'DK', where no node lies"),
        ({"units": "all", "secret_file": "key"}, "password", "could be guessed"),
        ({"units": "all", "secret_file": "lost"}, "", "'lost', which does not exist"),
        ({"network": "all"}, "", "Set 'secret_file'"),
        ({"secret_file": "key"}, "x" * 32, "has no effect"),
    ],
)
def test_a_mistake_in_what_to_withhold_stops_the_run(tmp_path, confidential, secret, problem):
    study = studies.triangle(tmp_path, publication={"confidential": confidential})
    (study / "key").write_text(secret)
    with open_store(study / "output") as store, pytest.raises(InputError, match=problem):
        inputs.ingest(store, study)


def publish(store, *files):
    ready = store.scratch()
    for name in ("warehouse.duckdb", *files):
        (ready / name).parent.mkdir(parents=True, exist_ok=True)
        (ready / name).touch()
    store.swap_in(ready)


def test_a_public_edition_never_outlives_the_full_one_it_came_from(tmp_path):
    with open_store(tmp_path) as store:
        publish(store, "public/report/index.html", "public/publication/old.csv")
        publish(store, "public/report/index.html", "public/publication/new.csv")
        assert [path.name for path in tmp_path.glob("public/publication/*")] == ["new.csv"]
        publish(store)
        assert not (tmp_path / "public").exists()


def test_a_users_own_folder_named_public_is_left_alone(tmp_path):
    confidential = {"units": "all", "secret_file": "key"}
    study = studies.triangle(tmp_path, publication={"confidential": confidential})
    (study / "key").write_text("x" * 32)
    (study / "public").mkdir()
    with open_store(study) as store:
        publish(store)
        public_edition.remember(store, study, ["DE"])
        with pytest.raises(InputError, match="not an earlier one"):
            public_edition.write_if_asked(store, store.scratch())
    assert (study / "public").is_dir()
