//! A refutation for a reader: what it proves, its tables, and the argument.

mod layout;
mod tables;

use narrowcert_format::RefutationCertificate;
use narrowcert_kernel::refutation::{
    Demands, Determinism, Enlarged, Fuel, Interpretation, Model, Refutation, check_refutation,
};
use narrowcert_kernel::{Dialect, Logic, Problem};
use narrowcert_syntax::{Numerals, Printer, quote};

use self::layout::Block;
use crate::{ExportError, Format};

/// How many symbols of a term are shown.
const BUDGET: usize = 1_000;

/// The claim and the proof of a refutation, which is checked first. A `standalone` LaTeX text is a whole document.
pub fn export_refutation(
    certificate: &RefutationCertificate,
    format: Format,
    standalone: bool,
) -> Result<String, ExportError> {
    let claim = &certificate.claim;
    check_refutation(claim, &certificate.refutation).map_err(ExportError::Rejected)?;
    let names = certificate.numerals.clone();
    let numerals = names.map(|(zero, successor)| Numerals { zero, successor });
    let numerals = numerals.as_ref();

    let logics = match claim.logic {
        Logic::Gorc => "the logic gorc",
        Logic::Rewriting => "the logic rewriting",
        _ => "any logic",
    };
    let reading = match claim.problem.dialect {
        Dialect::Applicative => ", read as applicative,",
        _ => "",
    };
    let mut blocks = vec![
        Block::Code(vec![format!(
            "?- {}.",
            printer(&claim.problem, numerals).goal()
        )]),
        Block::Sentence(format!(
            "The goal{reading} has no solution in {logics}, {}.",
            certificate.summary()
        )),
    ];
    match &certificate.refutation {
        Refutation::Model(model) => blocks.extend(by_model(&claim.problem, model)),
        Refutation::Determinism(proof) => {
            blocks.extend(by_determinism(&claim.problem, proof, numerals))
        }
        _ => {}
    }
    Ok(match format {
        Format::Text => layout::text(&blocks),
        Format::Latex => layout::latex(&blocks, standalone),
        Format::Html => layout::html(&blocks),
        Format::Dot => layout::dot(&blocks),
    })
}

fn printer<'a>(problem: &'a Problem, numerals: Option<&'a Numerals>) -> Printer<'a> {
    Printer::new(problem).numerals(numerals).budget(BUDGET)
}

fn sentence(text: &str) -> Block {
    Block::Sentence(text.to_owned())
}

fn by_model(problem: &Problem, model: &Model) -> Vec<Block> {
    let mut blocks = tables::blocks(problem, model);
    blocks.push(sentence(
        "Read s |> t and s >> t as s ≥ t, and read s = t and s == t as: some element is below both.",
    ));
    blocks.push(sentence(
        "Each table is monotone, and each rule l -> r has l ≥ r wherever its conditions hold.",
    ));
    blocks.push(sentence(
        "So a solution would give values to the variables that meet the goal, and no values do.",
    ));
    blocks
}

/// The proof has been checked, so its enlarged system and its models are there.
fn by_determinism(
    problem: &Problem,
    proof: &Determinism,
    numerals: Option<&Numerals>,
) -> Vec<Block> {
    let fuel = &mut Fuel::default();
    let enlarged = Enlarged::new(problem, &proof.erased, fuel).expect("it has been checked");
    let system = &enlarged.problem;
    let interpret = |model| Interpretation::new(system, model, fuel).expect("it has been checked");
    let models: Vec<Interpretation> = proof.models.iter().map(interpret).collect();
    let printer = printer(system, numerals);
    let impossibility = |demands: &Demands| {
        if let Some(pair) = demands.clash {
            return format!("{}, which clash", printer.equations(&pair));
        }
        let refutes = |model: &Interpretation| {
            model.refutes(&system.terms, &demands.equations, &mut Fuel::default()) == Ok(true)
        };
        let number = 1 + models
            .iter()
            .position(refutes)
            .expect("it has been checked");
        format!(
            "{}, which model {number} refutes",
            printer.equations(&demands.equations)
        )
    };

    let mut blocks = Vec::new();
    if !proof.erased.is_empty() {
        let erased = proof.erased.iter();
        let names: Vec<_> = erased
            .map(|it| quote(&problem.symbols[it.index()].name))
            .collect();
        let names = names.join(", ");
        blocks.push(Block::Sentence(format!(
            "Replace by ⊥ each term that starts with one of {names}."
        )));
    }
    blocks.push(sentence(
        "The sides of an equation that holds then join by these rules, where ⊥ after |> stands for any term:",
    ));
    let rules = enlarged.origins.iter().zip(&system.rules);
    let numbered = rules.map(|(origin, rule)| format!("({}) {}", origin + 1, printer.rule(rule)));
    blocks.push(Block::Code(numbered.collect()));

    if enlarged.overlaps.is_empty() {
        blocks.push(sentence(
            "They are left-linear, and agree wherever they overlap, so they are confluent.",
        ));
    } else {
        blocks.push(sentence("They are left-linear, and disagree only where they cannot both apply, so they are confluent:"));
        let mut lines = Vec::new();
        for overlap in &enlarged.overlaps {
            let [first, second] = overlap.rules.map(|rule| rule + 1);
            let term = printer.term(overlap.term);
            let why = impossibility(&overlap.demands);
            lines.push(format!("({first}) and ({second}) at {term} need {why}"));
        }
        blocks.push(Block::Code(lines));
    }
    blocks.push(sentence(
        "So no term reaches two terms that clash. But a solution needs",
    ));
    blocks.push(Block::Code(vec![impossibility(&enlarged.goal)]));
    for (number, model) in (1..).zip(&proof.models) {
        blocks.push(Block::Sentence(format!(
            "Model {number} is one of these rules, in which ⊥ is the least element, e0."
        )));
        blocks.extend(tables::blocks(system, model));
    }
    blocks
}
