"""The manual keeps up with the code."""

import re

import pytest

from heatmain.workflow.cli.app import COMMANDS, command_name
from heatmain.workflow.study import load_study
from heatmain.workflow.study.reference import reference


@pytest.fixture
def page(checkout):
    return lambda name: (checkout / "docs" / name).read_text(encoding="utf-8")


def test_the_reference_of_keys_is_current(page):
    mend = "python -m heatmain.workflow.study.reference > docs/study-keys.md"
    assert page("study-keys.md") == reference(), mend


@pytest.mark.parametrize(("name", "counts"), [("study.md", [8, 3, 7, 14, 60, 30]), ("tutorial.md", [4])])
def test_the_example_studies_have_the_cases_that_the_text_says(page, tmp_path, name, counts):
    found = []
    for text in re.findall(r"```yaml\n(.*?)```", page(name), re.DOTALL):
        (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
        found.append(len(load_study(tmp_path / "study.yaml").rows))
    assert found == counts


def test_every_command_is_described(page):
    assert set(re.findall(r"`heatmain ([a-z-]+)", page("commands.md"))) == set(map(command_name, COMMANDS))


def test_every_link_leads_somewhere(checkout):
    broken = []
    for source in (checkout / "README.md", *checkout.glob("docs/*.md")):
        for path, anchor in re.findall(
            r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", source.read_text(encoding="utf-8")
        ):
            target = source.parent / path if path else source
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{source.name}: {path}#{anchor}")
    assert broken == []


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
