"""What an inventory keeps of an imputation: how to fill a row's gaps, and what was answered."""

from dataclasses import dataclass

from framestat._numerics.filling import Filling
from framestat._support.arrays import Matrix, Vector


@dataclass(frozen=True, eq=False)
class Answered:
    """The answers as they were given. Imputed values strengthen the axes, so tests use these."""

    means: Vector
    """Per item, among those who answered its variable."""
    covariances: Matrix
    """items × items, with every gap at its mean."""
    together: Matrix
    """variables × variables: the share of the rows that answered both."""

    @property
    def shares(self) -> Vector:
        return self.together.diagonal()


@dataclass(frozen=True, eq=False)
class Imputation:
    filling: Filling
    origins: Vector
    """Per item, what the filling's values are counted from: 0, but for a numeric variable."""
    answered: Answered
