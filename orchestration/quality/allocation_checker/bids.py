"""Each bid is taken on its own terms."""

from orchestration.quality.allocation_checker.results import BIDS, MTU, MW
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

RULES = (
    Rule(
        "bids_keep_their_volumes",
        "A bid is left, or taken between its minimum and its volume: whole, if indivisible.",
        any_of(
            *(
                f"""select {MTU}, bid, min_volume_mw, volume_mw, {mw} from {BIDS}
                where {differs(mw, "0", MW)}
                    and ({exceeds(mw, "volume_mw", MW)} or {exceeds("min_volume_mw", mw, MW)})"""
                for mw in ("accepted_mw", "accepted_alone_mw")
            )
        ),
    ),
    Rule(
        "blocks_are_level",
        "A block is taken at the same MW in every MTU of its period.",
        f"""select delivery_day, bid, bid_start_utc,
            min(accepted_mw) as least_mw, max(accepted_mw) as most_mw
        from {BIDS} where is_block group by all having {differs("least_mw", "most_mw", MW)}""",
    ),
    Rule(
        "exclusive_bids_exclude_each_other",
        "Of an exclusive group, at most one bid is taken in an MTU, and one block in a day.",
        any_of(
            f"""select {MTU}, exclusive_group, count(*) as taken from {BIDS}
            where exclusive_group is not null and accepted_mw > {MW}
            group by all having taken > 1""",
            f"""select delivery_day, exclusive_group, count(distinct (bid, bid_start_utc)) as taken
            from {BIDS} where exclusive_group is not null and is_block and accepted_mw > {MW}
            group by all having taken > 1""",
        ),
    ),
    Rule(
        "linked_bids_go_together",
        "Linked bids are taken to the same share, and a child to no greater share than its parent.",
        any_of(
            f"""select {MTU}, linked_group from {BIDS}
            where linked_group is not null and volume_mw > 0 group by all
            having max((accepted_mw - {MW}) / volume_mw)
                > min((accepted_mw + {MW}) / volume_mw)""",
            f"""select {MTU}, bid, parent_bid, accepted_mw from {BIDS}
            left join (
                select {MTU}, bid as parent_bid, (accepted_mw + {MW}) / volume_mw as parent_share
                from {BIDS} where volume_mw > 0
            ) using ({MTU}, parent_bid)
            where parent_bid is not null
                and {exceeds("accepted_mw", "coalesce(parent_share, 0) * volume_mw", MW)}""",
        ),
    ),
)
