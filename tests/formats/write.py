"""Writes the stored outputs of this format version: `python -m tests.formats.write`.

Both are invented. Those of a released version are never written again.
"""

import io
import shutil
import tarfile
import tempfile
from datetime import timedelta
from pathlib import Path

import orchestration
from orchestration.warehouse.versions import FORMAT_VERSION
from tests import platforms, studies
from tests.faults.runs import contents, crosszone
from tests.formats.stored import archive


def main():
    with tempfile.TemporaryDirectory() as aside:
        study = studies.triangle(Path(aside, "review"), studies.triangle_network(3))
        run("review", study)
        pack(study)

        # The files hold a third day, which is left for a later version to allocate.
        platform = platforms.one_border(Path(aside, "balancing"), days=3)
        days = ("--day", platforms.DAY, "--to", platforms.DAY + timedelta(days=1))
        run("allocate", platform, *days)
        run("validate", platform, *days)
        pack(platform)


def run(*words):
    ending = crosszone(*words)
    if ending.code:
        raise SystemExit(ending.said)


def pack(folder):
    # dbt's log and SQL name this machine's paths, and no run reads them.
    shutil.rmtree(folder / "output" / "store" / "dbt")
    files = contents(folder)
    for path in (folder.parent, Path(orchestration.__file__).parents[1]):
        if named := [name for name, data in files.items() if bytes(path) in data]:
            raise SystemExit(f"{named} hold the path {path}")
    target = archive(FORMAT_VERSION, folder.name)
    with tarfile.open(target, "w:xz", preset=9) as packed:
        for name, data in sorted(files.items()):
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            packed.addfile(entry, io.BytesIO(data))
    print(f"Wrote {target}: {target.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
