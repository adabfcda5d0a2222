"""Verdicts on the criteria, and the inputs that only people can give (BZR Art. 12 to 15)."""

from orchestration.catalogue.schema import COUNT, FLAG, NUMBER, TEXT, Field, table

_PARAGRAPHS = range(1, 23)
_SUB_CRITERIA = {7: "ab", 8: "abc", 15: "ab"}
CRITERIA = tuple(f"{n}{letter}" for n in _PARAGRAPHS for letter in _SUB_CRITERIA.get(n, [""]))
FIXED_CRITERIA = ("3", "4", "5", "11", "13", "17", "18")
"""The methodology leaves no room for the TSOs' own verdict on these."""

FIELDS = (
    Field("criterion", TEXT, "The paragraph of BZR Art. 15, and any sub-criterion.", CRITERIA),
    Field("category", TEXT, "The criterion's group in BZR Art. 12(2)."),
    Field("criterion_name", TEXT, "The criterion in words."),
    Field("report_table", TEXT, "The table of Annex Ib that shows it.", ("I", "II", "III")),
    Field("indicator", TEXT, "A figure by which a criterion is judged, or that informs it."),
    Field("indicator_name", TEXT, "The indicator in words."),
    Field(
        "indicator_value",
        NUMBER,
        "The indicator's value, weighted over climate years. Null if it cannot be computed.",
    ),
    Field("indicator_unit", TEXT, "The unit of the indicator's values."),
    Field(
        "better_when",
        TEXT,
        "Which way the indicator is better. Null if it only informs.",
        ("lower", "higher"),
    ),
    Field("status_quo_value", NUMBER, "The indicator's value in the status quo."),
    Field(
        "verdict",
        TEXT,
        "Performance against the status quo (BZR Art. 13(1)(b)).",
        ("better", "same", "worse", "monetised", "not_assessed"),
    ),
    Field("justification", TEXT, "The reason, with its figures."),
    Field("is_own_verdict", FLAG, "Whether the TSOs gave the verdict, in place of the rule's."),
    Field(
        "decision",
        TEXT,
        "What the TSOs and the authorities have decided under BZR Art. 13(1).",
        ("assess_further", "ambiguous_assignment", "acceptable", "unacceptable", "recommend"),
    ),
    Field("respondent", TEXT, "The authority or stakeholder who gave the view."),
    Field("consultation_view", TEXT, "The view, as the study quotes it."),
    Field("part_configuration", TEXT, "A configuration whose changes the combined one takes."),
    Field("discount_rate_share", NUMBER, "The yearly rate behind the minimum lifetime."),
    Field("is_paid_back", FLAG, "Whether the benefit ever repays the transition cost, if given."),
    Field("better_count", COUNT, "Criteria on which the configuration is better."),
    Field("worse_count", COUNT, "Criteria on which the configuration is worse."),
    Field("not_assessed_count", COUNT, "Criteria that are not assessed."),
    Field("is_default_choice", FLAG, "Whether it is the acceptable one with the highest benefit."),
    Field("is_overridden", FLAG, "Whether the TSOs recommend another than the default choice."),
)

INPUTS = (
    table(
        "transition_costs",
        "The one-off cost of each change, from an outside study (BZR Art. 15(11)).",
        key="configuration",
        values="transition_cost_eur",
    ),
    table(
        "own_verdicts",
        "The TSOs' verdicts from a qualitative analysis (BZR Art. 13(1)(b)(iii)).",
        key="configuration criterion",
        values="verdict justification",
    ),
    table(
        "consultation_views",
        "Views from consultations (BZR Art. 13(1)(c), 17). A null configuration stands for all.",
        key="position",
        values="configuration? criterion? respondent consultation_view",
    ),
    table(
        "decisions",
        "Decisions on configurations, each with its reason (BZR Art. 13(1), 15(18)).",
        key="configuration decision",
        values="justification",
    ),
    table(
        "combinations",
        "The parts of each combined configuration (BZR Art. 13(1)(a)(iii)(3)).",
        key="configuration part_configuration",
    ),
)
