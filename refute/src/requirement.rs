//! What a model must satisfy: each rule, and the negation of the goal, in one form.

use narrowcert_kernel::{Equation, Head, Operator, Rule, TermId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A term, whose arguments are earlier nodes.
pub(crate) enum Node {
    /// The variable with this number within the requirement.
    Variable(usize),
    Bottom,
    Table(usize, Vec<usize>),
}

/// How the values of two terms are related.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Above,
    Joins,
}

/// Under each assignment that meets the conditions, the first node of the conclusion is above the second.
/// Without a conclusion, no assignment meets them.
pub(crate) struct Requirement {
    pub variables: usize,
    pub nodes: Vec<Node>,
    pub conditions: Vec<(usize, Relation, usize)>,
    pub conclusion: Option<(usize, usize)>,
}

impl Requirement {
    /// `arities` has that of each table. One that is given as 0 is constant, and its arguments are left out.
    pub fn of_rule(terms: &Terms, rule: &Rule, arities: &[usize]) -> Requirement {
        Requirement::new(
            terms,
            &rule.conditions,
            Some([rule.left, rule.right]),
            arities,
        )
    }

    pub fn of_goal(terms: &Terms, goal: &[Equation], arities: &[usize]) -> Requirement {
        Requirement::new(terms, goal, None, arities)
    }

    fn new(
        terms: &Terms,
        conditions: &[Equation],
        conclusion: Option<[TermId; 2]>,
        arities: &[usize],
    ) -> Requirement {
        let parts = |term: TermId| {
            let (head, arguments) = terms.get(term).expect("the problem is well formed");
            let table = match head {
                Head::Symbol(symbol) => Some(symbol.index()),
                Head::Apply => Some(arities.len() - 1),
                _ => None,
            };
            let arity = table.map_or(0, |table| arities[table]);
            (head, table, &arguments[..arity])
        };

        let mut pending: Vec<TermId> = conclusion.into_iter().flatten().collect();
        pending.extend(conditions.iter().flat_map(|it| [it.left, it.right]));
        let mut found = FxHashSet::default();
        while let Some(term) = pending.pop() {
            if found.insert(term) {
                pending.extend(parts(term).2);
            }
        }
        let mut subterms = Vec::from_iter(found);
        subterms.sort_unstable();
        let node = |term: &TermId| subterms.binary_search(term).expect("it has been found");

        let mut variables = FxHashMap::default();
        let mut nodes = Vec::new();
        for &term in &subterms {
            nodes.push(match parts(term) {
                (_, Some(table), arguments) => {
                    Node::Table(table, arguments.iter().map(node).collect())
                }
                (Head::Variable(variable), ..) => {
                    let next = variables.len();
                    Node::Variable(*variables.entry(variable).or_insert(next))
                }
                _ => Node::Bottom,
            });
        }
        let condition = |equation: &Equation| {
            let relation = match equation.operator {
                Operator::Reduces | Operator::StrictlyReduces => Relation::Above,
                _ => Relation::Joins,
            };
            (node(&equation.left), relation, node(&equation.right))
        };
        Requirement {
            variables: variables.len(),
            nodes,
            conditions: conditions.iter().map(condition).collect(),
            conclusion: conclusion.map(|[left, right]| (node(&left), node(&right))),
        }
    }

    /// The number of assignments in a model of this size, saturating.
    pub fn assignments(&self, size: usize) -> usize {
        tuples(size, self.variables)
    }

    /// The tables that it looks at.
    pub fn tables(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter_map(|node| match node {
            Node::Table(table, _) => Some(*table),
            _ => None,
        })
    }

    /// About the work that the kernel has with it, in its own units.
    pub fn cost_to_check(&self, size: usize) -> usize {
        let mut work = 2 + self.conditions.len();
        for node in &self.nodes {
            if let Node::Table(_, arguments) = node {
                work += 1 + arguments.len();
            }
        }
        self.assignments(size).saturating_mul(work)
    }
}

/// The number of tuples of this length over so many elements, saturating.
pub(crate) fn tuples(size: usize, length: usize) -> usize {
    size.saturating_pow(u32::try_from(length).unwrap_or(u32::MAX))
}
