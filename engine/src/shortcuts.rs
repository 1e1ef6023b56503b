//! What the engine can see through in a program with the prelude, whose operators are several small functions deep.
//!
//! No shortcut makes a choice, fails or loops, so the choices of a run are the same with them and without.

use narrowcert_driver::Program;
use narrowcert_kernel::{Head, SymbolId, TermId};
use rustc_hash::FxHashMap;

use crate::clause::{Clause, Clauses, Postfix, parts};
use crate::integers::Integers;

/// The most nodes in the right side of a function that is inlined, and how deep inlining goes.
const LARGEST_INLINED: usize = 12;
const DEEPEST_INLINING: u32 = 4;

pub(crate) struct Shortcuts<'a> {
    pub integers: Integers,
    /// The functions whose one rule passes its arguments on to a call, each with its right side.
    forwarders: FxHashMap<SymbolId, &'a [Postfix]>,
    /// The functions of one argument that take constants to constants, such as `not`.
    pub tables: FxHashMap<SymbolId, Vec<(SymbolId, TermId)>>,
    /// For each comparison of integers, its results for less, equal and greater.
    pub verdicts: FxHashMap<SymbolId, [TermId; 3]>,
}

impl<'a> Shortcuts<'a> {
    pub fn of(program: &Program, clauses: &'a Clauses) -> Option<Shortcuts<'a>> {
        let mut shortcuts = Shortcuts {
            integers: Integers::of(program.problem())?,
            forwarders: FxHashMap::default(),
            tables: FxHashMap::default(),
            verdicts: FxHashMap::default(),
        };
        for symbol in program.symbols() {
            let operation = shortcuts.integers.operations.get(&symbol);
            if operation.is_some_and(|it| it.is_comparison()) {
                let verdicts = shortcuts.verdicts_of(program, symbol)?;
                shortcuts.verdicts.insert(symbol, verdicts);
            } else if let Some(table) = table(program, clauses, symbol) {
                shortcuts.tables.insert(symbol, table);
            } else if let &[rule] = program.rules_for(symbol)
                && forwards(program, &clauses.all[rule as usize], rule)
            {
                shortcuts
                    .forwarders
                    .insert(symbol, &clauses.all[rule as usize].nodes);
            }
        }
        Some(shortcuts)
    }

    /// Reads them off the rules that compare zero with a positive number, with zero and with a negative number.
    fn verdicts_of(&self, program: &Program, comparison: SymbolId) -> Option<[TermId; 3]> {
        let problem = program.problem();
        let verdict = |other: i64| {
            let roots = [0, other].map(|it| Head::Symbol(self.integers.sign(it)));
            let mut rules = program
                .rules_for(comparison)
                .iter()
                .map(|&it| &problem.rules[it as usize]);
            let rule = rules.find(|rule| {
                let patterns = parts(problem, rule.left).1.iter();
                patterns.map(|&it| parts(problem, it).0).eq(roots)
            })?;
            parts(problem, rule.right)
                .1
                .is_empty()
                .then_some(rule.right)
        };
        Some([verdict(1)?, verdict(0)?, verdict(-1)?])
    }

    /// The same expressions, with each call of a forwarder replaced by its right side.
    pub fn inline(&self, nodes: &[Postfix]) -> Vec<Postfix> {
        let mut written = Expressions::default();
        for &node in nodes {
            self.add(&mut written, node, DEEPEST_INLINING);
        }
        written.nodes
    }

    fn add(&self, written: &mut Expressions, node: Postfix, depth: u32) {
        if let Postfix::Call { symbol, arity, .. } = node
            && let Some(right) = self.forwarders.get(&symbol)
            && depth > 0
            && let Some(arguments) = written.take_small(arity as usize)
        {
            for &inner in *right {
                match inner {
                    Postfix::Variable(slot) => written.append(&arguments[slot as usize]),
                    _ => self.add(written, inner, depth - 1),
                }
            }
        } else {
            written.push(node);
        }
    }
}

/// Expressions in postfix order, one after another.
#[derive(Default)]
struct Expressions {
    nodes: Vec<Postfix>,
    /// Where each starts.
    starts: Vec<usize>,
}

impl Expressions {
    /// The most nodes that one inlining moves, so that a deep term is not moved again and again.
    const MOST_MOVED: usize = 200;

    fn append(&mut self, expression: &[Postfix]) {
        self.starts.push(self.nodes.len());
        self.nodes.extend_from_slice(expression);
    }

    fn push(&mut self, node: Postfix) {
        match node {
            Postfix::Join => {}
            Postfix::Constructor { arity, .. } | Postfix::Call { arity, .. } if arity > 0 => {
                self.starts.truncate(self.starts.len() + 1 - arity as usize);
                self.nodes.push(node);
            }
            _ => self.append(&[node]),
        }
    }

    /// Takes the last expressions off, unless they are large.
    fn take_small(&mut self, count: usize) -> Option<Vec<Vec<Postfix>>> {
        let first = self.starts.len() - count;
        let start = self.starts.get(first).copied().unwrap_or(self.nodes.len());
        if self.nodes.len() - start > Expressions::MOST_MOVED {
            return None;
        }
        let starts = self.starts.drain(first..).rev();
        let mut taken: Vec<_> = starts.map(|start| self.nodes.split_off(start)).collect();
        taken.reverse();
        Some(taken)
    }
}

/// Whether a rule matches anything, and gives a small call in which no argument is shared.
fn forwards(program: &Program, clause: &Clause, rule: u32) -> bool {
    let problem = program.problem();
    let patterns = parts(problem, problem.rules[rule as usize].left).1;
    let is_variable = |&term: &TermId| matches!(parts(problem, term).0, Head::Variable(_));
    let uses = clause
        .nodes
        .iter()
        .filter(|it| matches!(it, Postfix::Variable(_)));
    patterns.iter().all(is_variable)
        && clause.conditions.is_empty()
        && clause.extra.is_empty()
        && clause.nodes.len() <= LARGEST_INLINED
        && uses.count() == clause.parameters.len()
        && matches!(clause.nodes.last(), Some(Postfix::Call { .. }))
}

fn table(
    program: &Program,
    clauses: &Clauses,
    symbol: SymbolId,
) -> Option<Vec<(SymbolId, TermId)>> {
    const MOST_ROWS: usize = 4;
    let problem = program.problem();
    let mut rows: Vec<(SymbolId, TermId)> = Vec::new();
    for &rule in program.rules_for(symbol) {
        let &[pattern] = parts(problem, problem.rules[rule as usize].left).1 else {
            return None;
        };
        let (Head::Symbol(constant), []) = parts(problem, pattern) else {
            return None;
        };
        let [Postfix::Ground(result)] = clauses.all[rule as usize].nodes[..] else {
            return None;
        };
        if rows.len() == MOST_ROWS || rows.iter().any(|row| row.0 == constant) {
            return None;
        }
        rows.push((constant, result));
    }
    (!rows.is_empty()).then_some(rows)
}
