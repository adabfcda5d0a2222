from reports.formatting import MINUS, MISSING, MoneyScale, number, percent


def test_a_missing_figure_is_not_shown_as_zero():
    assert number(None) == percent(None) == MoneyScale.fitting(5e6)(None) == MISSING


def test_rounding_noise_has_no_sign():
    assert [number(value, signed=True) for value in (-1e-9, -1200, 3)] == [
        "0",
        f"{MINUS}1,200",
        "+3",
    ]


def test_one_hour_in_a_year_is_not_rounded_away():
    assert [percent(share) for share in (0, 1 / 8760, 0.5, 0.999, 1)] == [
        "0%",
        "<1%",
        "50%",
        ">99%",
        "100%",
    ]


def test_amounts_share_the_unit_of_the_largest():
    money = MoneyScale.fitting(400_000, -31_536_000, None)
    assert (money.unit, money(400_000)) == ("EUR million", "0.4")
