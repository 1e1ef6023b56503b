//! The whole check of a certificate: the kernel, the theory's checker, the comparison with the user's
//! problem, and the replay. Whatever calls an answer checked has been through it.

use narrowcert_kernel::{Claim, Dialect, Logic, Operator, Problem, Rejection, Role, Verdict};
use narrowcert_syntax::{Diagnostic, Numerals, Program, is_lowered};
use narrowcert_theory::{Constraint, Finding, Judged};

use crate::same_problem::{self, Likeness};
use crate::{AcceptedRefutation, AcceptedTree, Certificate};

/// What a certificate must be about. The default takes any program, goal and logic.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Policy<'a> {
    /// The certificate must have this program and one of its goals, keep to its declarations, and be
    /// in the logic that it states or a stricter one.
    pub program: Option<&'a Program>,
    /// The certificate must have this goal, in place of one of the program's.
    pub goal: Option<&'a str>,
    /// The certificate must be in this logic or a stricter one.
    pub logic: Option<Logic>,
}

impl<'a> Policy<'a> {
    /// The policy that asks for this program and one of its goals.
    pub fn of(program: &'a Program) -> Policy<'a> {
        Policy {
            program: Some(program),
            ..Policy::default()
        }
    }
}

/// What the check finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Report<'a> {
    /// Nothing is wrong. The answer may still be [conditional](Accepted::is_conditional).
    Accepted(Accepted<'a>),
    /// The first thing that is wrong.
    Rejected(Rejected),
    /// Nothing is wrong with a tree of runs.
    AllSolutions(AcceptedTree<'a>),
    /// Nothing is wrong with a refutation.
    NoSolution(AcceptedRefutation<'a>),
    /// The check of a run or a tree of runs has reached a limit. That says nothing of the certificate.
    Stopped,
}

/// What is known of a certificate that passes the check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Accepted<'a> {
    /// What the kernel and the theory's checker find.
    pub judged: Judged<'a>,
    /// The calculus in which the derivation has been replayed.
    pub replayed: Option<&'a str>,
    /// The claim's dialect, if the problem is written in another or could be read in another.
    pub reading: Option<Dialect>,
}

/// Why a certificate fails the check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rejected {
    /// The part of the check that failed. Those before it have passed.
    pub stage: Stage,
    /// The cause, in words.
    pub reason: String,
}

/// The parts of the check, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The proof does not prove the claim.
    Kernel(Rejection),
    /// An obligation is false, or a term has no value. These are the findings for the hypotheses.
    Theory(Vec<Finding>),
    /// The logic proves more than the policy allows.
    Logic,
    /// It is about another program or goal.
    Problem,
    /// The answer does not keep to the program's declarations.
    Declarations,
    /// The derivation is not one of its calculus, or gives another answer.
    Replay,
}

/// What has come of running a certificate's derivation again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Replay {
    /// There is no derivation, its calculus is not known, or no replay is wanted.
    NotReplayed,
    /// It is a derivation of the answer.
    Replayed,
    /// It is not, for this reason.
    Failed(String),
}

/// Checks a certificate against a policy. This package knows no calculus, so `replay` runs the
/// derivation. It is called only if all else has passed.
///
/// An error means that the policy is at fault, as when its goal does not parse.
pub fn verify_with<'a>(
    certificate: &'a Certificate,
    policy: &Policy<'_>,
    replay: impl FnOnce() -> Replay,
) -> Result<Report<'a>, Diagnostic> {
    let reject = |stage: Stage, reason: String| Ok(Report::Rejected(Rejected { stage, reason }));
    let mut accepted = match verify_proof(certificate) {
        Ok(accepted) => accepted,
        Err(rejected) => return Ok(Report::Rejected(rejected)),
    };
    let numerals = certificate.numeral_names();
    match fit(&certificate.claim, numerals.as_ref(), policy)? {
        Fit::No(rejected) => return Ok(Report::Rejected(rejected)),
        Fit::Program { reading, .. } => accepted.reading = reading,
        Fit::Anything => {}
    }

    match replay() {
        Replay::NotReplayed => {}
        Replay::Replayed => {
            let derivation = certificate.derivation.as_ref();
            accepted.replayed = derivation.map(|derivation| derivation.calculus.as_str());
        }
        Replay::Failed(why) => {
            let reason = format!("the proof is right, but the derivation does not replay: {why}");
            return reject(Stage::Replay, reason);
        }
    }
    Ok(Report::Accepted(accepted))
}

