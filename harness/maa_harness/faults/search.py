"""The search for models that give a subject's very answers.

`matching` runs it over the catalogue and the answers to the vectors. `stages.explaining` runs it
over every suspect and the answers to its own questions.
"""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

_Model = TypeVar("_Model")
_Question = TypeVar("_Question")


class Sieve(Generic[_Model, _Question]):
    """Passes a model that agrees with the subject on every question. Put the cheapest first."""

    def __init__(
        self, questions: Iterable[_Question], agrees: Callable[[_Model, _Question], bool]
    ) -> None:
        self.questions, self._agrees = list(questions), agrees

    def passes(self, model: _Model) -> bool:
        for index, question in enumerate(self.questions):
            if not self._agrees(model, question):
                # What rules out one model tends to rule out the next. The cheapest stays first.
                self.questions.insert(min(index, 1), self.questions.pop(index))
                return False
        return True
