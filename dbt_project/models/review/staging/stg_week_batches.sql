-- One row per scenario, climate year and week: the condition that picks its rows from any table
-- of MTUs. The publication gate and the public edition work through these too.
{{ week_batches(source('raw', 'mtus')) }}
