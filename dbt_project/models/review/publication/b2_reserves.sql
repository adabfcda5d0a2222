select * exclude (stage) from {{ ref('reserves') }} where stage = 'market'
