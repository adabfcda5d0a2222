-- One row per scenario, configuration, unit and owner. What nobody is said to own has a null
-- owner: it counts as many small firms (BZR Art. 15(7)). Empty where no ownership is given.
with owners as (
    select scenario, unit, kind, owner, owner_share from {{ source('raw', 'unit_owners') }}
),

remainders as (
    select scenario, unit, kind, null as owner, 1 - coalesce(sum(owner_share), 0) as rest_share
    from {{ ref('stg_units') }}
    semi join owners using (scenario)
    left join owners using (scenario, unit, kind)
    group by scenario, unit, kind
    having rest_share > 1e-9
)

select
    scenario, configuration, unit, kind, zone, country, owner, owner_share,
    capacity_mw * owner_share as capacity_mw
from (select * from owners union all select * from remainders)
inner join {{ ref('stg_units') }} using (scenario, unit, kind)
inner join {{ ref('stg_node_areas') }} using (scenario, node)
