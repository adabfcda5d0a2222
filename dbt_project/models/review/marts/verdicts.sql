-- One row per alternative and criterion: its verdict in the main study (BZR Art. 13(1)(b), 15).
-- The rounds settle a criterion before those that follow from it. The TSOs' own verdict replaces
-- the rule's, also for what follows from it, and its justification keeps the rule's.
{{ config(materialized='table') }}

{% set rounds = [
    {'7b': ['7a'], '8a': ['6', '7a'], '9': ['10'], '15b': ['10']},
    {'8b': ['9', '10'], '12': ['9', '10'], '22': ['9', '10']},
] %}

with links (round, criterion, basis) as (
    values
    {%- for round in rounds %}{% set number = loop.index %}
    {%- for criterion, bases in round.items() %}{% for basis in bases %}
    ({{ number }}, '{{ criterion }}', '{{ basis }}'),
    {%- endfor %}{% endfor %}{% endfor %}
),

direct as materialized (
    select configuration, criterion, verdict, justification from {{ ref('int_direct_verdicts') }}
),

ruled_0 as (
    select * from direct anti join links using (criterion)
),

{% for number in range(rounds | length + 1) %}
{% if number %}
evidence_{{ number }} as (
    select configuration, criterion, 0 as position, verdict, justification
    from direct
    where criterion in (select criterion from links where round = {{ number }})
    union all
    select
        configuration,
        links.criterion,
        position,
        -- Concentration in wholesale markets is less of it in redispatch (Art. 15(7)(b)).
        case
            when links.criterion = '7b' and verdict = 'better' then 'worse'
            when links.criterion = '7b' and verdict = 'worse' then 'better'
            else verdict
        end,
        'Criterion ' || basis || ' (' || lower(criterion_name) || ') is '
        || {{ verdict_in_words('verdict') }} || case
            when verdict = 'not_assessed' then '.' || coalesce(
                ' ' || nullif(regexp_extract(justification, '(Supply .*), or give', 1), '') || '.', ''
            )
            when links.criterion = '7b'
                then ', and Article 15(7)(b) reverses that for redispatch. For wholesale markets: '
                    || justification
            else '.'
        end
    from links
    inner join settled_{{ number - 1 }} as settled on settled.criterion = basis
    inner join {{ ref('criteria') }} as criteria on criteria.criterion = basis
    where round = {{ number }}
),

ruled_{{ number }} as (
    select * from ruled_{{ number - 1 }}
    union all
    select
        configuration,
        criterion,
        {{ joint_verdict('verdict') }},
        string_agg(justification, ' ' order by position)
    from evidence_{{ number }}
    group by configuration, criterion
),
{% endif %}

settled_{{ number }} as (
    select
        configuration,
        criterion,
        coalesce(own.verdict, ruled.verdict) as verdict,
        case
            when own.verdict is null then ruled.justification
            when ruled.verdict = 'not_assessed' then 'The TSOs'' own verdict: ' || own.justification
            else 'By the rule alone it is ' || {{ verdict_in_words('ruled.verdict') }} || '. '
                || ruled.justification || ' The TSOs'' own verdict: ' || own.justification
        end as justification,
        own.verdict is not null as is_own_verdict
    from ruled_{{ number }} as ruled
    left join {{ source('raw', 'own_verdicts') }} as own using (configuration, criterion)
),
{% endfor %}

-- Art. 15(14)(b)(ii) has price signals mentioned beside loop flows.
price_signals as (
    select
        configuration,
        '14' as criterion,
        ' Also considered: the accuracy of price signals (criterion 10) is '
        || {{ verdict_in_words('verdict') }} || '.' as consideration
    from settled_0
    where criterion = '10'
)

select
    configuration,
    criterion,
    verdict,
    justification || coalesce(consideration, '') as justification,
    is_own_verdict
from settled_{{ rounds | length }}
left join price_signals using (configuration, criterion)
inner join {{ ref('criteria') }} using (criterion)
order by configuration, position
