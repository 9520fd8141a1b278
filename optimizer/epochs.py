"""How much work to hand to the kernels at a time. Between two epochs a search reports, and can be stopped."""

from optimizer.stopping import Allowance

SECONDS = 0.04
COUNTED_WORK = 1_000_000
"""The most passes times the size of the problem in an epoch that may not look at the clock."""
FIRST_PASSES, FEWEST_EPOCHS = 4, 20


class Epochs:
    """They begin short, so that a curve appears at once, and then double up to their full length."""

    def __init__(self, allowance: Allowance, problem_size: int, threads: int) -> None:
        self._allowance, self._threads = allowance, threads
        self._most_counted = min(COUNTED_WORK / problem_size, allowance.evaluations_left / threads / FEWEST_EPOCHS)
        self._most_seconds = min(SECONDS, allowance.seconds_left / FEWEST_EPOCHS)
        self._passes, self._began = FIRST_PASSES // 2, allowance.seconds

    def next(self, share: float) -> int:
        """The passes for each thread, or 0 once that share of the allowance is spent."""
        allowance = self._allowance
        if allowance.has_spent(share) or allowance.cancelled:
            return 0
        took, self._began = allowance.seconds - self._began, allowance.seconds
        if allowance.is_counted:
            most = self._most_counted
        else:
            most = self._passes * min(self._most_seconds, allowance.seconds_left / 2 + 0.001) / max(took, 1e-6)
        self._passes = max(FIRST_PASSES, int(min(2 * self._passes, most)))
        return int(min(self._passes, allowance.evaluations_left / self._threads))
