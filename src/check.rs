//! `narrowcert check`.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use narrowcert::certs::{Certificate, MAX_BYTES, Verified, VerifiedChecker};
use narrowcert::constraints::{Finding, discharge};
use narrowcert::kernel::{self, Logic, Verdict};
use narrowcert::syntax::Program;
use serde_json::{Map, Value, json};

use crate::Outcome;
use crate::output::{Exit, Failure, count, read_file, say};
use crate::printed::proviso_text;
use crate::same_problem::Wanted;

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
    /// Accept only certificates in this logic or a stricter one
    #[arg(long, value_name = "NAME", value_parser = logic())]
    logic: Option<Logic>,
    /// Also run the checker that is proved sound in Lean (see docs/trust.md)
    #[arg(long)]
    verified: bool,
    /// Write a line of JSON for each certificate
    #[arg(long)]
    json: bool,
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

/// What is known of a certificate that passes the check.
struct Accepted<'a> {
    verdict: Verdict<'a>,
    /// What the theory's checker finds of each hypothesis.
    findings: Vec<Finding>,
    /// The calculus in which the derivation has been replayed.
    replayed: Option<&'a str>,
}

impl Accepted<'_> {
    fn is_conditional(&self) -> bool {
        self.findings.iter().any(Finding::is_unproved)
    }

    /// The hypotheses whose findings pass a test.
    fn hypotheses(&self, test: impl Fn(&Finding) -> bool) -> Vec<String> {
        let all = self.verdict.hypotheses().into_iter().zip(&self.findings);
        all.filter(|(_, finding)| test(finding))
            .map(|(hypothesis, _)| hypothesis)
            .collect()
    }

    /// What makes the terms of some obligations defined, and is all that those need.
    fn provisos(&self) -> Vec<String> {
        let provisos = self.findings.iter().flat_map(|finding| match finding {
            Finding::Provided(provisos) => &provisos[..],
            _ => &[],
        });
        provisos
            .map(|proviso| proviso_text(self.verdict.claim(), proviso))
            .collect()
    }
}

/// Why a certificate fails the check.
struct Rejected {
    /// Whether the kernel accepted the proof, so that the fault lies in the claim or the derivation.
    is_proved: bool,
    /// The step of the proof at fault.
    step: Option<u32>,
    /// The step of the derivation at fault, counted from 0, and its label.
    origin: Option<(usize, String)>,
    reason: String,
    replay: &'static str,
}

pub fn read_certificate(path: &Path) -> Result<Certificate, Failure> {
    Certificate::read(&read_file(path, MAX_BYTES)?)
        .map_err(|error| Failure(format!("{}: {error}", path.display())))
}

impl Check {
    pub fn run(&self) -> Outcome {
        let program = self.program.as_ref().map(Program::load).transpose()?;
        let lean = self.verified.then(VerifiedChecker::find).transpose()?;
        let exits = self.certificates.iter().map(|path| {
            self.check(path, program.as_ref(), lean.as_ref()).unwrap_or_else(|failure| {
                if self.json {
                    say(json!({"file": path.display().to_string(), "accepted": false, "step": null, "reason": failure.0}));
                }
                failure.report()
            })
        });
        Ok(exits.max().unwrap_or_default())
    }

