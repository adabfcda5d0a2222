"""One step of a review as a command of its own, so that a late fault costs no whole run."""

import sys
from pathlib import Path

from orchestration import cli
from orchestration.quality.expectations import failed_rules
from orchestration.review import publishing
from orchestration.warehouse import draft
from orchestration.warehouse.store import open_store
from tests.cluster import runs
from tests.faults.runs import call


def alone(step, study, **fault):
    """Run a step on the study's output, with the command's messages and exit codes."""
    return call(_command, step.__name__, study, **fault)


def solve(store):
    runs.solve(store)


def load(store):
    publishing.load(store)


def build(store):
    # Imported here: dbt is slow to import, and only the runs' own processes need it.
    from orchestration.warehouse import models

    models.require_success(models.build(store, draft.current(store), "review"))


def gate(store):
    publishing.run_gate(store, failed_rules).enforce()


def publish(store):
    publishing.publish(store)


def _command(step, study):
    def app():
        with open_store(Path(study, "output")) as store:
            print("Starting", file=sys.stderr)
            globals()[step](store)

    cli.app = app
    cli.main()
