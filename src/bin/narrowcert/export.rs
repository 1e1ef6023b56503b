//! `narrowcert export`.

use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use narrowcert::certs::{
    self, AnyCertificate, Certificate, CpfError, ExportError, LeanError, RefutationCertificate,
    TreeCertificate,
};
use narrowcert::kernel::StepId;
use narrowcert::{Policy, Report};

use crate::Outcome;
use crate::input::read_certificate;
use crate::limits::Limits;
use crate::output::{Exit, Failure, tell, write_to};

/// The longest run that is expanded. Its proof takes some hundreds of megabytes.
const LONGEST_RUN: usize = 1_000_000;

/// Write a certificate's derivation and proof for a reader, or the certificate in another form
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert export out/1-1.json --format latex --standalone -o answer.tex"
)]
pub struct Export {
    /// A certificate in JSON or binary, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    flags: ExportFlags,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
pub struct ExportFlags {
    /// The form to write [default: by the extension of the output file, else text]
    #[arg(long)]
    format: Option<Format>,
    /// What to show [default: the derivation in text, else both]
    #[arg(long)]
    part: Option<Part>,
    /// Show only these steps of the derivation, as in 7, 1-20 or 30-
    #[arg(long, value_name = "FROM-TO", value_parser = steps)]
    steps: Option<Range<usize>>,
    /// Show only the proof of this step of the proof
    #[arg(long, value_name = "STEP")]
    root: Option<u32>,
    /// Show only this many levels of the proof
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    depth: Option<u32>,
    /// Show a GORC proof as a BRC proof
    #[arg(long)]
    brc: bool,
    /// LaTeX and DOT: keep the premises t → t in proof trees
    #[arg(long)]
    unfold: bool,
    /// Do not list the program
    #[arg(long)]
    no_program: bool,
    /// LaTeX: write a whole document, not a fragment for \input
    #[arg(long)]
    standalone: bool,
    /// LaTeX: write Beamer frames that uncover a step at a time
    #[arg(long)]
    overlays: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// As `solve --trace` prints it
    Text,
    /// The papers' notation, and proof trees
    Latex,
    /// A graph for Graphviz
    Dot,
    /// A page to step through, which works offline
    Html,
    /// A Lean 4 theorem that the answer solves the goal, or that nothing does
    Lean,
    /// A solution of an oriented problem as a feasibility witness in CPF 3
    Cpf,
    /// A GORC proof as a BRC proof, in text
    Brc,
    /// The certificate in JSON
    Json,
    /// The certificate in its compact form
    Binary,
}

impl Format {
    fn for_a_reader(self) -> Option<certs::Format> {
        match self {
            Format::Text => Some(certs::Format::Text),
            Format::Latex => Some(certs::Format::Latex),
            Format::Dot => Some(certs::Format::Dot),
            Format::Html => Some(certs::Format::Html),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The calculus's steps
    Derivation,
    /// The kernel's inferences
    Proof,
    /// The derivation and the proof
    Both,
    /// For demand, the expression graph at each step, which shows what is shared
    Graphs,
}

/// Reads steps that count from 1, as positions.
fn steps(text: &str) -> Result<Range<usize>, &'static str> {
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    match (
        from.trim().parse::<usize>(),
        if to.is_empty() {
            Ok(usize::MAX)
        } else {
            to.trim().parse()
        },
    ) {
        (Ok(from @ 1..), Ok(to)) if from <= to => Ok(from - 1..to),
        _ => Err("expected steps that count from 1, as in 7, 1-20 or 30-"),
    }
}

impl Export {
    pub fn run(&self) -> Outcome {
        let source = &self.certificate;
        let output = self.output.as_deref();
        let name = source.display().to_string();
        match read_certificate(source)? {
            AnyCertificate::Proof(certificate) => self.flags.export(&certificate, &name, output),
            other => self.export_replay(&other, &name),
        }
    }

