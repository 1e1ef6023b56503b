//! Rules and the goal as flat lists. The compiler and the reader of proofs both go through them, so they agree on
//! the number of each call.

use std::ops::Range;

use narrowcert_kernel::{Equation, Head, Problem, Role, SymbolId, TermId, TypeId, VariableId};
use rustc_hash::FxHashMap;

use narrowcert_driver::Refusal;

/// Equal calls are evaluated apart, so a shared term is written out. This bounds the result.
pub(crate) const MAX_SIZE: usize = 1 << 26;

pub(crate) fn too_large() -> Refusal {
    Refusal::new(
        "the program is too large to compile; `--calculus clnc` needs no compiling",
        [],
    )
}

/// A node of an expression in postfix order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Postfix {
    /// The variable in this slot of the clause.
    Variable(u32),
    /// A ground constructor term.
    Ground(TermId),
    Constructor {
        symbol: SymbolId,
        arity: u32,
    },
    /// Calls are numbered within their clause.
    Call {
        symbol: SymbolId,
        arity: u32,
        number: u32,
    },
    /// The last two expressions are the sides of a condition.
    Join,
}

/// A rule, or the goal, which is a rule with conditions only.
///
/// Its slots hold the arguments, then the arguments of each slot in `unpacked`, then the extra variables.
#[derive(Default)]
pub(crate) struct Clause {
    /// The slots whose patterns have variables below a constructor.
    pub unpacked: Vec<u32>,
    /// The slot of each variable of the left-hand side that is used.
    pub parameters: FxHashMap<VariableId, u32>,
    /// The slot of the first extra variable.
    pub first_extra: u32,
    /// The variables that the left-hand side lacks.
    pub extra: Vec<(VariableId, TypeId)>,
    /// The conditions, then the right-hand side.
    pub nodes: Vec<Postfix>,
    /// Where in `nodes` the sides of each condition are.
    pub conditions: Vec<[Range<usize>; 2]>,
    /// Where in `nodes` the right-hand side is.
    pub right: Range<usize>,
    /// How many calls there are in `nodes`.
    pub calls: u32,
}

/// The clauses of a problem: its rules, then its goal.
pub(crate) struct Clauses {
    pub all: Vec<Clause>,
}

pub(crate) fn parts(problem: &Problem, term: TermId) -> (Head, &[TermId]) {
    problem.terms.get(term).unwrap_or((Head::Bottom, &[]))
}

pub(crate) fn is_defined(problem: &Problem, symbol: SymbolId) -> bool {
    problem.symbols[symbol.index()].role == Role::Defined
}

impl Clauses {
    pub fn new(problem: &Problem, unknowns: &[VariableId]) -> Result<Clauses, Refusal> {
        let mut is_ground: Vec<bool> = Vec::with_capacity(problem.terms.len());
        for (_, head, arguments) in problem.terms.iter() {
            let is_constructor = matches!(head, Head::Symbol(c) if !is_defined(problem, c));
            is_ground.push(is_constructor && arguments.iter().all(|t| is_ground[t.index()]));
        }
        let mut all = Vec::with_capacity(problem.rules.len() + 1);
        let mut size = 0;
        for position in 0..=problem.rules.len() {
            let mut writer = ClauseWriter {
                problem,
                is_ground: &is_ground,
                clause: Clause::default(),
                slots: FxHashMap::default(),
                size: &mut size,
            };
            if let Some(rule) = problem.rules.get(position) {
                writer.left(rule.left);
                writer.conditions(&rule.conditions)?;
                writer.clause.right = writer.expression(rule.right)?;
            } else {
                for &unknown in unknowns {
                    writer.slot(unknown);
                }
                writer.conditions(&problem.goal)?;
            }
            all.push(writer.clause);
        }
        Ok(Clauses { all })
    }

    /// The position of the goal.
    pub fn goal(&self) -> u32 {
        self.all.len() as u32 - 1
    }
}

struct ClauseWriter<'a> {
    problem: &'a Problem,
    is_ground: &'a [bool],
    clause: Clause,
    slots: FxHashMap<VariableId, u32>,
    /// The nodes of all clauses so far.
    size: &'a mut usize,
}

impl ClauseWriter<'_> {
    fn left(&mut self, left: TermId) {
        // The pattern for each slot. Those that are unpacked add their arguments at the end.
        let mut patterns = parts(self.problem, left).1.to_vec();
        let mut slot = 0;
        while let Some(&pattern) = patterns.get(slot as usize) {
            match parts(self.problem, pattern) {
                (Head::Variable(variable), _) => {
                    self.slots.insert(variable, slot);
                }
                _ if self.is_ground[pattern.index()] => {}
                (_, arguments) => {
                    self.clause.unpacked.push(slot);
                    patterns.extend(arguments);
                }
            }
            slot += 1;
        }
        self.clause.first_extra = slot;
    }

    fn slot(&mut self, variable: VariableId) -> u32 {
        let clause = &mut self.clause;
        let slot = *self.slots.entry(variable).or_insert_with(|| {
            clause
                .extra
                .push((variable, self.problem.variables[variable.index()].ty));
            clause.first_extra + clause.extra.len() as u32 - 1
        });
        if slot < clause.first_extra {
            clause.parameters.insert(variable, slot);
        }
        slot
    }

    fn conditions(&mut self, equations: &[Equation]) -> Result<(), Refusal> {
        for equation in equations {
            let sides = [
                self.expression(equation.left)?,
                self.expression(equation.right)?,
            ];
            self.clause.conditions.push(sides);
            self.clause.nodes.push(Postfix::Join);
        }
        Ok(())
    }

    fn expression(&mut self, root: TermId) -> Result<Range<usize>, Refusal> {
        let start = self.clause.nodes.len();
        // Each term comes with whether its arguments have been written.
        let mut pending = vec![(root, false)];
        while let Some((term, is_ready)) = pending.pop() {
            let (head, arguments) = parts(self.problem, term);
            let arity = arguments.len() as u32;
            let node = match head {
                Head::Variable(variable) => Postfix::Variable(self.slot(variable)),
                Head::Symbol(symbol) if !self.is_ground[term.index()] => {
                    if !is_ready {
                        pending.push((term, true));
                        pending.extend(arguments.iter().rev().map(|&argument| (argument, false)));
                        continue;
                    } else if is_defined(self.problem, symbol) {
                        self.clause.calls += 1;
                        Postfix::Call {
                            symbol,
                            arity,
                            number: self.clause.calls - 1,
                        }
                    } else {
                        Postfix::Constructor { symbol, arity }
                    }
                }
                _ => Postfix::Ground(term),
            };
            self.clause.nodes.push(node);
            *self.size += 1;
            if *self.size > MAX_SIZE {
                return Err(too_large());
            }
        }
        Ok(start..self.clause.nodes.len())
    }
}
