-- One row per month in which balancing took capacity: what its TSOs owe the region, where their
-- congestion income fell short of that of the day-ahead market (HCZCAM Art. 24(2)).
with forgone as (
    select
        delivery_month,
        {{ sum_if_known('forgone_income_eur') }} as forgone_income_eur,
        bool_or(is_estimate) as is_estimate
    from {{ ref('forgone_incomes') }}
    group by all
),

earned as (
    select
        date_trunc('month', delivery_day)::date as delivery_month,
        {{ sum_if_known('congestion_income_eur') }} as income_eur
    from {{ ref('allocations') }}
    semi join {{ ref('forgone_incomes') }} using (delivery_day)
    group by all
),

compared as (
    select *, round(adjustment_factor * forgone_income_eur - income_eur, 2) as lacking_eur
    from forgone
    left join earned using (delivery_month)
    cross join (
        select {{ platform_setting('compensation.adjustment_factor') }}::double as adjustment_factor
    )
)

select
    delivery_month, is_estimate, forgone_income_eur, adjustment_factor,
    income_eur as congestion_income_eur,
    -- Not greatest(), which would turn an unknown amount into 0.
    if(lacking_eur <= 0, 0, lacking_eur) as compensation_eur
from compared
