"""Translates a benchmark of the Rewrite Engines Competition for Maude, and times it there."""

import re
import tempfile
from collections import defaultdict
from pathlib import Path

from measure import Run, best

SECTIONS = ("SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "META", "END-SPEC")
NAME = re.compile(r"(?!(?:if|and-if)\b)\b\w[\w'\"-]*")

Sections = dict[str, list[str]]


def read(path: Path) -> Sections:
    """The lines of each section, after those of the files that the header names."""
    lines = [line.split("#")[0].strip() for line in path.read_text().splitlines()]
    header, *body = [line for line in lines if line]
    sections: Sections = defaultdict(list)
    for parent in header.partition(":")[2].split():
        for name, inherited in read(path.with_name(f"{parent.lower()}.rec")).items():
            sections[name] += inherited if name != "EVAL" else []
    current = ""
    for line in body:
        if line in SECTIONS:
            current = line
        else:
            sections[current].append(line)
    return sections


def renamed(text: str) -> str:
    """Maude reads `_` as a place for an argument, and knows many words of its own."""
    return NAME.sub(lambda name: "r" + re.sub(r"[_'\"]", lambda c: f"@{ord(c[0])}", name[0]), text)


def module(sections: Sections, iterated: bool) -> str:
    lines = ["set include BOOL off .", "fmod REC is"]
    lines += [f"sorts {renamed(line)} ." for line in sections["SORTS"]]
    for line in dict.fromkeys(sections["CONS"]):
        is_successor = re.fullmatch(r"\S+\s*:\s*(\S+)\s*->\s*\1", line)
        lines.append(f"op {renamed(line.replace(':', ' : '))} [ctor{' iter' if iterated and is_successor else ''}] .")
    lines += [f"op {renamed(line.replace(':', ' : '))} ." for line in dict.fromkeys(sections["OPNS"])]
    lines += [f"vars {renamed(line.replace(':', ' : '))} ." for line in dict.fromkeys(sections["VARS"])]
    for line in dict.fromkeys(sections["RULES"]):
        rule = renamed(line.replace("->", " = ").replace("and-if", "/\\"))
        lines.append(f"{'ceq' if ' if ' in rule else 'eq'} {rule} .")
    lines += ["endfm", *(f"red {renamed(term)} ." for term in sections["EVAL"]), "quit"]
    return "\n".join(lines) + "\n"


def run(path: Path, seconds: int) -> Run | None:
    """The faster of Maude's two forms, with or without `iter`, among those that evaluate every term in time."""
    sections = read(path)
    runs = []
    for text in {module(sections, iterated) for iterated in (False, True)}:
        with tempfile.NamedTemporaryFile("w", suffix=".maude") as file:
            file.write(text)
            file.flush()
            runs.append(best(["maude", "-no-banner", "-no-wrap", "-batch", file.name], runs=1, seconds=seconds))
    functions = {renamed(line.split(":")[0].strip()) for line in sections["OPNS"]}

    def is_done(run: Run) -> bool:
        results = re.findall(r"^result \S+: (.*)", run.output, re.MULTILINE)
        has_call = any(functions & set(re.findall(r"[\w@-]+", result)) for result in results)
        return run.code == 0 and len(results) == len(sections["EVAL"]) and not has_call

    return min(filter(is_done, runs), key=lambda run: run.cpu, default=None)
