"""Which job a user's folder is for."""

from pathlib import Path

from orchestration.errors import InputError
from orchestration.warehouse.store import Job

SETTINGS_FILES: dict[Job, str] = {"review": "study.yaml", "balancing": "platform.yaml"}


def job_of(folder: Path) -> Job:
    """The job whose settings file the folder holds."""
    jobs = [job for job, name in SETTINGS_FILES.items() if (folder / name).exists()]
    if len(jobs) > 1:
        raise InputError.at(
            folder, "this holds both study.yaml and platform.yaml", "Give each its own folder."
        )
    if not jobs:
        raise InputError.at(
            folder,
            "this holds neither study.yaml nor platform.yaml"
            if folder.is_dir()
            else "there is no such folder",
            "Name the folder that holds one, or write an example with "
            "`crosszone init review DIR` or `crosszone init balancing DIR`.",
        )
    return jobs[0]


def require_job(folder: Path, job: Job) -> None:
    """Refuse a folder that is not for this job."""
    if (folder / SETTINGS_FILES[job]).exists():
        return
    found = job_of(folder)
    commands = "`crosszone review`" if found == "review" else "`crosszone allocate` or `validate`"
    raise InputError.at(
        folder,
        f"this holds {SETTINGS_FILES[found]}, not {SETTINGS_FILES[job]}",
        f"Run it with {commands}.",
    )
