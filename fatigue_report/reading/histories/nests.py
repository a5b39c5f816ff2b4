"""Closes whole nests of loops at once, where the four-point test would peel them one loop a round.

A nest is a run of reversals that spirals in, and then out. Each one on the way out closes every loop on the way in
that it reaches, so a search in sorted values tells how far the nest has been emptied after it.
Valleys have their signs changed, as in `rainflow.py`.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def _reached(ends: Floats, starts: Indices, outward: Indices, counts: Indices) -> Indices:
    """For each reversal on the way out, the first of its kind in its nest that is no larger."""
    # Each nest is lifted above the one before, so that one search serves them all.
    lifts = np.arange(len(starts) + 1) * 2 * np.ptp(ends)
    keys = np.repeat(lifts, np.diff(starts, prepend=0, append=len(ends)))
    keys -= ends
    for kind in (0, 1):
        np.maximum.accumulate(keys[kind::2], out=keys[kind::2])
    found, wanted = np.empty_like(outward), np.repeat(lifts[1:], counts) - ends[outward]
    odd = (outward & 1).astype(bool)
    for kind, own in enumerate((np.flatnonzero(~odd), np.flatnonzero(odd))):
        found[own] = 2 * np.searchsorted(keys[kind::2], wanted[own]) + kind
    return found


def nested_loops(ends: Floats) -> tuple[Flags, tuple[Indices, Indices]]:
    """The reversals that make cycles, and those pairs of them that join a way in to a way out.

    The others pair with their neighbours. A nest's first reversal stays, and so does all that follows one beyond it.
    """
    inward = np.append(ends[:-2] > ends[2:], False)
    starts = np.flatnonzero(inward & ~np.append(False, inward[:-1]))
    outward = np.flatnonzero(~(inward[:-1] | inward[1:])) + 2
    outward = outward[np.searchsorted(outward, starts[0] + 1 if len(starts) else len(ends)) :]
    if not len(outward):
        return np.zeros(len(ends), dtype=bool), (outward, outward)
    counts = np.diff(np.searchsorted(outward, starts + 1), append=len(outward))
    firsts, anchors = (np.cumsum(counts) - counts)[counts > 0], starts[counts > 0]
    # The way in still stands up to `before` when a reversal comes, and up to `after` once it has passed.
    after, offset = _reached(ends, starts, outward, counts), np.repeat(np.arange(len(starts)) * len(ends), counts)
    after -= offset
    np.minimum.accumulate(after, out=after)
    after += offset
    before = np.roll(after, 1)
    before[firsts] = outward[firsts]
    within = before > np.repeat(starts, counts)
    lasts = firsts + np.add.reduceat(within, firsts) - 1
    after[lasts] = np.where(after[lasts] > anchors, after[lasts], np.minimum(before[lasts], anchors + 2))
    # Where an odd number of the way in goes, its innermost pairs with the last on the way out.
    across = np.flatnonzero(within & ((before.astype(np.int8) ^ after.astype(np.int8)) & 1).view(bool))
    low, high = after[lasts], outward[lasts] - ((outward[lasts] - after[lasts]) & 1)
    lengths = np.diff(np.column_stack([low, high]).ravel(), prepend=0, append=len(ends))
    return np.repeat(np.arange(len(lengths)) % 2 == 1, lengths), (before[across] - 1, outward[across] - 1)
