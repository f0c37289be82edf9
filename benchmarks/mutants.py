"""One-line mistakes in a source file, by cosmic-ray's operators, and the list of those that do no harm."""

import ast
import hashlib
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.operators.provider import OperatorProvider

EQUIVALENTS = Path(__file__).with_name("equivalent_mutants")
_PLAUSIBLE = re.compile(
    r"ReplaceBinaryOperator_((Add|Sub|Mul|Div|FloorDiv|Mod|Pow)_(Add|Sub|Mul|Div)|BitOr_BitAnd|BitAnd_BitOr)"
    r"|ReplaceComparisonOperator_((Eq|NotEq|LtE?|GtE?)_(Eq|NotEq|LtE?|GtE?)|Is_IsNot|IsNot_Is)"
    r"|ReplaceUnaryOperator_(Delete_\w+)"
    r"|Replace(True|False|And|Or|Break|Continue)With\w+|AddNot|NumberReplacer|ZeroIterationForLoop"
)
"""The operators that are used. Others, such as `<<` for `*`, only crash, and would flatter the score."""
_PAIRS = [("min", "max"), ("minimum", "maximum"), ("argmin", "argmax"), ("any", "all"), ("sin", "cos")]
_OPPOSITES = dict(_PAIRS) | {second: first for first, second in _PAIRS}


class ReplaceWithOpposite(Operator):
    """The least for the greatest, `any` for `all` and the like, for which cosmic-ray has no operator."""

    def mutation_positions(self, node):
        if node.type == "name" and node.value in _OPPOSITES and not node.is_definition():
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        node.value = _OPPOSITES[node.value]
        return node

    @classmethod
    def examples(cls):
        return ()


def _operators() -> list[Operator]:
    provider = OperatorProvider()
    return [*(provider[name]() for name in provider if _PLAUSIBLE.fullmatch(name)), ReplaceWithOpposite()]


@dataclass(frozen=True)
class Mutant:
    """The `occurrence`-th change that an `operator` can make to the `source` of a `file`."""

    file: str
    source: str
    operator: Operator
    occurrence: int
    line: int
    function: str
    """The dotted name of the function or class that holds it, which is empty at the top of a module."""
    statement: range
    """The lines of its statement. It is empty outside a function's body, where the import runs the line."""

    @cached_property
    def mutated(self) -> str:
        return mutate_code(self.source, self.operator, self.occurrence)

    @property
    def key(self) -> tuple[str, str, str, str]:
        """The file, the function, and the line before and after. It has no line number, so it can move."""
        pairs = zip(self.source.splitlines(), self.mutated.splitlines(), strict=False)
        before, after = next(pair for pair in pairs if pair[0] != pair[1])
        return self.file, self.function, " ".join(before.split()), " ".join(after.split())

    def __str__(self) -> str:
        _, function, before, after = self.key
        return f"{self.file}:{self.line} [{function}]  {before}  →  {after}"

    @property
    def is_a_change(self) -> bool:
        """An operator may take the `*` of a signature for a product, which leaves no program."""
        try:
            return ast.dump(ast.parse(self.mutated)) != ast.dump(ast.parse(self.source))
        except SyntaxError:
            return False

    def lot(self, seed: int) -> bytes:
        """Its place in a seed's order, which a change to another file leaves as it is."""
        name = f"{seed} {self.file} {type(self.operator).__name__} {self.occurrence}"
        return hashlib.sha256(name.encode()).digest()


def _declarations(tree: ast.AST) -> Iterator[ast.expr]:
    """Annotations and decorators, which calculate nothing. No operator changes a docstring."""
    for node in ast.walk(tree):
        yield from filter(None, [getattr(node, "annotation", None), getattr(node, "returns", None)])
        yield from getattr(node, "decorator_list", [])


def _place(tree: ast.AST, line: int) -> tuple[str, range]:
    """The `function` and the `statement` of a mutant on that line."""
    holders = [x for x in ast.walk(tree) if isinstance(x, ast.stmt) and x.lineno <= line <= x.end_lineno]
    names = [x.name for x in holders if isinstance(x, ast.FunctionDef | ast.ClassDef)]
    in_body = any(isinstance(x, ast.FunctionDef) and line >= x.body[0].lineno for x in holders)
    return ".".join(names), range(holders[-1].lineno, holders[-1].end_lineno + 1) if in_body else range(0)


def mutants_of(root: Path, file: str) -> Iterator[Mutant]:
    source = (root / file).read_text(encoding="utf-8")
    tree, lines, nodes = ast.parse(source), source.splitlines(), list(ast_nodes(get_ast(source)))
    skipped = [((x.lineno, x.col_offset), (x.end_lineno, x.end_col_offset)) for x in _declarations(tree)]
    places: dict[int, tuple[str, range]] = {}
    for operator in _operators():
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, (line, column) in enumerate(starts):
            # Python counts columns in bytes, and cosmic-ray in characters.
            position = line, len(lines[line - 1][:column].encode())
            if not any(start <= position < end for start, end in skipped):
                if line not in places:
                    places[line] = _place(tree, line)
                yield Mutant(file, source, operator, occurrence, line, *places[line])


def equivalents() -> set[tuple[str, str, str, str]]:
    """The keys of the mutants that are listed, each with a reason, as changing no result."""
    keys = set()
    for path in sorted(EQUIVALENTS.glob("*.toml")):
        for entry in tomllib.loads(path.read_text(encoding="utf-8")).get("mutants", []):
            if missing := {"file", "function", "before", "after", "reason"} - entry.keys():
                raise SystemExit(f"{path}: an entry lacks {', '.join(sorted(missing))}: {entry}")
            afters = [entry["after"]] if isinstance(entry["after"], str) else entry["after"]
            keys |= {(entry["file"], entry["function"], entry["before"], after) for after in afters}
    return keys
