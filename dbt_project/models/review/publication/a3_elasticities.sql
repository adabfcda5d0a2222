with settings as (
    select
        scenario,
        max(if(setting = 'market.reference_price_eur_per_mwh', setting_value, null))::double
            as reference_price_eur_per_mwh,
        max(if(setting = 'market.elasticity', setting_value, null)) as general,
        max(if(setting = 'market.elasticity_by_country', setting_value, null)) as by_country
    from {{ source('raw', 'settings') }}
    group by scenario
)

select distinct
    scenario,
    configuration,
    zone,
    country,
    reference_price_eur_per_mwh,
    if(
        reference_price_eur_per_mwh is null, 0, coalesce(by_country ->> country, general)::double
    ) as demand_elasticity
from {{ ref('stg_node_areas') }}
inner join settings using (scenario)
