{# Over one climate year's sampled years, of which those without a row are 0: the weighted part of
   the yearly mean, and the variance of that estimate. #}
{% macro sampled_mean(value) -%}
    coalesce(sum({{ value }}), 0) * any_value(annual_factor / sampled_year_count)
{%- endmacro %}

{% macro sampled_variance(value) -%}
    greatest(
        coalesce(sum(pow({{ value }}, 2)) - pow(sum({{ value }}), 2) / any_value(sampled_year_count), 0), 0
    ) * any_value(pow(annual_factor, 2) / sampled_year_count / (sampled_year_count - 1))
{%- endmacro %}

{# Half the 95% confidence interval of a sum over climate years, whose draws are independent. #}
{% macro confidence_margin(variance) -%} 1.96 * sqrt(sum({{ variance }})) {%- endmacro %}
