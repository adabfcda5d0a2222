-- One row: whether to maintain or amend the bidding zones (BZR Art. 13(1)(d)(iii)).
{{ config(materialized='table') }}

with chosen as (
    select * exclude (justification) from {{ ref('ranking') }} where is_recommended
),

by_default as (
    select if(is_status_quo, 'the status quo', {{ quoted('configuration') }}) as default_name
    from {{ ref('ranking') }}
    where is_default_choice
)

select
    configuration,
    is_status_quo,
    benefit_eur_per_year,
    transition_cost_eur,
    minimum_lifetime_years,
    exists (select 1 from {{ ref('findings') }} where makes_provisional) as is_provisional,
    not is_default_choice as is_overridden,
    justification,
    if(
        is_status_quo,
        'Keep the present bidding zones. ',
        'Amend the bidding zones to ' || {{ quoted('configuration') }} || '. '
    ) || case
        when is_overridden
            then 'By benefit and acceptability ' || default_name
                || ' would come first. The TSOs choose otherwise: ' || justification
        when not is_status_quo
            then 'It has the highest monetised benefit'
                || if(rank > 1, ' of the acceptable configurations: ', ': ')
                || {{ euros_in_words('benefit_eur_per_year') }} || ' a year over the status quo.'
        when (select count(*) from {{ ref('ranking') }}) = 1
            then 'The study has no alternative to compare them with.'
        when rank > 1 then 'No acceptable alternative has a positive monetised benefit.'
        else 'No alternative has a positive monetised benefit.'
    end as statement
from chosen
cross join by_default
left join (
    select * from {{ source('raw', 'decisions') }} where decision = 'recommend'
) using (configuration)
