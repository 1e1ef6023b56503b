//! Graphs for Graphviz.

use std::collections::{HashMap, HashSet};

use narrowcert_kernel::StepId;
use narrowcert_syntax::Numerals;
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::SearchTree;
use crate::content::{Content, SetDerivation};
use crate::line::{Kind, Line};
use crate::program::Listing;
use crate::proof::SetProof;
use crate::set_graph::{LEGEND, SetGraph};
use crate::set_tree::{Ending, SetTree};

/// A label is broken between equations after this many characters, at any comma after twice as many, and
/// anywhere after three times as many, unless less than half as many are left.
const WIDTH: usize = 28;

const SOLVED: &str = r##", style="rounded,filled", fillcolor="#dff3e3", color="#1a7f37""##;
const FAILED: &str = r##", style="rounded,filled", fillcolor="#fdeceb", color="#b42318""##;
const CUT_OFF: &str = r##", style="rounded,dashed", color="#6b7280", fontcolor="#4b5563""##;
const REDEX: &str = r##", style="rounded,filled", fillcolor="#fff1b8""##;
const SHARED: &str = r##", color="#1d4ed8", penwidth=2.2"##;
const AGAIN: &str = r##", color="#d1d9e0", fontcolor="#4b5563""##;

const DEFAULTS: &str = r##"    graph [ordering=out, nodesep=0.3, ranksep=0.25, pad=0.1]
    node [shape=box, style=rounded, fontname="DejaVu Sans", fontsize=12, height=0.3, margin="0.12,0.06"]
    edge [fontname="DejaVu Sans", fontsize=10, fontcolor="#1d4ed8", arrowsize=0.7]
"##;

/// The weight of a node or an edge is its attributes. Graphviz sets a node's edges from left to right, in
/// the order in which they are added.
#[derive(Default)]
struct Picture(DiGraph<String, String>);

impl Picture {
    fn node(&mut self, lines: &[&Line], style: &str) -> NodeIndex {
        let label = label(lines, "\\n");
        self.0.add_node(format!("label={label}{style}"))
    }

    fn edge(&mut self, from: NodeIndex, to: NodeIndex, lines: &[&Line]) {
        let label = label(lines, "\\l  ");
        self.0.add_edge(from, to, format!("label={label}"));
    }

    fn abbreviations(&mut self, lines: &[Line]) {
        if !lines.is_empty() {
            let label = label(&Vec::from_iter(lines), "\\l");
            self.0
                .add_node(format!("label={label}, shape=note, style=solid"));
        }
    }

    fn program(&mut self, program: &Listing) {
        self.abbreviations(&program.lines());
    }

    /// A title above some nodes. A cluster would take Graphviz many times as long.
    fn title(&mut self, title: &str, above: &[NodeIndex]) {
        let title = self.node(&[&Line::of(title)], ", shape=plain, fontsize=15");
        for &node in above {
            self.0.add_edge(title, node, "style=invis".to_owned());
        }
    }

    /// A chain of goals.
    fn derivation(&mut self, title: &str, derivation: &SetDerivation<'_>) {
        let SetDerivation { setter, end, .. } = derivation;
        let mut goals = Vec::new();
        let mut arrows = Vec::new();
        for (number, step) in derivation.numbered() {
            goals.push(if step.has_goal() {
                self.node(&[&setter.goal(&step.goal)], "")
            } else {
                self.node(&[], ", shape=point, height=0.08")
            });
            let heading = Line::of(&format!("{number}. {}", step.heading()));
            arrows.push((heading, setter.details(step)));
        }
        let style = if derivation.is_finished {
            SOLVED
        } else {
            CUT_OFF
        };
        goals.push(self.node(&[&setter.goal(end)], style));
        for (pair, (heading, details)) in goals.windows(2).zip(&arrows) {
            self.edge(pair[0], pair[1], &[heading, details]);
        }
        self.title(title, &goals[..1]);
        self.abbreviations(&setter.abbreviations());
    }

    /// Each fact above its premises, as González-Moreno et al. draw them. Graphviz would need minutes for
    /// the long edges to shared steps, so each further use of a step gets a grey leaf.
    fn proof(&mut self, proof: &SetProof<'_>) {
        let mut nodes: HashMap<StepId, NodeIndex> = HashMap::new();
        for &step in proof.shown.iter().rev() {
            let style = match step {
                _ if proof.rejected == Some(step) => FAILED,
                _ if proof.is_cut(step) => CUT_OFF,
                _ if proof.is_root(step) && proof.rejected.is_none() => SOLVED,
                _ => "",
            };
            let reason = Line::of(&format!("({}) {}", step.0, proof.label(step)));
            nodes.insert(step, self.node(&[&proof.fact(step), &reason], style));
        }

        let mut used = HashSet::new();
        for &step in proof
            .shown
            .iter()
            .rev()
            .filter(|&&step| !proof.is_cut(step))
        {
            for premise in proof.premises(step) {
                let below = match nodes.get(&premise) {
                    Some(&node) if used.insert(premise) => node,
                    _ => {
                        let reference = Line::of(&format!("see ({})", premise.0));
                        self.node(&[&proof.fact(premise), &reference], AGAIN)
                    }
                };
                self.0.add_edge(nodes[&step], below, "dir=back".to_owned());
            }
        }
        let roots = proof.shown.iter().filter(|&&step| proof.is_root(step));
        let roots: Vec<NodeIndex> = roots.map(|root| nodes[root]).collect();
        self.title(&proof.title, &roots);
        self.abbreviations(proof.folding_note().as_slice());
        self.abbreviations(&proof.setter.abbreviations());
    }

