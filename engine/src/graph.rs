//! A finished run, done again as plain graph rewriting, for [its pictures](crate::picture).
//!
//! The machine's own heap would show its registers and its shortcuts. Here a call is a node, which its rule's right
//! side replaces. The run has succeeded, so no match can fail, and a variable may be bound as soon as that is forced.

use narrowcert_kernel::{Equation, Head, Problem, SymbolId, TermId, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::clause::{Clauses, is_defined, parts};
use crate::log::Log;
use crate::word::CallNumber;

/// A position among the nodes.
pub(crate) type NodeId = usize;

pub(crate) enum GraphNode {
    Call(SymbolId, Vec<NodeId>),
    Constructor(SymbolId, Vec<NodeId>),
    /// An unbound variable, with the one that it is named after.
    Free(Option<VariableId>),
    /// A call that has been rewritten, or a variable that has been bound.
    Replaced(NodeId),
}

/// An equation of the goal, or a condition of a rule that has been applied.
pub(crate) struct Statement {
    pub sides: [NodeId; 2],
    /// How many pairs of its subterms are still to be joined.
    open: usize,
}

/// What has to be done with two nodes, once they are no calls.
#[derive(Clone, Copy)]
enum Duty {
    /// Give the variables of a pattern, which is the first, their nodes.
    Match([NodeId; 2]),
    /// Make them equal, for the statement at this position.
    Join([NodeId; 2], usize),
}

/// The variables of a clause in use, and the number of its next call.
struct Instance {
    variables: FxHashMap<VariableId, NodeId>,
    next_call: CallNumber,
}

pub(crate) struct Graph<'a> {
    pub problem: &'a Problem,
    log: &'a Log,
    pub nodes: Vec<GraphNode>,
    /// The goal's equations, then the conditions.
    statements: Vec<Statement>,
    /// The goal's variables.
    pub unknowns: Vec<(VariableId, NodeId)>,
    calls: FxHashMap<CallNumber, NodeId>,
    /// For each call, the one whose rule makes it.
    callers: FxHashMap<CallNumber, CallNumber>,
    /// The calls whose conditions have been set up, and that are not yet replaced.
    entered: FxHashMap<CallNumber, Instance>,
    /// By the call that they wait for.
    waiting: FxHashMap<NodeId, Vec<Duty>>,
    joined: FxHashSet<([NodeId; 2], usize)>,
}

