{# The verdict of a group of verdicts: better if one is better and none is worse, worse the other
   way round, and else the same (BZR Art. 15). One that is not assessed leaves the group so. #}
{% macro joint_verdict(verdict) -%}
    case
        when bool_or({{ verdict }} = 'not_assessed') then 'not_assessed'
        when bool_or({{ verdict }} = 'better') and not bool_or({{ verdict }} = 'worse') then 'better'
        when bool_or({{ verdict }} = 'worse') and not bool_or({{ verdict }} = 'better') then 'worse'
        else 'same'
    end
{%- endmacro %}

{% macro verdict_in_words(verdict) -%}
    case {{ verdict }} when 'same' then 'the same' else replace({{ verdict }}, '_', ' ') end
{%- endmacro %}

{# A figure for a sentence, to at least four digits. #}
{% macro figure_in_words(value) -%}
    case
        when {{ value }} is null then 'no value'
        when abs({{ value }}) >= 1000 then format('{:,.0f}', {{ value }})
        else format('{:.4g}', round({{ value }}, 9) + 0.0)
    end
{%- endmacro %}

{# A number under `assessment` in study.yaml. #}
{% macro assessment_setting(name) -%}
    (
        select max(setting_value)::double from {{ source('raw', 'settings') }}
        where scenario = 'main' and setting = 'assessment.{{ name }}'
    )
{%- endmacro %}

{# The changes against the status quo that the benefit tables show. #}
{% macro benefit_parts() -%}
    {{ return(['consumer_surplus', 'producer_surplus', 'congestion_revenue', 'rao_cost', 'availability_cost', 'market_welfare'] + further_parts().values() | list) }}
{%- endmacro %}

{# The criteria that a study may monetise too, each with its part of the benefit. #}
{% macro further_parts() -%}
    {{ return({'2': 'supply_security', '15a': 'balancing_welfare'}) }}
{%- endmacro %}

{# What those criteria add to a row's benefit. #}
{% macro further_benefit() -%}
    ({% for part in further_parts().values() %}coalesce({{ part }}_change_eur_per_year, 0){{ ' + ' if not loop.last }}{% endfor %})
{%- endmacro %}

{# What a yearly amount does: rises by EUR 31.5 million a year. #}
{% macro change_in_words(amount) -%}
    if(
        abs({{ amount }}) < 0.5,
        'does not change',
        if({{ amount }} > 0, 'rises by ', 'falls by ') || {{ euros_in_words(amount) }} || ' a year'
    )
{%- endmacro %}
