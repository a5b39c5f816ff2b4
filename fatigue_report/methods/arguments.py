"""Checks of the arguments that several methods take."""

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.sample import Sample


def one_of(name: str, value: str, known: tuple[str, ...]) -> None:
    if value not in known:
        raise ValueError(f"{name} must be one of {', '.join(known)}, not {value!r}")


def sample_of(stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike | None) -> Sample:
    # NumPy would take any word, "runout" too, for True.
    if failed is not None and not set(np.ravel(failed).tolist()) <= {True, False}:
        raise ValueError("failed must hold True or False for each specimen")
    return Sample.of(stress, cycles, failed)
