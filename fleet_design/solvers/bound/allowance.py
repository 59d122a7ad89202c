"""How much work the bounds may do. It is counted, not timed, so bounds are repeatable."""

# A leg is one step of the innermost loop in `walks`. The benchmarks' core does a third more.
_LEGS_PER_SECOND = 400_000_000
# Beyond this, more effort tightens a bound by less than a percent.
_MOST_SECONDS = 10.0
BRIEF = 0.15  # seconds, where the caller names none


class Allowance:
    """Legs left, for work that should take less than a search of so many seconds."""

    def __init__(self, seconds: float, whole: "Allowance | None" = None) -> None:
        self.left, self._whole = min(seconds, _MOST_SECONDS) * _LEGS_PER_SECOND, whole

    def part(self, share: float) -> "Allowance":
        """What the part does not spend stays in the whole."""
        return Allowance(share * self.left / _LEGS_PER_SECOND, self)

    def spend(self, legs: float) -> None:
        self.left -= legs
        if self._whole:
            self._whole.spend(legs)
