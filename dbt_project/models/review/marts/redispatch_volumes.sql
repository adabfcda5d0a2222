-- One row per case, simulated MTU and scope: how far redispatch moves units (BZR Art. 9(17)).
select
    {{ case_mtu_key() }},
    scope,
    sum(upward_mw) as upward_mw,
    sum(downward_mw) as downward_mw,
    sum(load_shedding_after_redispatch_mw) as load_shedding_after_redispatch_mw,
    sum(spill_after_redispatch_mw) as spill_after_redispatch_mw,
    represented_day_count
from {{ ref('int_scope_results') }}
group by all
