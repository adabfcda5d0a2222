-- One row per configuration and monitored element: the mean parts of its flow in the main study,
-- after the market and in the N state (BZR Art. 10). Each part counts along that MTU's flow.
{{ config(materialized='table') }}

select
    configuration,
    element,
    kind,
    from_zone,
    to_zone,
    {%- for part in ['allocated', 'internal', 'loop', 'phase_shifter'] %}
    sum({{ part }}_flow_mw * annual_factor) / 8760 as mean_{{ part }}_flow_mw,
    {%- endfor %}
    sum(greatest(loop_flow_mw, 0) * annual_factor) / nullif(sum(fmax_mw * annual_factor), 0)
        as burdening_loop_flow_share
from {{ source('raw', 'flow_parts') }}
inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
inner join {{ ref('stg_element_zones') }} using (scenario, configuration, element, kind)
where scenario = 'main' and stage = 'market' and contingency is null
group by configuration, element, kind, from_zone, to_zone
