#!/usr/bin/env python3
"""Tries the prompt of `munu simulate` in a pseudo-terminal, with real key presses.

Usage: terminal.py MUNU. It needs only Python's standard library.
"""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import sys
import tempfile
import termios
import time
import unittest
from pathlib import Path

LIFT: str = str(Path(__file__).resolve().parent.parent / "examples" / "lift.mcrl2")
PROMPT: str = "munu> "
COLUMNS: int = 72
MAX_SECONDS: float = 30
CONTROL_SEQUENCE: re.Pattern[str] = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\r\a]")
UP: str = "\x1b[A"
CTRL_C: str = "\x03"
CTRL_D: str = "\x04"


class Terminal:
    """A program that has a pseudo-terminal as its controlling terminal."""

    def __init__(self, command: list[str], folder: Path) -> None:
        self.unread: bytes = b""
        self.status: int | None = None
        self.pid, self.keyboard = pty.fork()
        if self.pid == 0:
            try:
                fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, COLUMNS, 0, 0))
                os.chdir(folder)
                os.execve(command[0], command, {"TERM": "xterm", "NO_COLOR": "1"})
            finally:
                os._exit(127)

    def press(self, keys: str) -> None:
        os.write(self.keyboard, keys.encode())

    def read_more(self, deadline: float) -> bool:
        """Returns false once the program has closed the terminal."""
        if not select.select([self.keyboard], [], [], max(0, deadline - time.monotonic()))[0]:
            raise TimeoutError(f"nothing follows {self.unread!r}")
        try:
            data = os.read(self.keyboard, 1 << 16)
        except OSError:
            return False
        self.unread += data
        return bool(data)

    def expect(self, text: str) -> str:
        """Waits for `text`, and returns what has come before it, without control sequences."""
        deadline = time.monotonic() + MAX_SECONDS
        while text.encode() not in self.unread:
            if not self.read_more(deadline):
                raise EOFError(f"{text!r} is not in {self.unread!r}")
        before, self.unread = self.unread.split(text.encode(), 1)
        return CONTROL_SEQUENCE.sub("", before.decode())

    def enter(self, keys: str) -> str:
        """Presses the keys and Enter, and returns the answer up to the next prompt."""
        self.press(keys + "\r")
        self.expect("\n")
        return self.expect(PROMPT)

    def wait(self) -> int:
        deadline = time.monotonic() + MAX_SECONDS
        while self.read_more(deadline):
            pass
        self.status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self.status

    def close(self) -> None:
        if self.status is None:
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.keyboard)


