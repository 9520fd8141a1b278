"""Loads the kernels before a search's clock starts."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numba.core import event

from optimizer.scheduling.network import Network
from optimizer.scheduling.plan import HEADER, Plan
from optimizer.scheduling.search.island import Island
from optimizer.scheduling.search.packing import Packing


def warm_up(on_compile: Callable[[], None] = lambda: None) -> None:
    """Calls `on_compile` first if the kernels are not in the cache and have to be compiled."""
    announce = cache(on_compile)
    listener = type("Listener", (event.Listener,), {"on_start": lambda *_: announce(), "on_end": lambda *_: None})
    with event.install_listener("numba:compile", listener()):
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    network = Network(Plan.from_dict(HEADER | {"activities": [{"id": "1", "duration": 1}]}))
    packing, zero = Packing(network, [[0]]), np.zeros(1, np.int64)
    island = Island(packing, 1, np.random.SeedSequence(0))
    island.plant([0], [0])
    island.evolve(0, zero, 0.0, 0.0)
    island.take_from(island, 0.0)
    island.settle(0, packing.pack_modes([0]), zero)
