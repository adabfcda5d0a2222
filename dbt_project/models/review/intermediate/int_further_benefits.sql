-- One row per case, country and criterion that a study chooses to monetise, 2 or 15a: the climate
-- year's weighted part of the yearly gain over the status quo. A criterion that is off has no row.
-- A row without a climate year holds for all, and is spread by their weights.
select
    null::varchar as scenario,
    null::integer as climate_year,
    null::varchar as configuration,
    null::varchar as country,
    null::varchar as criterion,
    null::double as benefit_eur_per_year
where false
