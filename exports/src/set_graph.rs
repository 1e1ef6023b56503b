//! Expression graphs, set for drawing.

use std::iter::successors;

use narrowcert_kernel::{Head, Problem, SymbolId, Terms, Type, TypeId, VariableId};
use narrowcert_syntax::{CONS, Numerals, Printer};

use crate::layout::centres;
use crate::line::{Kind, Line};
use crate::setter::Setter;
use crate::{ExpressionGraph, GraphLabel, Trace};

/// How many symbols of a value are shown.
const VALUE: usize = 16;
/// The distance of two levels, and the height of a node, in em.
const LEVEL: f32 = 2.9;
pub(crate) const NODE_HEIGHT: f32 = 1.5;

pub(crate) const TITLE: &str = "Expression graphs";
pub(crate) const LEGEND: &str =
    "The yellow call is rewritten next. A node with a thick blue frame is shared.";

pub(crate) struct SetGraph {
    /// The step that follows, or that none does.
    pub(crate) caption: Line,
    pub(crate) nodes: Vec<SetVertex>,
    /// In em, as are the places of the nodes, from the top left corner.
    pub(crate) width: f32,
    pub(crate) height: f32,
}

pub(crate) struct SetVertex {
    pub(crate) label: Line,
    pub(crate) arguments: Vec<usize>,
    pub(crate) is_redex: bool,
    pub(crate) is_shared: bool,
    /// Whether it is no part of a term, and so has no frame.
    pub(crate) is_bare: bool,
    pub(crate) x: f32,
    pub(crate) y: f32,
    pub(crate) width: f32,
}

/// An arrow as a cubic curve: its start, two control points and its end.
pub(crate) type Arrow = [(f32, f32); 4];

fn arity(problem: &Problem, symbol: SymbolId) -> usize {
    let result = |ty: &TypeId| match problem.types[ty.index()] {
        Type::Arrow(_, result) => Some(result),
        _ => None,
    };
    successors(Some(problem.symbols[symbol.index()].ty), result).count() - 1
}

/// A symbol with a dot for each of so many arguments.
fn with_dots(printer: Printer<'_>, symbol: SymbolId, dots: usize) -> Line {
    let mut terms = Terms::default();
    let dot = terms.push(Head::Variable(VariableId(0)), &[]);
    let term = terms.push(Head::Symbol(symbol), &vec![dot; dots]);
    let mut line = Line::default();
    Setter::plain(&printer).print(&mut line, |printer, sink| {
        printer
            .over(&terms)
            .names(&|_| "·".to_owned())
            .write_term(sink, term)
    });
    line
}

fn label(problem: &Problem, numerals: Option<&Numerals>, label: &GraphLabel) -> Line {
    let mut line = Line::default();
    let printer = Printer::new(problem).numerals(numerals);
    let setter = Setter::plain(&printer);
    match label {
        GraphLabel::Equation => line.push(Kind::Sign, "⋈"),
        GraphLabel::Binding(name) | GraphLabel::Variable(name) => line.push(Kind::Variable, name),
        GraphLabel::Symbol(symbol) if problem.symbols[symbol.index()].name == CONS => {
            line.notation(CONS);
        }
        GraphLabel::Symbol(symbol) => {
            line = with_dots(printer, *symbol, 0);
            // What the lowering has made up can only be written around its arguments.
            if line.text().contains('§') {
                line = with_dots(printer, *symbol, arity(problem, *symbol));
            }
        }
        GraphLabel::Value(term) => {
            setter.print(&mut line, |printer, sink| {
                printer.budget(VALUE).write_term(sink, *term)
            });
        }
        GraphLabel::Cut => line.notation("…"),
    }
    line
}

/// The graphs of a trace, whose first comes after so many steps.
pub(crate) fn graphs(trace: &Trace, before: usize, numerals: Option<&Numerals>) -> Vec<SetGraph> {
    let set = |(position, graph): (usize, &ExpressionGraph)| {
        let caption = match trace.steps.get(position) {
            Some(step) => {
                let rule = step.variant.map_or(0, |variant| variant.0 + 1);
                format!("step {}, by rule {rule}", position + 1)
            }
            None => "solved".to_owned(),
        };
        SetGraph::new(graph, Line::of(&caption), |it| {
            label(&trace.problem, numerals, it)
        })
    };
    (before..).zip(&trace.graphs).map(set).collect()
}

