//! A derivation and its proof, side by side, to step through.

use std::collections::{BTreeMap, HashMap};

use narrowcert_syntax::Printer;
use serde::Serialize;

use super::{markup, page, plain, program_list};
use crate::Snapshot;
use crate::content::{Content, SetDerivation, with_papers_signs};
use crate::line::Line;
use crate::proof::SetProof;
use crate::setter::Setter;

#[derive(Serialize)]
struct Data {
    goal: String,
    answer: String,
    hypotheses: String,
    logic: &'static str,
    rejection: Option<String>,
    derivation: Option<Derivation>,
    proof: Option<Proof>,
}

/// Most equations stay from one goal to the next, so rows hold positions in `strings`.
#[derive(Serialize)]
struct Derivation {
    title: String,
    before: usize,
    finished: bool,
    strings: Vec<String>,
    /// The equations and the position of the selected one, before each step and after the last.
    goals: Vec<(Vec<usize>, Option<usize>)>,
    /// The heading, the statement, the program rule, its variant and the bindings.
    steps: Vec<(usize, usize, Option<u32>, usize, usize)>,
    rules: BTreeMap<u32, String>,
    names: Vec<String>,
}

#[derive(Serialize)]
struct Proof {
    title: String,
    rejected: Option<u32>,
    /// The number, the fact, the inference, the premises and the origin, with the root first.
    steps: Vec<Inference>,
    names: Vec<String>,
}

type Inference = (u32, String, String, Vec<u32>, Option<u32>);

pub(crate) fn write(content: &Content<'_>) -> String {
    let summary = &content.summary;
    let data = Data {
        goal: markup(&summary.goal),
        answer: markup(&summary.answer),
        hypotheses: markup(&summary.hypotheses),
        logic: content.certificate.claim.logic.name(),
        rejection: summary.rejection.as_deref().map(plain),
        derivation: content
            .derivation
            .as_ref()
            .map(|steps| derivation(content, steps)),
        proof: content.proof.as_ref().map(proof),
    };
    page(
        summary.goal.text(),
        &include_str!("steps.html").replace(
            "</header>",
            &(program_list(&content.program, false) + "</header>"),
        ),
        &data,
        include_str!("steps.js"),
    )
}

#[derive(Default)]
struct Strings {
    positions: HashMap<String, usize>,
}

impl Strings {
    fn add(&mut self, line: &Line) -> usize {
        let next = self.positions.len();
        *self.positions.entry(markup(line)).or_insert(next)
    }

    fn goal(&mut self, setter: &Setter<'_>, goal: &Snapshot) -> (Vec<usize>, Option<usize>) {
        let mut equations = Vec::new();
        for pieces in &goal.equations {
            let mut line = Line::default();
            setter.equation(&mut line, pieces);
            equations.push(self.add(&line));
        }
        if goal.is_cut {
            equations.push(self.add(&Line::of("…")));
        }
        (equations, goal.selected)
    }

    fn finish(self) -> Vec<String> {
        let mut strings = vec![String::new(); self.positions.len()];
        self.positions
            .into_iter()
            .for_each(|(string, position)| strings[position] = string);
        strings
    }
}

fn derivation(content: &Content<'_>, derivation: &SetDerivation<'_>) -> Derivation {
    let setter = &derivation.setter;
    let mut strings = Strings::default();
    let mut goals = Vec::new();
    let mut steps = Vec::new();
    let mut rules = BTreeMap::new();
    let problem = &content.certificate.claim.problem;
    let numerals = content.certificate.numeral_names();
    let program = Setter::plain(&Printer::new(problem).numerals(numerals.as_ref()));
    for step in derivation.steps {
        goals.push(strings.goal(setter, &step.goal));
        let position = step.variant.map(|variant| variant.0);
        if let Some((position, rule)) =
            position.and_then(|at| Some((at, problem.rules.get(at as usize)?)))
        {
            rules.entry(position).or_insert_with(|| {
                let mut line = Line::default();
                program.print(&mut line, |printer, sink| printer.write_rule(sink, rule));
                markup(&with_papers_signs(&line, content.certificate.claim.logic))
            });
        }
        let [heading, statement, variant, bindings] = [
            Line::of(&step.heading()),
            Line::of(step.statement()),
            setter.variant(step),
            setter.substitution(&step.bindings),
        ]
        .map(|line| strings.add(&line));
        steps.push((heading, statement, position, variant, bindings));
    }
    goals.push(strings.goal(setter, derivation.end));
    Derivation {
        title: plain(&content.derivation_title()),
        before: derivation.before,
        finished: derivation.is_finished,
        strings: strings.finish(),
        goals,
        steps,
        rules,
        names: setter.abbreviations().iter().map(markup).collect(),
    }
}

fn proof(proof: &SetProof<'_>) -> Proof {
    let steps = proof.shown.iter().rev().map(|&step| {
        let premises = proof.premises(step).map(|premise| premise.0).collect();
        (
            step.0,
            markup(&proof.fact(step)),
            plain(&proof.label(step)),
            premises,
            proof.origin(step),
        )
    });
    Proof {
        title: plain(&proof.title),
        rejected: proof.rejected.map(|step| step.0),
        steps: steps.collect(),
        names: proof.setter.abbreviations().iter().map(markup).collect(),
    }
}
