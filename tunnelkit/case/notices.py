"""The warnings of a run, graded, and each kind said once."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tunnelkit.core.result import Caution
from tunnelkit.core.words import SEVERITIES, Severity, Words

_SENTENCE = re.compile(r"(?<=[.!?]) (?=[A-Z])|(?<=。)")


@dataclass(frozen=True)
class Notice:
    """All the warnings that have one key.

    An "action" says what to change. A "caution" bears on the verdict. A "note" is about a method.
    """

    key: str
    cautions: tuple[Caution, ...]

    @property
    def severity(self) -> Severity:
        return self.cautions[0].severity

    @property
    def topic(self) -> str:
        return self.key.partition(".")[0]

    def text(self, language: str = "en") -> str:
        """The notice as text: each warning's own sentences, and then once those that they all share."""
        parts = [[x for x in _SENTENCE.split(caution.text(language)) if x] for caution in self.cautions]
        shared = [sentence for sentence in parts[0][1:] if all(sentence in other[1:] for other in parts)]
        own = [x for sentences in parts for x in sentences if len(parts) == 1 or x not in shared]
        return Words(language).entry("case.space").join(own if len(parts) == 1 else [*own, *shared])

    def to_dict(self, language: str = "en") -> dict[str, str]:
        return {"key": self.key, "severity": self.severity, "text": self.text(language)}

    def __str__(self) -> str:
        return self.text()


def notices(warnings: Iterable[Caution]) -> tuple[Notice, ...]:
    """Group the warnings by their key into notices, with the actions first."""
    grouped: dict[str, list[Caution]] = {}
    for caution in warnings:
        grouped.setdefault(caution.key, []).append(caution)
    found = (Notice(key, tuple(cautions)) for key, cautions in grouped.items())
    return tuple(sorted(found, key=lambda notice: SEVERITIES.index(notice.severity)))
