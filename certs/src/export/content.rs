//! What the export of a certificate shows, whatever its format.

use std::collections::HashSet;
use std::ops::Range;

use narrowcert_kernel::{Claim, Equation, Logic, Rejection};
use narrowcert_syntax::{Numerals, Printer};

use super::line::{Kind, Line};
use super::proof::SetProof;
use super::setter::Setter;
use crate::{Certificate, Snapshot, Trace, TraceStep};

/// How many equations of a conjunction a summary has.
const EQUATIONS: usize = 12;

pub(super) struct Content<'a> {
    pub(super) certificate: &'a Certificate,
    pub(super) summary: Summary,
    pub(super) derivation: Option<SetDerivation<'a>>,
    pub(super) proof: Option<SetProof<'a>>,
}

impl Content<'_> {
    pub(super) fn derivation_title(&self) -> String {
        let calculus = self
            .certificate
            .derivation
            .as_ref()
            .map_or("", |derivation| &derivation.calculus);
        format!("Derivation in {calculus}")
    }
}

/// The claim, and what the kernel says against it.
pub(super) struct Summary {
    pub(super) goal: Line,
    pub(super) answer: Line,
    /// Empty if there are none.
    pub(super) hypotheses: Line,
    pub(super) rejection: Option<String>,
}

impl Summary {
    pub(super) fn new(
        claim: &Claim,
        discharged: &[usize],
        numerals: Option<&Numerals>,
        rejection: Option<&Rejection>,
    ) -> Summary {
        let setter = Setter::plain(&Printer::new(&claim.problem).numerals(numerals));
        let name = |x: usize| claim.problem.variables[x].name.clone();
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
pub(super) fn with_papers_signs(line: &Line, logic: Logic) -> Line {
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
pub(super) struct SetDerivation<'a> {
    pub(super) setter: Setter<'a>,
    /// How many steps come before these.
    pub(super) before: usize,
    pub(super) steps: &'a [TraceStep],
    /// The goal after them.
    pub(super) end: &'a Snapshot,
    /// Whether that goal is the last, and the answer is right.
    pub(super) is_finished: bool,
}

impl<'a> SetDerivation<'a> {
    pub(super) fn new(
        trace: &'a Trace,
        wanted: Range<usize>,
        numerals: Option<&'a Numerals>,
    ) -> SetDerivation<'a> {
        let kept = |position: usize| {
            position
                .saturating_sub(trace.skipped)
                .min(trace.steps.len())
        };
        let (from, to) = (kept(wanted.start), kept(wanted.end.max(wanted.start)));
        let (steps, end) = (
            &trace.steps[from..to],
            trace.steps.get(to).map_or(&trace.end, |step| &step.goal),
        );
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
    pub(super) fn numbered(&self) -> impl Iterator<Item = (usize, &'a TraceStep)> {
        (self.before + 1..).zip(self.steps)
    }

    /// The number of the last step.
    pub(super) fn last(&self) -> usize {
        self.before + self.steps.len()
    }
}
