//! A proof as trees that each fit a page. A subproof that is shared, or that has no room, is named `Πₙ` after its
//! step and set on its own.

use std::collections::HashMap;
use std::fmt::Write;

use narrowcert_kernel::StepId;

use super::Block;
use super::math::{formula, text};
use crate::line::Line;
use crate::proof::SetProof;

/// The size of a tree, in characters and in inferences.
const WIDTH: usize = 96;
const HEIGHT: usize = 7;
/// The width of a name, and of the space between two premises.
const NAME: usize = 4;
const GAP: usize = 3;
/// A shared subproof up to this wide and two inferences high is repeated.
const SMALL: usize = 30;

struct ProofNode {
    fact: Line,
    premises: Vec<StepId>,
    is_named: bool,
    width: usize,
    /// In lines.
    height: usize,
}

struct Trees<'a> {
    proof: &'a SetProof<'a>,
    nodes: HashMap<StepId, ProofNode>,
    overlays: bool,
}

/// The trees, each before those that it names.
pub(super) fn trees(proof: &SetProof<'_>, overlays: bool) -> Vec<Block> {
    let mut trees = Trees {
        proof,
        nodes: HashMap::new(),
        overlays,
    };
    let mut uses: HashMap<StepId, usize> = HashMap::new();
    // From the root, so that large terms are numbered in about the order in which they are read.
    for &step in proof.shown.iter().rev() {
        let premises: Vec<StepId> = proof
            .premises(step)
            .filter(|_| !proof.is_cut(step))
            .collect();
        premises
            .iter()
            .for_each(|&premise| *uses.entry(premise).or_default() += 1);
        let uses = uses.get(&step).unwrap_or(&0) + usize::from(proof.is_root(step));
        let is_named = uses > 1 && !premises.is_empty();
        trees.nodes.insert(
            step,
            ProofNode {
                fact: proof.fact(step),
                premises,
                is_named,
                width: 0,
                height: 0,
            },
        );
    }
    proof.shown.iter().for_each(|&step| trees.measure(step));
    let tops = proof
        .shown
        .iter()
        .rev()
        .filter(|&&step| proof.is_root(step) || trees.nodes[&step].is_named);
    tops.map(|&step| trees.block(step)).collect()
}

impl Trees<'_> {
    /// The width and the height of a step as a premise.
    fn size(&self, step: StepId) -> (usize, usize) {
        let node = &self.nodes[&step];
        if node.is_named {
            (NAME, 1)
        } else {
            (node.width, node.height)
        }
    }

    fn width_of(&self, premises: &[StepId]) -> usize {
        premises
            .iter()
            .map(|&premise| self.size(premise).0 + GAP)
            .sum::<usize>()
            .saturating_sub(GAP)
    }

    /// Names premises, the widest first, until the step fits.
    fn measure(&mut self, step: StepId) {
        let label = self.proof.label(step).len() * 3 / 4 + 1;
        let mut premises = self.nodes[&step].premises.clone();
        premises.sort_by_key(|&premise| std::cmp::Reverse(self.size(premise).0));
        let mut width = self.width_of(&premises);
        for &premise in &premises {
            let (own, height) = self.size(premise);
            if width + label > WIDTH && own > NAME || height >= HEIGHT {
                self.nodes
                    .entry(premise)
                    .and_modify(|node| node.is_named = true);
                width = self.width_of(&premises);
            }
        }
        let height = premises
            .iter()
            .map(|&premise| self.size(premise).1)
            .max()
            .unwrap_or(0);
        let height = height.max(self.proof.is_cut(step).into()) + width / (WIDTH + 1);
        self.nodes.entry(step).and_modify(|node| {
            node.width = width.max(node.fact.width()).min(WIDTH) + label;
            node.height = height + 1 + node.fact.width() / (WIDTH + 1);
            node.is_named &= node.width > SMALL || node.height > 2;
        });
    }

    fn block(&self, step: StepId) -> Block {
        let node = &self.nodes[&step];
        let name = if node.is_named {
            format!("${}\\colon$\\enspace", name(step))
        } else {
            String::new()
        };
        let mut tex = format!("\\nctree{{{name}\\begin{{prooftree}}[center=false]\n");
        let levels = self.inference(&mut tex, step, 0);
        tex.push_str("\\end{prooftree}}\n");
        if self.overlays {
            tex = format!("\\uncover<+->{{{tex}}}\\addtocounter{{beamerpauses}}{{{levels}}}\n");
        }
        Block {
            tex,
            lines: node.height + node.height / 8 + 1,
            reprise: None,
        }
    }

    /// Writes a step after its premises, and returns the last level. Overlays uncover a level at a time, from the root.
    fn inference(&self, tex: &mut String, step: StepId, level: usize) -> usize {
        let ProofNode { fact, premises, .. } = &self.nodes[&step];
        let mut count = premises.len();
        let mut last = level;
        if self.proof.is_cut(step) {
            count = 1;
            tex.push_str("\\hypo{\\vdots}\n");
        } else if self.width_of(premises) > WIDTH
            && premises.iter().all(|step| self.nodes[step].is_named)
        {
            count = 1;
            let names: Vec<String> = premises.iter().map(|&premise| name(premise)).collect();
            let _ = writeln!(
                tex,
                "\\hypo{{\\nclong{{{}}}}}",
                names.join("\\quad\\allowbreak\n")
            );
        } else {
            for &premise in premises {
                if self.nodes[&premise].is_named {
                    let _ = writeln!(tex, "\\hypo{{{}}}", name(premise));
                    continue;
                }
                last = last.max(self.inference(tex, premise, level + 1));
                if self.overlays {
                    let _ = writeln!(
                        tex,
                        "\\rewrite{{\\uncover<.({})->{{\\box\\treebox}}}}",
                        level + 1
                    );
                }
            }
        }
        let fact = if fact.width() > WIDTH {
            format!("\\nclong{{{}}}", formula(fact))
        } else {
            formula(fact)
        };
        let verdict = if self.proof.rejected == Some(step) {
            ", rejected"
        } else {
            ""
        };
        let label = text(&(self.proof.label(step) + verdict));
        let _ = writeln!(tex, "\\infer{{{count}}}[\\scriptsize {label}]{{{fact}}}");
        last
    }
}

fn name(step: StepId) -> String {
    format!("\\Pi_{{{}}}", step.0)
}
