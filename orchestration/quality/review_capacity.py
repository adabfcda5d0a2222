"""What must hold of capacity calculation's inputs, and of its results (BZR Art. 6)."""

from orchestration.catalogue import REVIEW_INPUTS
from orchestration.quality.catalogue_rules import in_range, reference
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.review_publication.keys import CASE_MTU
from orchestration.quality.rules import Rule

_CNEC = f"{CASE_MTU}, region, cne, kind, contingency, direction"

_RANGES = (
    (
        "ntcs",
        "fit_their_method",
        "(ntc_mw is not null) = (coalesce(ntc_method, 'given') = 'given') "
        "and (ntc_share is null or ntc_method = 'thermal' and ntc_share between 0 and 1) "
        "and coalesce(month, 1) between 1 and 12",
        "A given NTC has its MW, and only a thermal one has a share, from 0 to 1.",
    ),
    (
        "frms",
        "are_in_range",
        "(frm_mw is null) <> (frm_share is null) and coalesce(frm_mw, frm_share) >= 0 "
        "and coalesce(frm_share, 0) < 1",
        "An FRM is either an amount or a share below 1, and is not negative.",
    ),
    (
        "maczt_targets",
        "are_shares",
        "min_maczt_share between 0 and 1",
        "A minimum MACZT is a share from 0 to 1.",
    ),
    (
        "allocation_constraints",
        "allow_no_trade",
        "max_trade_mw >= 0 and applies_to_kind in ('zone', 'country') "
        "and coalesce(month, 1) between 1 and 12",
        "An allocation constraint is on a zone or a country, and is not negative.",
    ),
)

INPUT_RULES = (
    *(
        in_range(REVIEW_INPUTS[table], f"{table}_{name}", condition, description)
        for table, name, condition, description in _RANGES
    ),
    *(
        reference(REVIEW_INPUTS[table], "configuration", "configurations", "configuration")
        for table in ("frms", "maczt_targets", "allocation_constraints")
    ),
    reference(REVIEW_INPUTS["frms"], "contingency", "contingencies", "contingency"),
    Rule(
        "capacity_inputs_name_known_places",
        "Each FRM, MACZT target and allocation constraint is for a country, zone or element of "
        "the study. Correct its name.",
        """(
            select scenario, applies_to, applies_to_kind from raw.maczt_targets
            union select scenario, applies_to, applies_to_kind from raw.allocation_constraints
            union select scenario, element, kind from raw.frms
        )
        except select scenario, element, kind from raw.branches
        except select scenario, country, 'country' from raw.nodes
        except select scenario, zone, 'zone' from raw.node_zones join raw.nodes using (node)""",
    ),
    Rule(
        "frms_are_below_ratings",
        "An FRM in MW is below the element's rating in every MTU. Lower it, or give a share. "
        "A row in capacity.frms overrides an estimated one.",
        """select scenario, element, kind, contingency, frm_mw,
            rating_mw * coalesce(lowest, 1) as lowest_rating_mw
        from raw.frms
        join raw.branches using (scenario, element, kind)
        left join (
            select scenario, series as rating_series, min(factor) as lowest
            from raw.series group by all
        ) using (scenario, rating_series)
        where frm_mw >= lowest_rating_mw""",
    ),
)

_NEEDED_MW = (
    "greatest(0, f0_all_mw + frm_mw - (1 - min_maczt_share) * fmax_mw, "
    "f0_ccr_mw + frm_mw - (1 - min_ram_share) * fmax_mw)"
)

PUBLICATION_RULES = (
    Rule(
        "trade_gets_its_minimum_margin",
        "AMR is just what gives trade its minimum MACZT and the floor on RAM (BZR Art. 6(14)).",
        f"select {_CNEC}, amr_mw, {_NEEDED_MW} as needed_mw from raw.cnec_results "
        f"where {differs('amr_mw', 'needed_mw')} "
        "or min_maczt_share + min_ram_share is null",
    ),
    Rule(
        "cnec_flows_follow_from_ptdfs",
        "The market's flow on a CNEC is the sum of its published PTDFs times the hubs' positions.",
        f"""select {_CNEC}, market_flow_mw,
            list_dot_product(ptdfs, hub_positions_mw) as from_ptdfs_mw
        from raw.cnec_results left join raw.region_positions using ({CASE_MTU}, region)
        where {differs("market_flow_mw", "from_ptdfs_mw")}""",
        is_by_week=True,
    ),
    Rule(
        "only_full_limits_have_a_price",
        "A CNEC or an allocation constraint has a shadow price only where the market fills it.",
        any_of(
            f"select {_CNEC}, shadow_price_eur_per_mw from raw.cnec_results "
            "where shadow_price_eur_per_mw <> 0 "
            f"and {differs('market_flow_mw', 'ram_mw')}",
            "from raw.constraint_results where shadow_price_eur_per_mw <> 0 "
            f"and {differs('trade_mw', 'max_trade_mw')}",
        ),
    ),
    Rule(
        "the_market_keeps_allocation_constraints",
        "No zone or country imports or exports more than its allocation constraint allows.",
        f"""with members as (
            select distinct scenario, configuration, zone, unnest([zone, country]) as applies_to,
                unnest(['zone', 'country']) as applies_to_kind
            from raw.node_zones join raw.nodes using (node)
        )
        select {CASE_MTU}, applies_to, applies_to_kind, trade, max_trade_mw, trade_mw,
            sum(if(trade = 'export', net_position_mw, -net_position_mw)) as traded_mw
        from raw.constraint_results
        left join members using (scenario, configuration, applies_to, applies_to_kind)
        left join raw.zone_results using ({CASE_MTU}, zone)
        group by all
        having {exceeds("traded_mw", "max_trade_mw")}
            or {differs("traded_mw", "trade_mw")}""",
    ),
)
