//! What the export of a certificate shows, whatever its format.

use std::collections::HashSet;
use std::ops::Range;

use narrowcert_format::Certificate;
use narrowcert_kernel::{Claim, Equation, Logic, Rejection, VariableId};
use narrowcert_syntax::{Numerals, Printer};

use crate::line::{Kind, Line};
use crate::program::Listing;
use crate::proof::SetProof;
use crate::setter::Setter;
use crate::{Snapshot, Trace, TraceStep};

/// How many equations of a conjunction a summary has.
const EQUATIONS: usize = 12;

pub(crate) struct Content<'a> {
    pub(crate) certificate: &'a Certificate,
    pub(crate) summary: Summary,
    pub(crate) derivation: Option<SetDerivation<'a>>,
    pub(crate) proof: Option<SetProof<'a>>,
    pub(crate) program: Listing,
}

impl Content<'_> {
    pub(crate) fn derivation_title(&self) -> String {
        let calculus = self
            .certificate
            .derivation
            .as_ref()
            .map_or("", |derivation| &derivation.calculus);
        format!("Derivation in {calculus}")
    }
}

/// The claim, and what the kernel says against it.
pub(crate) struct Summary {
    pub(crate) goal: Line,
    pub(crate) answer: Line,
    /// Empty if there are none.
    pub(crate) hypotheses: Line,
    pub(crate) rejection: Option<String>,
}

impl Summary {
    pub(crate) fn new(
        claim: &Claim,
        discharged: &[usize],
        numerals: Option<&Numerals>,
        rejection: Option<&Rejection>,
    ) -> Summary {
        let setter = Setter::plain(&Printer::new(&claim.problem).numerals(numerals));
        let name = |x: usize| Printer::new(&claim.problem).variable(VariableId(x as u32));
        let answer: Vec<_> = claim
            .answer
            .iter()
            .map(|&(x, value)| (name(x.index()), value))
            .collect();
        let formula = |shape: &[_], equations: &[Equation]| {
            let shown = if shape.is_empty() {
                equations.len().min(EQUATIONS)
            } else {
                equations.len()
            };
            let mut line = Line::default();
            setter.print(&mut line, |printer, sink| {
                printer.write_formula(sink, shape, &equations[..shown])
            });
            line.notation(if shown < equations.len() { ", …" } else { "" });
            with_papers_signs(&line, claim.logic)
        };
        let discharged: HashSet<&usize> = discharged.iter().collect();
        let open = claim
            .hypotheses
            .iter()
            .enumerate()
            .filter(|(position, _)| !discharged.contains(position));
        let hypotheses: Vec<Equation> = open.map(|(_, hypothesis)| hypothesis.equation).collect();
        Summary {
            goal: formula(&claim.problem.shape, &claim.problem.goal),
            answer: if answer.is_empty() {
                Line::of("{}")
            } else {
                setter.substitution(&answer)
            },
            hypotheses: formula(&[], &hypotheses),
            rejection: rejection.map(|why| format!("The kernel rejects the proof at {why}")),
        }
    }
}

/// A line of a program, with the papers' signs in place of ASCII.
pub(crate) fn with_papers_signs(line: &Line, logic: Logic) -> Line {
    let mut signed = Line::default();
    for (kind, text) in line.parts() {
        let text = match text {
            _ if kind != Kind::Sign => text,
            "=" => "≈",
            "==" if logic == Logic::Gorc => "⋈",
            "==" => "≐",
            "|>" => "▷",
            ">>" => "≫",
            "->" => "→",
            _ => text,
        };
        signed.push(kind, text);
    }
    signed
}

/// A run of steps of a derivation.
pub(crate) struct SetDerivation<'a> {
    pub(crate) setter: Setter<'a>,
    /// How many steps come before these.
    pub(crate) before: usize,
    pub(crate) steps: &'a [TraceStep],
    /// The goal after them.
    pub(crate) end: &'a Snapshot,
    /// Whether that goal is the last, and the answer is right.
    pub(crate) is_finished: bool,
}

impl<'a> SetDerivation<'a> {
    pub(crate) fn new(
        trace: &'a Trace,
        wanted: Range<usize>,
        numerals: Option<&'a Numerals>,
    ) -> SetDerivation<'a> {
        let kept = |position: usize| {
            position
                .saturating_sub(trace.skipped)
                .min(trace.steps.len())
        };
        let from = kept(wanted.start);
        let to = kept(wanted.end.max(wanted.start));
        let steps = &trace.steps[from..to];
        let end = trace.steps.get(to).map_or(&trace.end, |step| &step.goal);
        let shown = steps.iter().flat_map(TraceStep::terms).chain(end.terms());
        let setter = Setter::new('t', &trace.problem, numerals, shown);
        SetDerivation {
            setter,
            before: trace.skipped + from,
            steps,
            end,
            is_finished: false,
        }
    }

    /// The steps, with their numbers in the whole derivation, counted from 1.
    pub(crate) fn numbered(&self) -> impl Iterator<Item = (usize, &'a TraceStep)> {
        (self.before + 1..).zip(self.steps)
    }

    /// The number of the last step.
    pub(crate) fn last(&self) -> usize {
        self.before + self.steps.len()
    }
}
