"""What a visitor does on the page, and what goes wrong there."""

import gzip
import json
import tempfile
from pathlib import Path

from harness import DIST, ROOT, PageTest, fragment, narrowcert
from playwright.sync_api import expect

SUMS_OF_TWO = ["X = 0, Y = s(s(0))", "X = s(0), Y = s(0)", "X = s(s(0)), Y = 0"]
COIN = (ROOT / "papers-examples" / "crwl" / "coin.nar").read_text()


class Visits(PageTest):
    def test_one_click_gives_checked_answers_within_the_size_limit(self) -> None:
        self.open()
        self.click("Run addition backwards")
        expect(self.answers()).to_have_text(SUMS_OF_TWO)
        expect(self.page.locator(".answer .badge")).to_have_text(["✓ checked"] * 3)
        names = {url.removeprefix(self.address) or "index.html" for url in self.requests}
        self.assertIn("narrowcert.wasm", names)
        self.assertLessEqual(sum(len(gzip.compress((DIST / name).read_bytes(), 6)) for name in names), 2_500_000)

    def test_every_other_tour_reaches_its_result(self) -> None:
        self.open()
        for tour, result in {
            "Derive it by hand": "Choose a step of clnc",
            "Find a function": "F = compose(s, double)",
            "Toss a coin": "R = 1",
            "See the search": "The whole search of clnc",
            "Break a calculus": "A counterexample to “complete”",
        }.items():
            self.click(tour)
            expect(self.page.locator("[role=tabpanel]:visible")).to_contain_text(result)
            self.click("Start page")

    def test_an_error_is_marked_at_its_place(self) -> None:
        self.open()
        self.editor().fill("% 𝒳 takes two UTF-16 units\nf(X) -> X.\ng(X) -> ).")
        expect(self.page.locator("#program-editor .cm-lintRange-error")).to_have_text(")")
        expect(self.page.locator("#problem .remarks")).to_contain_text("Line 3: ")
        self.editor().fill("add(X, Y) -> X.")
        expect(self.page.locator("#program-editor .cm-lintRange-error")).to_have_count(0)

    def test_the_steps_stand_beside_the_proof_and_every_export_downloads(self) -> None:
        self.open(hasRun=True, openAnswer=2)
        frame = self.page.frame_locator("#viewer iframe")
        expect(frame.locator("#derivation .card mark")).to_have_text("add(X, Y) ⋈ s(s(0))")
        frame.get_by_label("Next step").click()
        expect(frame.locator("#derivation .card mark")).to_have_text("X → s(X1)")
        expect(frame.locator("#proof .conclusion")).to_be_visible()

        for name in ["Certificate", "Binary"]:
            checked = narrowcert("check", self.download(name), "--json")
            self.assertEqual(json.loads(checked.stdout)["answer"], {"X": "s(0)", "Y": "s(0)"})
        certificate = self.download("Certificate")
        for name, flags in {
            "LaTeX": "--format latex --standalone --part both",
            "Beamer": "--format latex --standalone --overlays --part both",
            "HTML": "--format html --part both",
            "DOT": "--format dot --part both",
            "Text": "--format text --part both",
            "BRC": "--format text --brc",
            "Lean": "--format lean",
        }.items():
            with self.subTest(name):
                exported = narrowcert("export", certificate, *flags.split())
                self.assertEqual((0, self.download(name).read_text()), (exported.returncode, exported.stdout))

    def test_demand_shows_its_expression_graphs(self) -> None:
        self.open(program=COIN, goal="double(coin) == 2", calculus="demand", hasRun=True, openAnswer=1)
        certificate = self.download("Certificate")
        self.click("Expression graphs")
        expect(self.page.frame_locator("#viewer iframe").locator("body")).to_contain_text("step 1, by rule 3")
        exported = narrowcert("export", certificate, "--part", "graphs", "--format", "dot")
        self.assertEqual(self.download("DOT").read_text(), exported.stdout)

    def test_a_derivation_by_keyboard_with_undo(self) -> None:
        self.open(goal="add(X, 0) == 0")
        self.page.get_by_role("tab", name="Answers").press("ArrowRight")
        choices = self.page.locator(".choice")
        expect(choices).to_have_count(2)
        # Rule 2 would make s(…) equal to 0.
        choices.last.press("Enter")
        expect(choices.first).to_be_focused()
        self.page.get_by_role("button", name="Take all forced steps").press("Enter")
        expect(self.page.locator("#hand-output")).to_contain_text("This branch has failed")
        undo = self.page.get_by_role("button", name="Undo")
        for steps in reversed(range(1, self.page.locator(".derivation li").count())):
            undo.press("Enter")
            expect(self.page.locator(".derivation li")).to_have_count(steps)
        expect(undo).to_be_disabled()
        choices.first.press("Enter")
        self.page.get_by_role("button", name="Take all forced steps").click()
        expect(self.answers()).to_have_text(["X = 0"])
        self.page.reload()
        expect(self.answers()).to_have_text(["X = 0"])

    def test_the_search_tree_is_drawn(self) -> None:
        self.open(goal="add(X, Y) == s(0)", view="tree", hasRun=True)
        expect(self.page.locator(".picture img")).to_be_visible()
        expect(self.page.locator("#tree-output")).to_contain_text("2 answers")
        self.assertIn("tikzpicture", self.download("Download LaTeX").read_text())
        self.assertIn("X ↦ s(0)", self.download("Download SVG").read_text())

    def test_a_comparison_is_the_command_lines(self) -> None:
        variants = "clnc,lnc-d,clnc --without IB"
        self.open(program=COIN, goal="double(coin) == R", view="compare", variants=variants, hasRun=True)
        expect(self.page.locator("#compare-output tbody tr")).to_have_count(3)
        table = narrowcert("compare", "-", "double(coin) == R", "--calculus", variants, "--format", "csv", text=COIN)
        self.assertEqual(self.download("Download CSV").read_text(), table.stdout)

    def proved_claim(self) -> str:
        """What the command line accepts of the proof that the page offers."""
        self.click("Show that proof")
        expect(self.page.locator("#viewer-body > :is(iframe, pre)")).to_be_visible()
        checked = narrowcert("check", self.download("Certificate"), "--json")
        self.assertEqual(checked.returncode, 0)
        return str(json.loads(checked.stdout)["claim"])

    def test_it_proves_that_there_is_no_other_answer(self) -> None:
        self.open(hasRun=True)
        self.click("Prove that there is no other answer")
        self.assertEqual(self.proved_claim(), "all-solutions")

    def test_it_refutes_a_goal_whose_search_is_endless(self) -> None:
        self.open(program="f(s(X)) -> f(X).", goal="f(X) == a", flags="--timeout 1000", hasRun=True)
        self.click("Stop")
        self.click("Prove that there is no solution")
        self.assertEqual(self.proved_claim(), "no-solution")
        self.click("Close")
        self.page.select_option("#example", "examples/refutations/parity.nar")
        expect(self.editor()).to_contain_text("even(0)")
        expect(self.page.locator(".ending:not(.stale *)")).to_contain_text("Proved: there is no solution")

    def test_a_rule_file_is_refuted_and_repaired(self) -> None:
        self.open(view="rules", cases=100)
        rules = self.editor("The rule file")
        rules.fill("calculus mine from lnc.\ndrop [z].")
        expect(self.page.locator("#rules-view .remarks")).to_contain_text("Line 2: there is no rule [z]")
        rules.fill("calculus mine from lnc.\ndrop [d].")
        self.click("Fuzz")
        expect(self.page.locator(".counterexample")).to_contain_text("complete")
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "mine.calc").write_bytes(self.download("Save the rule file").read_bytes())
            Path(folder, "case.nar").write_bytes(self.download("Download as a test").read_bytes())
            self.assertEqual(narrowcert("test", folder).returncode, 1)
        rules.fill("calculus mine from lnc.")
        self.click("Fuzz")
        expect(self.page.locator("#fuzz-output")).to_contain_text("No counterexample in 100 random programs")

    def test_the_kernel_names_an_unsound_rule(self) -> None:
        rules = (ROOT / "examples" / "calculi" / "unsound.calc").read_text()
        self.open(rules=rules, calculus="rule-file", goal="X = s(X)", flags="--answers 1", hasRun=True)
        expect(self.page.locator(".answer .badge")).to_have_text("✗ rejected")
        expect(self.page.locator(".answer .reason")).to_contain_text("[v]")

    def test_a_dropped_certificate_is_checked(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            narrowcert("solve", "-", "double(coin) == 2", "--calculus", "clnc", "--certs", folder, text=COIN)
            certificate = Path(folder, "1-1.json").read_text()
        self.open()
        output = self.page.locator("#certificate-output")
        self.drop("coin.json", certificate)
        expect(output).to_contain_text("coin.json is accepted")
        self.page.reload()
        expect(output).to_contain_text("coin.json is accepted")
        # The editor has the rules of addition.
        self.page.check("#certificate-program")
        expect(output).to_contain_text("coin.json is rejected")
        self.drop("cut.json", certificate[:200])
        expect(output.get_by_role("alert")).to_contain_text("cut.json")

    def test_a_reload_and_a_link_keep_the_state(self) -> None:
        self.open()
        self.editor().fill("mine -> yes.")
        self.page.fill("#goal", "mine == R")
        self.click("Light / dark")
        self.page.reload()
        expect(self.editor()).to_have_text("mine -> yes.")
        expect(self.page.locator("html")).to_have_css("color-scheme", "dark")
        self.editor().press("Control+Enter")
        expect(self.answers()).to_have_text(["R = yes"])
        self.click("Copy link")
        expect(self.page.locator("#notice")).to_contain_text("It holds the program")
        with self.browser.new_context() as elsewhere:
            page = elsewhere.new_page()
            page.goto(self.page.url)
            expect(page.locator(".answer > code")).to_have_text(["R = yes"])

    def test_a_reload_of_a_link_shows_that_link(self) -> None:
        self.open()
        self.editor().fill("mine -> yes.")
        self.open(program="theirs -> no.")
        self.page.reload()
        expect(self.editor()).to_have_text("theirs -> no.")

    def test_no_view_is_wider_than_a_phone(self) -> None:
        self.page.set_viewport_size({"width": 390, "height": 800})
        for view in ["answers", "hand", "tree", "compare", "rules", "certificate"]:
            self.open(view=view, hasRun=True, variants="clnc, lnc-d", cases=10)
            if view != "certificate":
                expect(self.page.locator("[role=tabpanel]:visible .output[aria-busy=false]")).to_be_visible()
            self.assertEqual(self.page.evaluate("document.documentElement.scrollWidth"), 390, view)


class Troubles(PageTest):
    def test_answers_stream_from_an_endless_search_until_it_is_stopped(self) -> None:
        program = "f -> a. f -> loop. loop -> loop."
        self.open(program=program, goal="f == R", calculus="demand", flags="--timeout 1000", hasRun=True)
        expect(self.answers()).to_have_text(["R = a"])
        expect(self.page.locator("#progress")).to_contain_text("Searching")
        self.click("Stop")
        expect(self.page.locator("#answers-output")).to_contain_text("Stopped")
        expect(self.answers()).to_have_text(["R = a"])
        self.page.fill("#flags", "--timeout 0.1")
        self.click("Solve")
        expect(self.page.locator(".ending")).to_contain_text("time limit")
        expect(self.editor()).to_have_text(program)

    def test_running_out_of_memory_keeps_the_text_and_the_page(self) -> None:
        program = "grow(X) -> grow(c(X, X, X, X, X, X, X, X))."
        self.open(program=program, goal="grow(a) == R", calculus="demand", flags="--timeout 1000", hasRun=True)
        expect(self.page.locator("#answers-output")).to_contain_text("memory")
        expect(self.editor()).to_have_text(program)
        self.page.fill("#goal", "a == R")
        self.click("Solve")
        expect(self.answers()).to_have_text(["R = a"])

    def test_a_damaged_link_keeps_the_text(self) -> None:
        self.open()
        self.editor().fill("mine -> yes.")
        for damaged in [fragment(program=COIN)[:-9], "#1.%%%", "#top", fragment(view="none"), fragment(moves=[1])]:
            self.page.goto("about:blank")
            self.page.goto(self.address + damaged)
            expect(self.page.locator("#notice")).to_contain_text("This link is damaged")
            expect(self.editor()).to_have_text("mine -> yes.")

    def test_the_text_before_a_link_can_be_brought_back(self) -> None:
        self.open()
        self.editor().fill("mine -> yes.")
        self.open(program="theirs -> no.")
        self.click("Bring mine back")
        expect(self.editor()).to_have_text("mine -> yes.")

    def test_symbols_from_a_link_stay_text(self) -> None:
        markup = "</script><img src=x id=planted>"
        state = {"program": f"f -> '{markup}'.\n?- '{markup}' == X.", "goal": "f == X", "variants": "clnc"}
        for view in ["hand", "compare", "answers"]:
            self.open(**state, view=view, hasRun=True)
            expect(self.page.locator("[role=tabpanel]:visible")).to_contain_text(markup)
            expect(self.page.locator("#planted")).to_have_count(0)
        self.click("Steps and proof")
        frame = self.page.frame_locator("#viewer iframe")
        expect(frame.locator("body")).to_contain_text(markup)
        expect(frame.locator("#planted")).to_have_count(0)
        self.open(**state, view="tree", hasRun=True)
        expect(self.page.locator(".picture img")).to_be_visible()
        self.assertIn("&lt;img", self.download("Download SVG").read_text())

    def test_what_needs_sympy_or_curry_says_so(self) -> None:
        self.open(program="constraints.", goal="X + Y = 3, X - Y = 1", calculus="auto", hasRun=True)
        expect(self.answers()).to_have_text(["X = 2, Y = 1"])
        self.page.fill("#goal", "X * X = 9")
        self.click("Solve")
        expect(self.page.locator(".ending")).to_contain_text("needs SymPy")
        self.drop("Main.curry", "main = 1")
        expect(self.page.locator("#notice")).to_contain_text("needs Curry's front end")
