// The first screen's examples, each of which runs in one click.

import examples from "../generated/examples.json";
import { button, byId, element } from "./dom";
import { exampleAt } from "./problem";
import { change, INITIAL, type State } from "./state";
import { resume } from "./tabs";

/** An example's rules, without its goals and what it expects of them. */
function rulesOf(path: string): Pick<State, "name" | "program"> {
  const { name, text } = exampleAt(path);
  return { name, program: text.split("\n?-")[0] ?? text };
}

const TOURS: { title: string; about: string; state: Partial<State> }[] = [
  { title: "Run addition backwards", about: "Which X and Y add up to 2?", state: {} },
  { title: "Derive it by hand", about: "You choose each step, and can undo.", state: { view: "hand" } },
  {
    title: "Find a function",
    about: "Which F maps [1, 0] to [3, 1]?",
    state: {
      ...rulesOf("papers-examples/nakahara-middeldorp-ida/table-1.nar"),
      goal: "map F [1, 0] = [3, 1]",
      calculus: "nca",
      flags: "--answers 1",
    },
  },
  {
    title: "Toss a coin, and double it",
    about: "Can that give 1? The calculi disagree.",
    state: {
      ...rulesOf("papers-examples/crwl/coin.nar"),
      goal: "double(coin) == R",
      view: "compare",
      variants: "clnc, lnc-d",
    },
  },
  {
    title: "See the search",
    about: "Every branch, with its dead ends.",
    state: { view: "tree", goal: "add(X, Y) == s(0)" },
  },
  {
    title: "Break a calculus",
    about: "The fuzzer finds what one slip loses.",
    state: { view: "rules", rules: examples.calculi["incomplete.calc"] },
  },
];

for (const { title, about, state } of TOURS) {
  const start = () => {
    const { name, program, goal, calculus, flags, moves } = INITIAL;
    change({ name, program, goal, calculus, flags, moves, ...state, proves: false, hasRun: true });
    resume();
  };
  byId("tours", HTMLElement).append(
    button("tour", start, element("strong", "", title), element("span", "faint", about)),
  );
}
