"""What the records' fields share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Color: TypeAlias = Sequence[float]
"""Red, green, blue and opacity, each from 0 to 1."""
Coordinate: TypeAlias = Literal["x", "y", "z", "roll", "pitch", "yaw", "elevation"]
GREY = (0.7, 0.7, 0.72, 1.0)


def array_field(values: ArrayLike) -> Any:
    """A field whose default is a fresh array."""
    return field(default_factory=lambda: np.array(values, dtype=float))


def unknown(kind: str, name: object, known: Sequence[str]) -> str:
    from armlab._core import unknown_name  # noqa: PLC0415 (the module imports this one)

    return unknown_name(kind, str(name), known)