    /// Exports a run, a tree of runs or a refutation. What is written for a reader has been checked first.
    fn export_replay(&self, certificate: &AnyCertificate, name: &str) -> Outcome {
        let output = self.output.as_deref();
        let format = self.flags.format(output)?;
        if matches!(format, Format::Json | Format::Binary) && !self.flags.shapes_anything() {
            let bytes = match format {
                Format::Json => certificate.to_json(),
                _ => certificate.to_binary(),
            };
            write_to(output, &bytes)?;
            return Ok(Exit::Success);
        }

        let mut patience = self.limits.patience();
        let go_on = &mut || patience.goes_on();
        let report = narrowcert::verify_any(certificate, &Policy::default(), go_on)?;
        match (report, certificate) {
            (Report::Accepted(accepted), AnyCertificate::Run(run)) => {
                let steps = accepted.verdict().proof_steps();
                if steps > LONGEST_RUN {
                    return Err(Failure(format!(
                        "{name}: the run has {steps} steps, and at most {LONGEST_RUN} are expanded\n  \
                         help: `check` and `check --verified` take a run of any length"
                    )));
                }
                let expanded = narrowcert::calculi::expand(run)
                    .map_err(|why| Failure(format!("{name}: the run cannot be expanded: {why}")))?;
                self.flags.export(&expanded, name, output)
            }
            (Report::AllSolutions(_), AnyCertificate::Tree(tree)) => {
                self.flags.export_tree(tree, name, output)
            }
            (Report::NoSolution(refuted), _) => {
                self.flags
                    .export_refutation(refuted.certificate, name, output)
            }
            (Report::Rejected(rejected), _) => {
                let reason = rejected.reason;
                tell(
                    "error",
                    format_args!("{name}: the kernel rejects it at {reason}"),
                );
                Ok(Exit::Negative)
            }
            _ => {
                let limit = patience.limit().name().replace('-', " ");
                tell(
                    "error",
                    format_args!("{name}: its check stopped at the {limit}"),
                );
                Ok(Exit::Limit)
            }
        }
    }
}

impl ExportFlags {
    fn format(&self, output: Option<&Path>) -> Result<Format, Failure> {
        let extension = output
            .and_then(Path::extension)
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Ok(match (self.format, extension.as_str()) {
            (Some(format), _) => format,
            (_, "" | "txt") => Format::Text,
            (_, "tex") => Format::Latex,
            (_, "dot" | "gv") => Format::Dot,
            (_, "html" | "htm") => Format::Html,
            (_, "lean") => Format::Lean,
            (_, "xml" | "cpf") => Format::Cpf,
            (_, "json") => Format::Json,
            (_, "ncb") => Format::Binary,
            _ => {
                return Err(Failure(format!(
                    "no format ends in .{extension}\n  help: name one with --format; pdflatex and dot make pictures \
                     from latex and dot"
                )));
            }
        })
    }

    /// Writes the export of a certificate, which messages call `name`.
    pub fn export(&self, certificate: &Certificate, name: &str, output: Option<&Path>) -> Outcome {
        let format = self.format(output)?;
        if (self.standalone || self.overlays) && format != Format::Latex {
            return Err("--standalone and --overlays are for --format latex".into());
        }
        let readable = match format {
            Format::Text | Format::Brc => certs::Format::Text,
            Format::Latex => certs::Format::Latex,
            Format::Dot => certs::Format::Dot,
            Format::Html => certs::Format::Html,
            _ if self.part.is_some() || self.steps.is_some() || self.shapes_proof() => {
                return Err(
                    "--part, --steps, --root, --depth and --brc are for text, latex, dot and html"
                        .into(),
                );
            }
            _ => return convert(certificate, format, name, output),
        };
        let mut export = certs::Export::new(readable);
        export.brc = self.brc || format == Format::Brc;
        export.part = self.part(certificate, format)?;
        export.steps = self.steps.clone().unwrap_or(export.steps);
        export.root = self.root.map(StepId);
        export.depth = self.depth.unwrap_or(export.depth);
        export.unfold = self.unfold;
        export.program = !self.no_program;
        export.standalone = self.standalone;
        export.overlays = self.overlays;
        match narrowcert::export(certificate, &export) {
            Ok((text, rejection)) => {
                write_to(output, text.as_bytes())?;
                let Some(rejection) = rejection else {
                    return Ok(Exit::Success);
                };
                tell(
                    "warning",
                    format_args!("{name}: the kernel rejects the proof at {rejection}"),
                );
                Ok(Exit::Negative)
            }
            Err(error) => {
                tell("error", format_args!("{name}: {error}{}", help(&error)));
                let is_wrong = matches!(error, ExportError::Rejected(_) | ExportError::Refuted(_))
                    || matches!(error, ExportError::NoTrace(_)) && has_calculus(certificate);
                Ok(if is_wrong {
                    Exit::Negative
                } else {
                    Exit::BadInput
                })
            }
        }
    }

    fn export_tree(&self, tree: &TreeCertificate, name: &str, output: Option<&Path>) -> Outcome {
        let format = self.format(output)?;
        self.refuse_shaping("a tree of runs", format)?;
        let Some(format) = format.for_a_reader() else {
            return Err(Failure(format!(
                "{name}: a tree of runs has no explicit proof to write in that form\n  \
                 help: `check --verified` checks it in Lean"
            )));
        };
        let text = certs::export_tree(tree, format, self.standalone);
        write_to(output, text.as_bytes())?;
        Ok(Exit::Success)
    }

