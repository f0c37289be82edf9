import re
import tomllib

import pytest
from helpers import CASES, example_with
from hypothesis import given, settings
from hypothesis import strategies as st

from tunnelkit.files.toml_rewriting import rewritten

TEXT = """# About the case
format = 1

# Sand
[[ground.layers]]  # from hole 1
name = "A"
vs = 100  # guessed

# Clay
[[ground.layers]]
name = "B"
vs = 200  # measured

# The tunnel
[tunnel]
Depth = １５  # to the axis
"""


def changed(text=TEXT, **changes):
    data = example_with(tomllib.loads(text.replace("Depth = １５", "depth = 15")), **changes)
    return rewritten(text, data)


@pytest.mark.parametrize("case", sorted(CASES.glob("*.toml")), ids=lambda path: path.name)
def test_an_unchanged_case_is_written_as_it_was(case):
    text = case.read_text(encoding="utf-8")
    assert changed(text) == text


def test_a_new_value_keeps_its_comment():
    written = changed(tunnel__depth=20, ground__layers__1__vs="0.3 km/s")
    assert written == TEXT.replace("１５", "20").replace("200", '"0.3 km/s"')


def test_a_table_takes_only_its_own_comments_away():
    assert re.findall("#.*", changed(ground__layers__0=None)) == [
        "# About the case",
        "# Clay",
        "# measured",
        "# The tunnel",
        "# to the axis",
    ]
    assert "# The tunnel\n[tunnel]" in changed(ground={"file": "log.xml"})


SCALARS = st.integers(-9, 9) | st.booleans() | st.text('a#[]"\n=é', max_size=6)
TABLES = st.dictionaries(st.sampled_from(["name", "vs", "x"]), SCALARS | st.lists(SCALARS, max_size=2))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(TABLES, max_size=4), TABLES, TABLES)
def test_the_values_are_always_those_asked_for(layers, tunnel, lining):
    data = {"format": 1, "ground": {"layers": layers}, "tunnel": tunnel | {"lining": lining}}
    assert tomllib.loads(written := rewritten(TEXT, data)) == data
    assert "# About the case" in written and "# The tunnel" in written
