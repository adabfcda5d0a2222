-- One row per alternative and criterion that has evidence of its own: indicators, benefits or an
-- input (BZR Art. 15). `verdicts` adds what follows from other criteria, and the TSOs' own.
{{ config(materialized='view') }}

{% set to_supply = {
    '1': 'a grid with monitored elements (network.min_voltage_kv)',
    '6': 'what studies of long-term and short-term liquidity conclude (assessment.liquidity)',
    '7a': 'the owners of the units (assessment.ownership)',
    '8c': 'a flow-based region with two or more zones and a CNEC in both configurations',
    '9': 'a grid with monitored elements (network.min_voltage_kv)',
    '10': 'a horizon over which zonal and nodal prices vary',
    '14': 'a grid with monitored elements (network.min_voltage_kv)',
    '19': 'a horizon with congestion',
    '20': 'the CO2 emissions of the units (co2_t_per_mwh)',
    '21': 'units whose technology is known to be renewable',
} %}

with alternatives as (
    select * from {{ ref('benefits') }} where not is_status_quo
),

measured as (
    select
        configuration,
        criterion,
        -- An indicator without a value, such as a share of no congestion, leaves the verdict to
        -- the others. Liquidity needs both its time frames (Art. 15(6)(e)).
        {{ joint_verdict("if(criterion = '6', verdict, nullif(verdict, 'not_assessed'))") }}
            as joint_verdict,
        bool_or(verdict <> 'not_assessed') as has_values,
        string_agg(
            indicator_name || coalesce(' (' || nullif(indicator_unit, '') || ')', '') || ': '
            || {{ figure_in_words('indicator_value') }} || ' against '
            || {{ figure_in_words('status_quo_value') }} || ' in the status quo, '
            || if(verdict = 'not_assessed', 'not compared', {{ verdict_in_words('verdict') }})
            || '.',
            ' ' order by indicator
        ) filter (coalesce(indicator_value, status_quo_value) is not null) as figures
    from {{ ref('indicator_comparisons') }}
    group by configuration, criterion
),

by_indicators as (
    select
        configuration,
        criterion,
        if(has_values, joint_verdict, 'not_assessed') as verdict,
        concat_ws(' ', figures, if(
            verdict = 'not_assessed',
            'Supply ' || supply || ', or give a verdict under assessment.verdicts.',
            null
        )) as justification
    from alternatives
    cross join (
        values
        {%- for criterion, supply in to_supply.items() %}
        ('{{ criterion }}', '{{ supply }}'){{ ',' if not loop.last }}
        {%- endfor %}
    ) as wanted (criterion, supply)
    left join measured using (configuration, criterion)
),

sensitivities as (
    select
        configuration,
        count(*) as sensitivity_count,
        count(*) filter (benefit_eur_per_year > 0) as gain_count,
        count(*) filter (benefit_eur_per_year < 0) as loss_count,
        string_agg(
            'in ' || {{ quoted('scenario') }} || ' welfare ' || {{ change_in_words('benefit_eur_per_year') }},
            '; ' order by scenario
        ) as figures
    from {{ ref('scenario_benefits') }}
    where scenario <> 'main'
    group by configuration
)

select * from by_indicators

union all
select
    configuration, '2', if(supply_security_change_eur_per_year is null, 'same', 'monetised'),
    if(
        supply_security_change_eur_per_year is null,
        'Not monetised, so taken as the same (Article 15(2)(c)(ii)).',
        'The cost of the load that forced outages leave unserved '
        || {{ change_in_words('(-supply_security_change_eur_per_year)') }}
        || '. The benefit includes this (Article 15(2)(c)(i)).'
    )
from alternatives

union all
select
    configuration, '15a', if(balancing_welfare_change_eur_per_year is null, 'same', 'monetised'),
    if(
        balancing_welfare_change_eur_per_year is null,
        'Not monetised, so taken as the same (Article 15(15)(b)(i)).',
        'Welfare in balancing ' || {{ change_in_words('balancing_welfare_change_eur_per_year') }}
        || '. The benefit includes this (Article 15(15)).'
    )
from alternatives

union all
select configuration, criterion, verdict, justification
from alternatives
cross join (
    values
    ('3', 'monetised', 'Reliability margins limit trade, so economic efficiency includes them (Article 15(3)(b)).'),
    ('5', 'monetised', 'Redispatch keeps allocated capacity firm, so economic efficiency includes the cost (Article 15(5)).'),
    ('17', 'same', 'Consistency is a legal requirement in any configuration (Article 15(17)).')
) as fixed (criterion, verdict, justification)

union all
select
    configuration, '4', 'monetised',
    'Welfare after redispatch '
    || {{ change_in_words('(benefit_eur_per_year - ' ~ further_benefit() ~ ')') }}
    || '. In the market, consumer surplus '
    || {{ change_in_words('consumer_surplus_change_eur_per_year') }} || ', producer surplus '
    || {{ change_in_words('producer_surplus_change_eur_per_year') }} || ' and congestion revenue '
    || {{ change_in_words('congestion_revenue_change_eur_per_year') }} || '.'
from alternatives

union all
select
    configuration, '13', 'monetised',
    'Market welfare ' || {{ change_in_words('market_welfare_change_eur_per_year') }}
    || ' and the cost of redispatch ' || {{ change_in_words('rao_cost_change_eur_per_year') }}
    || coalesce(
        '. The cost of keeping units available '
        || {{ change_in_words('availability_cost_change_eur_per_year') }},
        ''
    )
    || '. Economic efficiency includes these changes (Article 15(13)(b)).'
from alternatives

union all
select
    configuration, '11', if(transition_cost_eur is null, 'not_assessed', 'monetised'),
    coalesce(
        'The change costs ' || {{ euros_in_words('transition_cost_eur') }}
        || ' once. That sets the minimum lifetime, and is no part of the benefit.',
        'Supply the one-off cost of the change (assessment.transition_costs_eur).'
    )
from alternatives
left join {{ source('raw', 'transition_costs') }} using (configuration)

union all
select
    configuration, '16',
    case
        when sensitivity_count is null then 'not_assessed'
        when 2 * gain_count > sensitivity_count then 'better'
        when 2 * loss_count > sensitivity_count then 'worse'
        else 'same'
    end,
    coalesce(
        'The benefit is positive in ' || gain_count || ' and negative in ' || loss_count || ' of '
        || sensitivity_count || if(sensitivity_count = 1, ' sensitivity', ' sensitivities')
        || ': ' || figures || '.',
        'Supply at least one sensitivity (sensitivities).'
    )
from alternatives
left join sensitivities using (configuration)

union all
select
    configuration, '18', if(justification is null, 'same', 'worse'),
    coalesce(
        'The TSOs find the assignment ambiguous: ' || justification,
        'Each unit and load has one node, and each node one zone (Article 15(18)).'
    )
from alternatives
left join (
    select * from {{ source('raw', 'decisions') }} where decision = 'ambiguous_assignment'
) using (configuration)
