"""Roots by halving, which spares a plain analysis the import of scipy.optimize: that costs more than all its work."""

from collections.abc import Callable

_HALVINGS = 64


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where `function` changes sign between `low` and `high`, to the precision of a float."""
    positive_at_low = function(low) > 0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == positive_at_low else (low, middle)
    return (low + high) / 2
