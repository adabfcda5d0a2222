select *
from (
    values
    ('crosszone', 'Calculates capacities, clears the zonal market with unit commitment, analyses N-1 security, '
        || 'optimises remedial actions, decomposes flows and clears the nodal market, in hourly steps.'),
    ('highspy', 'HiGHS solves every linear and mixed-integer programme.'),
    ('pypsa', 'Reads PyPSA grids, and runs the AC load flow where the study asks for it.'),
    ('duckdb', 'Holds the inputs and results, and runs the SQL.'),
    ('dbt-core', 'Derives the indicators, the verdicts, the ranking and the publication tables in SQL.'),
    ('great-expectations', 'Judges the input gate and the publication gate.'),
    ('dagster', 'Runs the steps in order.')
) as tools (tool, tool_purpose)
