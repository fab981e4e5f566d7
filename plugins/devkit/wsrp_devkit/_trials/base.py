"""What the trials of every kind have in common."""

import abc
import re
from typing import Any, ClassVar

import numpy as np

from wsrp_devkit._cases import Case
from wsrp_devkit._rules import Rule, Verdicts

_WRITE_REFUSED = re.compile(r"is read-only|setitem\(readonly|modify readonly")


def default_arguments(offer: Any) -> dict[str, Any]:
    return {parameter.name: parameter.default for parameter in offer.parameters}


def described(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape}"
    if isinstance(value, tuple | list):
        return f"a {type(value).__name__} of {len(value)}"
    return "None" if value is None else f"a value of type {type(value).__name__}"


class Trial(abc.ABC):
    """One call of a plugin, on one case. `inputs` holds what the call must leave as it is."""

    RULES: ClassVar[tuple[Rule, ...]]
    """Those that the kind has, beyond the rules for all."""

    def __init__(self, offer: Any, case: Case) -> None:
        self.offer, self.case = offer, case
        self.arguments = default_arguments(offer)
        self.inputs: dict[str, Any] = {}

    @staticmethod
    @abc.abstractmethod
    def cases(offer: Any) -> tuple[Case, ...]:
        """What to try, with the ordinary cases before the edges."""

    @abc.abstractmethod
    def run(self) -> Any:
        """Call the plugin."""

    @abc.abstractmethod
    def judge(self, result: Any) -> Verdicts:
        """Apply `RULES` to what `run` returned."""

    @abc.abstractmethod
    def code(self) -> list[str]:
        """Lines of Python that make the same call."""

    def essence(self, result: Any) -> Any:
        """The part of a result that a second call must repeat."""
        return result

    def rule_for(self, error: BaseException) -> Rule:
        """The rule that an error from `run` breaks."""
        return Rule.UNTOUCHED if _WRITE_REFUSED.search(str(error)) else Rule.RUNS

    def _call_code(self, *given: str) -> str:
        keywords = (f"{name}={value!r}" for name, value in self.arguments.items())
        return f"{self._function_code()}({', '.join([*given, *keywords])})"

    def _function_code(self) -> str:
        name = getattr(self.offer.function, "__name__", "")
        return name if name.isidentifier() else "function"