class Prompt(unittest.TestCase):
    munu: str

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def launch(self, *arguments: str) -> Terminal:
        terminal = Terminal([self.munu, "simulate", *arguments], self.folder)
        self.addCleanup(terminal.close)
        return terminal

    def start(self, *arguments: str) -> Terminal:
        """Also waits for the first prompt, and keeps what comes before it as `opening`."""
        terminal = self.launch(*arguments)
        self.opening = terminal.expect(PROMPT)
        return terminal

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return name

    def test_choosing_going_back_and_saving(self) -> None:
        terminal = self.start(LIFT)
        self.assertIn("[2] call(2)", self.opening)
        self.assertIn("--call(2)-->", terminal.enter("2"))
        self.assertIn("--up-->", terminal.enter("up"))
        self.assertIn("at = 2", terminal.enter("state"))
        self.assertIn("state 2 has 3 steps", terminal.enter("back"))
        terminal.enter("call(3)")
        self.assertIn("saved 2 steps", terminal.enter("save run.trc"))
        self.assertEqual((self.folder / "run.trc").read_text(), "call(2)\ncall(3)\n")
        terminal.press("quit\r")
        self.assertEqual(terminal.wait(), 0)

    def test_the_up_arrow_recalls_lines(self) -> None:
        terminal = self.start(LIFT)
        terminal.enter("call(3)")
        terminal.enter("up")
        self.assertIn("2. ", terminal.enter("trace"))
        self.assertRegex(terminal.enter(UP + UP), r"3\. \d+ --up-->")

    def test_tab_completes_commands_and_enabled_labels(self) -> None:
        terminal = self.start(LIFT)
        self.assertIn("--call(2)-->", terminal.enter("c\t2\t"))
        self.assertIn("state 0 has", terminal.enter("ba\t"))
        terminal.press("call(\t\t")
        self.assertRegex(terminal.expect("call(3)"), r"call\(1\) +call\(2\)")

    def test_a_mistake_does_not_end_the_session(self) -> None:
        terminal = self.start(LIFT)
        self.assertIn("error: there is no step `7`", terminal.enter("7"))
        self.assertIn("--call(1)-->", terminal.enter("1"))
        terminal.press(CTRL_D)
        self.assertEqual(terminal.wait(), 0)

    def test_nor_does_a_mistake_in_the_specification(self) -> None:
        text = "act good, bad; map f: Bool; proc P = good . P + bad . (f -> good . P); init P;"
        terminal = self.start(self.write("broken.mcrl2", text))
        self.assertIn("error: ", terminal.enter("bad"))
        terminal.enter("back")
        self.assertIn("state 0 has 2 steps", terminal.enter("good"))

    def test_ctrl_c_drops_the_line(self) -> None:
        terminal = self.start(LIFT)
        terminal.press("quit")
        terminal.expect("t")
        terminal.press(CTRL_C)
        terminal.expect("\n")
        terminal.expect(PROMPT)
        self.assertIn("no step has been taken", terminal.enter("trace"))

    def test_ctrl_c_stops_a_walk(self) -> None:
        terminal = self.start(LIFT, "--max-size", "1000000000")
        for _ in range(2):
            terminal.press("random 1000000000\r")
            terminal.expect("\n")
            time.sleep(1)
            terminal.press(CTRL_C)
            answer = terminal.expect(PROMPT)
            self.assertIn("more: see `trace ", answer)
            self.assertLess(answer.count("\n"), 100)
        self.assertIn("saved", terminal.enter("save walk.trc"))

    def test_the_terminal_is_left_as_it_was(self) -> None:
        terminal = self.start(LIFT)
        self.assertFalse(termios.tcgetattr(terminal.keyboard)[3] & termios.ECHO)
        terminal.press(CTRL_D)
        self.assertEqual(terminal.wait(), 0)
        self.assertTrue(termios.tcgetattr(terminal.keyboard)[3] & termios.ECHO)

    def test_many_steps_do_not_flood_the_screen(self) -> None:
        text = "act a: Nat; proc P = sum n: Nat. (n < 5000) -> a(n) . P; init P;"
        terminal = self.start(self.write("wide.mcrl2", text))
        self.assertIn("(4980 more: see `steps 21`", self.opening)
        self.assertLess(self.opening.count("\n"), 24)
        self.assertIn("[4322] a(4321)", terminal.enter("steps a(432"))
        self.assertIn("[5000] a(4999)", terminal.enter("steps 4990"))

    def test_steps_fit_the_width(self) -> None:
        answer = self.start(LIFT).enter("random 15")
        self.assertLessEqual(max(len(line) for line in answer.splitlines()), COLUMNS)

    def test_thinking_is_not_timed(self) -> None:
        terminal = self.start(LIFT, "--timeout", "1", "--max-size", "1000000000")
        time.sleep(1.2)
        self.assertNotIn("error", terminal.enter("random 3"))
        self.assertIn("no answer within 1 s", terminal.enter("random 1000000000"))
        self.assertNotIn("error", terminal.enter("random 3"))

    def test_the_prompt_goes_on_where_a_trace_ends(self) -> None:
        terminal = self.start(LIFT, "--trace", self.write("run.trc", "call(2)\nup\ndown\n"))
        self.assertTrue(self.opening.startswith("false\n"), self.opening)
        self.assertRegex(terminal.enter("open"), r"3\. \d+ --open\(2\)-->")
        self.assertIn("also an input", terminal.enter("save run.trc"))
        terminal.press(CTRL_D)
        self.assertEqual(terminal.wait(), 1)

    def test_json_has_no_prompt(self) -> None:
        self.assertEqual(self.launch(LIFT, "--json").wait(), 2)
        self.assertEqual(self.launch(LIFT, "--json", "--trace", self.write("no.trc", "")).wait(), 0)


if __name__ == "__main__":
    Prompt.munu = str(Path(sys.argv[1]).resolve())
    unittest.main(argv=sys.argv[:1])
