select * exclude (stage) from {{ ref('demand_response') }} where stage = 'market'
