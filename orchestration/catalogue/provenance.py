"""What both jobs record about their inputs: files, settings and assumptions."""

from orchestration.catalogue.schema import FLAG, TEXT, TIMESTAMP, Field, table

FIELDS = (
    Field("mtu_start_utc", TIMESTAMP, "Start of the market time unit (MTU)."),
    Field("zone", TEXT, "Bidding zone."),
    Field("from_zone", TEXT, "The zone that a border or its capacity points from."),
    Field("to_zone", TEXT, "The zone that a border or its capacity points to."),
    Field("scenario", TEXT, "`main` for the main study, or the name of a sensitivity."),
    Field("file", TEXT, "An input file, as the settings name it."),
    Field("sheet", TEXT, "The sheet of a workbook, or the member of an archive."),
    Field("role", TEXT, "What the file was read as."),
    Field("sha256", TEXT, "SHA-256 of the file's bytes."),
    Field("setting", TEXT, "A setting's dotted path, such as `capacity.frm_share`."),
    Field("setting_value", TEXT, "The value in force. Lists and mappings are JSON."),
    Field("is_default", FLAG, "Whether the user left the setting at its default."),
    Field(
        "topic",
        TEXT,
        "The kind of note.",
        ("assumed", "ignored", "left_out", "fall_back"),
    ),
    Field("subject", TEXT, "What the note is about, in a few words."),
    Field("message", TEXT, "The note, as a sentence for the reader of the report."),
)

TABLES = (
    table("input_files", "Each file that was read.", key="role file sheet?", values="sha256"),
    table(
        "settings",
        "Every setting in force, defaults included.",
        key="scenario setting",
        values="setting_value? is_default",
    ),
    table(
        "input_notes",
        "Whatever was assumed, ignored or left out while reading the inputs.",
        key="scenario topic subject message",
    ),
)
