"""Rendered images, with no display."""

import threading

import numpy as np
from numpy.typing import NDArray

from armlab import _core
from armlab._core import WorldView
from armlab.episode import Episode
from armlab.records import View

# A renderer is slow to start, and belongs to one thread.
_last = threading.local()


def render(
    source: Episode | WorldView, width: int = 960, height: int = 540, view: View | None = None
) -> NDArray[np.uint8]:
    """An episode or a world as it stands, as RGB bytes: height × width × 3, the top row first."""
    if getattr(_last, "size", None) != (width, height):
        _last.painter = _last.size = None
        _last.painter = _core.Painter(width, height)
        _last.size = (width, height)
    painter: _core.Painter = _last.painter
    if isinstance(source, Episode):
        return painter.run(source._run, view)
    return painter.world(source, view)
