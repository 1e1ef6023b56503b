//! The Lean export: the answer as a theorem of the semantics in `formal/`, with a lemma for each proof step.

mod refutation;
mod steps;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

use narrowcert_kernel::{
    Claim, Dialect, Equation, Head, Logic, Operator, Problem, Proof, Rejection, Role, StepId,
    TermId, Type, Verdict, check,
};

pub use refutation::refutation_theorem;

/// Why a certificate has no Lean export.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeanError {
    /// The kernel rejects it, so there is no theorem.
    Rejected(Rejection),
    /// The export covers first-order and applicative terms.
    HigherOrder,
    /// The semantics in Lean has no theories and no disjunctions.
    Constraints,
    /// It has this many terms and steps, which is more than Lean could work through.
    TooLarge(usize),
}

/// The most terms and steps of an export. Each becomes a declaration.
const DECLARATIONS: usize = 100_000;

impl fmt::Display for LeanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LeanError::Rejected(rejection) => {
                write!(f, "the certificate is rejected at {rejection}")
            }
            LeanError::HigherOrder => {
                write!(f, "the Lean export does not cover higher-order terms")
            }
            LeanError::TooLarge(size) => write!(
                f,
                "{size} terms and steps are too many for the Lean export, which takes {DECLARATIONS}"
            ),
            LeanError::Constraints => {
                write!(
                    f,
                    "the Lean export does not cover constraints: theory obligations and disjunctions"
                )
            }
        }
    }
}

impl std::error::Error for LeanError {}

/// A Lean 4 file whose theorem `solution` says that the answer solves the goal. It does not use the checker.
pub fn theorem(claim: &Claim, proof: &Proof) -> Result<String, LeanError> {
    let verdict = check(claim, proof).map_err(LeanError::Rejected)?;
    let problem = &claim.problem;
    let has_shape =
        !problem.shape.is_empty() || problem.rules.iter().any(|rule| !rule.shape.is_empty());
    if verdict.is_conditional() || has_shape {
        return Err(LeanError::Constraints);
    }
    if problem.dialect == Dialect::HigherOrder {
        return Err(LeanError::HigherOrder);
    }
    let size = problem.terms.len() + proof.len();
    if size > DECLARATIONS {
        return Err(LeanError::TooLarge(size));
    }
    let mut partial: Vec<bool> = Vec::new();
    for (_, head, parts) in claim.problem.terms.iter() {
        partial.push(head == Head::Bottom || parts.iter().any(|part| partial[part.index()]));
    }
    let mut export = LeanFile {
        claim,
        proof,
        partial,
        values: BTreeSet::new(),
    };
    Ok(export
        .file(&verdict)
        .expect("writing to a string cannot fail"))
}

/// Term `i` is `tᵢ`, that it is a value is `vᵢ`, its instance under the answer is `aᵢ`, and step `i` is `sᵢ`.
struct LeanFile<'a> {
    claim: &'a Claim,
    proof: &'a Proof,
    /// For each term, whether it contains ⊥.
    partial: Vec<bool>,
    /// The terms whose lemma `vᵢ` has been used.
    values: BTreeSet<TermId>,
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

fn terms(terms: &[TermId]) -> String {
    list(terms.iter().map(|term| format!("t{}", term.0)))
}

/// A proof of `Every`.
fn every(proofs: impl IntoIterator<Item = String>) -> String {
    let parts: String = proofs.into_iter().map(|proof| proof + ", ").collect();
    if parts.is_empty() {
        "trivial".into()
    } else {
        format!("⟨{parts}trivial⟩")
    }
}

/// A proof of `Pointwise`.
fn pointwise(proofs: impl IntoIterator<Item = String>) -> String {
    format!(
        "({}.nil)",
        proofs
            .into_iter()
            .map(|proof| format!(".cons {proof} <| "))
            .collect::<String>()
    )
}

fn bindings(bindings: &[(u32, TermId)]) -> String {
    list(
        bindings
            .iter()
            .map(|(variable, value)| format!("({variable}, t{})", value.0)),
    )
}

