"""Which test, in which layer, would settle the design."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import hypot

from tunnelkit.analyses.labels import Labels
from tunnelkit.case.findings import VERDICTS, rounded_up
from tunnelkit.case.schema import Case
from tunnelkit.case.table import Key
from tunnelkit.core.words import Words, within_a_sentence
from tunnelkit.studies.effects import Effect, greatest_load
from tunnelkit.studies.spread import Samples, by_key
from tunnelkit.studies.trials import VariantRun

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
    """The advice to make one test, with the reason.

    `effects` are those of the inputs that the test would settle, with the greatest first.
    """
    labels = Labels(words)
    first = effects[0]
    separator = words.entry("uncertainty.text.separator")
    keys = [effect.input.key for effect in effects]
    names = (
        map(labels.path, keys) if first.test == "confirm" else map(within_a_sentence, map(labels.name, keys))
    )
    values = {
        "place": _place(case, first.input.key, words),
        "inputs": separator.join(dict.fromkeys(names)),
    }
    found = {end.verdict for effect in effects for end in effect.ends} - {first.base.verdict}
    if verdicts := [words(f"summary.verdict.{verdict}") for verdict in VERDICTS if verdict in found]:
        why = words("uncertainty.why.verdict", verdict=words.entry("uncertainty.text.or").join(verdicts))
    elif checks := list(dict.fromkeys(x.label(words) for effect in effects for x in effect.turns)):
        why = words(
            "uncertainty.why.turns", checks=separator.join(map(within_a_sentence, checks[:MOST_NAMED]))
        )
    else:
        moved, by = first.most_felt
        assert moved
        kind = "share" if not first.loads else "swing" if by < 100 else "endless"
        why = words(
            f"uncertainty.why.{kind}",
            finding=within_a_sentence(moved.label(words)),
            swing=f"{by:.2f}",
            percent=f"{100 * by:.0f}",
        )
    return words.entry("case.space").join([words(f"uncertainty.test.{first.test}", **values), why])


def _together(base: VariantRun, effects: Sequence[Effect]) -> float:
    """The greatest utilisation, were all the inputs to raise it at once.

    Each check is followed alone, since the rises of one that does not govern are hidden under the one that
    does. The rises of one blow count add, and independent ones add by their squares.
    """
    loads = {key: finding.load for key, finding in by_key(base).items()}
    rises: defaultdict[str, defaultdict[Key, float]] = defaultdict(lambda: defaultdict(float))
    ranked = {finding.key for finding in base.findings if finding.ranked}
    for effect in effects:
        ends = list(map(by_key, effect.ends))
        for key in {key for end in ends for key in end}:
            found = [end[key] for end in ends if key in end]
            # A check that only an end has must not count as a rise from nothing.
            start = loads.setdefault(key, min(finding.load for finding in found))
            rises[key][effect.input.group] += max(0.0, *(finding.load - start for finding in found))
            ranked |= {finding.key for finding in found if finding.ranked}
    reached = {key: load + hypot(*rises[key].values()) for key, load in loads.items()}
    return max([greatest_load(base) or 0, *(x for key, x in reached.items() if key in ranked or x > 1)])


def _opening(
    case: Case, base: VariantRun, effects: Sequence[Effect], samples: Samples | None, words: Words
) -> Iterator[str]:
    """The opening sentences of the advice.

    The design is called settled only if no run speaks against it, and nothing was left unrun.
    """
    unrun = sum(bool(effect.errors) for effect in effects)
    together = 0.0
    left_out = not case.plan().keys() <= {*base.ran}
    others = samples.count - samples.verdicts.get(base.verdict or "none", 0) if samples else 0
    if greatest_load(base) is None:
        kind = "no_limit"
    elif any(effect.other_verdict for effect in effects):
        kind = "unsettled"
    elif base.verdict != "pass":
        kind = "fails" if base.verdict == "fail" else "doubted"
    elif (together := _together(base, effects)) > 1:
        kind = "together"
    else:
        kind = "unproven" if unrun or left_out or others else "holds"
    yield words(f"uncertainty.advice.{kind}", together=rounded_up(together))
    if samples and kind == "fails" and (passing := samples.verdicts.get("pass")):
        yield words("uncertainty.advice.some_pass", passing=str(passing), count=str(samples.count))
    if samples and kind in ("unproven", "doubted") and samples.failing:
        yield words("uncertainty.advice.some_fail", failing=str(samples.failing), count=str(samples.count))
    if samples and kind == "unproven" and samples.unknown:
        yield words("uncertainty.advice.some_unknown", unknown=str(samples.unknown), count=str(samples.count))
    if unrun:
        yield words("uncertainty.advice.unrun", count=unrun)
    if left_out and kind != "no_limit":
        yield words("uncertainty.advice.left_out")


def advice(
    case: Case, base: VariantRun, effects: Sequence[Effect], samples: Samples | None, words: Words
) -> list[str]:
    """What the study shows of the verdict, and then the tests to make, the most telling first."""
    tests: dict[tuple[str, Key], list[Effect]] = {}
    for effect in sorted(effects, key=lambda x: (not x.other_verdict, not x.turns, x.rank)):
        if effect.other_verdict or effect.turns or effect.most_felt[1] >= SLIGHT:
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
    return [words.entry("case.space").join(_opening(case, base, effects, samples, words)), *actions]
