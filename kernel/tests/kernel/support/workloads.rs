//! Valid proofs of any length, with three steps for each successor of a numeral.

use narrowcert_kernel::Inference::*;
use narrowcert_kernel::Relation::*;
use narrowcert_kernel::*;

use super::script::Builder;

/// Makes a proof for the numeral with this many successors.
pub type Workload = fn(usize) -> (Claim, Proof);

pub const WORKLOADS: [(&str, Workload); 3] = [
    ("rewriting", rewriting),
    ("gorc", gorc),
    ("higher-order", higher_order),
];

const S: Head = Head::Symbol(SymbolId(1));
const CALL: Head = Head::Symbol(SymbolId(2));
const ADD: [&str; 3] = [
    "def add : o > o > o",
    "rule zero add(0, Y) -> Y",
    "rule next add(s(X), Y) -> s(add(X, Y))",
];

impl Builder {
    fn over_numerals(lines: &[&str]) -> Builder {
        let mut builder = Builder::new();
        ["con 0 : o", "con s : o > o"]
            .iter()
            .chain(lines)
            .for_each(|line| builder.line(line));
        builder
    }

    fn infer(
        &mut self,
        inference: Inference,
        (left, right): (TermId, TermId),
        premises: &[StepId],
        terms: &[TermId],
    ) -> StepId {
        let relation = match (inference, self.claim.logic) {
            (Join, _) => StrictlyJoins,
            (_, Logic::Gorc) => Approximates,
            _ => Reduces,
        };
        self.proof.push(Step {
            inference,
            fact: Fact {
                left,
                relation,
                right,
            },
            premises,
            terms,
        })
    }

    fn conclude(mut self, step: StepId, operator: Operator) -> (Claim, Proof) {
        let Fact { left, right, .. } = self.proof.fact(step).unwrap();
        self.claim.problem.goal.push(Equation {
            left,
            operator,
            right,
        });
        self.proof.conclusions.push(step);
        (self.claim, self.proof)
    }

    /// From step 0, `call(0, extra) →* 0`, to the same for the numeral `n`, by rule 1.
    fn count_up(mut self, n: usize, extra: &str) -> (Claim, Proof) {
        let extra = self.parse(extra);
        let mut step = StepId(0);
        for _ in 0..n {
            let Fact {
                left: call,
                right: numeral,
                ..
            } = self.proof.fact(step).unwrap();
            let next = self.intern(S, &[numeral]);
            let body = self.intern(S, &[call]);
            let call = self.intern(CALL, &[next, extra]);
            let rewritten = self.infer(Rule(1), (call, body), &[], &[numeral, extra]);
            let inside = self.infer(Congruence, (body, next), &[step], &[]);
            step = self.infer(Transitivity, (call, next), &[rewritten, inside], &[]);
        }
        self.conclude(step, Operator::Reduces)
    }
}

/// `add(sⁿ(0), 0) |> sⁿ(0)`.
fn rewriting(n: usize) -> (Claim, Proof) {
    Builder::over_numerals(&[&ADD[..], &["R zero add(0, 0) |> 0 with 0"]].concat()).count_up(n, "0")
}

/// `iterate(sⁿ(0), λx. s(x)) |> sⁿ(0)`, where each rule instance needs β-normalising.
fn higher_order(n: usize) -> (Claim, Proof) {
    let lines = [
        "dialect higher-order",
        "def iterate : o > (o > o) > o",
        "var F : o > o",
        r"rule zero iterate(0, \x:o. F(x)) -> 0",
        r"rule next iterate(s(N), \x:o. F(x)) -> F(iterate(N, \x:o. F(x)))",
        r"R zero iterate(0, \x:o. s(x)) |> 0 with \x:o. s(x)",
    ];
    Builder::over_numerals(&lines).count_up(n, r"\x:o. s(x)")
}

/// `add(sⁿ(0), 0) == sⁿ(0)`.
fn gorc(n: usize) -> (Claim, Proof) {
    let start = [
        "logic gorc",
        "DC 0 -> 0",
        "OR zero add(0, 0) -> 0 from 0 0 0",
    ];
    let mut builder = Builder::over_numerals(&[ADD, start].concat());
    let zero = builder.parse("0");
    let mut call = builder.parse("add(0, 0)");
    let mut numeral = zero;
    let mut itself = StepId(0);
    let mut step = StepId(1);
    for _ in 0..n {
        let body = builder.intern(S, &[call]);
        numeral = builder.intern(S, &[numeral]);
        call = builder.intern(CALL, &[numeral, zero]);
        itself = builder.infer(Decomposition, (numeral, numeral), &[itself], &[]);
        let inside = builder.infer(Decomposition, (body, numeral), &[step], &[]);
        step = builder.infer(
            OuterReduction(1),
            (call, numeral),
            &[itself, StepId(0), inside],
            &[],
        );
    }
    let joined = builder.infer(Join, (call, numeral), &[step, itself], &[]);
    builder.conclude(joined, Operator::Strict)
}
