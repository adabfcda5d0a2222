-- One row per curtailed MTU, direction of a border, product and direction (Art. 9(3) to (6)).
select curtailed.*, firm.allocated_mw
from {{ in_force('curtailment_results') }} as curtailed
left join {{ ref('allocations') }} as firm using ({{ border_mtu_key() }}, product, direction)
