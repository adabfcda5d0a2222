"""What must hold of the assessment's inputs, and of its verdicts (BZR Art. 13, 15)."""

from orchestration.catalogue.review_assessment import CRITERIA, INPUTS
from orchestration.quality.catalogue_rules import reference
from orchestration.quality.comparisons import differs
from orchestration.quality.rules import Rule

INPUT_RULES = (
    *(reference(table, "configuration", "configurations", "configuration") for table in INPUTS),
    Rule(
        "decisions_are_justified",
        "Each decision and each verdict of the TSOs has a justification. Add it in study.yaml.",
        "select configuration, decision from raw.decisions where trim(justification) = '' "
        "union all select configuration, criterion from raw.own_verdicts "
        "where trim(justification) = ''",
    ),
)

PUBLICATION_RULES = (
    Rule(
        "every_criterion_has_a_verdict",
        "Each alternative has one justified verdict on each criterion and sub-criterion.",
        f"""
        select configuration, criterion, found
        from (
            select configuration, unnest({list(CRITERIA)}) as criterion, true as is_wanted
            from raw.configurations where not is_status_quo
        )
        full join (
            select configuration, criterion, count(*) as found,
                count(verdict) filter (trim(justification) <> '') as justified
            from marts.verdicts group by all
        ) using (configuration, criterion)
        where (is_wanted and found = 1 and justified = 1) is not true""",
    ),
    Rule(
        "the_chosen_configuration_is_acceptable",
        "The configuration in `assessment.recommend` is not rejected. Recommend another, or "
        "justify it under `assessment.assess_further`.",
        "select configuration, acceptability, benefit_eur_per_year from marts.ranking "
        "semi join (from raw.decisions where decision = 'recommend') using (configuration) "
        "where is_recommended is not true",
    ),
    Rule(
        "lifetimes_repay_transition_costs",
        "The benefit, discounted over the minimum lifetime, equals the transition cost.",
        f"""
        select configuration, transition_cost_eur, benefit_eur_per_year * if(
            discount_rate_share = 0,
            minimum_lifetime_years,
            (1 - pow(1 + discount_rate_share, -minimum_lifetime_years)) / discount_rate_share
        ) as repaid_eur
        from marts.ranking
        where is_paid_back
            and {differs("repaid_eur", "transition_cost_eur", "1 + 1e-6 * transition_cost_eur")}""",
    ),
    Rule(
        "climate_years_add_up",
        "The weighted benefits of the main study's climate years add up to its benefit.",
        f"""
            select configuration, benefit_eur_per_year, years_eur
            from marts.benefits
            left join (
                select configuration, sum(benefit_eur_per_year * weight_share) as years_eur
                from marts.climate_year_benefits where scenario = 'main' group by all
            ) using (configuration)
            where {differs("years_eur", "benefit_eur_per_year", "1 + negligible_eur_per_year")}""",
    ),
)
