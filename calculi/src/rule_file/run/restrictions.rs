//! What guards, preferences and marks do to the steps that have been offered, whoever has offered them.

use std::ops::Range;

use super::matching::View;
use crate::parts::spines::Spine;
use crate::rule_file::definition::{Definition, Guard, Preference};
use crate::rule_file::rule::Role;
use crate::{Equation, Step, Store, Term};

fn is_among(step: &Step, labels: &[String]) -> bool {
    labels.iter().any(|label| label == step.label())
}

pub(super) fn restrict(definition: &Definition, view: &View<'_>, steps: &mut Vec<Step>) {
    for Guard { labels, filter } in &definition.guards {
        steps.retain(|step| {
            !is_among(step, labels) || filter.judge(view, step.side()) != Some(false)
        });
    }
    if let Some(position) = steps.iter().position(Step::fails) {
        steps.swap(0, position);
        steps.truncate(1);
    }
    for preference in &definition.preferences {
        prefer(preference, view, steps);
    }
    for marking in &definition.markings {
        for step in steps.iter_mut().filter(|it| is_among(it, &marking.labels)) {
            match marking.role {
                None => step.mark(|_| true, marking.mark),
                Some(role) => {
                    if let Some(layout) = Layout::of(step, view.goal.store()) {
                        step.mark(|position| layout.role(position) == role, marking.mark);
                    }
                }
            }
        }
    }
}

fn prefer(preference: &Preference, view: &View<'_>, steps: &mut Vec<Step>) {
    let is_preferred = |step: &Step| is_among(step, &preference.preferred);
    let applies = |step: &Step| {
        is_preferred(step) && preference.filter.judge(view, step.side()) == Some(true)
    };
    if steps.len() > 1 && steps.iter().any(applies) {
        steps.retain(|step| match &preference.over {
            Some(over) => is_preferred(step) || !is_among(step, over),
            None => is_preferred(step),
        });
    }
}

/// Which of a narrowing step's new equations pass parameters, and which has the body. The rest are conditions.
struct Layout {
    parameters: Range<usize>,
    body: Option<usize>,
}

impl Layout {
    /// No calculus says which equation is which, but each puts the very terms of the program rule into them.
    fn of(step: &Step, store: &Store) -> Option<Layout> {
        let variant = step.variant()?;
        let equations: Vec<&Equation> = step.equations().collect();
        let left = variant.left.body().1;
        let spine = Spine::of(store, left).arguments;
        // A rule may pass what is below the root, or the last arguments of a spine.
        let mut candidates = vec![left.arguments()];
        candidates.extend((0..spine.len()).map(|start| &spine[start..]));
        let parameters = candidates
            .into_iter()
            .find_map(|patterns| passing(&equations, patterns))
            .unwrap_or(0..0);

        let right = variant.right.body().1;
        let has_body = |side: &Term| {
            let mut functions = std::iter::successors(Some(side.body().1), |term| {
                let is_applied = term.head() == narrowcert_kernel::Head::Apply;
                is_applied.then(|| &term.arguments()[0])
            });
            functions.any(|term| term.is(right))
        };
        let mut others = (0..equations.len()).filter(|it| !parameters.contains(it));
        let body =
            others.find(|&it| has_body(&equations[it].left) || has_body(&equations[it].right));
        Some(Layout { parameters, body })
    }

    fn role(&self, position: usize) -> Role {
        if self.parameters.contains(&position) {
            Role::Parameters
        } else if self.body == Some(position) {
            Role::Body
        } else {
            Role::Conditions
        }
    }
}

/// The first equations in a row that have these patterns as sides.
fn passing(equations: &[&Equation], patterns: &[Term]) -> Option<Range<usize>> {
    let has = |(equation, pattern): (&&Equation, &Term)| {
        let pattern = pattern.body().1;
        equation.right.body().1.is(pattern) || equation.left.body().1.is(pattern)
    };
    let last_start = equations.len().checked_sub(patterns.len())?;
    let start = (0..=last_start).find(|&start| equations[start..].iter().zip(patterns).all(has))?;
    Some(start..start + patterns.len())
}
