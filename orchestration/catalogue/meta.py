"""What a warehouse says about itself, in schema `meta`."""

from orchestration.catalogue.schema import COUNT, FLAG, INTEGER, TEXT, Field

FIELDS = (
    Field("format_version", INTEGER, "The version of the output's format. A newer one is refused."),
    Field("crosszone_version", TEXT, "The version of crosszone that built the warehouse."),
    Field("data_digest", TEXT, "A hash of the inputs and results that the warehouse holds."),
    Field("models_digest", TEXT, "A hash of the dbt project that built the tables."),
    Field("gate", TEXT, "The quality gate that ran the rule."),
    Field("rule", TEXT, "A rule of a quality gate."),
    Field("description", TEXT, "What the rule requires."),
    Field("passed", FLAG, "Whether the rule was run, and no row breaks it."),
    Field("failing_rows", COUNT, "The rows that break the rule. Null if it could not be run."),
)

MEANINGS = {
    "format": "One row: what the warehouse was built from, and by which version.",
    "gate_results": "One row per gate and rule.",
}
