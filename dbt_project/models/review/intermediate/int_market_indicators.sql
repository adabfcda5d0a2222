-- One row per scenario, configuration, criterion, indicator and country (BZR Art. 15(6) to 15(10)).
with missed as (
    select distinct {{ case_mtu_key() }}
    from {{ ref('int_overloads') }}
    anti join (
        select * rename (cne as element) from {{ ref('cnec_flows') }}
        where shadow_price_eur_per_mw > 1e-6
    ) using ({{ case_mtu_key() }}, element, kind)
)

select
    scenario,
    configuration,
    '9' as criterion,
    'missed_congestion_time' as indicator,
    null::varchar as country,
    'Time with a congestion that the market missed' as indicator_name,
    100 * sum(if(mtu_start_utc is null, 0, annual_factor)) / 8760 as indicator_value,
    '%' as indicator_unit,
    'lower' as better_when
from {{ ref('int_year_weights') }}
cross join {{ source('raw', 'configurations') }}
left join missed using ({{ case_key() }})
group by all
