"""The priority rule that the search starts from and is compared with: least slack first."""

from collections.abc import Sequence

from optimizer.scheduling.network import Network, Role


def latest_starts(network: Network, modes: Sequence[int]) -> list[int]:
    """The last step at which each node could start, by links alone, without moving the finish or passing a deadline."""
    starts, finishes = network.earliest(modes)
    lengths = [finish - start for start, finish in zip(starts, finishes, strict=True)]
    end = max(finishes)
    latest = [
        (end if node.deadline is None else min(end, node.deadline)) - length
        for node, length in zip(network.nodes, lengths, strict=True)
    ]
    for position in reversed(network.order):
        node = network.nodes[position]
        if node.role is Role.FIRST_START:
            continue
        for edge in node.edges:
            moment = latest[position] + edge.to_finish * lengths[position] - edge.lag
            latest[edge.source] = min(latest[edge.source], moment - edge.from_finish * lengths[edge.source])
    return latest
