"""The error of a method that has no design, with its reason apart from its advice."""

from repro.errors import BalanceError


class NoDesignError(BalanceError):
    """The message is the ``reason``, then each further sentence. A comparison shows the reason."""

    def __init__(self, reason: str, *advice: str) -> None:
        super().__init__(". ".join([reason, *advice]))
        self.reason = reason
