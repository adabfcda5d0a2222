"""Each item of Annex Ia and Annex II is published, or is absent for a reason (BZR Art. 16(2))."""

from string import ascii_lowercase

from orchestration.quality.rules import Rule

# Counted from the annexes, and not from the index, so that an item left out of that is found.
_LETTERED = {
    **{"A.1": 5, "A.2": 9, "A.3": 9, "A.5": 5, "A.6": 2},
    **{"B.1": 4, "B.2": 16, "B.3": 5, "B.4": 7, "B.5": 6, "B.7": 2, "II.1": 8},
}
_ITEMS = [
    *(f"{part}.{letter}" for part, size in _LETTERED.items() for letter in ascii_lowercase[:size]),
    *("A.4.a.i", "A.4.a.ii", "A.4.a.iii", "B.6"),
]

RULES = (
    Rule(
        "no_annex_item_is_missing",
        "Each item of Annex Ia and Annex II is published, or the index says why it is not.",
        f"""
        select annex_item, item_name, item_status, publication_table
        from (select unnest({_ITEMS}) as annex_item)
        left join publication.annex_index using (annex_item)
        left join (
            select table_name as publication_table, true as table_exists
            from information_schema.tables where table_schema = 'publication'
        ) using (publication_table)
        where case item_status
            when 'published' then table_exists
            when 'in_part' then table_exists and trim(absence_reason) <> ''
            when 'absent' then trim(absence_reason) <> ''
        end is not true
        """,
    ),
)