fn equation(equation: &Equation) -> String {
    let operator = match equation.operator {
        Operator::Equal => "equal",
        Operator::Strict => "strict",
        Operator::Reduces => "reduces",
        _ => "strictlyReduces",
    };
    format!("⟨t{}, .{operator}, t{}⟩", equation.left.0, equation.right.0)
}

fn function(head: Head) -> String {
    if let Head::Symbol(symbol) = head {
        format!("(.symbol {})", symbol.0)
    } else {
        ".apply".into()
    }
}

/// The terms, the rules, the program and the goal.
fn problem_definitions(problem: &Problem, out: &mut String) -> fmt::Result {
    for (term, head, parts) in problem.terms.iter() {
        write!(out, "noncomputable def t{} : Term := ", term.0)?;
        match head {
            Head::Variable(x) => {
                write!(out, ".var {} -- {}", x.0, problem.variables[x.index()].name)?
            }
            Head::Bottom => write!(out, ".bottom")?,
            _ => write!(out, ".app {} {}", function(head), terms(parts))?,
        }
        if let Head::Symbol(symbol) = head {
            write!(
                out,
                " -- {}",
                problem.symbols[symbol.index()].name.escape_debug()
            )?;
        }
        writeln!(out)?;
    }
    writeln!(out)?;
    for (position, rule) in problem.rules.iter().enumerate() {
        let left = rule.left.0;
        let right = rule.right.0;
        let conditions = list(rule.conditions.iter().map(equation));
        writeln!(
            out,
            "noncomputable def r{position} : Rule Term := ⟨t{left}, t{right}, {conditions}⟩"
        )?;
    }
    let mut arities: Vec<usize> = Vec::new();
    for ty in &problem.types {
        arities.push(if let Type::Arrow(_, to) = ty {
            arities[to.index()] + 1
        } else {
            0
        });
    }
    let constructors = problem
        .symbols
        .iter()
        .enumerate()
        .filter(|(_, symbol)| symbol.role != Role::Defined);
    let constructors = constructors
        .filter_map(|(c, symbol)| Some(format!("({c}, {})", arities.get(symbol.ty.index())?)));
    writeln!(out, "\nnoncomputable def program : Program where")?;
    writeln!(
        out,
        "  constructors c := List.lookup c {}",
        list(constructors)
    )?;
    writeln!(
        out,
        "  rules := {}",
        list((0..problem.rules.len()).map(|position| format!("r{position}")))
    )?;
    writeln!(
        out,
        "noncomputable def goal : List (Equation Term) := {}",
        list(problem.goal.iter().map(equation))
    )?;
    Ok(())
}

impl<'a> LeanFile<'a> {
    fn file(&mut self, verdict: &Verdict) -> Result<String, fmt::Error> {
        let mut out = String::from("import Narrowcert.Export\n\n");
        // The user's names stand only in line comments, and are escaped, so none can end its comment.
        writeln!(
            out,
            "-- Check this file in formal/, after `lake build`, with `lake env lean FILE`."
        )?;
        writeln!(out, "-- logic: {}", verdict.logic().name())?;
        let answer = verdict
            .answer()
            .into_iter()
            .map(|(name, value)| ("answer", format!("{name} = {value}")));
        let goal = verdict.goal().into_iter().map(|text| ("goal", text));
        for (label, text) in goal.chain(answer).chain(
            verdict
                .hypotheses()
                .into_iter()
                .map(|text| ("assuming", text)),
        ) {
            writeln!(out, "-- {label}: {text}")?;
        }
        out += "\nset_option maxRecDepth 100000\nset_option linter.unusedVariables false\nopen Narrowcert\n\n";
        self.definitions(&mut out)?;
        let mut proofs = String::new();
        for id in (0..self.proof.len() as u32).map(StepId) {
            writeln!(proofs, "{}", self.step(id))?;
        }
        self.solution(&mut proofs)?;
        let mut lemmas = Vec::new();
        while let Some(term) = self.values.pop_last() {
            lemmas.push(self.value_lemma(term));
        }
        lemmas
            .iter()
            .rev()
            .try_for_each(|lemma| writeln!(out, "{lemma}"))?;
        Ok(out + &proofs)
    }

