"""Each goal of the papers' examples without constraints has the command line's answers."""

import re
import shlex

from harness import ROOT, PageTest, narrowcert
from playwright.sync_api import expect

# Some searches are endless. Both sides end them at this step.
STEPS = 10_000


class Papers(PageTest):
    def test_the_answers_are_the_command_lines(self) -> None:
        self.open()
        goals = answers = 0
        for path in sorted((ROOT / "papers-examples").glob("*/*.nar")):
            text = path.read_text()
            if re.search(r"^constraints\.", text, re.MULTILINE):
                continue
            self.page.select_option("#example", path.relative_to(ROOT).as_posix())
            chips = self.page.locator("#goals .chip")
            expect(self.page.locator("#answers-view .output:not(.stale *)")).to_be_visible()
            expect(chips).to_have_count(len(re.findall(r"^\?-", text, re.MULTILINE)))
            for chip in chips.all():
                chip.click()
                with self.subTest(file=path.name, goal=chip.inner_text()):
                    answers += self.compare(str(path))
                goals += 1
        self.assertGreater(goals, 80)
        self.assertGreater(answers, 80)

    def compare(self, path: str) -> int:
        """Solves the goal in the form on both sides, and gives the number of its answers."""
        flags = self.page.input_value("#flags").replace("--timeout 3", "")
        if "--max-steps" not in flags:
            flags += f" --max-steps {STEPS}"
        self.page.fill("#flags", flags)
        self.page.click("#run")
        problem = [path, self.page.input_value("#goal"), "--calculus", self.page.input_value("#calculus")]
        command = narrowcert("solve", *problem, *shlex.split(flags))
        output = self.page.locator("#answers-view .output[aria-busy=false]")
        expect(output).to_be_visible()
        summary = re.search(r"^% \d+ answers? in ([\d,]+ steps? of [\w-]+),", command.stdout, re.MULTILINE)
        if summary is None:
            self.assertEqual(command.returncode, 2)
            expect(output.get_by_role("alert")).to_contain_text("does not take this problem")
            return 0

        expected = re.findall(r"^(.*)    % checked", command.stdout, re.MULTILINE)
        self.assertEqual(output.locator(".answer:has(.good) > code").all_text_contents(), expected)
        self.assertEqual(output.locator(".answer:has(.bad)").count(), command.stderr.count("error: the answer"))
        self.assertIn(
            f"in {summary[1]} in the logic".replace(",", ""), output.locator(".ending").inner_text().replace(",", "")
        )
        return len(expected)