/// Whether a claim is what a policy asks for.
pub(crate) enum Fit {
    /// The policy names no program and no goal.
    Anything,
    /// It is about the policy's program.
    Program {
        /// The claim's dialect, if that is one reading of several.
        reading: Option<Dialect>,
        /// The dialect that the program and the goal are written in.
        written: Dialect,
    },
    No(Rejected),
}

impl Fit {
    pub fn reading(&self) -> Option<Dialect> {
        match self {
            Fit::Program { reading, .. } => *reading,
            Fit::Anything | Fit::No(_) => None,
        }
    }
}

/// A symbol or a variable whose type is no entry of the table. The kernel looks only at those that a term has.
fn without_type(problem: &Problem) -> Option<&str> {
    let symbols = problem.symbols.iter().map(|it| (&it.name, it.ty));
    let variables = problem.variables.iter().map(|it| (&it.name, it.ty));
    let mut all = symbols.chain(variables);
    let (name, _) = all.find(|(_, ty)| ty.index() >= problem.types.len())?;
    Some(name)
}

/// Holds a claim that the kernel has accepted against a policy.
pub(crate) fn fit(
    claim: &Claim,
    numerals: Option<&Numerals>,
    policy: &Policy<'_>,
) -> Result<Fit, Diagnostic> {
    let reject = |stage: Stage, reason: String| Ok(Fit::No(Rejected { stage, reason }));
    let stated = policy.program.and_then(Program::semantics);
    let strictest = policy.logic.into_iter().chain(stated).min();
    if let Some(required) = strictest
        && required < claim.logic
    {
        let reason = format!(
            "it is a proof in the logic {}, which proves more than {}",
            claim.logic.name(),
            required.name()
        );
        return reject(Stage::Logic, reason);
    }
    fit_problem(claim, numerals, policy)
}

/// The same, whatever the logic.
pub(crate) fn fit_problem(
    claim: &Claim,
    numerals: Option<&Numerals>,
    policy: &Policy<'_>,
) -> Result<Fit, Diagnostic> {
    let reject = |stage: Stage, reason: String| Ok(Fit::No(Rejected { stage, reason }));
    let stated = policy.program.and_then(Program::semantics);

    // `id == id` holds once `id` is a constructor, and not by rewriting.
    let mut logics = policy.logic.into_iter().chain(stated).chain([claim.logic]);
    if is_lowered(&claim.problem)
        && let Some(other) = logics.find(|&logic| logic != Logic::Gorc)
    {
        let other = other.name();
        let reason =
            format!("it is about a lowered program, which says nothing of the logic {other}");
        return reject(Stage::Logic, reason);
    }

    let is_compared = policy.program.is_some() || policy.goal.is_some();
    if is_compared && let Some(name) = without_type(&claim.problem) {
        let reason = format!("the type of {name:?} is not in its table of types");
        return reject(Stage::Problem, reason);
    }

    let own_program;
    let program = match (policy.program, policy.goal) {
        (None, Some(_)) => {
            own_program = same_problem::own_program(&claim.problem, numerals)?;
            Some(&own_program)
        }
        (program, _) => program,
    };
    if let Some(program) = program {
        // The normal form of a REC term that is stuck is proved in another reading of the file.
        let is_reduction = claim
            .problem
            .goal
            .iter()
            .all(|it| it.operator == Operator::Reduces);
        let rewriting = (is_reduction && policy.goal.is_none()).then(|| program.as_rewriting());
        let rewriting = rewriting.flatten().filter(|it| !it.goals().is_empty());
        let program = rewriting.as_ref().unwrap_or(program);
        let (goal, wanted) = match same_problem::compare(&claim.problem, program, policy.goal)? {
            Likeness::Same(same) => *same,
            Likeness::Different(reason) => return reject(Stage::Problem, reason),
        };
        let known = &wanted.problem.symbols;
        let kept = match &wanted.lowering {
            Some(lowering) => lowering.check(claim, known),
            None => program.declarations().check(claim, known),
        };
        if let Err(why) = kept {
            let reason = format!("the answer does not keep to the file's declarations: {why}");
            return reject(Stage::Declarations, reason);
        }
        let dialect = claim.problem.dialect;
        let is_notable = program.is_one_reading_of_several(Some(&goal), dialect);
        return Ok(Fit::Program {
            reading: is_notable.then_some(dialect),
            written: program.dialect(Some(&goal))?,
        });
    }
    Ok(Fit::Anything)
}

