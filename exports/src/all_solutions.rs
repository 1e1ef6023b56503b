//! An accepted tree of runs, for a reader: what it proves, and the decision trees that it goes by.
//!
//! The branches themselves are not shown, since there are often millions.

use narrowcert_format::TreeCertificate;
use narrowcert_kernel::machine::{Bindings, Decision, End};
use narrowcert_kernel::{Head, Problem};
use narrowcert_syntax::{Numerals, Printer, answer_text};

use crate::Format;

/// How many symbols of a term are shown.
const BUDGET: usize = 10_000;

/// The claim and the proof of a tree of runs. A `standalone` LaTeX text is a whole document.
pub fn export_tree(certificate: &TreeCertificate, format: Format, standalone: bool) -> String {
    let lines = lines(certificate);
    match format {
        Format::Latex => {
            let body: String = lines.iter().map(|line| latex_line(line)).collect();
            let body = format!("\\begin{{flushleft}}\\ttfamily\n{body}\\end{{flushleft}}\n");
            if !standalone {
                return body;
            }
            format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n")
        }
        Format::Html => {
            let text = lines.join("\n").replace('&', "&amp;").replace('<', "&lt;");
            format!(
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>All solutions</title>\n\
                 <pre style=\"white-space: pre-wrap\">{text}</pre>\n</html>\n"
            )
        }
        Format::Dot => dot_box(lines.iter().map(String::as_str)),
        _ => lines.join("\n") + "\n",
    }
}

/// A graph of one node, which shows these lines.
pub(crate) fn dot_box<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let escaped = |line: &str| line.replace('\\', "\\\\").replace('"', "\\\"") + "\\l";
    let label: String = lines.map(escaped).collect();
    format!("digraph {{\n  claim [shape=box, fontname=monospace, label=\"{label}\"];\n}}\n")
}

fn lines(certificate: &TreeCertificate) -> Vec<String> {
    let problem = &certificate.claim.claim.problem;
    let names = certificate.numerals.clone();
    let numerals = names.map(|(zero, successor)| Numerals { zero, successor });
    let printer = Printer::new(problem)
        .numerals(numerals.as_ref())
        .budget(BUDGET);

    let mut lines = vec![format!("?- {}.", printer.goal())];
    if certificate.claim.answers.is_empty() {
        lines.push("There is no solution in GORC.".to_owned());
    } else {
        lines.push("Each solution in GORC is an instance of one of these answers:".to_owned());
    }
    for answer in &certificate.claim.answers {
        lines.push(format!("  {}", answer_line(problem, &printer, answer)));
    }
    let ends = &certificate.tree.ends;
    let solved = ends
        .iter()
        .filter(|end| matches!(end, End::Answer(_)))
        .count();
    let refuted = match ends.len() - solved {
        0 => String::new(),
        count => format!(" finite models refute {count},"),
    };
    lines.push(format!(
        "Proof: of all branches of these decision trees, {solved} solve the goal,{refuted} and the others fail."
    ));

    let mut has_rules = vec![false; problem.symbols.len()];
    for rule in &problem.rules {
        if let Some((Head::Symbol(function), _)) = problem.terms.get(rule.left) {
            has_rules[function.index()] = true;
        }
    }
    let symbols = problem.symbols.iter().zip(has_rules);
    let functions = symbols.filter(|&(_, has_rules)| has_rules);
    for ((function, _), tree) in functions.zip(&certificate.tree.trees) {
        let decisions: Vec<String> = tree.iter().map(decision_text).collect();
        let name = narrowcert_syntax::quote(&function.name);
        lines.push(format!("  {name}: {}", decisions.join(", ")));
    }
    lines
}

fn answer_line(problem: &Problem, printer: &Printer<'_>, answer: &Bindings) -> String {
    let mut bindings = Vec::new();
    for &(variable, value) in answer {
        let name = Printer::new(problem).variable(variable);
        bindings.push((name, printer.term(value)));
    }
    let bindings = bindings.iter().map(|(name, value)| (name, value));
    answer_text(bindings, Vec::<String>::new())
}

fn decision_text(decision: &Decision) -> String {
    match decision {
        Decision::Inspect(pattern) => format!("inspect {pattern}"),
        Decision::Choose(lengths) => {
            let lengths: Vec<String> = lengths.iter().map(u32::to_string).collect();
            format!("choose {}", lengths.join("+"))
        }
        other => format!("{other:?}").to_lowercase(),
    }
}

/// Every character that TeX could take for a command goes by its code. One that its fonts lack is spelled out.
fn latex_line(line: &str) -> String {
    let mut text = String::from("\\mbox{}");
    for character in line.chars() {
        match character {
            ' ' => text.push_str("\\ "),
            _ if character.is_ascii_alphanumeric() || "(),.=:+-".contains(character) => {
                text.push(character);
            }
            _ if character.is_ascii_graphic() => {
                text.push_str(&format!("\\symbol{{{}}}", character as u32));
            }
            _ => text.push_str(&format!("U+{:04X}", character as u32)),
        }
    }
    text + "\\par\n"
}
