//! The call graph and the definitional trees of a program, for reading.

use narrowcert_deep::deep;
use narrowcert_kernel::{Head, Problem, SymbolId, TermId, TypeId, VariableId};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use super::trees::{DefinitionalNode, Forest};
use crate::table::Table;
use crate::terms::Slot;
use crate::{Program, Store, Term};

/// Each defined symbol with those that its rules call, grouped into sets of mutually recursive ones. A group
/// comes after those that it calls.
pub fn call_graph(program: &Program) -> Vec<Vec<(SymbolId, Vec<SymbolId>)>> {
    let mut graph = DiGraph::<Vec<SymbolId>, ()>::new();
    for symbol in program.symbols() {
        let mut called = Vec::new();
        for rule in program
            .rules_for(symbol)
            .iter()
            .map(|&rule| &program.rules()[rule as usize])
        {
            for term in rule
                .conditions
                .iter()
                .flat_map(|c| [&c.left, &c.right])
                .chain([&rule.right])
            {
                Store::default().any(term, Term::has_call, |t| {
                    if t.is_call() {
                        called.extend(t.symbol());
                    }
                    false
                });
            }
        }
        called.sort_unstable();
        called.dedup();
        graph.add_node(called);
    }
    let edges = program.symbols().flat_map(|f| {
        graph[petgraph::graph::NodeIndex::new(f.index())]
            .iter()
            .map(move |g| (f.0, g.0))
    });
    graph.extend_with_edges(edges.collect::<Vec<_>>());
    let is_defined = |&(symbol, _): &(SymbolId, _)| {
        program.symbol(symbol).role == narrowcert_kernel::Role::Defined
    };
    let groups = deep(|| tarjan_scc(&graph)).into_iter().map(|mut group| {
        group.sort_unstable();
        group
            .into_iter()
            .map(|node| (SymbolId(node.index() as u32), graph[node].clone()))
            .filter(is_defined)
            .collect::<Vec<_>>()
    });
    groups.filter(|group| !group.is_empty()).collect()
}

/// A node of a definitional tree. The nodes of a tree are listed in preorder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeView {
    /// The number of branches above it.
    pub depth: usize,
    /// Its pattern, such as `s(X1) <= Y`.
    pub pattern: TermId,
    /// The shallow pattern that leads to it from its parent, such as `s(X1)`.
    pub selector: Option<TermId>,
    /// At a branch, the variable of the pattern that it inspects.
    pub inspects: Option<TermId>,
    /// At a leaf, each rule's position and its right-hand side in the pattern's variables.
    pub rules: Vec<(usize, TermId)>,
}

/// How many nodes of one tree are listed.
const NODES: usize = 2000;

/// The tree of each function that has rules, or the rules in conflict, and the tables that hold the terms. The
/// program must be left-linear, constructor-based and fully extended. Only the first 2000 nodes of a tree are listed.
#[allow(
    clippy::type_complexity,
    reason = "a name for the pair would say no more"
)]
pub fn definitional_trees(
    program: &Program,
) -> (Vec<(SymbolId, Result<Vec<TreeView>, Vec<u32>>)>, Problem) {
    let mut table = Table::for_display(program);
    let mut trees = Vec::new();
    for symbol in program
        .symbols()
        .filter(|&symbol| !program.rules_for(symbol).is_empty())
    {
        let mut forest = Forest::default();
        let root = forest.add(program.rules_for(symbol), |rule| {
            &program.rules()[rule as usize].left
        });
        table.forget_variables(0);
        let mut drawing = Drawing {
            program,
            forest: &forest,
            table: &mut table,
            store: Store::default(),
            nodes: Vec::new(),
        };
        let tree = root.map(|root| {
            let pattern = drawing.shallow(Head::Symbol(symbol), &[]);
            drawing.node(root, 0, &pattern, None);
            drawing.nodes
        });
        trees.push((symbol, tree));
    }
    table.problem.types = program.types();
    (trees, table.problem)
}

struct Drawing<'a> {
    program: &'a Program,
    forest: &'a Forest,
    table: &'a mut Table,
    store: Store,
    nodes: Vec<TreeView>,
}

impl Drawing<'_> {
    fn fresh(&mut self, binders: &[TypeId], ty: TypeId) -> Term {
        let program = self.program;
        let variable = VariableId(self.store.slots.len() as u32);
        self.store
            .slots
            .push(Slot::new(program.arrow(binders, ty), None));
        let stem = if binders.is_empty() && program.split(ty).0.is_empty() {
            "X"
        } else {
            "F"
        };
        let mut primes =
            (0..).map(|count| format!("{stem}{}{}", variable.0 + 1, "'".repeat(count)));
        self.table
            .add_variable(&self.store, variable, || primes.next().unwrap_or_default());
        program.expand(
            Head::Variable(variable),
            &program.bound_variables(binders),
            ty,
        )
    }

    /// `head(H̄(ȳ))` under the binders `ȳ`.
    fn shallow(&mut self, head: Head, binders: &[TypeId]) -> Term {
        let types = self
            .program
            .split(self.program.type_of(&self.store, head))
            .0;
        let arguments: Vec<Term> = types
            .into_iter()
            .map(|ty| self.fresh(binders, ty))
            .collect();
        self.program.term(head, arguments)
    }

    fn intern(&mut self, term: &Term) -> TermId {
        self.table.intern(self.program, &self.store, term)
    }

    fn node(&mut self, node: u32, depth: usize, pattern: &Term, selector: Option<TermId>) {
        if self.nodes.len() == NODES {
            return;
        }
        let mut view = TreeView {
            depth,
            pattern: self.intern(pattern),
            selector,
            inspects: None,
            rules: Vec::new(),
        };
        match self.forest.node(node) {
            DefinitionalNode::Leaf(rules) => {
                for &rule in rules {
                    let template = &self.program.rules()[rule as usize];
                    let values = template.matched(self.program, pattern, Term::clone);
                    let fresh = values
                        .into_iter()
                        .zip(&template.variables)
                        .map(|(value, x)| value.unwrap_or_else(|| self.fresh(&[], x.0)));
                    let right = template.right.instance(&fresh.collect::<Vec<_>>());
                    view.rules.push((rule as usize, self.intern(&right)));
                }
                self.nodes.push(view);
            }
            DefinitionalNode::Branch {
                position, children, ..
            } => {
                let (path, binders) = self.forest.path(*position);
                let inspected = pattern.subterm(&path, Term::clone);
                view.inspects = Some(self.intern(&inspected.abstracted(&binders)));
                self.nodes.push(view);
                for &(head, child) in children.iter().take(NODES) {
                    let shallow = self.shallow(head, &binders);
                    let selector = self.intern(&shallow.abstracted(&binders));
                    let refined = pattern.replaced(&path, shallow, Term::clone);
                    deep(|| self.node(child, depth + 1, &refined, Some(selector)));
                }
            }
        }
    }
}
