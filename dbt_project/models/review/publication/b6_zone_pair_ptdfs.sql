select * from {{ ref('zone_pair_ptdfs') }}
