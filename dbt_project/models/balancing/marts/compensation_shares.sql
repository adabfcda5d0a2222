-- One row per month and direction of a border: its part of the compensation, by the income that
-- it lost (HCZCAM Art. 24(3)). The parts are unknown while any border's loss is.
with borders as (
    select
        delivery_month, from_zone, to_zone,
        {{ sum_if_known('lost_border_income_eur') }} as lost_border_income_eur
    from {{ ref('forgone_incomes') }}
    group by all
),

months as (
    select delivery_month, {{ sum_if_known('lost_border_income_eur') }} as lost_eur
    from borders
    group by all
)

select
    borders.*,
    if(compensation_eur = 0, 0, compensation_eur * lost_border_income_eur / nullif(lost_eur, 0))
        as border_compensation_eur
from borders
join months using (delivery_month)
join {{ ref('compensations') }} using (delivery_month)
where from_zone is not null
