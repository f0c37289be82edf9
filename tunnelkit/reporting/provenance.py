"""A report says so if the program that made it was not the installed one."""

import copy
from collections.abc import Iterable

from tunnelkit.progress import Progress
from tunnelkit.result import Caution
from tunnelkit.reuse.experiments import experiments
from tunnelkit.reuse.installed import was_upgraded
from tunnelkit.writing.blocks import Prose, literal
from tunnelkit.writing.chapter import Chapter


def with_provenance(
    chapters: Iterable[Chapter], language: str, notify: Progress, earlier: Iterable[str] = ()
) -> list[Chapter]:
    """The chapters, with any warning under the first title. `earlier` names changes that were seen before."""
    first, *others = chapters
    if changed := sorted({*earlier, *experiments()}):
        caution = Caution("program.warning.changed", {"names": ", ".join(changed)})
    elif was_upgraded():
        caution = Caution("program.warning.upgraded", {})
    else:
        return [first, *others]
    warning = caution.text(language)
    notify(f"warning: {warning}")
    marked = copy.copy(first)
    marked.blocks = [first.blocks[0], Prose(f"**{literal(warning)}**"), *first.blocks[1:]]
    return [marked, *others]
