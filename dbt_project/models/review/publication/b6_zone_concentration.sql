select * from {{ ref('zone_concentration') }}
