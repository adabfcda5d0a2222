-- One row per case, MTU, zone and neighbour: what the zone can import from it, and whether they
-- have one price (BZR Art. 15(7)(a)). A flow-based border has no capacity of its own: it takes
-- `capacity.ntc_share` of its thermal ratings, or the market's import where that is more.
{{ config(materialized='by_week') }}

with ties as (
    select scenario, configuration, element, kind, rating_mw, rating_series as series,
        least(from_zone, to_zone) as from_zone, greatest(from_zone, to_zone) as to_zone
    from {{ ref('stg_element_zones') }}
    inner join {{ source('raw', 'branches') }} using (scenario, element, kind)
    where from_zone <> to_zone
),

-- A configuration's own change overrides the one for all.
open_ties as (
    select ties.scenario, ties.configuration, element, kind
    from ties
    inner join {{ source('raw', 'topology_changes') }} as changes using (scenario, element, kind)
    where coalesce(changes.configuration = ties.configuration, true)
    group by all
    having not arg_max(is_closed, changes.configuration is not null)
),

shares as (
    select scenario, setting_value::double as ntc_share
    from {{ source('raw', 'settings') }}
    where setting = 'capacity.ntc_share'
),

thermal as (
    select
        {{ case_mtu_key() }},
        from_zone,
        to_zone,
        sum(ntc_share * rating_mw * if(ties.series is null, 1, factor)) as thermal_mw
    from ties
    anti join open_ties using (scenario, configuration, element, kind)
    inner join shares using (scenario)
    inner join {{ batch_of(source('raw', 'mtus')) }} using (scenario)
    left join {{ batch_of(source('raw', 'series')) }} using (scenario, climate_year, mtu_start_utc, series)
    group by all
),

borders as (
    select
        {{ case_mtu_key() }},
        from_zone,
        to_zone,
        sum(coalesce(forward_ntc_mw, greatest(thermal_mw, exchange_mw, 0))) as forward_mw,
        sum(coalesce(backward_ntc_mw, greatest(thermal_mw, -exchange_mw, 0))) as backward_mw,
        bool_and({{ is_same_price('price_spread_eur_per_mwh') }}) as is_coupled
    from {{ batch_of(ref('border_exchanges')) }}
    left join thermal using ({{ case_mtu_key() }}, from_zone, to_zone)
    group by all
)

select {{ case_mtu_key() }}, to_zone as zone, from_zone as neighbour, forward_mw as import_mw, is_coupled
from borders
union all
select {{ case_mtu_key() }}, from_zone, to_zone, backward_mw, is_coupled
from borders