    fn export_refutation(
        &self,
        certificate: &RefutationCertificate,
        name: &str,
        output: Option<&Path>,
    ) -> Outcome {
        let format = self.format(output)?;
        self.refuse_shaping("a refutation", format)?;
        let text = match format.for_a_reader() {
            Some(format) => certs::export_refutation(certificate, format, self.standalone)?,
            None if format == Format::Lean => {
                certs::refutation_theorem(&certificate.claim, &certificate.refutation)
                    .map_err(|error| Failure(format!("{name}: {error}")))?
            }
            None => {
                return Err(Failure(format!(
                    "{name} is a refutation, and that form is for solutions\n  \
                     help: a refutation is written as text, latex, html, dot or lean"
                )));
            }
        };
        write_to(output, text.as_bytes())?;
        Ok(Exit::Success)
    }

    /// Refuses the flags that need a derivation or an explicit proof.
    fn refuse_shaping(&self, kind: &str, format: Format) -> Result<(), Failure> {
        let is_misplaced = self.standalone && format != Format::Latex;
        if self.part.is_some()
            || self.steps.is_some()
            || self.shapes_proof()
            || self.overlays
            || is_misplaced
        {
            return Err(Failure(format!(
                "{kind} takes only --format, and --standalone with latex"
            )));
        }
        Ok(())
    }

    fn shapes_anything(&self) -> bool {
        self.part.is_some()
            || self.steps.is_some()
            || self.shapes_proof()
            || self.standalone
            || self.overlays
    }

    fn shapes_proof(&self) -> bool {
        self.root.is_some() || self.depth.is_some() || self.brc
    }

    /// Without `--part`, flags that narrow only one part ask for that part.
    fn part(&self, certificate: &Certificate, format: Format) -> Result<certs::Part, Failure> {
        Ok(
            match (
                self.part,
                self.steps.is_some(),
                self.shapes_proof() || format == Format::Brc,
            ) {
                (Some(Part::Proof), true, _) => {
                    return Err("--steps is for the derivation, not --part proof".into());
                }
                (Some(Part::Derivation | Part::Graphs), _, true) => {
                    return Err(
                        "--root, --depth and BRC are for the proof, not --part derivation or graphs".into(),
                    );
                }
                (Some(Part::Graphs), ..) => certs::Part::Graphs,
                (Some(Part::Both), ..) | (None, true, true) => certs::Part::Both,
                (Some(Part::Derivation), ..) | (None, true, false) => certs::Part::Derivation,
                (Some(Part::Proof), ..) | (None, false, true) => certs::Part::Proof,
                _ if !has_calculus(certificate) => {
                    tell(
                        "note",
                        "there is no derivation in a known calculus, so only the proof is shown",
                    );
                    certs::Part::Proof
                }
                _ if format == Format::Text => certs::Part::Derivation,
                _ => certs::Part::Both,
            },
        )
    }
}

fn has_calculus(certificate: &Certificate) -> bool {
    certificate.derivation.as_ref().is_some_and(|steps| {
        !matches!(
            narrowcert::calculi::rule_file::of_derivation(steps),
            Ok(None)
        )
    })
}

fn help(error: &ExportError) -> String {
    match error {
        ExportError::TooLarge { part: certs::Part::Derivation, limit, .. } => {
            format!("\n  help: narrow it with --steps 1-{limit}, or leave it out with --part proof")
        }
        ExportError::TooLarge { .. } => {
            "\n  help: narrow it with --depth N or --root STEP, or leave it out with --part derivation"
                .to_owned()
        }
        ExportError::NoDerivation | ExportError::NoTrace(_) => {
            "\n  help: --part proof shows the proof".to_owned()
        }
        _ => String::new(),
    }
}

/// Writes a whole certificate for another program.
fn convert(
    certificate: &Certificate,
    format: Format,
    name: &str,
    output: Option<&Path>,
) -> Outcome {
    let bytes = match format {
        Format::Json => certificate.to_json(),
        Format::Binary => certificate.to_binary(),
        Format::Cpf => match certs::export_cpf(certificate) {
            Ok(text) => text.into_bytes(),
            Err(error) => {
                tell("error", format_args!("{name}: {error}"));
                return Ok(match error {
                    CpfError::Rejected(_) => Exit::Negative,
                    _ => Exit::BadInput,
                });
            }
        },
        _ => match certificate.to_lean() {
            Ok(text) => text.into_bytes(),
            Err(error) => {
                let is_large = matches!(error, LeanError::TooLarge(_));
                let help = if is_large {
                    "\n  help: `check --verified` checks a certificate of any size in Lean"
                } else {
                    ""
                };
                tell("error", format_args!("{name}: {error}{help}"));
                return Ok(if let LeanError::Rejected(_) = error {
                    Exit::Negative
                } else {
                    Exit::BadInput
                });
            }
        },
    };
    write_to(output, &bytes)?;
    Ok(Exit::Success)
}
