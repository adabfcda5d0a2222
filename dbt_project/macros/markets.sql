{# The weighted mean of the values that are known. #}
{% macro mean_of_known(value, weight) -%}
    sum(({{ value }}) * {{ weight }}) / nullif(sum({{ weight }}) filter (({{ value }}) is not null), 0)
{%- endmacro %}

{# Pearson's correlation of two prices, with weighted observations. A price whose standard
   deviation is under a cent is constant, and correlates with nothing. #}
{% macro price_correlation(x, y, weight) -%}
    case when least({{ covariance(x, x, weight) }}, {{ covariance(y, y, weight) }}) > 1e-4 then
        greatest(-1, least(1, {{ covariance(x, y, weight) }}
        / sqrt({{ covariance(x, x, weight) }} * {{ covariance(y, y, weight) }})))
    end
{%- endmacro %}

{% macro covariance(x, y, weight) -%}
    (sum({{ x }} * {{ y }} * {{ weight }}) / sum({{ weight }})
    - sum({{ x }} * {{ weight }}) * sum({{ y }} * {{ weight }}) / sum({{ weight }}) ** 2)
{%- endmacro %}

{# Prices are published to the cent. #}
{% macro is_same_price(spread) -%} abs({{ spread }}) < 0.005 {%- endmacro %}
