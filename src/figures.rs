//! The rules of calculi as figures for a paper.

use narrowcert_calculi::OwnedDescription;
use narrowcert_certs::RuleFigure;

/// A LaTeX figure for each calculus: a fragment, or a whole document.
pub fn figures(calculi: &[&OwnedDescription], standalone: bool) -> String {
    let caption = |it: &&OwnedDescription| format!("{}: {} ({})", it.name, it.title, it.source);
    let captions: Vec<String> = calculi.iter().map(caption).collect();
    let mut figures = Vec::new();
    for (calculus, caption) in calculi.iter().zip(&captions) {
        let rules = calculus.inferences.iter();
        figures.push(RuleFigure {
            caption,
            rules: rules.map(|rule| (rule.label(), rule.statement())).collect(),
            notes: &calculus.notes,
        });
    }
    RuleFigure::to_latex(&figures, standalone)
}
