// All that the user has typed or chosen. A link holds it, and so does the browser's storage.

import examples from "../generated/examples.json";
import type { Move, Workspace } from "./protocol";

export const VIEWS = ["answers", "hand", "tree", "compare", "rules", "certificate"] as const;
export type View = (typeof VIEWS)[number];

export const TREE_STEPS = [20, 50, 150, 500];

export const INITIAL = {
  name: "program.nar",
  program: `% Addition, by two rewrite rules.
% Variables start with a capital.
add(0, Y)    -> Y.
add(s(X), Y) -> s(add(X, Y)).
`,
  goal: "add(X, Y) == s(s(0))",
  calculus: "clnc",
  flags: "",
  rules: examples.calculi["lnc.calc"],
  view: "answers" as View,
  /** Whether the view shows a result, which is then worked out again on opening. */
  hasRun: false,
  proves: false,
  /** The number of the answer whose steps are open, or 0. */
  openAnswer: 0,
  moves: [] as Move[],
  treeSteps: 50,
  variants: "",
  cases: 2000,
  seed: 0,
  /** The certificate that was dropped in, in base64url. It is empty if that was too large to keep. */
  certificate: "",
  certificateName: "",
  againstProgram: false,
};

export type State = typeof INITIAL;

export const state: State = { ...INITIAL };

const listeners: ((changed: Partial<State>) => void)[] = [];

export function onChange(listener: (changed: Partial<State>) => void): void {
  listeners.push(listener);
}

export function change(changed: Partial<State>): void {
  Object.assign(state, changed);
  for (const listener of listeners) listener(changed);
}

/** Changes the problem, to which the moves and results so far do not belong. */
export function changeProblem(changed: Partial<State>): void {
  change({ moves: [], hasRun: false, openAnswer: 0, ...changed });
}

export function workspace(): Workspace {
  const { name, program, goal, calculus, flags, rules } = state;
  return { name, program, goal, calculus, flags, rules, library: examples.calculi };
}

/** Whether its program or its rule file is more than an example, or a part of one. */
export function hasOwnText({ program, rules }: State): boolean {
  const programs = [INITIAL.program, ...examples.programs.map((example) => example.text)];
  return !programs.some((text) => text.startsWith(program)) || !Object.values(examples.calculi).includes(rules);
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isMove(move: unknown): boolean {
  const entries = Object.entries(move ?? {});
  return entries.length === 1 && entries.every(([key, value]) => ["select", "take"].includes(key) && isCount(value));
}

function fits(key: keyof State, value: unknown): boolean {
  if (key === "moves") return Array.isArray(value) && value.every(isMove);
  if (key === "certificate") return typeof value === "string" && /^[\w-]*$/.test(value) && value.length % 4 !== 1;
  if (key === "view") return VIEWS.some((view) => view === value);
  if (key === "treeSteps") return TREE_STEPS.some((steps) => steps === value);
  return typeof INITIAL[key] === "number" ? isCount(value) : typeof value === typeof INITIAL[key];
}

/** The state that some JSON describes, where a missing field has its initial value. It throws if there is none. */
export function parseState(json: string): State {
  const given = JSON.parse(json);
  if (typeof given !== "object" || given === null || Array.isArray(given)) throw new Error("it holds no state");
  const parsed = { ...INITIAL };
  for (const key of Object.keys(INITIAL) as (keyof State)[]) {
    if (!(key in given)) continue;
    if (!fits(key, given[key])) throw new Error(`its ${key} is wrong`);
    Object.assign(parsed, { [key]: given[key] });
  }
  return parsed;
}
