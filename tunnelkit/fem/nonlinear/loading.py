"""Loading a body in steps, each in equilibrium. A step that finds none is cut, and never returned."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from tunnelkit.core.checks import Array
from tunnelkit.fem.assembly import factorise
from tunnelkit.fem.nonlinear.body import Body

TOLERANCE = 1e-3
"""The unbalanced forces, over the forces that the whole stage has applied so far."""
ELASTIC = 0.15
"""The share of the elastic stiffness in the matrix that guides the iterations. It changes no answer."""
MEMORY = 30
"""The most iterations on one factorisation."""
ROUNDS = 3
"""The most factorisations in one step."""
CUTS = 5
"""The most times that a step is halved."""
COLLAPSED = 0.05
"""A body that gives way has under this share of its first stiffness left."""

Outcome = Literal["converged", "collapsed", "unconverged"]


@dataclass(frozen=True, eq=False)
class Path:
    """The `body` at the last equilibrium; the `shares` of the load at each, and the unknowns then."""

    body: Body
    shares: Array
    moved: Array
    outcome: Outcome

    @property
    def share(self) -> float:
        return float(self.shares[-1])


class _Stage:
    """The equilibrium iterations of one stage of loading.

    Each vector here is a step's movement, followed by the step's share of the load.
    """

    def __init__(self, body: Body, load: Array, pushed: Array, measure: Array | None) -> None:
        self.load = load
        self.pushed = pushed
        self.measure = measure
        self.applied = 0 * load
        self.factorise(body, 0 * load)

    def factorise(self, body: Body, moved: Array) -> None:
        self.solve = None  # to free the old factors first
        matrix = body.tangent(moved, ELASTIC)
        self.solve = factorise(matrix, body.free)
        self.response = np.append(self.pushed + self.solve(self.load - matrix @ self.pushed), 1)

    def correction(self, unbalanced: Array) -> Array:
        assert self.solve
        change = np.append(self.solve(unbalanced), 0)
        if self.measure is None:
            return change
        return change - self.response * (self.measure @ change[:-1]) / (self.measure @ self.response[:-1])

    def _miss(self, start: Body, step: Array) -> tuple[Body, float]:
        body = start.after(step[:-1], step[-1] * self.load)
        # Where the movement is given, its reactions are the load.
        forces = self.applied + step[-1] * self.load - body.unbalanced * (self.pushed != 0)
        return body, float(np.linalg.norm(body.unbalanced[body.free]) / (np.linalg.norm(forces) + 1e-9))

    def balanced(self, start: Body, step: Array) -> tuple[Body, Array] | None:
        """Iterate a step to equilibrium, and return the body and the step, or None if it does not converge.

        It uses Anderson's acceleration on one factorisation, which is renewed at the best point so far.
        """
        best, least = step, np.inf
        for attempt in range(ROUNDS):
            if attempt:
                self.factorise(start, best[:-1])
            step = best
            ends = list[Array]()
            changes = list[Array]()
            for _ in range(MEMORY):
                body, miss = self._miss(start, step)
                if miss < TOLERANCE:
                    self.applied = self.applied + step[-1] * self.load - body.unbalanced * (self.pushed != 0)
                    return replace(body, unbalanced=body.unbalanced * body.free), step
                if not miss < 1e3 * least:
                    break
                best, least = (step, miss) if miss < least else (best, least)
                changes.append(self.correction(body.unbalanced))
                ends.append(step + changes[-1])
                differences = np.diff(np.array(changes)[:, :-1], axis=0)
                products = differences @ differences.T, differences @ changes[-1][:-1]
                step = ends[-1] - np.linalg.lstsq(*products, rcond=1e-12)[0] @ np.diff(ends, axis=0)
        return None


def _gave_way(shares: Array, moved: Array, load: Array) -> bool:
    work = np.diff(moved @ load)
    return len(work) > 1 and bool(np.diff(shares)[-1] * work[0] < COLLAPSED * shares[1] * work[-1])


def follow(
    body: Body,
    load: Array | None = None,
    *,
    pushed: Array | None = None,
    until: tuple[Array, float] | None = None,
    most: float = 1.0,
    steps: int = 10,
) -> Path:
    """Apply a `load`, or move unknowns that are not free by `pushed`.

    With `until`, the load is whatever brings the first's product with the movement to the second, which can
    follow a collapse. That ends early if the load reaches `most` times itself.
    """
    none = np.zeros(len(body.moved))
    stage = _Stage(
        body, none if load is None else load, none if pushed is None else pushed, until and until[0]
    )
    rate = stage.response * (until[1] / (until[0] @ stage.response[:-1]) if until else 1)
    shares = [0.0]
    moved = [body.moved]
    done = 0.0
    size = 1 / steps / (4 if until else 1)
    outcome = True
    while done < 1 - 1e-9:
        size = min(size, 1 - done)
        found = stage.balanced(body, size * rate)
        if found and until and shares[-1] + found[1][-1] > most:
            rest = follow(body, (most - shares[-1]) * stage.load, steps=2)
            return Path(
                rest.body,
                np.append(shares, shares[-1] + (most - shares[-1]) * rest.shares[1:]),
                np.vstack([moved, rest.moved[1:]]),
                rest.outcome,
            )
        if found:
            body = found[0]
            rate = found[1] / size
            shares.append(shares[-1] + found[1][-1])
            moved.append(body.moved)
            done = done + size
            size = min(1.5 * size, 1 / steps)
        elif outcome := size > 1.01 * 0.5**CUTS / steps:
            size /= 2
            stage.factorise(body, size * rate[:-1])
        else:
            break
    path = Path(body, np.array(shares), np.array(moved), "converged")
    if outcome:
        return path
    return replace(
        path, outcome="collapsed" if _gave_way(path.shares, path.moved, stage.load) else "unconverged"
    )
