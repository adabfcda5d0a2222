select distinct scenario, climate_year, week, representative_week, represented_week_count
from {{ ref('int_sample_weights') }}
