"""What TSOs agree beside the plain exchange of balancing capacity: `reserves` in platform.yaml."""

from typing import Literal, Self, get_args

from pydantic import model_validator

from solvers.settings import NonNegative, Section

Product = Literal["aFRR", "mFRR", "RR"]
"""From the fastest to the slowest."""


class Agreement(Section):
    max_mw: NonNegative
    direction: Literal["up", "down"] | None = None
    """By default, each direction on its own."""

    @property
    def directions(self) -> tuple[str, ...]:
        return (self.direction,) if self.direction else ("up", "down")


class Sharing(Agreement):
    """The receiver may count reserve that its neighbour counts too (HCZCAM, figure 4)."""

    provider: str
    receiver: str
    product: Product


class PairLimit(Agreement):
    """The most that a zone provides to its neighbour, with what is shared or in transit."""

    provider: str
    receiver: str
    product: Product | None = None
    """By default, the sum over all products."""


class Substitution(Agreement):
    """A zone may meet demand for a product with a faster one."""

    zone: str
    product: Product
    replaces: Product

    @model_validator(mode="after")
    def _is_faster(self) -> Self:
        order = get_args(Product)
        if order.index(self.product) >= order.index(self.replaces):
            raise ValueError(
                f"{self.product} cannot replace {self.replaces}: a product replaces only a slower "
                f"one, in the order {', '.join(order)}"
            )
        return self


class ReserveSettings(Section):
    sharing: tuple[Sharing, ...] = ()
    substitution: tuple[Substitution, ...] = ()
    pair_limits: tuple[PairLimit, ...] = ()

    @model_validator(mode="after")
    def _each_is_agreed_once(self) -> Self:
        if repeated := self.repeated():
            raise ValueError(f"the {repeated[0]} is given twice; keep one")
        return self

    def repeated(self) -> list[str]:
        subjects = [
            f"sharing of {each.product} {way} from {each.provider} with {each.receiver}"
            for each in self.sharing
            for way in each.directions
        ] + [
            f"substitution of {each.product} for {each.replaces} {way} in {each.zone}"
            for each in self.substitution
            for way in each.directions
        ]
        return [subject for subject in subjects if subjects.count(subject) > 1]
