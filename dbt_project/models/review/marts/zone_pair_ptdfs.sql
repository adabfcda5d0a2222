-- One row per case, flow-based region and pair of its zones: their mean absolute zone-to-zone PTDF
-- over all CNECs and MTUs (BZR Art. 15(8)(c)). A region's zones are those at the ends of its CNEs.
{{ config(materialized='by_case') }}

-- The opposite direction only changes the sign.
with cnecs as not materialized (
    select {{ case_key() }}, region, cne as element, kind, ptdfs
    from {{ batch_of(source('raw', 'cnec_results')) }}
    where direction = 'direct'
),

-- Zones come first among the hubs, so they have the same place in every week.
places as (
    select distinct {{ case_key() }}, hub as zone, position
    from {{ batch_of(source('raw', 'hubs')) }}
    where hub_kind = 'zone'
),

ends as (
    select {{ case_key() }}, region, unnest([from_zone, to_zone]) as zone
    from (select distinct {{ case_key() }}, region, element, kind from cnecs)
    inner join {{ ref('stg_element_zones') }} using (scenario, configuration, element, kind)
),

members as (
    select distinct * from ends inner join places using ({{ case_key() }}, zone)
),

pairs as (
    select *
    from members
    inner join (select * rename (zone as other_zone, position as other_position) from members)
        using ({{ case_key() }}, region)
    where position < other_position
)

select
    {{ case_key() }},
    region,
    zone,
    other_zone,
    avg(abs(ptdfs[position]::double - ptdfs[other_position])) as mean_absolute_ptdf
from cnecs
inner join pairs using ({{ case_key() }}, region)
group by all
