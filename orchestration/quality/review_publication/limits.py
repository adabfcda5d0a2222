"""The stored results keep the stored limits."""

from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.review_publication.keys import IF_REDISPATCHED
from orchestration.quality.rules import Rule

RULES = (
    Rule(
        "units_keep_their_limits",
        "No unit produces more than is available.",
        f"from raw.unit_results where {exceeds('market_mw', 'available_mw')} "
        f"or {exceeds('after_redispatch_mw', 'available_mw')}",
    ),
    Rule(
        "the_market_keeps_its_capacities",
        "No CNEC carries more than its RAM, and no exchange exceeds its NTC.",
        any_of(
            f"from marts.cnec_flows where {exceeds('market_flow_mw', 'ram_mw')}",
            "from raw.border_results where border_kind <> 'flow_based' and "
            f"({exceeds('exchange_mw', 'forward_ntc_mw')} "
            f"or {exceeds('-exchange_mw', 'backward_ntc_mw')})",
        ),
    ),
    Rule(
        "margins_add_up",
        "RAM is Fmax less FRM and F0, plus AMR (BZR Art. 6(16)).",
        "select * exclude (ptdfs) from marts.cnec_margins where "
        + differs("ram_mw", "fmax_mw - frm_mw - f0_ccr_mw + amr_mw"),
    ),
    Rule(
        "no_overload_is_left",
        "The security analysis lists no overload after redispatch or in the nodal run.",
        any_of(
            "from raw.violations where stage = 'nodal'",
            f"from raw.violations {IF_REDISPATCHED} where stage = 'redispatch'",
            f"select 'redispatch' as stage, * from raw.element_flows {IF_REDISPATCHED} "
            "where limit_mw is not null "
            f"and {exceeds('abs(flow_after_redispatch_mw)', 'limit_mw')}",
            "select 'nodal' as stage, * from raw.nodal_flows where limit_mw is not null "
            f"and {exceeds('abs(flow_mw)', 'limit_mw')}",
        ),
    ),
)
