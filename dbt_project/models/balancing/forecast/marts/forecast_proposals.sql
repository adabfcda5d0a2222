-- One row per direction of a border and kind of proposal (Nordic Art. 12(5)(d)).
{{ config(materialized='table') }}
{% set min_days = 30 %}

-- A gain must be worth a change of method, in share and in money.
with better_variants as (
    select *
    from {{ ref('backtests') }}
    where
        assessment not in ('method', 'confidence')
        and compared_day_count >= {{ min_days }}
        and mae_change_share <= -0.05
        and method_mae_eur_per_mwh - mae_eur_per_mwh >= 0.1
    qualify row_number() over (
        partition by from_zone, to_zone order by mae_change_share, assessment, variant
    ) = 1
),

bounds as (
    select
        {{ platform_setting('forecast.max_markup_eur_per_mwh') }}::double as cap_eur_per_mwh,
        {{ platform_setting('forecast.markup_step_eur_per_mwh') }}::double as step_eur_per_mwh
),

held_days as (
    select
        from_zone,
        to_zone,
        cap_eur_per_mwh,
        window_error_eur_per_mwh,
        markup_level_eur_per_mwh >= cap_eur_per_mwh
        and window_error_eur_per_mwh >= cap_eur_per_mwh + step_eur_per_mwh as is_held
    from {{ ref('markups') }} cross join bounds
    where window_error_eur_per_mwh is not null
)

select
    from_zone,
    to_zone,
    assessment as proposal_kind,
    case assessment
        when 'forecast_method' then 'Forecast by the method ' || {{ quoted('variant') }}
        when 'window' then 'Set the mark-up from a window of ' || variant
        when 'update_interval' then 'Update the mark-up every ' || variant
        when 'reference_day' then 'Take the reference day ' || {{ quoted('variant') }}
        else 'Correct the forecast with ' || {{ quoted('variant') }}
    end || format(
        ': the MAE falls from {:.2f} to {:.2f} EUR/MWh over {} days.',
        method_mae_eur_per_mwh, mae_eur_per_mwh, compared_day_count
    ) as proposal
from better_variants

union all

select
    from_zone,
    to_zone,
    'markup_cap' as proposal_kind,
    format(
        'Consider a cap above {:g} EUR/MWh: it held the mark-up down on {} of {} days, when the '
        || 'trimmed positive error averaged {:.1f}.',
        cap_eur_per_mwh, count(*) filter (is_held), count(*),
        avg(window_error_eur_per_mwh) filter (is_held)
    ) as proposal
from held_days
group by from_zone, to_zone, cap_eur_per_mwh
having count(*) >= {{ min_days }} and avg(is_held::integer) >= 0.25
