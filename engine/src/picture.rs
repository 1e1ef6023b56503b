//! The part of an expression graph that fits a picture.

use std::collections::VecDeque;

use narrowcert_certs::{ExpressionGraph, GraphLabel};
use narrowcert_kernel::{Head, TermId, Terms};
use narrowcert_syntax::{Interner, is_binary_digit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Graph, GraphNode, NodeId};

/// How many nodes and how many equations a picture has, at most.
const NODES: usize = 48;
const STATEMENTS: usize = 8;
/// How many nodes of the graph are looked at for it.
const SEEN: usize = 5_000;

struct Painter<'a> {
    graph: &'a Graph<'a>,
    /// How many arrows lead to each node.
    uses: FxHashMap<NodeId, usize>,
    picture: ExpressionGraph,
    /// Each node's position in the picture.
    drawn: FxHashMap<NodeId, usize>,
    /// The positions in the picture that lack their arrows, with the nodes that these lead to.
    pending: VecDeque<(usize, Vec<NodeId>)>,
    terms: &'a mut Terms,
    interner: &'a mut Interner,
}

/// The equations, and the values of the goal's variables, from the top down as far as there is room.
pub(crate) fn picture(
    graph: &Graph<'_>,
    redex: Option<NodeId>,
    terms: &mut Terms,
    interner: &mut Interner,
) -> ExpressionGraph {
    let roots = roots(graph);
    let mut painter = Painter {
        graph,
        uses: uses(
            graph,
            roots
                .iter()
                .flat_map(|root| root.1.clone())
                .chain(redex)
                .collect(),
        ),
        picture: ExpressionGraph::default(),
        drawn: FxHashMap::default(),
        pending: VecDeque::new(),
        terms,
        interner,
    };
    for (label, below) in roots {
        let position = painter.picture.add(label);
        painter.pending.push_back((position, below));
    }
    painter.finish();
    // Where the cut has hidden it, the call stands apart.
    painter.picture.redex = redex.map(|node| painter.draw(node));
    painter.finish();
    painter.picture
}

/// What stands at the top of a picture, each with the nodes below it.
fn roots(graph: &Graph<'_>) -> Vec<(GraphLabel, Vec<NodeId>)> {
    let mut bindings = Vec::new();
    // The nodes that a variable of the goal stands for.
    let mut values = Vec::new();
    for &(unknown, node) in graph.unknowns.iter().take(STATEMENTS) {
        let name = &graph.problem.variables[unknown.index()].name;
        if name.starts_with('_') {
            continue;
        }
        values.push(graph.current(node));
        if graph.current(node) != node {
            bindings.push((GraphLabel::Binding(name.clone()), vec![node]));
        }
    }
    // An equation between such a value and itself would only look like sharing.
    let mut equations = Vec::from_iter(graph.statements().take(STATEMENTS).map(|it| it.sides));
    let tells_more = |sides: &[NodeId; 2]| {
        let [left, right] = sides.map(|side| graph.current(side));
        left != right || !values.contains(&left)
    };
    if !bindings.is_empty() || equations.iter().any(tells_more) {
        equations.retain(tells_more);
    }
    let equations = equations
        .iter()
        .map(|sides| (GraphLabel::Equation, sides.to_vec()));
    equations.chain(bindings).collect()
}

fn uses(graph: &Graph<'_>, mut pending: VecDeque<NodeId>) -> FxHashMap<NodeId, usize> {
    let mut uses = FxHashMap::default();
    while let Some(node) = pending.pop_front().filter(|_| uses.len() < SEEN) {
        let node = graph.current(node);
        let count = uses.entry(node).or_insert(0);
        *count += 1;
        if *count == 1 {
            pending.extend(graph.arguments(node));
        }
    }
    uses
}

impl Painter<'_> {
    fn finish(&mut self) {
        while let Some((position, below)) = self.pending.pop_front() {
            if self.picture.nodes.len() + below.len() > NODES {
                let cut = self.picture.add(GraphLabel::Cut);
                self.picture.nodes[position].arguments.push(cut);
                continue;
            }
            for node in below {
                let argument = self.draw(node);
                self.picture.nodes[position].arguments.push(argument);
            }
        }
    }

    fn draw(&mut self, node: NodeId) -> usize {
        let node = self.graph.current(node);
        if let Some(&position) = self.drawn.get(&node) {
            return position;
        }
        let mut below = Vec::new();
        let label = match (&self.graph.nodes[node], self.value(node)) {
            (_, Some(value)) => GraphLabel::Value(value),
            (GraphNode::Call(symbol, arguments) | GraphNode::Constructor(symbol, arguments), _) => {
                below.clone_from(arguments);
                GraphLabel::Symbol(*symbol)
            }
            (GraphNode::Free(Some(x)), _) => {
                GraphLabel::Variable(self.graph.problem.variables[x.index()].name.clone())
            }
            _ => GraphLabel::Variable("_".to_owned()),
        };
        let position = self.picture.add(label);
        self.drawn.insert(node, position);
        if !below.is_empty() {
            self.pending.push_back((position, below));
        }
        position
    }

    /// The node as a term, if it has only constructors, and none of its parts is shared. Digits do not count as parts.
    fn value(&mut self, root: NodeId) -> Option<TermId> {
        let graph = self.graph;
        let mut order = Vec::new();
        let mut seen = FxHashSet::default();
        // Each node comes with whether its arguments have been entered.
        let mut pending = vec![(root, false)];
        while let Some((node, is_ready)) = pending.pop() {
            let GraphNode::Constructor(symbol, arguments) = &graph.nodes[node] else {
                return None;
            };
            if is_ready {
                order.push((node, *symbol));
            } else if seen.insert(node) {
                pending.push((node, true));
                for argument in arguments.iter().map(|&it| graph.current(it)) {
                    let is_shared = self.uses.get(&argument).is_some_and(|&uses| uses > 1);
                    if seen.len() > SEEN || (is_shared && !is_binary_digit(graph.problem, *symbol))
                    {
                        return None;
                    }
                    pending.push((argument, false));
                }
            }
        }
        let mut built: FxHashMap<NodeId, TermId> = FxHashMap::default();
        for (node, symbol) in order {
            let arguments = graph.arguments(node).iter();
            let arguments: Option<Vec<TermId>> = arguments
                .map(|&it| built.get(&graph.current(it)).copied())
                .collect();
            built.insert(
                node,
                self.interner
                    .intern(self.terms, Head::Symbol(symbol), &arguments?),
            );
        }
        built.get(&root).copied()
    }
}
