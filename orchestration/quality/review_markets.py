"""What must hold of ownership and of the liquidity studies (BZR Art. 15(6), 15(7))."""

from orchestration.catalogue import REVIEW_INPUTS
from orchestration.catalogue.review_markets import LIQUIDITY_FIGURES
from orchestration.quality.catalogue_rules import in_range, reference
from orchestration.quality.rules import Rule

_STUDIES = REVIEW_INPUTS["liquidity_studies"]

RULES = (
    Rule(
        "owned_units_are_known",
        "Each unit with an owner is a generator or a store. Correct its name or kind.",
        """select scenario, unit, kind from raw.unit_owners
        except select scenario, unit, 'generator' from raw.generators
        except select scenario, unit, 'storage' from raw.stores""",
    ),
    Rule(
        "owner_shares_add_up",
        "A unit's shares are above 0 and add up to at most 1. Correct them.",
        """select scenario, unit, kind, sum(owner_share) as total_share from raw.unit_owners
        group by all having total_share > 1 + 1e-9 or min(owner_share) <= 0""",
    ),
    reference(_STUDIES, "configuration", "configurations", "configuration"),
    Rule(
        "liquidity_studies_conclude",
        "Each alternative's row has a conclusion and its reason; the status quo's has no "
        "conclusion. Correct the row.",
        """select scenario, configuration, timeframe
        from raw.liquidity_studies join raw.configurations using (configuration)
        where if(
            is_status_quo, liquidity is not null, liquidity is null or liquidity_reason is null
        )""",
    ),
    in_range(
        _STUDIES,
        "liquidity_figures_are_not_negative",
        " and ".join(f"{field.name} >= 0" for field in LIQUIDITY_FIGURES),
        "A volume, a spread, a churn ratio or a count is not negative.",
    ),
)
