"""The `balancing` section of `study.yaml`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.settings import NonNegative, Positive, Section


class Need(Section):
    up_mw: NonNegative
    down_mw: NonNegative


class BalancingSettings(Section):
    """BZR Art. 15(15)(a)."""

    monetise: bool = False
    needs: dict[str, dict[str, Need]] | None = None
    """By configuration and zone. By default they follow from each zone's load."""
    unit_share: Annotated[float, Field(gt=0, le=0.5)] = 0.2
    """Of a generator's range, what it offers each way. Up to a half, both ways fit together."""
    shortfall_eur_per_mw_h: Positive = 1000
    """What a MW of need that cannot be met counts for."""
    imbalance_shares: tuple[Annotated[float, Field(ge=-1, le=1)], ...] = ()
    """Equally likely imbalances of each MTU, as shares of every zone's load. Positive is short."""

    @model_validator(mode="after")
    def _is_read(self) -> Self:
        fields = type(self).model_fields
        given = [name for name, field in fields.items() if getattr(self, name) != field.default]
        if given and not self.monetise:
            raise ValueError(f"'{given[0]}' has no effect without 'monetise: true'")
        return self

    def conflict(self, *, has_reserves: bool, has_constraints: bool, is_ntc: bool) -> str | None:
        """Why balancing cannot be monetised in such a study, if it cannot."""
        if not self.monetise:
            return None
        if has_reserves:
            return (
                "With 'units.reserves' the market already pays for holding reserves, and "
                "'balancing.monetise' would count that twice. Move them to 'balancing.needs'"
            )
        if has_constraints:
            return "'balancing.monetise' cannot keep to allocation constraints. Remove one of them"
        if is_ntc:
            return (
                "'balancing.monetise' exchanges reserves within flow-based regions, and there is "
                "none. Name some in 'capacity.flow_based_regions', or leave that key out"
            )
        return None
