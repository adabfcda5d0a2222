select * exclude (configuration, stage) from {{ ref('demand_response') }} where stage = 'nodal'
