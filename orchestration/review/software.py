"""The software that a review's results depend on."""

import hashlib
from importlib import metadata
from pathlib import Path

import solvers
from orchestration import catalogue

_PACKAGES = ("crosszone", "highspy", "numpy", "pandas", "polars", "pypsa", "scipy")


def code_digest(package: Path) -> str:
    """Of every file in the solvers' package, the code that calls them, and the results' types."""
    digest = hashlib.sha256(Path(__file__).with_name("solving.py").read_bytes())
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("[!.]*")):
        if (package / name).is_file() and "__pycache__" not in name:
            digest.update(name.encode() + (package / name).read_bytes())
    digest.update(repr([catalogue.schema_of(name) for name in catalogue.REVIEW_RESULTS]).encode())
    return digest.hexdigest()[:24]


# Taken at import: after an upgrade, the files no longer say what a running process has loaded.
SOFTWARE = {name: metadata.version(name) for name in _PACKAGES} | {
    "solver code": code_digest(Path(solvers.__file__).parent)
}
