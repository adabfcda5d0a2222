-- One row per scenario, configuration, country (null for the region), criterion and indicator, for
-- BZR Art. 15(1) to (5), (13), (14) and (19) to (21). This model only names the figures: each
-- indicator is the column of that name in one of the three models below.
{% set indicators = [
    ('1', 'violations', 'Violations in N and N-1 before remedial actions', 'per year', 'lower'),
    ('1', 'congestion_index', 'Physical congestion index', 'MWh/year', 'lower'),
    ('1', 'n_violations', 'Violations in N', 'per year', none),
    ('1', 'n_1_violations', 'Violations in N-1', 'per year', none),
    ('2', 'loss_of_load', 'Simulated time with load shed after redispatch', 'h/year', none),
    ('2', 'energy_not_served', 'Simulated energy not served after redispatch', 'MWh/year', none),
    ('2', 'energy_not_served_cost', 'Energy not served, valued at VOLL', 'EUR/year', none),
    ('3', 'mean_frm', 'Mean FRM of critical network elements', '% of Fmax', none),
    ('4', 'welfare_change', 'Change in socio-economic welfare', 'EUR/year', 'higher'),
    ('4', 'consumer_surplus_change', 'Change in consumer surplus', 'EUR/year', none),
    ('4', 'producer_surplus_change', 'Change in producer surplus', 'EUR/year', none),
    ('4', 'congestion_revenue_change', 'Change in congestion revenue', 'EUR/year', none),
    ('4', 'rao_cost_change', 'Change in the cost of remedial actions', 'EUR/year', none),
    ('4', 'availability_cost_change', 'Change in the cost of keeping units available', 'EUR/year', none),
    ('5', 'rao_cost', 'Cost of remedial actions, which includes firmness', 'EUR/year', none),
    ('13', 'market_welfare_change', 'Change in market welfare', 'EUR/year', none),
    ('13', 'rao_cost', 'Cost of remedial actions', 'EUR/year', none),
    ('13', 'availability_cost', 'Cost of keeping units available', 'EUR/year', none),
    ('13', 'upward_redispatch', 'Upward redispatch', 'MWh/year', none),
    ('13', 'downward_redispatch', 'Downward redispatch', 'MWh/year', none),
    ('13', 'redispatch_share', 'Upward redispatch over the load served in the market', '%', none),
    ('14', 'loop_flow_share', 'Mean loop flow on congested elements', '% of Fmax', 'lower'),
    ('14', 'loop_flow_occurrences', 'Element-hours with a loop flow above the threshold', 'per year', 'lower'),
    ('19', 'undetected_congestion_share', 'Time with a congestion that the market missed', '%', 'lower'),
    ('19', 'cross_zonal_congestion_share', 'Share of market congestions on zone borders', '%', 'higher'),
    ('19', 'physical_congestion_share', 'Time with a physical congestion', '%', none),
    ('19', 'undetected_congestions', 'Element-hours of congestion that the market missed', 'per year', none),
    ('19', 'market_congestions', 'Market congestions', 'per year', none),
    ('20', 'co2_emissions', 'CO2 emissions after redispatch', 't/year', 'lower'),
    ('20', 'market_co2_emissions', 'CO2 emissions in the market', 't/year', none),
    ('21', 'renewable_infeed', 'Renewable infeed after redispatch', 'MWh/year', 'higher'),
    ('21', 'market_renewable_infeed', 'Renewable infeed in the market', 'MWh/year', none),
] %}

with figures as (
    select *
    from {{ ref('int_welfare_figures') }}
    left join {{ ref('int_energy_figures') }} using (scenario, configuration, area)
    left join {{ ref('int_network_figures') }} using (scenario, configuration, area)
)

{{ named_indicators('figures', indicators) }}
