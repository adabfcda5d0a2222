-- One row per case, MTU and zone (BZR Art. 7(7)(i) to (k) and 9(17)).
with volumes as (
    select
        {{ case_mtu_key() }},
        zone,
        sum(load_mw) as load_mw,
        sum(load_shedding_mw) as load_shedding_mw,
        sum(spill_mw) as spill_mw,
        sum(load_shedding_after_redispatch_mw) as load_shedding_after_redispatch_mw
    from {{ ref('int_area_results') }}
    group by all
)

select *
from {{ source('raw', 'zone_results') }}
left join volumes using ({{ case_mtu_key() }}, zone)
