// What the page asks of the library in `wasm/`, and what that says.

export type Bytes = Uint8Array<ArrayBuffer>;

/** The value of `calculus` that stands for the rule file in the editor. */
export const OWN_RULES = "rule-file";

export interface Workspace {
  /** The program's file name, whose extension tells its format. */
  name: string;
  program: string;
  goal: string;
  calculus: string;
  flags: string;
  rules: string;
  /** The rule files that `from` can name. */
  library: Record<string, string>;
}

export type Move = { select: number } | { take: number };

export type Format =
  | "html"
  | "text"
  | "latex"
  | "beamer"
  | "dot"
  | "brc"
  | "lean"
  | "cpf"
  | "json"
  | "binary"
  | "graphs"
  | "graphs-latex"
  | "graphs-beamer"
  | "graphs-dot";

export type Request =
  | { kind: "review"; workspace: Workspace }
  | { kind: "review-rules"; workspace: Workspace }
  | { kind: "solve"; workspace: Workspace; prove: boolean }
  | { kind: "hand"; workspace: Workspace; moves: Move[]; forced: boolean }
  | { kind: "tree"; workspace: Workspace; steps: number }
  | { kind: "compare"; workspace: Workspace; variants: string }
  | { kind: "fuzz"; workspace: Workspace; cases: number; seed: number }
  | { kind: "decode"; name: string }
  | { kind: "check"; name: string; program: Workspace | null }
  | { kind: "export"; format: Format };

export interface Remark {
  severity: "error" | "warning";
  message: string;
  /** The message with its lines of source, as the command line prints it. */
  detail: string;
  place: [number, number] | null;
}

export interface OfferedGoal {
  proves: boolean;
  goal: string;
  calculus: string;
  flags: string;
}

export interface Answer {
  kind: "answer";
  text: string;
  verdict: "checked" | "conditional" | "not checked" | "rejected";
  steps?: number;
  reason?: string;
}

/** The last line of `solve --json`. */
export interface GoalRecord {
  status: string;
  answers: number;
  rejected: number;
  steps: number;
  calculus: string;
  logic: string;
  complete: boolean;
  covers?: string | null;
  incomplete?: string | null;
  confluence?: string | null;
  proved_complete?: boolean;
  refutation?: string | null;
  unproved?: string | null;
}

/** A line of `check --json`. */
export interface CheckRecord {
  accepted: boolean;
  claim: "solution" | "all-solutions" | "no-solution";
  logic?: string;
  goal?: string[];
  answer?: Record<string, string>;
  answers?: Record<string, string>[];
  hypotheses?: string[];
  provisos?: string[];
  conditional?: boolean;
  proof_steps?: number;
  method?: string;
  calculus?: string | null;
  reason?: string;
  rule?: string | null;
}

/** A line of `calculi --json`. */
export interface CalculusRecord {
  name: string;
  title: string;
  rules: { label: string; statement: string }[];
  notes?: string[];
}

export interface Goal {
  equations: string[];
  selected: number | null;
  isCut: boolean;
  hasFailed: boolean;
}

/** A step with the goal before it if it has been taken, and with the goal after it if it is on offer. */
export interface Step {
  step: string;
  statement: string;
  goal: Goal;
}

export interface Derivation {
  kind: "derivation";
  calculus: string;
  moves: Move[];
  history: Step[];
  goal: Goal;
  choices: Step[];
  isSolved: boolean;
}

export interface Row {
  kind: "row";
  row: { calculus: string; status: string; answers: number; lengths: number[]; steps: number; rejected: number };
  logic: string;
  answers: string[];
  refusal: string | null;
}

export interface Fuzzed {
  kind: "fuzzed";
  cases: number;
  claims: { claim: string; statement: string; verdict: string; confirmed: number; inconclusive: number }[];
  counterexamples: { claim: string; explanation: string; problem: string; file: string }[];
}

export type Message =
  | Answer
  | Derivation
  | Row
  | Fuzzed
  | { kind: "review"; remarks: Remark[]; goals: OfferedGoal[]; calculi: { name: string; title: string }[] }
  | { kind: "rules"; remarks: Remark[]; calculus: CalculusRecord | null }
  | { kind: "started"; calculus: string; reason: string | null; warnings: string[] }
  | { kind: "progress"; count: number }
  | { kind: "finished"; record: GoalRecord; needsSympy: boolean }
  | { kind: "tree"; calculus: string; goals: number; answers: number; status: string; dot: string }
  | { kind: "checked"; record: CheckRecord }
  | { kind: "file"; label: string; name: string }
  | { kind: "text"; text: string }
  | { kind: "exported"; hasGraphs: boolean }
  | { kind: "error"; text: string };

export interface ToWorker {
  module: WebAssembly.Module;
  request: Request;
  bytes: Bytes;
}

/** A message with its certificate or file, or the end of the request. A worker that is spent must be replaced. */
export type FromWorker = { message: Message; bytes: Bytes } | { isSpent: boolean };
