"""Every Python example in the manual runs, and prints the figures that its comments show."""

import inspect
import re
import shutil
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?")
PAGES = [
    page
    for page in sorted([*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/*.md")])
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


def run_examples(text, name):
    """The blocks of a page share their names. A print's comment that starts with a number is its output."""
    lines = text.splitlines()

    def checked_print(*values, **_):
        number = inspect.currentframe().f_back.f_lineno
        comment = lines[number - 1].partition("  # ")[2].replace("−", "-")
        printed = " ".join(map(str, values))
        for shown in NUMBER.findall(comment) if NUMBER.match(comment.lstrip("[(")) else ():
            half_digit = 0.5001 * 10.0 ** -len(shown.partition(".")[2])
            is_printed = any(abs(float(one) - float(shown)) <= half_digit for one in NUMBER.findall(printed))
            assert is_printed, f"{name}, line {number} shows {shown} and prints {printed}"

    names = {"print": checked_print}
    for block in BLOCK.finditer(text):
        exec(compile("\n" * text.count("\n", 0, block.start(1)) + block[1], name, "exec"), names)


@pytest.mark.filterwarnings("ignore::heatmain.design.core.coefficients.RangeWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples(page, tmp_path, monkeypatch):
    shutil.copytree(CHECKOUT / "studies", tmp_path / "studies")
    shutil.copytree(CHECKOUT / "tests/release/stored/run", tmp_path / "results/default")
    monkeypatch.chdir(tmp_path)
    run_examples(page.read_text(encoding="utf-8"), str(page))


def test_a_figure_that_is_out_of_date_is_found():
    page = "Text.\n\n```python\nx = 2 / 3\n```\n\n```python\nprint(x)  # {} W/m\n```\n"
    run_examples(page.format("0.67"), "page")
    with pytest.raises(AssertionError, match=r"line 8 shows 0\.66"):
        run_examples(page.format("0.66"), "page")
