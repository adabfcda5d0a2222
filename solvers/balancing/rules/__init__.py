"""The rule sets. Each module is named for its value of `rules`, and declares `RULE_SET`."""

from importlib import import_module

from solvers.balancing.rules.declaration import RuleSet
from solvers.balancing.settings import Rules


def rule_set(name: Rules) -> RuleSet:
    found: RuleSet = import_module(f"{__name__}.{name}").RULE_SET
    return found
