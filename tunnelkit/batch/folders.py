"""Each section's folder.

Its record is written last, so a run that is killed leaves a section whole or undone.
"""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from tunnelkit.batch.work import SectionOutcome
from tunnelkit.runtime.output_folder import digest, publish, withdraw

RECORD = ".section.json"
_RESERVED = r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


class SectionFolders:
    def __init__(self, folder: Path) -> None:
        self._folder, self._taken = folder / "sections", set[str]()

    def place(self, name: str) -> Path:
        """The name itself where every file system allows it, and else a safe form with a digest of it."""
        safe = re.sub(r"[^\w+.() -]", "_", name).strip(". ")[:60]
        if safe != name or safe.casefold() in self._taken or re.fullmatch(_RESERVED, safe, re.IGNORECASE):
            safe = f"{safe.replace('.', '_')}-{hashlib.sha256(name.encode('utf-8')).hexdigest()[:8]}"
        self._taken.add(safe.casefold())
        return self._folder / safe


def read_record(place: Path) -> dict[str, Any]:
    try:
        return dict(json.loads((place / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def is_done(place: Path, fingerprint: str, report: bool) -> bool:
    """Whether it ran on these very inputs, and its results are still as they were written."""
    record = read_record(place)
    try:
        present = all((place / name).exists() for name in record["files"]) and (
            record["report"] or not report
        )
        return (
            present
            and record["fingerprint"] == fingerprint
            and digest((place / "results.json").read_bytes()) == record["results"]
        )
    except (OSError, KeyError, TypeError):
        return False


def keep(place: Path, fingerprint: str, outcome: SectionOutcome) -> None:
    """What an earlier run wrote and this one did not is removed: it would pass for the new section's."""
    (place / RECORD).unlink(missing_ok=True)
    withdraw(place, keep=outcome.files)
    if outcome.status != "ok":
        return
    publish(outcome.files, place, lambda message: None)
    record = {
        "fingerprint": fingerprint,
        "files": list(outcome.files),
        "report": len(outcome.files) > 1,
        "row": outcome.row,
    }
    draft = place / f"{RECORD}.new"
    draft.write_text(
        json.dumps(record | {"results": digest(outcome.files["results.json"])}), encoding="utf-8"
    )
    draft.replace(place / RECORD)