    fn definitions(&self, out: &mut String) -> fmt::Result {
        problem_definitions(&self.claim.problem, out)?;
        writeln!(
            out,
            "noncomputable def answer : Substitution := .of {}\n",
            bindings(&self.answer())
        )?;
        if self.claim.logic != Logic::Gorc {
            let logic = self.claim.logic.name();
            writeln!(
                out,
                "/-- A relation that is closed under the program, and in which any hypotheses hold. -/"
            )?;
            writeln!(
                out,
                "structure Model where\n  step : Term → Term → Prop\n  closed : program.Closed .{logic} step"
            )?;
            for (position, hypothesis) in self.claim.hypotheses.iter().enumerate() {
                let assumed = equation(&hypothesis.equation);
                writeln!(
                    out,
                    "  h{position} : Equation.Holds .{logic} step program.Value {assumed}"
                )?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    /// The instances of the goal's subterms, one by one so that Lean need not recurse, and then the theorem.
    fn solution(&mut self, out: &mut String) -> fmt::Result {
        let goal = &self.claim.problem.goal;
        let logic = self.claim.logic;
        let proved = || goal.iter().zip(&self.proof.conclusions);
        for (term, image) in self.images(
            proved()
                .flat_map(|(equation, &step)| self.sides(equation, step))
                .collect(),
        ) {
            write!(
                out,
                "theorem a{0} : t{0}.subst answer = t{1} := ",
                term.0, image.0
            )?;
            match self.node(term) {
                (Head::Variable(_), _) => writeln!(out, "rfl")?,
                (head, parts) => {
                    let images = terms(self.node(image).1);
                    let each = parts.iter().map(|part| format!("a{}", part.0));
                    writeln!(
                        out,
                        "Term.subst_app {} {} {images} {}",
                        function(head),
                        terms(parts),
                        pointwise(each)
                    )?;
                }
            }
        }
        let each = every(proved().map(|(equation, &step)| {
            let sides = format!("a{} a{}", equation.left.0, equation.right.0);
            let fact = self.proves(step, equation);
            match logic {
                Logic::Gorc => {
                    format!("⟨rfl, transport (fun s t => program.GORC (.join s t)) {sides} {fact}⟩")
                }
                _ => format!(
                    "transport ({}) {sides} {fact}",
                    steps::holds(self.required(equation))
                ),
            }
        }));
        let name = logic.name();
        let all = format!("Every.all (items := goal) {each}");
        if logic == Logic::Gorc {
            let total = self.constructor_substitution(&self.answer(), false);
            writeln!(
                out,
                "\ntheorem solution : program.SolvesInGorc goal answer :=\n  ⟨{total}, {all}⟩"
            )
        } else {
            let statement =
                format!("∀ e ∈ goal, (e.map (.subst answer)).Holds .{name} m.step program.Value");
            let theorem = if self.claim.hypotheses.is_empty() {
                "inModel"
            } else {
                "solution"
            };
            writeln!(
                out,
                "\ntheorem {theorem} (m : Model) : {statement} :=\n  {all}"
            )?;
            if self.claim.hypotheses.is_empty() {
                writeln!(
                    out,
                    "\ntheorem solution : program.Solves .{name} goal answer :="
                )?;
                writeln!(out, "  inModel ⟨program.Step .{name}, Program.step_closed⟩")?;
            }
            Ok(())
        }
    }

    fn answer(&self) -> Vec<(u32, TermId)> {
        self.claim
            .answer
            .iter()
            .map(|&(variable, value)| (variable.0, value))
            .collect()
    }

    fn node(&self, term: TermId) -> (Head, &'a [TermId]) {
        self.claim
            .problem
            .terms
            .get(term)
            .expect("the kernel has checked the table")
    }

    /// Each subterm of the patterns with its instance, given pairs of a pattern and its instance.
    fn images(&self, mut pairs: Vec<(TermId, TermId)>) -> BTreeMap<TermId, TermId> {
        let mut images = BTreeMap::new();
        while let Some((pattern, image)) = pairs.pop() {
            if images.insert(pattern, image).is_none() {
                pairs.extend(
                    self.node(pattern)
                        .1
                        .iter()
                        .copied()
                        .zip(self.node(image).1.iter().copied()),
                );
            }
        }
        images
    }
}
