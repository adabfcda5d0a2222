from reports.formatting import MINUS, MISSING, MoneyScale, indicator_scale, number, percent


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


def test_an_indicators_values_share_one_unit_and_rounding():
    money = indicator_scale("EUR/year", [767_540_000, -20_100, None])
    assert money.unit == "EUR million a year"
    assert [money(767_540_000), money(-20_100), money(None)] == ["767.5", "0.0", "\N{EN DASH}"]
    assert indicator_scale("EUR/MWh", [12.3456])(12.3456) == "12.35"
    assert indicator_scale("per year", [12.0, 0.0])(12.0) == "12"
    assert indicator_scale(None, [0.12345, 0.5])(0.5) == "0.500"