impl<'a> Graph<'a> {
    /// The graph of the goal.
    pub fn new(problem: &'a Problem, clauses: &Clauses, log: &'a Log) -> Graph<'a> {
        let mut callers = FxHashMap::default();
        for caller in (1..log.len() as u32).map(CallNumber) {
            let count = log
                .clause(caller)
                .map_or(0, |it| clauses.all[it as usize].calls);
            callers.extend((0..count).map(|n| (log.first_child(caller).plus(n), caller)));
        }
        let mut graph = Graph {
            problem,
            log,
            nodes: Vec::new(),
            statements: Vec::new(),
            unknowns: Vec::new(),
            calls: FxHashMap::default(),
            callers,
            entered: FxHashMap::default(),
            waiting: FxHashMap::default(),
            joined: FxHashSet::default(),
        };
        let mut instance = graph.instance(CallNumber::GOAL);
        let duties = graph.state(&problem.goal, &mut instance);
        graph.unknowns = instance.variables.into_iter().collect();
        graph.unknowns.sort_unstable_by_key(|unknown| unknown.1);
        graph.fulfil(duties);
        graph
    }

    /// What a node stands for by now.
    pub fn current(&self, mut node: NodeId) -> NodeId {
        while let GraphNode::Replaced(next) = self.nodes[node] {
            node = next;
        }
        node
    }

    /// The goal's equations, and the conditions that do not hold yet.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let (goal, conditions) = self.statements.split_at(self.problem.goal.len());
        goal.iter()
            .chain(conditions.iter().filter(|it| it.open > 0))
    }

    /// The node of a call that is about to be rewritten. It may be in a condition that decides its caller's rule.
    pub fn node_of(&mut self, call: CallNumber) -> NodeId {
        if !self.calls.contains_key(&call) {
            let caller = self.callers[&call];
            let instance = narrowcert_deep::deep(|| self.enter(caller));
            self.entered.insert(caller, instance);
        }
        self.calls[&call]
    }

    /// Replaces a call by the right side of its rule.
    pub fn rewrite(&mut self, call: CallNumber) {
        let node = self.node_of(call);
        let mut instance = self
            .entered
            .remove(&call)
            .unwrap_or_else(|| self.enter(call));
        let result = self.build(self.rule(call).right, &mut instance);
        self.nodes[node] = GraphNode::Replaced(result);
        let duties = self.waiting.remove(&node).unwrap_or_default();
        self.fulfil(duties);
    }

    fn rule(&self, call: CallNumber) -> &'a narrowcert_kernel::Rule {
        &self.problem.rules[self.log.clause(call).expect("the call has been evaluated") as usize]
    }

    fn instance(&self, call: CallNumber) -> Instance {
        Instance {
            variables: FxHashMap::default(),
            next_call: self.log.first_child(call),
        }
    }

    /// Matches the left side of a call's rule, and adds its conditions.
    fn enter(&mut self, call: CallNumber) -> Instance {
        let node = self.node_of(call);
        let rule = self.rule(call);
        let mut instance = self.instance(call);
        let mut duties = Vec::new();
        for (position, &pattern) in parts(self.problem, rule.left).1.iter().enumerate() {
            let pattern = self.build(pattern, &mut instance);
            duties.push(Duty::Match([pattern, self.arguments(node)[position]]));
        }
        self.fulfil(duties);
        let duties = self.state(&rule.conditions, &mut instance);
        self.fulfil(duties);
        instance
    }

    pub fn arguments(&self, node: NodeId) -> &[NodeId] {
        match &self.nodes[node] {
            GraphNode::Call(_, arguments) | GraphNode::Constructor(_, arguments) => arguments,
            GraphNode::Free(_) | GraphNode::Replaced(_) => &[],
        }
    }

    fn add(&mut self, node: GraphNode) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn state(&mut self, equations: &[Equation], instance: &mut Instance) -> Vec<Duty> {
        let mut duties = Vec::new();
        for equation in equations {
            let sides = [equation.left, equation.right].map(|side| self.build(side, instance));
            duties.push(Duty::Join(sides, self.statements.len()));
            self.statements.push(Statement { sides, open: 1 });
        }
        duties
    }

    /// Calls get their numbers in postfix order, as in a [`Clause`](crate::clause::Clause).
    fn build(&mut self, term: TermId, instance: &mut Instance) -> NodeId {
        let (head, arguments) = parts(self.problem, term);
        let build = |&argument| narrowcert_deep::deep(|| self.build(argument, instance));
        let arguments = arguments.iter().map(build).collect();
        match head {
            Head::Symbol(symbol) if is_defined(self.problem, symbol) => {
                let node = self.add(GraphNode::Call(symbol, arguments));
                self.calls.insert(instance.next_call, node);
                instance.next_call = instance.next_call.plus(1);
                node
            }
            Head::Symbol(symbol) => self.add(GraphNode::Constructor(symbol, arguments)),
            Head::Variable(x) => {
                let new = || self.add(GraphNode::Free(Some(x)));
                *instance.variables.entry(x).or_insert_with(new)
            }
            _ => self.add(GraphNode::Free(None)),
        }
    }

    fn fulfil(&mut self, mut duties: Vec<Duty>) {
        while let Some(duty) = duties.pop() {
            match duty {
                Duty::Match(pair) => self.matching(pair.map(|it| self.current(it)), &mut duties),
                Duty::Join(pair, statement) => {
                    self.join(pair.map(|it| self.current(it)), statement, &mut duties);
                }
            }
        }
    }

    fn pairs(&self, [s, t]: [NodeId; 2]) -> Vec<[NodeId; 2]> {
        let pairs = self.arguments(s).iter().zip(self.arguments(t));
        pairs.map(|(&s, &t)| [s, t]).collect()
    }

    fn matching(&mut self, pair @ [pattern, node]: [NodeId; 2], duties: &mut Vec<Duty>) {
        match (&self.nodes[pattern], &self.nodes[node]) {
            _ if pattern == node => {}
            (GraphNode::Free(_), _) => self.nodes[pattern] = GraphNode::Replaced(node),
            (_, GraphNode::Call(..)) => self
                .waiting
                .entry(node)
                .or_default()
                .push(Duty::Match(pair)),
            // This is narrowing.
            (_, GraphNode::Free(_)) => self.nodes[node] = GraphNode::Replaced(pattern),
            _ => duties.extend(self.pairs(pair).into_iter().map(Duty::Match)),
        }
    }

    fn join(&mut self, pair: [NodeId; 2], statement: usize, duties: &mut Vec<Duty>) {
        let is_call = |&node: &NodeId| matches!(self.nodes[node], GraphNode::Call(..));
        if let Some(call) = pair.into_iter().find(is_call) {
            self.waiting
                .entry(call)
                .or_default()
                .push(Duty::Join(pair, statement));
            return;
        }
        self.statements[statement].open -= 1;
        // The newer of two variables goes, so that the goal's keep their names.
        let [older, newer] = [pair[0].min(pair[1]), pair[0].max(pair[1])];
        let mut pair = pair;
        for [variable, value] in [[newer, older], [older, newer]] {
            if matches!(self.nodes[variable], GraphNode::Free(_)) && variable != value {
                // The value is then joined with itself, which evaluates the calls in it.
                self.nodes[variable] = GraphNode::Replaced(value);
                pair = [value, value];
                break;
            }
        }
        if self.joined.insert((pair, statement)) {
            let pairs = self.pairs(pair);
            self.statements[statement].open += pairs.len();
            duties.extend(pairs.into_iter().map(|pair| Duty::Join(pair, statement)));
        }
    }
}
