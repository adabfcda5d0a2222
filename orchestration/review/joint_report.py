"""The joint report of finished reviews (BZR Art. 13(1)(d)(i)): what it reads, and where it goes."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

import duckdb

from orchestration.errors import GateError, InputError
from orchestration.folders import require_job
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import REPORT, WAREHOUSE, open_store
from orchestration.warehouse.versions import job_of_output
from reports.review import render_joint_report

_AGAIN = "Run `crosszone review` on the study again: it reuses what is solved."


def write_joint_report(folders: Sequence[Path], out: Path | None) -> Path:
    """Write one report of the reviews, each given by its study's folder or its output folder."""
    outputs = [_finished_output(folder, out if len(folders) == 1 else None) for folder in folders]
    for place, output in enumerate(outputs):
        if output in outputs[:place]:
            raise InputError.at(folders[place], "this review is named twice", "Name each once.")
    target = out.resolve() if out else outputs[0]
    # A review's own report is part of its publication, which a run may be about to replace.
    with open_store(target) if outputs == [target] else nullcontext():
        for output in outputs:
            _require_readable(output / WAREHOUSE)
        folder = _report_folder(outputs, target)
        return render_joint_report([output / WAREHOUSE for output in outputs], folder)


def _finished_output(folder: Path, out: Path | None) -> Path:
    """The output folder. A study that has none of its own may have been reviewed into `out`."""
    candidates = [folder]
    if job_of_output(folder) is None:
        require_job(folder, "review")
        candidates = [folder / "output", *([out] if out else [])]
    for output in candidates:
        job = job_of_output(output)
        if job == "balancing":
            raise InputError.at(
                output, "this is the output of the balancing job", "Name a finished review."
            )
        if job and (output / WAREHOUSE).is_file():
            return output.resolve()
    raise InputError.at(
        folder,
        "this holds no finished review",
        "Run `crosszone review` on the study first. If that wrote to --out, name that folder here.",
    )


def _require_readable(warehouse: Path) -> None:
    try:
        with connect(warehouse, read_only=True) as connection:
            connection.execute("from marts.verdicts, marts.criteria, marts.indicators limit 0")
            gates = connection.execute(
                "select bool_and(passed) and bool_or(gate = 'publication') from meta.gate_results"
            ).fetchall()
    except duckdb.CatalogException:
        raise InputError.at(warehouse, "this lacks tables that the report needs", _AGAIN) from None
    except duckdb.Error as error:
        raise InputError.at(
            warehouse,
            f"this cannot be opened ({str(error).splitlines()[0]})",
            f"Close any program that has it open. If it is damaged: {_AGAIN}",
        ) from None
    if gates != [(True,)]:
        raise GateError(f"{warehouse} has not passed the publication gate. {_AGAIN}")


def _report_folder(outputs: Sequence[Path], target: Path) -> Path:
    """Never a folder whose report is that of other results, or is not ours at all."""
    is_taken = job_of_output(target) is not None and list(outputs) != [target]
    folder = target / ("joint-report" if is_taken else REPORT.parent)
    page = folder / REPORT.name
    if page.exists() and b"Made with crosszone." not in page.read_bytes():
        raise InputError.at(
            page, "the report would replace this file", "Move it away, or choose another --out."
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError.at(
            target, f"cannot write here ({error.strerror})", "Choose another folder with --out."
        ) from error
    return folder
