"""A checker's own factor against the project's."""

from decimal import Decimal

from surveycalc.errors import InputError
from surveycalc.geodesy.numbers import decimals
from surveycalc.ground.system import Factor

_ALLOWED = Decimal("1e-8")
"""One in the eighth decimal, as a hand computation may round at other steps."""


def require_agreement(own: Decimal, factor: Factor) -> None:
    if own == factor.value:
        return
    if decimals(own) < 8:
        raise InputError(f"Give your factor to at least eight decimals; {own:f} has {decimals(own)}.")
    if abs(own - factor.value) > _ALLOWED:
        inverted = abs(own * factor.value - 1) <= _ALLOWED
        raise InputError(
            f"Your factor {own:f} differs from {factor.value:f} by {abs(own - factor.value) * 10**6:.2f} ppm. "
            + (
                f"It is the reciprocal: give it {factor.direction.label}."
                if inverted
                else "Find the cause, or return the revision."
            )
        )
