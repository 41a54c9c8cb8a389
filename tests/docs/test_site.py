"""The manual builds with no warning, covers the public interface, and works from a folder with no network."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

from heatmain import design

CHECKOUT = Path(__file__).parents[2]
QUIET_BROWSER = [f"--disable-{flag}" for flag in ("gpu", "background-networking", "component-update", "sync")]


def build(folder, *options):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder, *options]
    return subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    built = build(folder)
    assert built.returncode == 0, built.stderr
    return folder


def test_a_broken_link_or_anchor_fails_the_build(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/index.md").write_text("# Home\n\n[a](absent.md) [b](#nowhere) [c](../absent.yaml)\n")
    (tmp_path / "mkdocs.yml").write_text(
        f"INHERIT: {CHECKOUT / 'mkdocs.yml'}\nnav: [index.md]\nplugins: []\n"
        f"hooks: [{CHECKOUT / 'docs/generate.py'}]\n"
    )
    built = build(tmp_path / "site", "--config-file", tmp_path / "mkdocs.yml")
    assert built.returncode != 0
    warnings = [line for line in built.stderr.splitlines() if "WARNING" in line and "index.md" in line]
    for fault in ("absent.md", "#nowhere", "absent.yaml"):
        assert any(fault in line for line in warnings), built.stderr


def test_the_python_reference_lists_every_public_name():
    page = (CHECKOUT / "docs/python.md").read_text(encoding="utf-8")
    listed = [
        resolve_name(f"{module}:{name}")
        for module, names in re.findall(r"^- `(heatmain\.[\w.]+)`: (.*)$", page, re.MULTILINE)
        for name in re.findall(r"`(\w+)`", names)
    ]
    public = {f"heatmain.design:{name}" for name in design.__all__}
    for path in CHECKOUT.glob("tests/release/stored*/recorded/python.json"):
        public |= set(json.loads(path.read_text(encoding="utf-8")))
    assert [name for name in sorted(public) if not any(resolve_name(name) is one for one in listed)] == []


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("commands", "--pressure-limit-kpa"),
        ("commands", "heatmain coil size-tubes"),
        ("price-keys", "screen_gap_mm"),
        ("python", "design.size_collector"),
        ("calibration", "soil.conductivity_w_mk"),
        ("calibration", "double screen"),
        ("channel-1d", "wall_draught"),
        ("year", "Zhytomyr"),
    ],
)
def test_the_reference_is_filled_from_the_code(site, page, words):
    assert words in (site / f"{page}.html").read_text(encoding="utf-8")


def test_no_page_loads_anything_from_another_host(site):
    loads = re.compile(r"""<(?:script|link|img|iframe)\b[^>]*\b(?:src|href)=["']?(?:https?:)?//[^>]*""")
    assert [tag for page in site.glob("*.html") for tag in loads.findall(page.read_text("utf-8"))] == []


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_the_search_works_from_a_folder(site):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET_BROWSER)
        page = browser.new_page(offline=True)
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        for query, target in (
            ("Wallentén", "network-methods"),
            ("q_bare_w_m", "columns"),
            ("накип", "glossary"),
        ):
            page.goto((site / "index.html").as_uri())
            page.get_by_role("textbox", name="Search").press_sequentially(query)
            page.locator(f".md-search-result a[href*='{target}.html']").first.wait_for(state="attached")
        browser.close()
    assert [url for url in requested if not url.startswith(("file:", "data:"))] == []
