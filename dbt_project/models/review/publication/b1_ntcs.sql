with borders as (
    select * from {{ ref('border_exchanges') }} where border_kind <> 'flow_based'
)

select
    {{ case_mtu_key() }},
    from_zone,
    to_zone,
    border_kind,
    forward_ntc_mw as ntc_mw,
    forward_ntc_method as ntc_method
from borders
union all
select {{ case_mtu_key() }}, to_zone, from_zone, border_kind, backward_ntc_mw, backward_ntc_method
from borders
