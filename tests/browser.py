"""Drives an exported page in headless Chromium, for tests/cli/rendering.rs: browser.py SCENARIO PAGE."""

import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

CARD = "#derivation .card"


def steps(page: Page) -> None:
    """The derivation of add(X, s(0)) == s(s(0)) in CLNC."""
    expect(page.locator(f"{CARD} mark")).to_have_text("add(X, s(0)) ⋈ s(s(0))")
    expect(page.locator(f"{CARD} .rule")).to_contain_text("NR1, rule 2")
    expect(page.locator(f"{CARD} .rule")).to_contain_text("f(e₁, …, eₙ) ⋈ a ⇒ e₁ → t₁")
    page.keyboard.press("ArrowRight")
    expect(page.locator(f"{CARD} mark")).to_have_text("X → s(X1)")
    expect(page.locator(f"{CARD} .bindings")).to_have_text("{X ↦ s(X1)}")
    page.keyboard.press("ArrowLeft")
    page.locator(f"{CARD} .link", has_text="OR, rule 2").click()
    expect(page.locator("#proof .conclusion")).to_have_text("add(s(0), s(0)) → s(s(0))")
    # Down the proof of the right-hand side, to the inner call and the step that narrowed it.
    page.locator("#proof .premises .link").last.click()
    page.locator("#proof .premises .link").last.click()
    expect(page.locator("#proof .conclusion")).to_have_text("add(0, s(0)) → s(0)")
    expect(page.locator(f"{CARD} mark")).to_have_text("add(X1, s(0)) ⋈ s(0)")
    page.keyboard.press("End")
    expect(page.locator(f"{CARD} .answer")).to_have_text("{X ↦ s(0)}")
    page.keyboard.press("Home")
    expect(page.locator("#derivation input")).to_have_value("1")


def proof(page: Page) -> None:
    """The proof of that answer, alone."""
    expect(page.locator("#derivation")).to_be_hidden()
    expect(page.locator("#proof .label")).to_have_text("J")
    page.keyboard.press("End")
    expect(page.locator("#proof .conclusion")).to_have_text("0 → 0")


def large(page: Page) -> None:
    page.locator("#derivation input").fill("99999")
    page.keyboard.press("Enter")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#derivation .current .number")).to_have_text("100000")
    assert page.locator("*").count() < 3000


def names(page: Page) -> None:
    """The derivation of X == c(k, …, k), with 40 arguments."""
    expect(page.locator(f"{CARD} mark")).to_have_text("X ⋈ t₁")
    page.locator(f"{CARD} mark abbr").click()
    expect(page.locator(f"{CARD} mark")).to_have_text(f"X ⋈ c({', '.join('k' * 40)})")


def tree(page: Page) -> None:
    """The search for add(X, Y) == s(0)."""
    solved = page.locator(".ending.solved")
    expect(solved).to_have_text(["answer {X ↦ 0, Y ↦ s(0)}", "answer {X ↦ s(0), Y ↦ 0}"])
    page.locator("details:not(.program) > summary").first.click()
    expect(solved.first).to_be_hidden()


def text(page: Page) -> None:
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2
    print(page.inner_text("body"))


def main() -> None:
    scenario = {run.__name__: run for run in (steps, proof, large, names, tree, text)}[sys.argv[1]]
    address = Path(sys.argv[2]).resolve().as_uri()
    chromium = shutil.which("chromium") or sys.exit("chromium is not on the PATH")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    faults: list[object] = []
    requests: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, chromium_sandbox=not is_root)
        page = browser.new_page(offline=True)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        scenario(page)
    assert not faults and requests == [address], (faults, requests)


if __name__ == "__main__":
    main()
