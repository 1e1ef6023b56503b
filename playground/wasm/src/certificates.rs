//! Checks a certificate, and writes it in the forms of `narrowcert export`.

use narrowcert::calculi::expand;
use narrowcert::certs::{self, AnyCertificate, Certificate, Export, Part};
use narrowcert::kernel::Logic;
use narrowcert::records::CheckRecord;
use narrowcert::{Policy, Report, verify_any};
use serde::Deserialize;
use serde_json::json;

use crate::workspace::Workspace;
use crate::{Outcome, send, send_with};

/// The longest run that is expanded to an explicit proof.
const LONGEST_RUN: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Html,
    Text,
    Latex,
    Beamer,
    Dot,
    Brc,
    Lean,
    Cpf,
    Json,
    Binary,
    /// The expression graphs, as a page.
    Graphs,
    GraphsLatex,
    GraphsBeamer,
    GraphsDot,
}

impl Format {
    fn for_a_reader(self) -> Option<certs::Format> {
        match self {
            Format::Html | Format::Graphs => Some(certs::Format::Html),
            Format::Text | Format::Brc => Some(certs::Format::Text),
            Format::Latex | Format::Beamer | Format::GraphsLatex | Format::GraphsBeamer => {
                Some(certs::Format::Latex)
            }
            Format::Dot | Format::GraphsDot => Some(certs::Format::Dot),
            _ => None,
        }
    }
}

/// Checks a certificate, and if `workspace` is given, holds it against that program.
pub fn check(name: &str, bytes: &[u8], workspace: Option<&Workspace>) -> Outcome {
    let certificate = AnyCertificate::read(bytes).map_err(|why| format!("{name}: {why}"))?;
    let file = workspace.map(Workspace::file).transpose()?;
    let policy = file.as_ref().map_or_else(Policy::default, Policy::of);
    let report = verify_any(&certificate, &policy, &mut || true)?;
    let record = CheckRecord::new(name, &certificate, &report);
    send(json!({"kind": "checked", "record": record.ok_or("The check has stopped.")?}));
    Ok(())
}

pub fn export(bytes: &[u8], format: Format) -> Outcome {
    let certificate = AnyCertificate::read(bytes)?;
    let written = match (format, &certificate) {
        (Format::Json, _) => certificate.to_json(),
        (Format::Binary, _) => certificate.to_binary(),
        (_, AnyCertificate::Proof(proof)) => export_proof(proof, format)?.into_bytes(),
        _ => export_checked(&certificate, format)?.into_bytes(),
    };
    let has_graphs = match &certificate {
        AnyCertificate::Proof(proof) => proof
            .derivation
            .as_ref()
            .is_some_and(|it| it.calculus == "demand"),
        other => matches!(other, AnyCertificate::Run(_)),
    };
    send_with(
        json!({"kind": "exported", "hasGraphs": has_graphs}),
        written,
    );
    Ok(())
}

/// A run, a tree of runs or a refutation is checked before it is shown.
fn export_checked(certificate: &AnyCertificate, format: Format) -> Outcome<String> {
    let report = verify_any(certificate, &Policy::default(), &mut || true)?;
    let reader = format
        .for_a_reader()
        .filter(|_| !matches!(format, Format::Brc | Format::Beamer));
    match (report, certificate, reader) {
        (Report::Accepted(accepted), AnyCertificate::Run(run), _) => {
            let steps = accepted.verdict().proof_steps();
            if steps > LONGEST_RUN {
                return Err(format!(
                    "This computation has {steps} steps, and the playground shows at most {LONGEST_RUN}. \
                     Its certificate can still be downloaded."
                )
                .into());
            }
            export_proof(&expand(run)?, format)
        }
        (Report::AllSolutions(_), AnyCertificate::Tree(tree), Some(reader)) => {
            Ok(certs::export_tree(tree, reader, true))
        }
        (Report::NoSolution(refuted), _, Some(reader)) => {
            Ok(certs::export_refutation(refuted.certificate, reader, true)?)
        }
        (Report::NoSolution(refuted), ..) if format == Format::Lean => {
            let refutation = refuted.certificate;
            Ok(certs::refutation_theorem(
                &refutation.claim,
                &refutation.refutation,
            )?)
        }
        (Report::Rejected(rejected), ..) => {
            Err(format!("The kernel rejects it at {}", rejected.reason).into())
        }
        _ => Err("This form is for the proof of one answer.".into()),
    }
}

fn export_proof(certificate: &Certificate, format: Format) -> Outcome<String> {
    let Some(reader) = format.for_a_reader() else {
        return match format {
            Format::Cpf => Ok(certs::export_cpf(certificate)?),
            _ => Ok(certificate.to_lean()?),
        };
    };
    let mut export = Export::new(reader);
    export.standalone = reader == certs::Format::Latex;
    export.overlays = matches!(format, Format::Beamer | Format::GraphsBeamer);
    export.brc = format == Format::Brc;
    if export.brc && certificate.claim.logic != Logic::Gorc {
        return Err("Only a proof with call-time choice has a BRC form.".into());
    }
    if export.brc || certificate.derivation.is_none() {
        export.part = Part::Proof;
    }
    if matches!(
        format,
        Format::Graphs | Format::GraphsLatex | Format::GraphsBeamer | Format::GraphsDot
    ) {
        export.part = Part::Graphs;
    }
    Ok(narrowcert::export(certificate, &export)?.0)
}
