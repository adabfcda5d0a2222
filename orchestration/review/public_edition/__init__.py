"""The public edition of a review (BZR Art. 16(3) to (5)): its own tables and its own report."""

from collections.abc import Iterable
from pathlib import Path

from orchestration.errors import InputError
from orchestration.ingest.review.confidentiality import (
    ConfidentialSettings,
    Countries,
    read_key,
    require_countries,
)
from orchestration.ingest.review.study_settings import read_study_settings
from orchestration.review.public_edition.queries import Relation
from orchestration.review.public_edition.warehouse import derive
from orchestration.warehouse.store import PUBLIC, REPORT, WAREHOUSE, Store

_RECORD = "confidentiality"


def remember(store: Store, folder: Path, countries: Iterable[str]) -> None:
    """Check what the study asks to withhold, and keep it with its key, outside the warehouse."""
    study = read_study_settings(folder)
    settings = study.settings.publication.confidential
    require_countries(settings, set(countries), study.path)
    key = None
    if settings.secret_file is not None:
        key = read_key(study.locate("publication.confidential.secret_file", settings.secret_file))
    store.write_record(_RECORD, {"settings": settings.model_dump(), "key": key})


def write_if_asked(store: Store, ready: Path) -> None:
    """Write the public edition beside a full one that is ready, if the study asks for it."""
    record = store.read_record(_RECORD)
    if record and record["key"]:
        settings = ConfidentialSettings.model_validate(record["settings"])
        if (store.output / PUBLIC).exists() and not store.has_public_edition():
            raise InputError.at(
                store.output / PUBLIC,
                "the public edition would replace this, but it is not an earlier one",
                "Move it away, or choose another --out.",
            )
        scratch = store.scratch()
        write(ready / WAREHOUSE, ready / PUBLIC, settings, record["key"], scratch)
        store.discard(scratch)


def write(
    warehouse: Path, folder: Path, settings: ConfidentialSettings, key: str, scratch: Path
) -> None:
    """Write the public edition. The exports and the report never see the full warehouse."""
    # Imported here: charts are slow to import, and no other step needs them.
    from reports.exports import export_publication
    from reports.review import render_report

    notice = _notice(settings)
    relations = derive(warehouse, scratch / WAREHOUSE, settings, key, notice)
    export_publication(scratch / WAREHOUSE, folder / "publication")
    render_report(scratch / WAREHOUSE, folder / REPORT.parent)
    (folder / "README.md").write_text(_readme(notice, relations), encoding="utf-8")


def _notice(settings: ConfidentialSettings) -> str:
    def where(countries: Countries) -> str:
        return "every country" if countries == "all" else ", ".join(countries)

    sentences = ["This is the public edition (BZR Art. 16). Regulators receive the full one."]
    if settings.units:
        sentences.append(
            f"Units in {where(settings.units)} are aggregated by technology and zone: amounts are "
            "sums, and other figures are means weighted by capacity. Their own series, and their "
            "amounts by node or by curative action, are withheld, so maps leave them out. "
            "A group counts as one unit."
        )
    if settings.network:
        step = settings.coordinate_step_deg
        places = f"rounded to {step:g}°" if step else "withheld"
        sentences.append(
            f"Nodes, network elements and contingencies in {where(settings.network)} have "
            f"anonymous names, and their places are {places}."
        )
    sentences.append("Files, series, owners and projects have anonymous names.")
    return " ".join(sentences)


def _readme(notice: str, relations: list[Relation]) -> str:
    unclassified = [
        f"- `{relation.schema}.{relation.name}`: "
        + ("every row, because of " if relation.is_withheld else "")
        + ", ".join(f"`{column}`" for column in relation.unclassified)
        for relation in relations
        if relation.unclassified
    ]
    paragraphs = [
        "# Public edition",
        notice,
        "The report is `report/index.html`, and the tables are in `publication/`.",
        "## Withheld because nobody has classified it",
        "\n".join(unclassified) or "Nothing.",
    ]
    return "\n\n".join(paragraphs) + "\n"
