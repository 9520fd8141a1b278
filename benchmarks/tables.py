"""Prints tables as Markdown."""

from collections.abc import Iterable


def print_table(titles: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """Each row as soon as it is known."""
    titles = list(titles)
    for cells in (titles, ["---"] * len(titles)):
        print(f"| {' | '.join(cells)} |")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
