-- One row per case, MTU and zone (BZR Art. 7(7)(i) to (k) and 9(17)).
{{ config(materialized='by_week') }}

with volumes as (
    select
        {{ case_mtu_key() }},
        zone,
        sum(load_mw) as load_mw,
        sum(served_load_mw) as served_load_mw,
        sum(demand_response_mw) as demand_response_mw,
        sum(elastic_response_mw) as elastic_response_mw,
        sum(load_shedding_mw) as load_shedding_mw,
        sum(spill_mw) as spill_mw,
        sum(load_shedding_after_redispatch_mw) as load_shedding_after_redispatch_mw
    from {{ batch_of(ref('int_area_results')) }}
    group by all
)

select
    * exclude (is_simulated) replace (
        {{ if_simulated('net_position_after_redispatch_mw') }},
        {{ if_simulated('load_shedding_after_redispatch_mw') }}
    )
from {{ batch_of(source('raw', 'zone_results')) }}
left join volumes using ({{ case_mtu_key() }}, zone)
{{ join_is_simulated() }}
