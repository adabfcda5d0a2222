-- One row: whether to maintain or amend the bidding zones (BZR Art. 13(1)(d)(iii)).
{{ config(materialized='table') }}

select
    configuration,
    is_status_quo,
    benefit_eur_per_year,
    exists (select 1 from {{ ref('findings') }} where makes_provisional) as is_provisional,
    case
        when not is_status_quo
            then 'Amend the bidding zones to ' || {{ quoted('configuration') }}
                || '. It has the highest monetised benefit: '
                || {{ euros_in_words('benefit_eur_per_year') }} || ' a year over the status quo.'
        when (select count(*) from {{ ref('ranking') }}) = 1
            then 'Keep the present bidding zones. The study has no alternative to compare them with.'
        else 'Keep the present bidding zones. No alternative has a positive monetised benefit.'
    end as statement
from {{ ref('ranking') }}
where is_recommended
