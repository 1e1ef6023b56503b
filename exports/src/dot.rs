//! Graphs for Graphviz.

use std::collections::HashSet;
use std::fmt::Write;

use narrowcert_syntax::Numerals;

use crate::SearchTree;
use crate::content::{Content, SetDerivation};
use crate::line::{Kind, Line};
use crate::proof::SetProof;
use crate::set_tree::{Ending, SetTree};

/// A label is broken between equations after this many characters, at any comma after twice as many, and
/// anywhere after three times as many, unless less than half as many are left.
const WIDTH: usize = 28;

const SOLVED: &str = r##", style="rounded,filled", fillcolor="#dff3e3", color="#1a7f37""##;
const FAILED: &str = r##", style="rounded,filled", fillcolor="#fdeceb", color="#b42318""##;
const CUT_OFF: &str = r##", style="rounded,dashed", color="#6b7280", fontcolor="#4b5563""##;
const AGAIN: &str = r##", color="#d1d9e0", fontcolor="#4b5563""##;

struct Graph(String);

impl Graph {
    fn new(name: &str) -> Graph {
        Graph(format!(
            "digraph {name} {{\n  graph [ordering=out, nodesep=0.3, ranksep=0.25, pad=0.1];\n  \
             node [shape=box, style=rounded, fontname=\"DejaVu Sans\", fontsize=12, height=0.3, margin=\"0.12,0.06\"];\n  \
             edge [fontname=\"DejaVu Sans\", fontsize=10, fontcolor=\"#1d4ed8\", arrowsize=0.7];\n"
        ))
    }

    fn node(&mut self, name: &str, lines: &[&Line], style: &str) {
        let _ = writeln!(self.0, "  {name} [label={}{style}];", label(lines, "\\n"));
    }

    fn edge(&mut self, from: &str, to: &str, lines: &[&Line]) {
        let _ = writeln!(
            self.0,
            "  {from} -> {to} [label={}];",
            label(lines, "\\l  ")
        );
    }

    fn abbreviations(&mut self, name: &str, lines: &[Line]) {
        if !lines.is_empty() {
            let label = label(&lines.iter().collect::<Vec<_>>(), "\\l");
            let _ = writeln!(self.0, "  {name} [label={label}, shape=note, style=solid];");
        }
    }

    /// A title above some nodes. A cluster would take Graphviz many times as long.
    fn title(&mut self, name: &str, title: &str, above: impl IntoIterator<Item = String>) {
        self.node(name, &[&Line::of(title)], ", shape=plain, fontsize=15");
        above
            .into_iter()
            .for_each(|node| _ = writeln!(self.0, "  {name} -> {node} [style=invis];"));
    }

    /// A chain of goals.
    fn derivation(&mut self, derivation: &SetDerivation<'_>) {
        let SetDerivation { setter, end, .. } = derivation;
        for (number, step) in derivation.numbered() {
            let from = format!("d{}", number - 1);
            let to = format!("d{number}");
            match step.has_goal() {
                true => self.node(&from, &[&setter.goal(&step.goal)], ""),
                false => self.node(&from, &[], ", shape=point, height=0.08"),
            }
            let heading = Line::of(&format!("{number}. {}", step.heading()));
            self.edge(&from, &to, &[&heading, &setter.details(step)]);
        }
        let style = if derivation.is_finished {
            SOLVED
        } else {
            CUT_OFF
        };
        self.node(
            &format!("d{}", derivation.last()),
            &[&setter.goal(end)],
            style,
        );
        self.abbreviations("d_where", &setter.abbreviations());
    }

    /// Each fact above its premises, as González-Moreno et al. draw them. Graphviz would need minutes for
    /// the long edges to shared steps, so each further use of a step gets a grey leaf.
    fn proof(&mut self, proof: &SetProof<'_>) {
        let mut used = HashSet::new();
        for &step in proof.shown.iter().rev() {
            let style = match step {
                _ if proof.rejected == Some(step) => FAILED,
                _ if proof.is_cut(step) => CUT_OFF,
                _ if proof.is_root(step) && proof.rejected.is_none() => SOLVED,
                _ => "",
            };
            let reason = Line::of(&format!("({}) {}", step.0, proof.label(step)));
            self.node(
                &format!("p{}", step.0),
                &[&proof.fact(step), &reason],
                style,
            );
            for (position, premise) in proof
                .premises(step)
                .filter(|_| !proof.is_cut(step))
                .enumerate()
            {
                let mut name = format!("p{}", premise.0);
                if !used.insert(premise) {
                    name = format!("p{}_{position}", step.0);
                    self.node(
                        &name,
                        &[
                            &proof.fact(premise),
                            &Line::of(&format!("see ({})", premise.0)),
                        ],
                        AGAIN,
                    );
                }
                let _ = writeln!(self.0, "  p{} -> {name} [dir=back];", step.0);
            }
        }
        self.abbreviations("p_where", &proof.setter.abbreviations());
    }

    fn finish(self) -> String {
        self.0 + "}\n"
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
                width = width + 1;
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
    let mut graph = Graph::new("certificate");
    if let Some(derivation) = &content.derivation {
        graph.title(
            "derivation",
            &content.derivation_title(),
            [format!("d{}", derivation.before)],
        );
        graph.derivation(derivation);
    }
    if let Some(proof) = &content.proof {
        let roots = proof.shown.iter().filter(|&&step| proof.is_root(step));
        graph.title(
            "proof",
            &proof.title,
            roots.map(|root| format!("p{}", root.0)),
        );
        graph.proof(proof);
    }
    if let Some(why) = &content.summary.rejection {
        graph.node("rejection", &[&Line::of(why)], FAILED);
    }
    graph.finish()
}

impl SearchTree {
    /// One Graphviz graph with these trees side by side. Solved goals are green, failed ones red, and those that
    /// the search left unfinished are dashed.
    pub fn to_dot(trees: &[SearchTree], numerals: Option<&Numerals>) -> String {
        let mut graph = Graph::new("search");
        for (number, tree) in (1..).zip(trees) {
            let tree = SetTree::new(tree, numerals);
            let name = |position: usize| format!("g{number}_{position}");
            for (position, node) in tree.nodes.iter().enumerate() {
                let (style, ending) = match &node.ending {
                    None => ("", &Line::default()),
                    Some((Ending::Solved, line)) => (SOLVED, line),
                    Some((Ending::Failed, line)) => (FAILED, line),
                    Some((Ending::CutOff, line)) => (CUT_OFF, line),
                };
                graph.node(&name(position), &[&node.goal, ending], style);
                if let Some(parent) = node.parent {
                    graph.edge(
                        &name(parent),
                        &name(position),
                        &[&node.rule, &node.bindings],
                    );
                }
            }
            graph.abbreviations(&format!("g{number}_where"), &tree.abbreviations);
        }
        graph.finish()
    }
}
