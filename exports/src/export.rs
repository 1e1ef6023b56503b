//! What to export of a certificate, and in which format.

use std::fmt;
use std::ops::Range;

use narrowcert_format::Certificate;
use narrowcert_kernel::{Logic, Rejection, StepId, check};

use crate::Trace;
use crate::content::{Content, SetDerivation, Summary};
use crate::program::Listing;
use crate::proof::{Inferences, SetProof};
use crate::set_graph::{self, SetGraph};
use crate::{brc, dot, html, latex, text};

/// A form for people to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    Text,
    /// LaTeX for `\input`, which needs the packages `amsmath`, `amssymb`, `graphicx` and `ebproof`, and
    /// for a picture `tikz`.
    Latex,
    /// A Graphviz graph.
    Dot,
    /// A page that works offline.
    Html,
}

/// What an export shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The calculus's steps.
    Derivation,
    /// The kernel's inferences.
    Proof,
    /// The derivation and the proof.
    Both,
    /// The expression graph at each step of a derivation of `demand`, which shows what is shared. It has no text form.
    Graphs,
}

/// How to write a certificate for people. Start from [`Export::new`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// The form.
    pub format: Format,
    /// What is shown.
    pub part: Part,
    /// The positions of the derivation's steps to show, counted from 0.
    pub steps: Range<usize>,
    /// The step whose proof is shown, in place of the goal's.
    pub root: Option<StepId>,
    /// How many levels of the proof are shown.
    pub depth: u32,
    /// Whether a GORC proof is shown as a BRC proof (González-Moreno et al. 1999, Prop. 4.1).
    pub brc: bool,
    /// Whether LaTeX is a whole document.
    pub standalone: bool,
    /// Whether LaTeX is Beamer frames that uncover a step at a time.
    pub overlays: bool,
    /// The positions of the hypotheses that have been proved elsewhere, and so are no conditions of the answer.
    pub discharged: Vec<usize>,
    /// Whether the program is listed, if a rule is named by its number.
    pub program: bool,
    /// Whether a proof tree, in LaTeX or DOT, keeps the premises `t → t` that hold without a rule.
    pub unfold: bool,
}

/// Why a certificate is not exported.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportError {
    /// The kernel rejects it, and not at a step that could be shown.
    Rejected(Rejection),
    /// The kernel accepts it, but a theory obligation is false or has no value, as the text says.
    Refuted(String),
    /// The derivation is asked for, and there is none.
    NoDerivation,
    /// The derivation does not replay, for this reason.
    NoTrace(String),
    /// Expression graphs are asked for, as text or of a calculus that keeps none.
    NoGraphs,
    /// BRC is asked for, and the proof is in this logic.
    NotGorc(Logic),
    /// The derivation or the proof lacks the first step asked for.
    NoSuchStep {
        /// Which of the two.
        part: Part,
        /// How many steps it has.
        steps: usize,
    },
    /// The derivation or the proof has more steps than are of use in the format.
    TooLarge {
        /// Which of the two.
        part: Part,
        /// How many steps would be shown.
        steps: usize,
        /// How many can be.
        limit: usize,
    },
}

impl fmt::Display for ExportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExportError::Rejected(rejection) => {
                write!(f, "the kernel rejects the certificate: {rejection}")
            }
            ExportError::Refuted(why) => f.write_str(why),
            ExportError::NoDerivation => write!(f, "the certificate has no derivation"),
            ExportError::NoTrace(why) => write!(f, "the derivation does not replay: {why}"),
            ExportError::NoGraphs => write!(
                f,
                "only a derivation of demand has expression graphs, and only in LaTeX, DOT and HTML"
            ),
            ExportError::NotGorc(logic) => {
                write!(
                    f,
                    "only a proof in the logic gorc has a BRC form, and this one is in {}",
                    logic.name()
                )
            }
            ExportError::NoSuchStep {
                part: Part::Derivation,
                steps,
            } => {
                write!(f, "the derivation ends at step {steps}")
            }
            ExportError::NoSuchStep { steps, .. } => {
                write!(f, "the proof ends at step {}", steps.saturating_sub(1))
            }
            ExportError::TooLarge { part, steps, limit } => {
                let part = if *part == Part::Proof {
                    "proof"
                } else {
                    "derivation"
                };
                write!(
                    f,
                    "{steps} steps of the {part} are too many for this format, which shows {limit}"
                )
            }
        }
    }
}

impl std::error::Error for ExportError {}

impl Export {
    /// The whole derivation and the whole proof.
    pub fn new(format: Format) -> Export {
        let part = Part::Both;
        let steps = 0..usize::MAX;
        let depth = u32::MAX;
        Export {
            format,
            part,
            steps,
            root: None,
            depth,
            brc: false,
            standalone: false,
            overlays: false,
            discharged: Vec::new(),
            program: true,
            unfold: false,
        }
    }

