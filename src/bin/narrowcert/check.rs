//! `narrowcert check`.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use narrowcert::calculi::{Status, dialect_name};
use narrowcert::certs::{
    Accepted, AcceptedRefutation, AcceptedTree, AnyCertificate, Verified, VerifiedChecker,
};
use narrowcert::constraints::Finding;
use narrowcert::kernel::{Dialect, Logic, Problem, StepId};
use narrowcert::records::{CheckRecord, RejectedRecord};
use narrowcert::syntax::{Program, answer_text, is_lowered};
use narrowcert::wording::count;
use narrowcert::{Policy, Report, verify_any};

use crate::input::read_certificate;
use crate::limits::Limits;
use crate::output::{Exit, Failure, say, say_json};
use crate::{Outcome, process};

/// Check certificates with the kernel, and replay their derivations
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert check out/*.json --program papers-examples/crwl/merge.nar"
)]
pub struct Check {
    /// Certificates in JSON or binary, or - for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Accept only certificates for this program, one of its goals, and the logic that it states
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,
    /// Accept only certificates for this goal
    #[arg(long)]
    goal: Option<String>,
    /// Accept only certificates that serve for this logic: proofs in it or a stricter one, refutations in it or a laxer one
    #[arg(long, value_name = "NAME", value_parser = logic())]
    logic: Option<Logic>,
    /// Also run the checker that is proved sound in Lean (see docs/trust.md)
    #[arg(long)]
    verified: bool,
    /// Write a line of JSON for each certificate
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

fn logic() -> impl TypedValueParser<Value = Logic> {
    let named = |name: String| {
        Logic::ALL
            .iter()
            .copied()
            .find(|logic| logic.name() == name)
            .ok_or("no such logic")
    };
    PossibleValuesParser::new(Logic::ALL.iter().map(|logic| logic.name())).try_map(named)
}

impl Check {
    pub fn run(&self) -> Outcome {
        let program = self.program.as_ref().map(Program::load).transpose()?;
        let lean = self.verified.then(VerifiedChecker::find).transpose()?;
        let mut policy = Policy::default();
        policy.program = program.as_ref();
        policy.goal = self.goal.as_deref();
        policy.logic = self.logic;

        let mut exit = Exit::Success;
        for path in &self.certificates {
            let own = match self.check(path, &policy, lean.as_ref()) {
                Ok(own) => own,
                Err(failure) => {
                    if self.json {
                        let file = path.display().to_string();
                        say_json(&CheckRecord::unreadable(&file, &failure.0));
                    }
                    failure.report()
                }
            };
            exit = exit.max(own);
        }
        Ok(exit)
    }

    fn check(&self, path: &Path, policy: &Policy<'_>, lean: Option<&VerifiedChecker>) -> Outcome {
        let file = path.display().to_string();
        let mut patience = self.limits.patience();
        let name = file.clone();
        let json = self.json;
        let watchdog = self.limits.watch(move |limit| {
            say_stopped(&name, limit, json);
            process::exit(Exit::Limit.code().into());
        });
        let certificate = read_certificate(path)?;
        let report = verify_any(&certificate, policy, &mut || patience.goes_on())?;
        drop(watchdog);
        let Some(mut record) = CheckRecord::new(&file, &certificate, &report) else {
            say_stopped(&file, patience.limit(), self.json);
            return Ok(Exit::Limit);
        };
        let verified = match lean {
            Some(lean) => lean.check_any(std::slice::from_ref(&certificate))?.pop(),
            None => None,
        };
        if let Some(verified) = &verified {
            record = record.with_verified(verified);
        }

        if self.json {
            say_json(&record);
        } else {
            match (&record, &report) {
                (CheckRecord::Rejected(rejected), _) => say_rejected(rejected, &certificate),
                (_, Report::Accepted(accepted)) => say_accepted(&file, accepted),
                (_, Report::AllSolutions(tree)) => say_all_solutions(&file, tree),
                (_, Report::NoSolution(refuted)) => say_no_solution(&file, refuted),
                _ => {}
            }
            if let Some(verified) = &verified {
                line("in Lean", verified);
            }
        }

        let is_conditional = match record {
            CheckRecord::Accepted(accepted) => accepted.conditional,
            CheckRecord::AllSolutions(_) | CheckRecord::NoSolution(_) => false,
            _ => return Ok(Exit::Negative),
        };
        if let Some(Verified::Declined(what)) = verified {
            let message = format!("{file}: the verified checker does not cover {what}");
            return Ok(Failure(message).report());
        }
        if is_conditional {
            return Ok(Exit::Conditional);
        }
        Ok(Exit::Success)
    }
}

fn line(key: &str, value: impl std::fmt::Display) {
    say(format_args!("  {key:11} {value}"));
}

fn say_if_lowered(problem: &Problem) {
    if is_lowered(problem) {
        line("read as", "lowered to first-order rules");
    }
}

/// What is said of a claim that is not lowered comes from the kernel's own printer, and the provisos from the theory's.
fn say_accepted(file: &str, accepted: &Accepted<'_>) {
    let verdict = accepted.verdict();
    let (outcome, given) = if accepted.is_conditional() {
        (
            "accepted, with theory obligations open,",
            ", given the above",
        )
    } else {
        ("accepted", "")
    };
    say(format_args!(
        "{file}: {outcome} in the logic {}, {}",
        verdict.logic().name(),
        count(verdict.proof_steps(), "proof step")
    ));
    if let Some(dialect) = accepted.reading {
        line("read as", dialect_name(dialect));
    }
    say_if_lowered(&verdict.claim().problem);
    for equation in accepted.goal() {
        line("goal", equation);
    }
    for (name, value) in accepted.answer() {
        line("answer", format_args!("{name} = {value}"));
    }

    let is_open = |finding: &Finding| matches!(finding, Finding::Open | Finding::NoObligation);
    for condition in [accepted.hypotheses(is_open), accepted.provisos()].concat() {
        line("provided", condition);
    }
    let findings = accepted.judged.findings.iter();
    let proved = findings.filter(|it| **it == Finding::Proved).count();
    if proved > 0 {
        line(
            "theory",
            format_args!("{} proved{given}", count(proved, "obligation")),
        );
    }

    if verdict.is_strict() {
        // `F a == F a` holds, and fails for the constructor instance `F = 0`.
        let instances = match verdict.claim().problem.dialect {
            Dialect::FirstOrder => "constructor instances only, since the proof has strict steps",
            _ => "none is promised, since the proof takes the answer's variables for values",
        };
        line("instances", instances);
    }
    match accepted.replayed {
        Some(calculus) => line("derivation", format_args!("replayed in {calculus}")),
        None => line("derivation", "not replayed"),
    }
}

fn say_all_solutions(file: &str, tree: &AcceptedTree<'_>) {
    let steps = count(tree.verdict.steps(), "step");
    say(format_args!(
        "{file}: accepted in the logic gorc, a tree of runs of {steps}"
    ));
    if let Some(dialect) = tree.reading {
        line("read as", dialect_name(dialect));
    }
    say_if_lowered(&tree.verdict.claim().claim.problem);
    for equation in tree.goal() {
        line("goal", equation);
    }
    let answers = tree.answers();
    match answers.len() {
        0 => line("solutions", "none"),
        1 => line("solutions", "each is an instance of this answer"),
        many => line(
            "solutions",
            format_args!("each is an instance of one of these {many} answers"),
        ),
    }
    for answer in answers {
        let bindings = answer.iter().map(|(name, value)| (name, value));
        line("answer", answer_text(bindings, Vec::<String>::new()));
    }
}

fn say_no_solution(file: &str, refuted: &AcceptedRefutation<'_>) {
    let claim = refuted.verdict.claim();
    say(format_args!(
        "{file}: accepted in the logic {}, a refutation {}",
        claim.logic.name(),
        refuted.certificate.summary()
    ));
    if claim.problem.dialect != Dialect::FirstOrder {
        line("read as", dialect_name(claim.problem.dialect));
    }
    for equation in refuted.verdict.goal() {
        line("goal", equation);
    }
    line("solutions", "none");
}

fn say_stopped(file: &str, limit: Status, json: bool) {
    if json {
        say_json(&CheckRecord::stopped(file, limit));
    } else {
        let limit = limit.name().replace('-', " ");
        say(format_args!(
            "{file}: stopped at the {limit}, with no verdict"
        ));
    }
}

fn say_rejected(rejected: &RejectedRecord, certificate: &AnyCertificate) {
    say(format_args!(
        "{}: rejected: {}",
        rejected.file, rejected.reason
    ));
    if let Some(step) = rejected.step
        && let AnyCertificate::Proof(certificate) = certificate
        && let Some((position, label)) = certificate.origin(StepId(step))
    {
        say(format_args!(
            "  it comes from {}, step {} of the derivation",
            label.escape_debug(),
            position + 1
        ));
    }
}
