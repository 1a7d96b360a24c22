"""What a mechanism knows of the steps that place its links. They are in `repro.assembly.steps`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from repro.model.joints.drive import Drive


class Step(ABC):
    """Places one or more links from those placed before. It is a pytree, and it broadcasts."""

    #: Whether it gives finite poses even for lengths that do not fit, so that they need a check.
    may_leave_open: ClassVar[bool] = False

    @abstractmethod
    def place(self, assembly: Any) -> None:
        """Put its links into an `Assembly`."""

    def alternatives(self) -> list[Step]:
        """Return the other ways in which a closed form can place the same links."""
        return []

    def driven(self) -> dict[int, Drive]:
        """Return what each coordinate that the step uses directly drives, by its number."""
        return {}
