"""A report says so if the program that made it was not the installed one."""

import copy
from collections.abc import Iterable

from tunnelkit.core.progress import Progress
from tunnelkit.core.result import Caution
from tunnelkit.pages.blocks import Prose, literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.runtime.experiments import experiments
from tunnelkit.runtime.installed import was_upgraded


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
