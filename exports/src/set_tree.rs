//! Search trees, set for drawing.

use narrowcert_syntax::Numerals;

use crate::line::Line;
use crate::program::Listing;
use crate::setter::Setter;
use crate::{Fate, SearchTree, TreeNode};

pub(crate) struct SetTree {
    pub(crate) calculus: String,
    pub(crate) nodes: Vec<SetNode>,
    pub(crate) abbreviations: Vec<Line>,
    pub(crate) program: Listing,
}

pub(crate) struct SetNode {
    pub(crate) parent: Option<usize>,
    /// The label and the number of the program rule.
    pub(crate) rule: Line,
    pub(crate) statement: String,
    pub(crate) bindings: Line,
    pub(crate) goal: Line,
    pub(crate) ending: Option<(Ending, Line)>,
}

/// How a branch ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Solved,
    Failed,
    CutOff,
}

impl SetTree {
    pub(crate) fn new(tree: &SearchTree, numerals: Option<&Numerals>) -> SetTree {
        let shown = tree.nodes.iter().flat_map(|node| {
            let answer = match &node.fate {
                Fate::Solved(answer)
                | Fate::Rejected(answer)
                | Fate::Undefined(answer)
                | Fate::IllTyped(answer) => &answer[..],
                _ => &[],
            };
            let bindings = node.from.iter().flat_map(|(_, step)| &step.bindings);
            node.goal
                .terms()
                .chain(bindings.chain(answer).map(|binding| binding.1))
        });
        let setter = Setter::new('t', &tree.problem, numerals, shown);
        let nodes = tree
            .nodes
            .iter()
            .map(|node| SetNode::new(&setter, node))
            .collect();
        let named = tree
            .nodes
            .iter()
            .filter_map(|node| Some(node.from.as_ref()?.1.variant?.0));
        SetTree {
            program: Listing::new(&tree.problem, tree.logic, numerals, named),
            calculus: tree.name().to_owned(),
            nodes,
            abbreviations: setter.abbreviations(),
        }
    }

    /// For each goal, the positions of those that come from it.
    pub(crate) fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (position, node) in self.nodes.iter().enumerate() {
            if let Some(parent) = node.parent {
                children[parent].push(position);
            }
        }
        children
    }
}

impl SetNode {
    fn new(setter: &Setter<'_>, node: &TreeNode) -> SetNode {
        let step = node.from.as_ref().map(|from| &from.1);
        let bindings = step.map_or_else(Line::default, |step| setter.substitution(&step.bindings));
        let goal = if node.fate == Fate::Failed {
            Line::default()
        } else {
            setter.goal(&node.goal)
        };
        let answer = |word: &str, answer: &[_]| {
            let mut line = Line::of(word);
            line.append(&if answer.is_empty() {
                Line::of("{}")
            } else {
                setter.substitution(answer)
            });
            line
        };
        let ending = match &node.fate {
            Fate::Expanded => None,
            Fate::Solved(bindings) => Some((Ending::Solved, answer("answer ", bindings))),
            Fate::Rejected(bindings) => {
                Some((Ending::Failed, answer("the check rejects ", bindings)))
            }
            Fate::IllTyped(bindings) => Some((Ending::Failed, answer("ill typed: ", bindings))),
            Fate::Undefined(bindings) => Some((
                Ending::Failed,
                answer("a term has no value with ", bindings),
            )),
            Fate::Stuck => Some((Ending::Failed, Line::of("no rule applies"))),
            Fate::Failed => Some((Ending::Failed, Line::of("failure"))),
            Fate::CutOff(0) => Some((Ending::CutOff, Line::of("cut off"))),
            Fate::CutOff(1) => Some((Ending::CutOff, Line::of("cut off, 1 step untried"))),
            Fate::CutOff(steps) => Some((
                Ending::CutOff,
                Line::of(&format!("cut off, {steps} steps untried")),
            )),
        };
        SetNode {
            parent: node.from.as_ref().map(|from| from.0),
            rule: step.map_or_else(Line::default, |step| Line::of(&step.heading())),
            statement: step.map_or("", |step| step.statement()).to_owned(),
            bindings,
            goal,
            ending,
        }
    }
}
