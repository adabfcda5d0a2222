select * exclude (configuration, stage) from {{ ref('reserves') }} where stage = 'nodal'
