"""How a result shows itself in a notebook, without knowing what draws it."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    """A result that a notebook shows as an interactive view."""

    #: The function that gives the view's HTML. The package sets it when it is imported.
    view: ClassVar[Callable[[Any], str]]

    def _repr_html_(self) -> str:
        return Displayed.view(self)
