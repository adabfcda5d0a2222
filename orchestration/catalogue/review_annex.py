"""The columns that only the publication has (BZR Annex Ia and Annex II)."""

from orchestration.catalogue.schema import COUNT, FLAG, NUMBER, TEXT, Field

FIELDS = (
    Field("annex_item", TEXT, "An item of Annex Ia, such as `B.2.a`, or of Annex II: `II.1.a`."),
    Field("item_name", TEXT, "What the annex asks for."),
    Field("granularity", TEXT, "The granularity that the annex asks for. Null if it states none."),
    Field(
        "item_status",
        TEXT,
        "`published`; `in_part` or `absent`, with a reason; or `missing`, without one.",
        ("published", "in_part", "absent", "missing"),
    ),
    Field("absence_reason", TEXT, "Why the item, or a part of it, is not published."),
    Field("publication_table", TEXT, "A table of schema `publication`."),
    Field("parquet_file", TEXT, "The table's file. Its CSV file has the same stem."),
    Field("main_setting_value", TEXT, "The setting's value in the main study."),
    Field("is_monitored_voltage", FLAG, "Whether the voltage reaches `network.min_voltage_kv`."),
    Field("level_branch_count", COUNT, "Lines and transformers at this voltage."),
    Field("upward_markup_share", NUMBER, "What a MWh up costs extra, of the marginal cost's size."),
    Field(
        "downward_markup_share",
        NUMBER,
        "What a MWh down fails to save, of the marginal cost's size.",
    ),
    Field("upward_markup_eur_per_mwh", NUMBER, "What a MWh up costs extra, besides the share."),
    Field(
        "downward_markup_eur_per_mwh", NUMBER, "What a MWh down fails to save, besides the share."
    ),
    Field("reference_price_eur_per_mwh", NUMBER, "The price at which load is as forecast."),
    Field("demand_elasticity", NUMBER, "Relative change of load over that of price; 0 if none."),
    Field(
        "mean_not_redispatchable_mw",
        NUMBER,
        "The part of `mean_available_mw` that redispatch cannot move.",
    ),
    Field("mean_frm_mw", NUMBER, "Mean flow reliability margin."),
    Field("tool", TEXT, "A software package."),
    Field("tool_purpose", TEXT, "What the package does in the review."),
)
