"""The `publication.confidential` setting (BZR Art. 16(3) to (5)), and the secret that it names."""

import hashlib
from collections.abc import Collection
from pathlib import Path
from typing import Literal, Self

from pydantic import model_validator

from orchestration.errors import InputError
from orchestration.ingest.wording import did_you_mean, listing
from solvers.settings import Positive, Section

_SHORTEST_SECRET = 32
_LONGEST_SECRET = 4096

Countries = Literal["all"] | tuple[str, ...]


class ConfidentialSettings(Section):
    """The jurisdictions whose data the public edition protects."""

    units: Countries = ()
    """Countries whose units are aggregated by technology and zone."""
    network: Countries = ()
    """Countries whose nodes, network elements and contingencies get anonymous names."""
    secret_file: str | None = None
    """A file whose text keys the anonymous names. It is never published."""
    coordinate_step_deg: Positive | None = None
    """Round the places of anonymous nodes to this step. By default they are withheld."""

    @property
    def is_on(self) -> bool:
        return bool(self.units or self.network)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        if self.is_on and self.secret_file is None:
            raise ValueError("Set 'secret_file' to a file of random text that you keep private")
        if not self.is_on and self.secret_file is not None:
            raise ValueError("'secret_file' has no effect without 'units' or 'network'")
        if not self.network and self.coordinate_step_deg is not None:
            raise ValueError("'coordinate_step_deg' has no effect without 'network'")
        return self


def require_countries(settings: ConfidentialSettings, known: Collection[str], study: Path) -> None:
    """Refuse a country that the grid lacks: a slip of the pen would publish what it should hide."""
    for key, countries in (("units", settings.units), ("network", settings.network)):
        for country in () if countries == "all" else countries:
            if country not in known:
                raise InputError.at(
                    study,
                    f"'publication.confidential.{key}' names '{country}', where no node lies",
                    f"{did_you_mean(country, known)}The countries are "
                    f"{listing(sorted(known), None)}.",
                )


def read_key(secret_file: Path) -> str:
    """The key of the anonymous names. White space around the secret does not count."""
    with secret_file.open("rb") as file:
        secret = file.read(_LONGEST_SECRET).strip()
    if len(secret) < _SHORTEST_SECRET:
        raise InputError.at(
            secret_file,
            f"the secret has fewer than {_SHORTEST_SECRET} characters, so it could be guessed",
            'Fill the file with the output of: python -c "import secrets; '
            'print(secrets.token_hex())"',
        )
    return hashlib.sha256(secret).hexdigest()
