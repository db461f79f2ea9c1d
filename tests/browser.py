#!/usr/bin/env python3
"""Tries the page of `munu check --html` in Chromium, with real key presses.

Usage: browser.py MUNU [FOLDER]. It needs `chromium` on PATH and the Python package `playwright`.
With FOLDER, it leaves screenshots there.
"""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

EXAMPLES: Path = Path(__file__).resolve().parent.parent / "examples"
OFFLINE: list[str] = [
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]
HOSTILE: str = "</script><img src=x onerror=alert(1)> &amp; \\ 'q'"


class Report(unittest.TestCase):
    browser: Browser
    munu: str
    pictures: Path | None

    def open(
        self, *arguments: str, model: str = "", width: int = 1100, scheme: str = "light"
    ) -> Page:
        file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "report.html"
        ran = subprocess.run(
            [self.munu, "check", *arguments, "--html", file],
            input=model,
            text=True,
            capture_output=True,
            cwd=EXAMPLES,
        )
        self.assertIn(ran.returncode, (0, 1), ran.stderr)
        page = self.browser.new_page(viewport={"width": width, "height": 760}, color_scheme=scheme)
        surprises: list[object] = []
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda thing: surprises.append(thing))
        page.on(
            "request", lambda request: request.url == file.as_uri() or surprises.append(request.url)
        )
        page.goto(file.as_uri())
        self.addCleanup(lambda: self.assertEqual(surprises, []))
        if self.pictures:
            self.addCleanup(
                page.screenshot, path=self.pictures / f"{self._testMethodName}-{scheme}.png"
            )
        return page

    def lit(self, page: Page, section: int = 0) -> tuple[str, str, str]:
        """The step, the state and the subformula that are lit."""
        texts = [
            page.locator(f"#p{section} {part}").all_text_contents()
            for part in ("li.lit code", ".node.lit .name", ".formula .lit")
        ]
        return "".join(texts[0]), "".join(texts[1]), "".join(texts[2])

    def test_a_lasso_goes_round(self) -> None:
        page = self.open("lift.aut", "lift-served.mcf")
        self.assertEqual(self.lit(page)[:2], ("0 --call(3)--> 3", "3"))
        page.keyboard.press("ArrowRight")
        first_of_loop = ("3 --call(1)--> 5", "5", "[!open(3)]X")
        self.assertEqual(self.lit(page), first_of_loop)
        for _ in range(4):
            page.keyboard.press("ArrowRight")
        self.assertEqual(self.lit(page), first_of_loop)
        page.get_by_text("Step", exact=True).click()
        self.assertEqual(page.locator(".edge.lit").text_content(), "open(1)")

    def test_a_trace_in_a_narrow_window(self) -> None:
        for scheme in ("light", "dark"):
            page = self.open("peterson.fsm", "--ctl", "AG val(turn == 0)", width=360, scheme=scheme)
            page.locator("ol").focus()
            page.keyboard.press("End")
            self.assertIn("turn == 0", self.lit(page)[2])
            self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 360)
            is_light = (
                page.evaluate("getComputedStyle(document.body).backgroundColor")
                == "rgb(255, 255, 255)"
            )
            self.assertEqual(is_light, scheme == "light")

    def test_a_tree_among_several_properties(self) -> None:
        page = self.open("lift.aut", "lift-floors.mcf", "lift-served.mcf", scheme="dark")
        self.assertEqual(page.locator("nav .verdict").all_text_contents(), ["true", "false"])
        self.assertIn("Only the steps in the list", page.locator("#p0 figcaption").inner_text())
        before = self.lit(page, 0)
        page.locator("nav a").nth(1).click()
        page.keyboard.press("ArrowRight")
        self.assertEqual((self.lit(page, 0), self.lit(page, 1)[1]), (before, "5"))
        page.evaluate("scrollTo(0, 0)")

    def test_a_long_trace_is_summarised(self) -> None:
        chain = subprocess.check_output([self.munu, "generate", "chain", "50000"], text=True)
        page = self.open("-", "-e", "[true*]<true>true", model=chain)
        page.locator("ol").focus()
        page.keyboard.press("End")
        self.assertEqual(self.lit(page), ("state 49999 is a dead end", "49999", "<true>true"))
        self.assertLess(page.locator(".node").count(), 130)

    def test_labels_stay_text(self) -> None:
        page = self.open(
            "-", "-e", "[true]false % </pre><img src=x>", model=f'des (0,1,2)\n(0,"{HOSTILE}",1)\n'
        )
        self.assertEqual(self.lit(page)[0], f"0 --{HOSTILE}--> 1")
        self.assertEqual(page.locator(".edge title").text_content(), HOSTILE)
        self.assertEqual(page.locator("img").count(), 0)


if __name__ == "__main__":
    with sync_playwright() as playwright:
        Report.browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=OFFLINE
        )
        Report.munu = str(Path(sys.argv[1]).resolve())
        Report.pictures = Path(sys.argv[2]) if sys.argv[2:] else None
        unittest.main(argv=sys.argv[:1])
