-- One row per scenario, configuration and zone that has a CNEC.
{{ config(materialized='table') }}

with elements as (
    select
        scenario,
        configuration,
        cne as element,
        kind,
        count(*) as cnecs,
        sum(frm_mw) as frm_mw,
        sum(frm_mw / nullif(fmax_mw, 0)) as frm_share,
        count(nullif(fmax_mw, 0)) as rated_cnecs
    from {{ source('raw', 'cnec_results') }}
    group by all
),

ends as (
    select scenario, configuration, element, kind, unnest(list_distinct([from_zone, to_zone])) as zone
    from {{ ref('stg_element_zones') }}
)

select
    scenario,
    configuration,
    zone,
    sum(frm_mw) / sum(cnecs) as mean_frm_mw,
    sum(frm_share) / sum(rated_cnecs) as mean_frm_share
from elements
inner join ends using (scenario, configuration, element, kind)
group by all
