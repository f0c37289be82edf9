"""Which test, in which layer, would settle the design."""

from collections.abc import Sequence
from math import hypot

from tunnelkit.case.findings import rounded_up
from tunnelkit.case.schema import Case
from tunnelkit.case.table import Key
from tunnelkit.labels import Labels
from tunnelkit.studies.effects import Effect, greatest_load
from tunnelkit.studies.trials import Trial
from tunnelkit.words import Words, within_a_sentence

MOST_TESTS, MOST_NAMED = 5, 3
SLIGHT = 0.02
"""A swing of utilisation, or a share of a finding, that is not worth a test."""


def _place(case: Case, key: Key, words: Words) -> str:
    if key[:2] == ("ground", "layers") and isinstance(index := key[2], int):
        ground = case.ground.build(case.log)
        top, bottom = ground.boundaries[index : index + 2]
        return words("uncertainty.place.layer", layer=ground.label(index), top=top, bottom=bottom)
    return words(
        "uncertainty.place.bedrock" if key[:2] == ("ground", "bedrock") else "uncertainty.place.tunnel"
    )


def _action(case: Case, effects: Sequence[Effect], words: Words) -> str:
    """Of inputs that one test would settle, the weightiest first."""
    labels, first, separator = Labels(words), effects[0], words.entry("uncertainty.text.separator")
    keys = [effect.input.key for effect in effects]
    names = (
        map(labels.path, keys) if first.test == "confirm" else map(within_a_sentence, map(labels.name, keys))
    )
    values = {
        "place": _place(case, first.input.key, words),
        "inputs": separator.join(dict.fromkeys(names)),
    }
    if turning := next((effect for effect in effects if effect.other_verdict), None):
        why = words("uncertainty.why.verdict", verdict=words(f"summary.verdict.{turning.other_verdict}"))
    elif checks := list(dict.fromkeys(x.label(words) for effect in effects for x in effect.turns)):
        why = words(
            "uncertainty.why.turns", checks=separator.join(map(within_a_sentence, checks[:MOST_NAMED]))
        )
    else:
        moved, by = first.most_moved
        assert moved
        kind = "share" if not first.loads else "swing" if by < 100 else "endless"
        why = words(
            f"uncertainty.why.{kind}",
            finding=within_a_sentence(moved.label(words)),
            swing=f"{by:.2f}",
            percent=f"{100 * by:.0f}",
        )
    return words.entry("case.space").join([words(f"uncertainty.test.{first.test}", **values), why])


def _opening(base: Trial, effects: Sequence[Effect], words: Words) -> str:
    if (load := greatest_load(base)) is None:
        return words("uncertainty.advice.no_limit")
    if any(effect.other_verdict for effect in effects):
        return words("uncertainty.advice.unsettled")
    if load > 1:
        return words("uncertainty.advice.fails")
    # Those of one blow count add, and independent ones add by their squares.
    rises: dict[Key, float] = {}
    for effect in effects:
        rises[effect.input.group] = rises.get(effect.input.group, 0) + max([load, *effect.loads]) - load
    together = load + hypot(*rises.values())
    kind = "doubted" if base.verdict != "pass" else "together" if together > 1 else "holds"
    return words(f"uncertainty.advice.{kind}", together=rounded_up(together))


def advice(case: Case, base: Trial, effects: Sequence[Effect], words: Words) -> list[str]:
    """What the study shows of the verdict, and then the tests to make, the most telling first."""
    tests: dict[tuple[str, Key], list[Effect]] = {}
    for effect in sorted(effects, key=lambda x: (not x.other_verdict, not x.turns, x.rank)):
        if effect.other_verdict or effect.turns or effect.most_moved[1] >= SLIGHT:
            key = effect.input.key
            place = (
                key
                if effect.test == "confirm"
                else key[:3]
                if key[:2] == ("ground", "layers")
                else key[:2]
                if key[1:2] == ("bedrock",)
                else ()
            )
            tests.setdefault((effect.test, place), []).append(effect)
    deciding = sum(any(effect.other_verdict for effect in each) for each in tests.values())
    actions = [_action(case, each, words) for each in list(tests.values())[: max(MOST_TESTS, deciding)]]
    unrun = sum(bool(effect.errors) for effect in effects)
    opening = [
        _opening(base, effects, words),
        *[words("uncertainty.advice.unrun", count=unrun)] * bool(unrun),
    ]
    return [words.entry("case.space").join(opening), *actions]
