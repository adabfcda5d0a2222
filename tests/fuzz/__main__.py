"""`make fuzz`: more rounds than the suite runs. The same arguments give the same inputs."""

import argparse
import sys
from pathlib import Path
from tempfile import mkdtemp

from tests.fuzz.oracle import findings
from tests.fuzz.targets import TARGETS

parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"of {', '.join(TARGETS)}")
parser.add_argument("--rounds", type=int, default=200, help="for each target")
parser.add_argument("--first", type=int, default=0, help="the number of the first round")
given = parser.parse_args()
if unknown := set(given.targets) - set(TARGETS):
    parser.error(f"there is no target {', '.join(sorted(unknown))}")

kept, kinds = Path(mkdtemp(prefix="crosszone-fuzz-")), set()
rounds = range(given.first, given.first + given.rounds)
for name in given.targets or TARGETS:
    print(f"{name}: rounds {rounds[0]} to {rounds[-1]}", flush=True)
    for finding in findings(name, TARGETS[name], rounds, kept):
        if finding.kind not in kinds:
            print(f"  {finding}", flush=True)
        kinds.add(finding.kind)
print(f"Kinds of finding: {len(kinds)}.")
if not kinds:
    kept.rmdir()
sys.exit(bool(kinds))
