"""The arrays that kernels take."""

from collections.abc import Iterable
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


def offsets(sizes: Iterable[int]) -> NDArray[np.uint32]:
    return np.fromiter(accumulate(sizes, initial=0), np.uint32)


def on_own_cache_line(size: int, dtype: DTypeLike, value: Any = 0) -> NDArray[Any]:
    """Small arrays of two threads would otherwise be neighbours in memory, and slow each other down."""
    margin = 128
    return np.full(size + 2 * margin, value, dtype)[margin : margin + size]