impl SetGraph {
    fn new(
        graph: &ExpressionGraph,
        caption: Line,
        label: impl Fn(&GraphLabel) -> Line,
    ) -> SetGraph {
        let mut uses = vec![0; graph.nodes.len()];
        for &argument in graph.nodes.iter().flat_map(|node| &node.arguments) {
            uses[argument] += 1;
        }
        let mut nodes = Vec::new();
        for (position, node) in graph.nodes.iter().enumerate() {
            let label = label(&node.label);
            nodes.push(SetVertex {
                width: 0.56 * label.width() as f32 + 1.0,
                label,
                arguments: node.arguments.clone(),
                is_redex: graph.redex == Some(position),
                is_shared: uses[position] > 1,
                is_bare: matches!(
                    node.label,
                    GraphLabel::Equation | GraphLabel::Binding(_) | GraphLabel::Cut
                ),
                x: 0.0,
                y: NODE_HEIGHT / 2.0,
            });
        }
        let mut set = SetGraph {
            caption,
            nodes,
            width: 0.0,
            height: 0.0,
        };
        set.place(uses);
        set
    }

    /// Each node goes below all that point to it, and belongs to the subtree of the first of the lowest of them.
    fn place(&mut self, mut uses: Vec<usize>) {
        let nodes = &mut self.nodes;
        let mut order: Vec<usize> = (0..nodes.len()).filter(|&node| uses[node] == 0).collect();
        // Positions in `order`.
        let mut parents = vec![None; nodes.len()];
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            for argument in nodes[node].arguments.clone() {
                if nodes[node].y + LEVEL > nodes[argument].y {
                    nodes[argument].y = nodes[node].y + LEVEL;
                    parents[argument] = Some(done);
                }
                uses[argument] -= 1;
                if uses[argument] == 0 {
                    order.push(argument);
                }
            }
            done += 1;
        }
        // Siblings stand in the order of their parent's arguments.
        let mut tree: Vec<(usize, Option<usize>)> = Vec::new();
        tree.extend(
            order
                .iter()
                .filter(|&&it| parents[it].is_none())
                .map(|&it| (it, None)),
        );
        let mut done = 0;
        while let Some(&(node, _)) = tree.get(done) {
            for &argument in &nodes[node].arguments {
                if parents[argument]
                    .take_if(|parent| order[*parent] == node)
                    .is_some()
                {
                    tree.push((argument, Some(done)));
                }
            }
            done += 1;
        }
        let parents: Vec<Option<usize>> = tree.iter().map(|it| it.1).collect();
        let widths: Vec<f32> = tree.iter().map(|it| nodes[it.0].width).collect();
        let (centres, width) = centres(&parents, &widths, 0.9);
        for (&(node, _), x) in tree.iter().zip(centres) {
            nodes[node].x = x;
        }
        self.width = width;
        self.height = nodes.iter().map(|node| node.y).fold(0.0, f32::max) + NODE_HEIGHT / 2.0;
    }

    /// The arrows leave a node side by side, in the order of its arguments, so two to one node stay apart.
    pub(crate) fn arrows(&self) -> Vec<Arrow> {
        let mut arrows = Vec::new();
        for node in &self.nodes {
            let count = node.arguments.len() as f32;
            for (position, &argument) in node.arguments.iter().enumerate() {
                let target = &self.nodes[argument];
                // From -1 for the first of many to 1 for the last.
                let side = (2.0 * position as f32 + 1.0) / count - 1.0;
                let start = (
                    node.x + side * node.width.min(3.0) / 2.0,
                    node.y + NODE_HEIGHT / 2.0,
                );
                let is_twice = node.arguments.iter().filter(|&&it| it == argument).count() > 1;
                let is_long = target.y - node.y > 1.5 * LEVEL;
                let bulge = if is_long {
                    5.0 * side
                } else if is_twice {
                    1.2 * side
                } else {
                    0.0
                };
                let aim = (start.0 + bulge - target.x).clamp(-0.4, 0.4);
                let end = (target.x + aim, target.y - NODE_HEIGHT / 2.0);
                let between = |share: f32| {
                    let x = start.0 + share * (end.0 - start.0) + bulge;
                    (x, start.1 + share * (end.1 - start.1))
                };
                arrows.push([start, between(0.3), between(0.7), end]);
            }
        }
        arrows
    }
}