    fn judge<'a>(
        &self,
        certificate: &'a Certificate,
        program: Option<&Program>,
        verified: Option<&Verified>,
    ) -> Result<Result<Accepted<'a>, Rejected>, Failure> {
        let proved = |reason: String| Rejected {
            is_proved: true,
            step: None,
            origin: None,
            reason,
            replay: "not-replayed",
        };
        let verdict = match kernel::check(&certificate.claim, &certificate.proof) {
            Ok(verdict) => verdict,
            Err(rejection) => {
                let step = rejection.step();
                let origin = step
                    .and_then(|step| certificate.origin(step))
                    .map(|(position, label)| (position, label.to_owned()));
                return Ok(Err(Rejected {
                    is_proved: false,
                    step: step.map(|step| step.0),
                    origin,
                    ..proved(rejection.to_string())
                }));
            }
        };
        if let Some(Verified::Rejected(place)) = verified {
            let reason =
                format!("the kernel accepts it, but the verified checker rejects it at {place}");
            let step = verified.and_then(Verified::step).map(|step| step.0);
            return Ok(Err(Rejected {
                is_proved: false,
                step,
                ..proved(reason)
            }));
        }
        let findings = discharge(&certificate.claim);
        for (position, finding) in findings.iter().enumerate() {
            let Some(fault) = finding.fault() else {
                continue;
            };
            return Ok(Err(proved(format!(
                "the obligation {} {fault}",
                verdict.hypotheses()[position]
            ))));
        }
        let required = self
            .logic
            .into_iter()
            .chain(program.and_then(Program::semantics))
            .min();
        if let Some(required) = required.filter(|&required| required < verdict.logic()) {
            let (own, required) = (verdict.logic().name(), required.name());
            return Ok(Err(proved(format!(
                "it is a proof in the logic {own}, which proves more than {required}"
            ))));
        }
        if let Some(difference) = (Wanted {
            program,
            goal: self.goal.as_deref(),
        })
        .difference(certificate)?
        {
            return Ok(Err(proved(difference)));
        }
        let name = certificate
            .derivation
            .as_ref()
            .map(|derivation| derivation.calculus.as_str());
        let Some(calculus) = name.and_then(|name| narrowcert::calculi::find(name).ok()) else {
            return Ok(Ok(Accepted {
                verdict,
                findings,
                replayed: None,
            }));
        };
        Ok(match calculus.replay(certificate, None) {
            Ok(()) => Ok(Accepted {
                verdict,
                findings,
                replayed: name,
            }),
            Err(error) => Err(Rejected {
                replay: "failed",
                ..proved(format!(
                    "the proof is right, but the derivation does not replay: {error}"
                ))
            }),
        })
    }

    fn check(
        &self,
        path: &Path,
        program: Option<&Program>,
        lean: Option<&VerifiedChecker>,
    ) -> Outcome {
        let (certificate, file) = (read_certificate(path)?, path.display().to_string());
        let verified = lean
            .map(|lean| lean.check(std::slice::from_ref(&certificate)))
            .transpose()?;
        let verified = verified.as_ref().and_then(|outcomes| outcomes.first());
        match self.judge(&certificate, program, verified)? {
            Ok(accepted) => {
                self.accepted(&file, &accepted, verified);
                if let Some(Verified::Declined(what)) = verified {
                    return Ok(Failure(format!(
                        "{file}: the verified checker does not cover {what}"
                    ))
                    .report());
                }
                Ok(if accepted.is_conditional() {
                    Exit::Conditional
                } else {
                    Exit::Success
                })
            }
            Err(rejected) => {
                self.rejected(&file, &rejected, verified);
                Ok(Exit::Negative)
            }
        }
    }

    /// Everything that is said of the claim comes from the kernel's own printer, and the provisos from the theory's.
    fn accepted(&self, file: &str, accepted: &Accepted<'_>, verified: Option<&Verified>) {
        let Accepted {
            verdict,
            replayed,
            findings,
        } = accepted;
        let discharged = findings
            .iter()
            .filter(|&finding| *finding == Finding::Proved)
            .count();
        let logic = verdict.logic().name();
        if self.json {
            let answer: Map<String, Value> = verdict
                .answer()
                .into_iter()
                .map(|(name, value)| (name, value.into()))
                .collect();
            return say(json!({
                "file": file, "accepted": true, "logic": logic, "goal": verdict.goal(), "answer": answer,
                "hypotheses": accepted.hypotheses(|finding| *finding != Finding::Proved), "discharged": discharged,
                "provisos": accepted.provisos(), "proof_steps": verdict.proof_steps(), "strict": verdict.is_strict(),
                "conditional": accepted.is_conditional(), "proof_accepted": true,
                "replay": if replayed.is_some() { "replayed" } else { "not-replayed" }, "calculus": replayed,
                "verified": verified.map(Verified::to_string),
            }));
        }
        let outcome = if accepted.is_conditional() {
            "accepted, with theory obligations open,"
        } else {
            "accepted"
        };
        say(format_args!(
            "{file}: {outcome} in the logic {logic}, {}",
            count(verdict.proof_steps(), "proof step")
        ));
        verdict
            .goal()
            .iter()
            .for_each(|equation| say(format_args!("  goal        {equation}")));
        verdict
            .answer()
            .iter()
            .for_each(|(name, value)| say(format_args!("  answer      {name} = {value}")));
        let open =
            accepted.hypotheses(|finding| matches!(finding, Finding::Open | Finding::NoObligation));
        open.iter()
            .chain(&accepted.provisos())
            .for_each(|hypothesis| say(format_args!("  provided    {hypothesis}")));
        let proved = findings
            .iter()
            .filter(|finding| matches!(finding, Finding::Proved | Finding::Provided(_)))
            .count();
        if proved > 0 {
            let given = if accepted.is_conditional() {
                ", given the above"
            } else {
                ""
            };
            say(format_args!(
                "  theory      {} proved{given}",
                count(proved, "obligation")
            ));
        }
        if verdict.is_strict() {
            say("  instances   constructor instances only, since the proof has strict steps");
        }
        say(format_args!(
            "  derivation  {}",
            replayed.map_or("not replayed".to_owned(), |name| format!(
                "replayed in {name}"
            ))
        ));
        say_verified(verified);
    }

    fn rejected(&self, file: &str, rejected: &Rejected, verified: Option<&Verified>) {
        if self.json {
            return say(json!({
                "file": file, "accepted": false, "step": rejected.step, "reason": rejected.reason,
                "rule": rejected.origin.as_ref().map(|origin| &origin.1),
                "proof_accepted": rejected.is_proved, "replay": rejected.replay,
                "verified": verified.map(Verified::to_string),
            }));
        }
        say(format_args!("{file}: rejected: {}", rejected.reason));
        if let Some((position, label)) = &rejected.origin {
            say(format_args!(
                "  it comes from {}, step {} of the derivation",
                label.escape_debug(),
                position + 1
            ));
        }
        say_verified(verified);
    }
}

fn say_verified(verified: Option<&Verified>) {
    verified
        .iter()
        .for_each(|outcome| say(format_args!("  in Lean     {outcome}")));
}
