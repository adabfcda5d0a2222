-- One row per MTU and NTC border or CNEC that balancing uses, under the rule sets of HCZCAM
-- Art. 24: the congestion income that it would have earned day-ahead (24(2)), and the part of that
-- loss that falls on a border (24(3)). A CNEC has a border if it is listed as an interconnector.
{{ config(materialized='table') }}

with lines as (
    select cnec, border[1] as from_zone, border[2] as to_zone
    from (
        select unnest(from_json(
            {{ platform_setting('compensation.interconnectors') }},
            '[{"cnec": "varchar", "border": ["varchar"]}]'
        ), recursive := true)
    )
),

over_ntcs as (
    select
        {{ border_mtu_key() }}, false as is_estimate,
        {{ worth_eur('taken_mw', 'actual_value_eur_per_mwh') }} as forgone_income_eur,
        forgone_income_eur as lost_border_income_eur
    from {{ ref('day_ahead_capacities') }}
    where taken_mw > 0 and not is_flow_based
),

over_cnecs as (
    select
        cnecs.delivery_day, cnecs.mtu_start_utc, from_zone, to_zone, cnec,
        coalesce(order_books = 'forecast', false) as is_estimate,
        forgone_income_eur,
        case
            -- With no interconnector listed, the borders' losses are unknown.
            when not exists (from lines) then null
            -- Only the way that energy flows can lose income.
            when from_zone is null or energy_flow_mw <= 0 then 0
            when energy_flow_mw > 0 then {{ worth_eur(
                'allocated_mw', 'abs(importer.price_eur_per_mwh - exporter.price_eur_per_mwh)'
            ) }}
        end as lost_border_income_eur
    from {{ ref('cnec_capacities') }} as cnecs
    left join lines using (cnec)
    left join {{ ref('day_ahead_zone_prices') }} as exporter
        on exporter.mtu_start_utc = cnecs.mtu_start_utc and exporter.zone = from_zone
    left join {{ ref('day_ahead_zone_prices') }} as importer
        on importer.mtu_start_utc = cnecs.mtu_start_utc and importer.zone = to_zone
    where allocated_mw > 0
)

select date_trunc('month', delivery_day)::date as delivery_month, *
from (from over_ntcs union all by name from over_cnecs)
semi join (
    select delivery_day from {{ ref('allocation_versions') }}
    where is_in_force and rules in ('harmonised', 'co_optimised')
) using (delivery_day)
