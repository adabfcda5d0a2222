"""The parts of `platform.yaml` that the forecast and its backtest read (Nordic Art. 6)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers.settings import NonNegative, Positive, Section

Days = Annotated[int, Field(ge=1, le=366)]
Method = Literal["market_indicator", "persistence", "statistical", "learned"]
ReferenceRule = Literal["two_days_before", "same_weekday", "same_day_type"]


class ForecastSettings(Section):
    """The defaults are the figures of Nordic Art. 6(2) and 6(3)."""

    method: Method = "market_indicator"
    training_days: Annotated[int, Field(ge=28, le=1096)] = 365
    """How far back the statistical and the learned method are fitted."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    window_days: Days = 30
    trimmed_share: Annotated[float, Field(ge=0, lt=1)] = 0.05
    min_markup_eur_per_mwh: NonNegative = 1
    max_markup_eur_per_mwh: NonNegative = 5
    markup_step_eur_per_mwh: Positive = 1
    no_spread_markup_eur_per_mwh: NonNegative = 0.1
    max_reference_age_days: Days = 30
    """The text sets no limit. A border whose prices are all older has no forecast."""

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.min_markup_eur_per_mwh > self.max_markup_eur_per_mwh:
            raise ValueError("min_markup_eur_per_mwh is above max_markup_eur_per_mwh")
        return self


class BacktestSettings(Section):
    """The variants of Nordic Art. 6(4). An empty list leaves that assessment out."""

    methods: tuple[Method, ...] = ("market_indicator", "persistence")
    """Ranked beside the method in force. The other two are fitted, which takes longer."""
    window_days: tuple[Days, ...] = (7, 14, 60, 90)
    update_interval_days: tuple[Days, ...] = (7, 30)
    reference_days: tuple[ReferenceRule, ...] = ("two_days_before", "same_weekday", "same_day_type")
    factor_fit_days: Annotated[int, Field(ge=7, le=366)] = 60
    confidence_levels: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = (0.5, 0.75, 0.9, 0.95)