    fn to_dot(&self, name: &str) -> String {
        let content = Dot::with_attr_getters(
            &self.0,
            &[
                Config::NodeNoLabel,
                Config::EdgeNoLabel,
                Config::GraphContentOnly,
            ],
            &|_, edge| edge.weight().clone(),
            &|_, (_, attributes)| attributes.clone(),
        );
        format!("digraph {name} {{\n{DEFAULTS}{content}}}\n")
    }
}

/// A quoted string with these lines. `end` ends a row: `\n` centres it, and `\l` sets it left, with any indent after.
fn label(lines: &[&Line], end: &str) -> String {
    let (row_end, indent) = end.split_at(2);
    let mut rows: Vec<String> = Vec::new();
    for line in lines.iter().filter(|line| !line.is_empty()) {
        let mut row = String::new();
        let mut width = 0;
        let mut last = ' ';
        let mut left = line.width();
        let mut depth = 0;
        for (kind, text) in line.parts() {
            for c in if kind == Kind::Lambda { "λ" } else { text }.chars() {
                let widths = match (last, c) {
                    (',', ' ') if depth == 0 => 1,
                    (',', ' ') => 2,
                    _ => 3,
                };
                left -= 1;
                depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
                if width > widths * WIDTH && left > WIDTH / 2 {
                    rows.push(std::mem::take(&mut row));
                    width = 0;
                }
                match c {
                    ' ' if width == 0 => continue,
                    '"' | '\\' => row.extend(['\\', c]),
                    // Graphviz reads entities in every string.
                    '&' => row.push_str("&amp;"),
                    _ => row.push(c),
                }
                width += 1;
                last = c;
            }
        }
        rows.push(row);
    }
    // Graphviz takes no string of more than 16 kB, but joins any number of them.
    let pieces = rows.chunks(16).map(|rows| {
        rows.iter()
            .map(|row| format!("{indent}{row}{row_end}"))
            .collect()
    });
    format!("\"{}\"", pieces.collect::<Vec<String>>().join("\" + \""))
}

pub(crate) fn write(content: &Content<'_>) -> String {
    let mut picture = Picture::default();
    picture.program(&content.program);
    if let Some(derivation) = &content.derivation {
        picture.derivation(&content.derivation_title(), derivation);
    }
    if let Some(proof) = &content.proof {
        picture.proof(proof);
    }
    if let Some(why) = &content.summary.rejection {
        picture.node(&[&Line::of(why)], FAILED);
    }
    picture.to_dot("certificate")
}

/// The graphs in rows, each in a frame with its caption.
pub(crate) fn write_graphs(graphs: &[SetGraph], program: &Listing) -> String {
    let mut dot = format!("digraph expressions {{\n{DEFAULTS}");
    let mut notes = program.lines();
    notes.push(Line::of(LEGEND));
    let notes = label(&Vec::from_iter(&notes), "\\l");
    dot += &format!(
        "    graph [pack=12, packmode=\"array_tu4\", label={notes}, labeljust=l, fontname=\"DejaVu Sans\", fontsize=11]\n"
    );
    for (number, graph) in graphs.iter().enumerate() {
        let caption = label(&[&graph.caption], "\\n");
        dot += &format!("    subgraph cluster{number} {{\n");
        dot += &format!(
            "        graph [label={caption}, labelloc=t, labeljust=c, sortv={number}, color=\"#d1d9e0\"]\n"
        );
        for (position, node) in graph.nodes.iter().enumerate() {
            let mut attributes = format!(
                "label={}, width=0.3, sortv={number}",
                label(&[&node.label], "\\n")
            );
            for (applies, more) in [
                (node.is_bare, ", shape=plain"),
                (node.is_redex, REDEX),
                (node.is_shared, SHARED),
            ] {
                attributes += if applies { more } else { "" };
            }
            dot += &format!("        n{number}_{position} [{attributes}]\n");
        }
        for (position, node) in graph.nodes.iter().enumerate() {
            for argument in &node.arguments {
                dot += &format!("        n{number}_{position} -> n{number}_{argument}\n");
            }
        }
        dot += "    }\n";
    }
    dot + "}\n"
}

impl SearchTree {
    /// One Graphviz graph with these trees side by side. Solved goals are green, failed ones red, and those that
    /// the search left unfinished are dashed.
    pub fn to_dot(trees: &[SearchTree], numerals: Option<&Numerals>) -> String {
        let mut picture = Picture::default();
        for tree in trees {
            let tree = SetTree::new(tree, numerals);
            // A goal comes after its parent.
            let mut drawn: Vec<NodeIndex> = Vec::new();
            for node in &tree.nodes {
                let (style, ending) = match &node.ending {
                    None => ("", &Line::default()),
                    Some((Ending::Solved, line)) => (SOLVED, line),
                    Some((Ending::Failed, line)) => (FAILED, line),
                    Some((Ending::CutOff, line)) => (CUT_OFF, line),
                };
                let goal = picture.node(&[&node.goal, ending], style);
                if let Some(parent) = node.parent {
                    picture.edge(drawn[parent], goal, &[&node.rule, &node.bindings]);
                }
                drawn.push(goal);
            }
            picture.abbreviations(&tree.abbreviations);
            picture.program(&tree.program);
        }
        picture.to_dot("search")
    }
}
