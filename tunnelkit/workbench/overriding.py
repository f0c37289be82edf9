"""The overrides that stand behind one row of a log's table of layers."""

from typing import Any

from tunnelkit.case.ground.logged_ground import LoggedGround
from tunnelkit.case.ground.table import SELECTORS
from tunnelkit.case.table import Key
from tunnelkit.workbench.draft import Draft

OVERRIDES = ("ground", "overrides")


class LayerOverrides:
    """The case's overrides of one logged layer.

    A later override outweighs an earlier one, so the case's overrides are never put in another order.
    """

    def __init__(self, draft: Draft, log: LoggedGround, index: int) -> None:
        self.draft = draft
        self.layer = log.layers[index]
        self.selector = log.selector(index)

    def _keys(self) -> list[Key]:
        return [key for key in self.draft.tables() if key[:-1] == OVERRIDES]

    def _holds_depth(self, table: dict[str, Any]) -> bool | None:
        """Whether the override's depth lies in this layer, or None if it does not select by one depth."""
        match table.get("where_depth"):
            case [int() | float() as depth]:
                return self.layer.top <= depth < self.layer.logged.bottom
        return None

    def _is_own(self, table: dict[str, Any]) -> bool:
        """Whether the override changes this layer and no other."""
        selectors = {name: table[name] for name in SELECTORS if name in table}
        if selectors.keys() == {"layer", "where_depth"}:
            return table["layer"] == self.layer.number and bool(self._holds_depth(table))
        return selectors == self.selector

    def _is_anothers(self, table: dict[str, Any]) -> bool:
        number = table.get("layer")
        return (isinstance(number, int) and number != self.layer.number) or self._holds_depth(table) is False

    def last_word(self) -> Key | None:
        """The layer's own override, if no later one could outweigh it."""
        for key in reversed(self._keys()):
            if self._is_own(self.draft.at(key)):
                return key
            if not self._is_anothers(self.draft.at(key)):
                break
        return None

    def table(self) -> Key:
        """The key of this layer's own override, which is added if the case lacks it."""
        if not (key := self.last_word()):
            self.draft.at(key := self.draft.add(OVERRIDES)).update(self.selector)
        return key

    def type_in(self, name: str, text: str) -> None:
        """Set a value of the layer.

        An empty text takes it out of the layer's own overrides, and drops any that is left idle.
        """
        if text.strip():
            self.draft.type_in((*self.table(), name), text)
            return
        for key in reversed(self._keys()):
            if self._is_own(table := self.draft.at(key)):
                self.draft.type_in((*key, name), "")
                if table.keys() <= {*SELECTORS, "assumed"}:
                    self.draft.remove(key)
