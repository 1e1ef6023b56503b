//! Definitional trees: first-order (Hanus and Prehofer 1999, §3), higher-order (ibid., Def. 4.1) and overlapping
//! (Marin, Kutsia and Dundua 2016, §2). One construction serves all three.

use narrowcert_kernel::{Dialect, Head, TypeId};
use rustc_hash::FxHashMap;

use crate::{Program, Refusal, Term};

/// A position in a call, as the last step to it from the position before.
#[derive(Clone, Copy)]
struct Position {
    parent: Option<u32>,
    argument: u32,
    /// The type of the binder, if the step enters an abstraction.
    binder: Option<TypeId>,
}

/// A node of a definitional tree. Nodes and positions go by their numbers in the [`Forest`].
pub enum DefinitionalNode {
    /// Looks at the head at a position: a constructor or a bound variable.
    Branch {
        /// See [`Forest::path`].
        position: u32,
        /// The child for each head, in the order of the rules.
        children: Vec<(Head, u32)>,
        /// The same, for looking up.
        index: FxHashMap<Head, u32>,
    },
    /// Rules whose left-hand sides are variants of each other.
    Leaf(Vec<u32>),
}

/// The trees of some functions.
#[derive(Default)]
pub struct Forest {
    nodes: Vec<DefinitionalNode>,
    positions: Vec<Position>,
}

/// The rules that are left at a node, and for each its patterns at the positions not yet looked at.
struct Rows<'a> {
    positions: Vec<u32>,
    rules: Vec<u32>,
    cells: Vec<&'a Term>,
}

impl Rows<'_> {
    /// Drops the positions at which every rule has a variable, so that a long pattern does not carry them all along.
    fn drop_variables(&mut self) {
        let width = self.positions.len();
        let mut is_inspected = vec![false; width];
        for (cell, term) in self.cells.iter().enumerate() {
            is_inspected[cell % width] |= term.variable().is_none();
        }
        let mut keeps = is_inspected.iter();
        self.positions.retain(|_| keeps.next() == Some(&true));
        let mut keeps = is_inspected.iter().cycle();
        self.cells.retain(|_| keeps.next() == Some(&true));
    }
}

impl Forest {
    /// A node, by the number that [`add`](Self::add) or its parent gives.
    pub fn node(&self, node: u32) -> &DefinitionalNode {
        &self.nodes[node as usize]
    }

    /// The way from a call to a position, and the binders that it crosses.
    pub fn path(&self, position: u32) -> (Vec<u32>, Vec<TypeId>) {
        let steps = std::iter::successors(Some(self.positions[position as usize]), |step| {
            Some(self.positions[step.parent? as usize])
        });
        let mut steps: Vec<Position> = steps.collect();
        steps.reverse();
        (
            steps.iter().map(|step| step.argument).collect(),
            steps.iter().filter_map(|step| step.binder).collect(),
        )
    }

    /// The positions of a term's arguments, under their leading abstractions.
    fn below(&mut self, parent: Option<u32>, term: &Term) -> Vec<u32> {
        let mut below = Vec::new();
        for (argument, mut inner) in (0..).zip(term.arguments()) {
            self.positions.push(Position {
                parent,
                argument,
                binder: None,
            });
            while let (Head::Lambda(ty), [body]) = (inner.head(), inner.arguments()) {
                self.positions.push(Position {
                    parent: Some(self.positions.len() as u32 - 1),
                    argument: 0,
                    binder: Some(ty),
                });
                inner = body;
            }
            below.push(self.positions.len() as u32 - 1);
        }
        below
    }

