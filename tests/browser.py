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

SHOP: str = """% </template></script><img src=x onerror=alert(1)> &amp;
act order, take, ordered: Pos; cook;
proc Guest(n: Pos) =
  (n < 3) -> order(n) . Guest(n + 1);
proc Cook = sum d: Pos.
  take(d) .
  cook . Cook;
init hide({ordered}, allow({ordered, cook}, comm({order | take -> ordered}, Guest(1) || Cook)));
"""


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
        self.assertEqual(self.lit(page), ("state 49999 is a deadlock", "49999", "<true>true"))
        self.assertLess(page.locator(".node").count(), 130)

    def test_labels_stay_text(self) -> None:
        page = self.open(
            "-", "-e", "[true]false % </pre><img src=x>", model=f'des (0,1,2)\n(0,"{HOSTILE}",1)\n'
        )
        self.assertEqual(self.lit(page)[0], f"0 --{HOSTILE}--> 1")
        self.assertEqual(page.locator(".edge title").text_content(), HOSTILE)
        self.assertEqual(page.locator("img").count(), 0)

    def shown(self, page: Page, selector: str) -> list[str]:
        """The text of each visible element, with single blanks."""
        texts = page.locator(f"{selector}:visible").all_inner_texts()
        return [" ".join(text.split()) for text in texts]

    def lit_source(self, page: Page) -> list[str | None]:
        return [line.get_attribute("data-number") for line in page.locator(".source .lit").all()]

    def test_steps_light_the_source_and_the_chart(self) -> None:
        page = self.open("-", "-e", "[true*]<true>true", model=SHOP)
        self.assertRegex(page.locator(".cause").inner_text(), "^because .*deadlock")
        self.assertEqual(self.shown(page, ".names b"), ["Guest", "Cook"])
        self.assertEqual(self.lit_source(page), ["4", "6"])
        self.assertEqual(self.shown(page, ".chart .lit"), ["tau [ordered(1)]"])
        self.assertEqual(page.locator(".chart .lit i").count(), 2)
        self.assertEqual(self.shown(page, ".state mark"), ["n = 2"])

        page.keyboard.press("ArrowRight")
        self.assertEqual(self.lit_source(page), ["7"])
        self.assertEqual(self.shown(page, ".chart .lit"), ["cook"])
        self.assertEqual(self.shown(page, ".state tr")[1:], ["Guest n = 2", "Cook did cook"])

        page.locator(".chart [data-of]").last.click()
        waiting = ["Guest n = 3 can do nothing", "Cook waits for take(d)"]
        self.assertEqual(self.shown(page, ".state tr")[1:], waiting)

    def test_the_source_stays_text_and_is_there_once(self) -> None:
        page = self.open("-", "-e", "[true*.cook]false", "-e", "<tau>true", model=SHOP)
        for section in ("#p0", "#p1"):
            self.assertEqual(self.shown(page, f"{section} .source p")[0], SHOP.splitlines()[0])
        self.assertEqual(page.locator("img").count(), 0)
        self.assertEqual(Path(page.url.removeprefix("file://")).read_text().count("proc Cook"), 1)

    def test_a_specification_in_a_narrow_window(self) -> None:
        page = self.open("lift.mcrl2", "lift-served.mcf", width=360, scheme="dark")
        self.assertLessEqual(page.evaluate("document.documentElement.scrollWidth"), 360)
        self.assertEqual(self.shown(page, ".chart .loop code"), ["call(1)", "open(1)", "close"])
        page.get_by_text("Graph", exact=True).press("Enter")
        self.assertEqual(self.shown(page, ".chart"), [])
        self.assertTrue(page.locator(".node.lit").is_visible())

    def test_the_chart_shows_one_case_at_a_time(self) -> None:
        page = self.open("lift.mcrl2", "-e", "[call(1) || call(2)]<true.true>true")
        self.assertEqual(self.shown(page, ".chart code")[0], "call(1)")
        page.locator("li", has_text="--call(2)-->").last.click()
        self.assertIn("call(2)", self.shown(page, ".chart .lit"))
        self.assertLessEqual(len(self.shown(page, ".chart code")), 3)

    def test_a_side_condition_is_no_step_of_the_chart(self) -> None:
        page = self.open("lift.mcrl2", "-e", "nu X. <call(3)>true && <call(1).open(1).close>X")
        page.locator("li", has_text="call(3) is enabled").click()
        self.assertEqual(self.shown(page, ".chart code"), ["call(1)", "open(1)", "close"])

    def test_a_part_of_a_model_is_called_so(self) -> None:
        counter = "act up: Nat; proc P(n: Nat) = up(n) . P(n + 1); init P(0);"
        page = self.open("-", "-e", "[true*.up(200)]false", model=counter)
        self.assertIn("explored part", page.locator("header").inner_text())
        page.locator("li", has_text="--up(199)-->").click()
        self.assertEqual(self.shown(page, ".state mark"), ["n = 200"])
        chart = page.locator(".chart").bounding_box()
        step = page.locator(".chart .lit").bounding_box()
        self.assertTrue(chart["y"] < step["y"] < chart["y"] + chart["height"])

    def test_state_parameters_stay_text(self) -> None:
        model = 'p(2) S "a" "<img src=x>"\nq(1) S "b"\n---\n0 0\n1 0\n---\n1 2 "go"\n'
        page = self.open("-", "-e", "[go]false", model=model)
        self.assertEqual(self.shown(page, ".state tr"), ["State 2", "p <img src=x>", "q b"])
        self.assertEqual(self.shown(page, ".state mark"), ["<img src=x>"])


if __name__ == "__main__":
    with sync_playwright() as playwright:
        Report.browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=OFFLINE
        )
        Report.munu = str(Path(sys.argv[1]).resolve())
        Report.pictures = Path(sys.argv[2]) if sys.argv[2:] else None
        unittest.main(argv=sys.argv[:1])
