"""What oedo raises and warns of."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from oedo._results import Result


class InputError(ValueError):
    """A case, a file, an array or an option is at fault. The message gives the place, the rule and the remedy."""


class OutputError(OSError):
    """Results could not be written."""


class SolveError(RuntimeError):
    """A call with ``strict=True`` did not finish. ``result`` holds what it has."""

    result: "Result"

    def __reduce__(self) -> tuple[type["SolveError"], tuple[object, ...]]:
        return type(self), self.args  # The result cannot leave its process.


class ResultWarning(UserWarning):
    """What the command would print as a warning, or that a result is incomplete."""