    /// Builds the tree for the linear constructor patterns `left(rule)` of one function, and gives its root, or
    /// else rules that no position tells apart. Any position that all rules look at will do; it takes the leftmost.
    pub fn add<'a>(
        &mut self,
        rules: &[u32],
        left: impl Fn(u32) -> &'a Term,
    ) -> Result<u32, Vec<u32>> {
        let positions = rules
            .first()
            .map_or(Vec::new(), |&rule| self.below(None, left(rule)));
        let cells = rules
            .iter()
            .flat_map(|&rule| left(rule).arguments())
            .map(|t| t.body().1)
            .collect();
        let root = self.reserve();
        let mut pending = vec![(
            root,
            Rows {
                positions,
                rules: rules.to_vec(),
                cells,
            },
        )];
        while let Some((node, mut rows)) = pending.pop() {
            rows.drop_variables();
            let width = rows.positions.len();
            let is_needed = |&column: &usize| {
                rows.cells[column..]
                    .iter()
                    .step_by(width)
                    .all(|t| t.variable().is_none())
            };
            self.nodes[node as usize] = match (0..width).find(is_needed) {
                Some(column) => self.branch(&rows, column, &mut pending),
                None if rows.cells.iter().all(|t| t.variable().is_some()) => {
                    DefinitionalNode::Leaf(rows.rules)
                }
                None => return Err(rows.rules),
            };
        }
        Ok(root)
    }

    fn reserve(&mut self) -> u32 {
        self.nodes.push(DefinitionalNode::Leaf(Vec::new()));
        self.nodes.len() as u32 - 1
    }

    fn branch<'a>(
        &mut self,
        rows: &Rows<'a>,
        column: usize,
        pending: &mut Vec<(u32, Rows<'a>)>,
    ) -> DefinitionalNode {
        let position = rows.positions[column];
        let first = pending.len();
        let mut children = Vec::new();
        let mut index = FxHashMap::default();
        for (&rule, row) in rows
            .rules
            .iter()
            .zip(rows.cells.chunks(rows.positions.len()))
        {
            let head = row[column].head();
            let child = *index.entry(head).or_insert_with(|| {
                let below = self.below(Some(position), row[column]);
                let positions = [
                    &rows.positions[..column],
                    &below,
                    &rows.positions[column + 1..],
                ]
                .concat();
                let child = self.reserve();
                children.push((head, child));
                pending.push((
                    child,
                    Rows {
                        positions,
                        rules: Vec::new(),
                        cells: Vec::new(),
                    },
                ));
                child
            });
            let group = &mut pending[first + (child - children[0].1) as usize].1;
            group.rules.push(rule);
            group.cells.extend_from_slice(&row[..column]);
            group
                .cells
                .extend(row[column].arguments().iter().map(|t| t.body().1));
            group.cells.extend_from_slice(&row[column + 1..]);
        }
        DefinitionalNode::Branch {
            position,
            children,
            index,
        }
    }
}

/// "rules 1, 2 and 3", with at most six numbers.
pub(crate) fn rule_list(rules: &[u32]) -> String {
    let numbers: Vec<String> = rules
        .iter()
        .take(6)
        .map(|rule| (rule + 1).to_string())
        .collect();
    match numbers.split_last() {
        _ if rules.len() > numbers.len() => {
            format!(
                "rules {} and {} more",
                numbers.join(", "),
                rules.len() - numbers.len()
            )
        }
        Some((last, others)) if !others.is_empty() => {
            format!("rules {} and {last}", others.join(", "))
        }
        _ => format!("rule {}", numbers.concat()),
    }
}

/// Finds the first function that has no tree.
pub(super) fn check(program: &Program, may_overlap: bool) -> Result<(), Refusal> {
    if program.problem().dialect == Dialect::Applicative {
        return Err(Refusal::new(
            "definitional trees are not defined for applicative terms",
            [],
        ));
    }
    for symbol in program.symbols() {
        let mut forest = Forest::default();
        let built = forest.add(program.rules_for(symbol), |rule| {
            &program.rules()[rule as usize].left
        });
        let shared = forest.nodes.into_iter().find_map(|node| match node {
            DefinitionalNode::Leaf(rules) if rules.len() > 1 && !may_overlap => Some(rules),
            _ => None,
        });
        let (rules, why) = match (built, shared) {
            (Err(rules), _) => (rules, "have no argument position that all of them inspect"),
            (_, Some(rules)) => (rules, "have the same left-hand side"),
            _ => continue,
        };
        let message = format!(
            "{} is not inductively sequential: {} {why}",
            program.symbol(symbol).name,
            rule_list(&rules)
        );
        return Err(Refusal::new(
            message,
            rules.into_iter().take(6).map(|rule| rule as usize),
        ));
    }
    Ok(())
}
