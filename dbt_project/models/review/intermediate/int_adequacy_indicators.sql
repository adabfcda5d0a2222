-- One row per scenario with an adequacy study, configuration, country (null for the region) and
-- indicator of BZR Art. 15(2)(a). None decides a verdict, since the criterion is monetised.
{% for indicator, column, name, unit in [
    ('lole', 'lole_hours', 'Loss of load expectation (LOLE)', 'h/year'),
    ('eens', 'eens_mwh_per_year', 'Expected energy not served (EENS)', 'MWh/year'),
    ('eens_cost', 'eens_cost_eur_per_year', 'EENS, valued at VOLL', 'EUR/year'),
] %}
select
    scenario,
    configuration,
    '2' as criterion,
    '{{ indicator }}' as indicator,
    country,
    '{{ name }}' as indicator_name,
    {{ column }} as indicator_value,
    '{{ unit }}' as indicator_unit
from {{ ref('adequacy') }}
where zone is null
{{ 'union all' if not loop.last }}
{% endfor %}