    /// The export, and the kernel's rejection if it shows a proof with a wrong step. `replay` fills in the trace
    /// with the certificate's calculus, and is called only if the derivation is shown and the claim is well formed.
    pub fn write<E: fmt::Display>(
        &self,
        certificate: &Certificate,
        replay: impl FnOnce(&mut Trace) -> Result<(), E>,
    ) -> Result<(String, Option<Rejection>), ExportError> {
        let rejection = match check(&certificate.claim, &certificate.proof) {
            Err(rejection) if self.brc || rejection.step().is_none() => {
                return Err(ExportError::Rejected(rejection));
            }
            verdict => verdict.err(),
        };
        let numerals = certificate.numeral_names();
        let length = (self.part != Part::Proof)
            .then(|| self.admit_derivation(certificate))
            .transpose()?;
        let inferences = match (self.part, certificate.claim.logic) {
            (Part::Derivation | Part::Graphs, _) => None,
            _ if !self.brc => Some(Inferences::of(certificate)),
            (_, Logic::Gorc) => Some(brc::translate(certificate)),
            (_, logic) => return Err(ExportError::NotGorc(logic)),
        };
        let rejected = rejection.as_ref().and_then(Rejection::step);
        let proof = inferences
            .as_ref()
            .map(|all| SetProof::new(all, self, numerals.as_ref(), rejected));
        let proof = proof.transpose()?;
        let mut trace = Trace {
            wanted: self.steps.clone(),
            wants_graphs: self.part == Part::Graphs,
            ..Trace::default()
        };
        if length.is_some() {
            replay(&mut trace).map_err(|why| ExportError::NoTrace(why.to_string()))?;
        }
        let steps = (trace.skipped..)
            .zip(&trace.steps)
            .filter(|step| self.steps.contains(&step.0));
        let named = steps.filter_map(|step| Some(step.1.variant?.0));
        let named = named
            .chain(proof.iter().flat_map(SetProof::rules))
            .filter(|_| self.program);
        let claim = &certificate.claim;
        let program = Listing::new(&claim.problem, Some(claim.logic), numerals.as_ref(), named);
        if self.part == Part::Graphs {
            let graphs = set_graph::graphs(&trace, self.steps.start, numerals.as_ref());
            return Ok((self.draw(&graphs, &program)?, rejection));
        }
        let content = Content {
            program,
            certificate,
            summary: Summary::new(
                &certificate.claim,
                &self.discharged,
                numerals.as_ref(),
                rejection.as_ref(),
            ),
            derivation: length.map(|length| SetDerivation {
                is_finished: self.steps.end >= length && rejection.is_none(),
                ..SetDerivation::new(&trace, self.steps.clone(), numerals.as_ref())
            }),
            proof,
        };
        let text = match self.format {
            Format::Text => text::write(&content),
            Format::Latex => latex::write(&content, self),
            Format::Dot => dot::write(&content),
            Format::Html => html::write(&content),
        };
        Ok((text, rejection))
    }

    fn draw(&self, graphs: &[SetGraph], program: &Listing) -> Result<String, ExportError> {
        match self.format {
            _ if graphs.is_empty() => Err(ExportError::NoGraphs),
            Format::Text => Err(ExportError::NoGraphs),
            Format::Latex => Ok(latex::write_graphs(graphs, program, self)),
            Format::Dot => Ok(dot::write_graphs(graphs, program)),
            Format::Html => Ok(html::write_graphs(graphs, program)),
        }
    }

    /// The length of the derivation, if the steps that are asked for can be shown.
    fn admit_derivation(&self, certificate: &Certificate) -> Result<usize, ExportError> {
        let steps = certificate
            .derivation
            .as_ref()
            .ok_or(ExportError::NoDerivation)?
            .steps
            .len();
        if self.steps.start >= steps.max(1) {
            return Err(ExportError::NoSuchStep {
                part: Part::Derivation,
                steps,
            });
        }
        self.admit(
            Part::Derivation,
            self.steps.end.min(steps).saturating_sub(self.steps.start),
        )?;
        Ok(steps)
    }

    /// Beyond these limits a talk has hundreds of slides, a paper a hundred pages, Graphviz needs minutes, and a
    /// page outgrows the longest string that browsers take.
    pub(crate) fn admit(&self, part: Part, steps: usize) -> Result<(), ExportError> {
        let limit = match self.format {
            Format::Text => usize::MAX,
            _ if self.part == Part::Graphs => 200,
            Format::Latex if self.overlays => 200,
            Format::Latex | Format::Dot => 2_000,
            Format::Html => 500_000,
        };
        if steps > limit {
            Err(ExportError::TooLarge { part, steps, limit })
        } else {
            Ok(())
        }
    }
}
