"""What the notification of a raised limit gives as its reason (Nordic Art. 5(1)(b))."""

from tests.auctions import allocated, bid, need


def test_a_raised_limit_names_only_the_short_zones_that_its_border_serves():
    results = allocated(
        [need("A", 0), need("B", 0), need("C", 150), need("D", 130)],
        [bid("a", "A", 600, 5), bid("c", "C", 10, 20), bid("d", "D", 10, 20)],
        {("A", "B"): 1, ("B", "C"): 1, ("A", "D"): 1},
    )
    raised = results["border_allocations"].drop_nulls("limit_reason")
    in_c = "C needs 150 MW of aFRR up and is offered 10 MW."
    assert sorted(raised.select("from_zone", "to_zone", "limit_reason").rows()) == [
        ("A", "B", in_c),
        ("A", "D", "D needs 130 MW of aFRR up and is offered 10 MW."),
        ("B", "C", in_c),
    ]