/// Refuses a claim that there are no other solutions, if the policy's program may narrow an unknown function for
/// its goal. The lowering has only some of the functions that this could stand for.
pub(crate) fn unknown_function(
    claim: &Claim,
    policy: &Policy<'_>,
) -> Result<Option<Rejected>, Diagnostic> {
    let Some(program) = policy.program.filter(|_| is_lowered(&claim.problem)) else {
        return Ok(None);
    };
    let Likeness::Same(same) = same_problem::compare(&claim.problem, program, policy.goal)? else {
        return Ok(None);
    };
    let narrows = same.1.lowering.is_some_and(|it| it.narrows_functions);
    Ok(narrows.then(|| Rejected {
        stage: Stage::Problem,
        reason: "the goal has an unknown function, and it covers only some partial applications"
            .to_owned(),
    }))
}

/// The trusted first part of the check, the kernel and the theory's checker. It is all that is needed by
/// whoever has just made the certificate from the problem and the derivation.
pub fn verify_proof(certificate: &Certificate) -> Result<Accepted<'_>, Rejected> {
    let judged = narrowcert_theory::check(&certificate.claim, &certificate.proof);
    let judged = judged.map_err(|rejection| Rejected {
        reason: rejection.to_string(),
        stage: Stage::Kernel(rejection),
    })?;
    if let Some(reason) = judged.fault() {
        let stage = Stage::Theory(judged.findings);
        return Err(Rejected { stage, reason });
    }
    // Without the user's file, any problem with functions as terms may have had another reading.
    let problem = &certificate.claim.problem;
    let has_theory = problem.symbols.iter().any(|f| f.role == Role::External);
    let is_notable = problem.dialect != Dialect::FirstOrder && !has_theory;
    Ok(Accepted {
        judged,
        replayed: None,
        reading: is_notable.then_some(problem.dialect),
    })
}

impl<'a> Accepted<'a> {
    /// The kernel's verdict, whose printer gives the goal and the answer.
    pub fn verdict(&self) -> Verdict<'a> {
        self.judged.verdict
    }

    /// Whether the answer holds only under conditions that are not proved.
    pub fn is_conditional(&self) -> bool {
        self.judged.is_conditional()
    }

    /// The hypotheses whose findings pass a test, from the kernel's printer.
    pub fn hypotheses(&self, test: impl Fn(&Finding) -> bool) -> Vec<String> {
        let mut passing = Vec::new();
        for (text, finding) in self
            .verdict()
            .hypotheses()
            .into_iter()
            .zip(&self.judged.findings)
        {
            if test(finding) {
                passing.push(text);
            }
        }
        passing
    }

    /// What gives their values to the terms of some obligations, and to the other terms that the proof
    /// takes for values.
    pub fn provisos(&self) -> Vec<String> {
        let claim = self.verdict().claim();
        let mut provisos = Vec::new();
        for finding in &self.judged.findings {
            if let Finding::Provided(comparisons) = finding {
                provisos.extend(comparisons.iter().map(|it| proviso_text(claim, it)));
            }
        }
        for (term, finding) in &self.judged.doubtful_values {
            if let Finding::Provided(comparisons) = finding {
                provisos.extend(comparisons.iter().map(|it| proviso_text(claim, it)));
            } else {
                provisos.push(format!("{} has a value", self.verdict().term(*term)));
            }
        }
        provisos
    }
}

impl Rejected {
    /// The kernel's rejection, if it is the kernel that rejects.
    pub fn rejection(&self) -> Option<&Rejection> {
        match &self.stage {
            Stage::Kernel(rejection) => Some(rejection),
            _ => None,
        }
    }
}

/// A proviso of one of a claim's obligations, with the claim's names for its variables.
pub fn proviso_text(claim: &Claim, proviso: &Constraint) -> String {
    proviso.text(
        &|variable| match claim.problem.variables.get(variable as usize) {
            Some(variable) => variable.name.clone(),
            None => "_".to_owned(),
        },
    )
}
