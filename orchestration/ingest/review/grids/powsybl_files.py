"""CGMES, UCTE-DEF and XIIDM files, checked and then handed to pypowsybl."""

import logging
import re
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from orchestration.errors import InputError
from orchestration.ingest.files.archives import is_data, unpack
from orchestration.ingest.files.text import decode_text, note_encoding
from orchestration.ingest.files.xml_documents import is_xml, require_safe_xml
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import listing

UCTE_START = re.compile(r"\s*##[CN]")
_CURE = (
    "Give one UCTE-DEF or XIIDM file, or a folder or zip with all profiles of a CGMES model, "
    "the boundary set (EQ_BD and TP_BD) included."
)
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")


def model_paths(path: Path) -> list[Path]:
    """The files that make up a model."""
    if not path.is_dir():
        return [path]
    return sorted(
        file
        for file in path.iterdir()
        if file.suffix.lower() in (".xml", ".zip") and is_data(file.name)
    )


def load_network(path: Path, notes: Notes) -> Any:
    """pypowsybl's network, with each three-winding transformer as a star of three."""
    documents = _documents(path, notes)
    # On import it warns of its own optional parts, which we do not use.
    logging.getLogger("powsybl").addHandler(logging.NullHandler())
    try:
        import pypowsybl
    except ImportError:
        problem = "reading CGMES, UCTE-DEF and XIIDM needs pypowsybl, which is not installed"
        raise InputError.at(path, problem, "Run: pip install 'crosszone[cgmes]'.") from None

    with TemporaryDirectory() as folder:
        file, parameters = _write(path, documents, Path(folder))
        try:
            network = pypowsybl.network.load(file, parameters)
            pypowsybl.network.replace_3_windings_transformers_with_3_2_windings_transformers(
                network
            )
        except pypowsybl.PyPowsyblError as error:
            reason = str(error).replace(str(file), path.name)
            raise InputError.at(path, f"pypowsybl cannot import this ({reason})", _CURE) from None
    return network


def _documents(path: Path, notes: Notes) -> list[tuple[str, str]]:
    """Each document's name and text. pypowsybl gets only the very text that was checked."""
    documents, others = [], []
    for file in model_paths(path):
        for member, data in unpack(file):
            place = Path(f"{file}/{member}")
            if member and not is_xml(data) and not member.lower().endswith((".uct", ".ucte")):
                others.append(member)
                continue
            text, encoding = decode_text(place, data)
            note_encoding(place, encoding, notes)
            if is_xml(data):
                if "<!DOCTYPE" in text:
                    problem = "this XML has a DOCTYPE, which can declare entities"
                    raise InputError.at(place, problem, "Remove it: no grid format needs one.")
                require_safe_xml(place, data)
                text = _DECLARATION.sub("", text)
            documents.append((place.name, text))
    if others:
        notes.add("ignored", "Other files of the grid", f"Not read: {listing(others)}.")
    return documents


def _write(path: Path, documents: list[tuple[str, str]], folder: Path) -> tuple[Path, dict]:
    """The file for pypowsybl, which tells formats by their names, and its import parameters."""
    if documents and all("rdf-syntax-ns" in text[:10_000] for _, text in documents):
        with zipfile.ZipFile(folder / "grid.zip", "w") as archive:
            for number, (name, text) in enumerate(documents):
                archive.writestr(f"grid{number}_{Path(name).stem}.xml", text)
        return folder / "grid.zip", {"iidm.import.cgmes.post-processors": "cgmesGLImport"}
    if len(documents) != 1:
        raise InputError.at(path, "this is not one grid model", _CURE)
    text = documents[0][1]
    if is_ucte := UCTE_START.match(text):
        text = "".join(f"{line}\n" for line in re.split(r"[\r\n]+", text) if line.strip())
    file = folder / ("grid.uct" if is_ucte else "grid.xiidm")
    file.write_text(text, encoding="utf-8")
    return file, {}
