//! Compiles each function to an overlapping definitional tree, and that to code.
//!
//! Where all remaining rules demand one position, the tree branches on it. Where they have matched and all test one
//! term against a constant, it branches on that term. Elsewhere it chooses among runs of rules that do.

use narrowcert_kernel::{Head, Problem, SymbolId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::clause::{Clause, Clauses, MAX_SIZE, Node, is_defined, parts, too_large};
use crate::code::{A, CHILDREN, Case, Code, FIRST, Instruction, Operand, Register};
use crate::emit::{Emitter, Places};
use crate::{REWRITE, word};
use narrowcert_driver::{Program, Refusal};

/// A branch with more cases than this looks them up in a table.
const FEW_CASES: usize = 8;

/// A rule, as far as it has been matched.
#[derive(Default)]
struct Row {
    rule: u32,
    /// The constructor patterns still to match, from left to right.
    pending: Vec<(Register, TermId)>,
    places: Places,
    /// How many conditions the tree has tested.
    tested: usize,
}

/// A node of the tree that has no code yet.
struct Branch {
    rows: Vec<Row>,
    free: Register,
    /// Whether the log has entries for the rule's calls.
    is_open: bool,
    /// The instruction that leads here, and which of its alternatives this is.
    from: Option<(u32, usize)>,
}

/// What a run of rules has in common.
enum Demand {
    Registers(Vec<Register>),
    /// The term that each tests next, with registers for its variables.
    Guard(Vec<Node>),
    Nothing,
}

struct Compiler<'a> {
    problem: &'a Problem,
    clauses: &'a Clauses,
    emitter: Emitter<'a>,
    branches: Vec<Branch>,
    size: usize,
}

pub(crate) fn compile(
    program: &Program,
    clauses: &Clauses,
    records: bool,
) -> Result<Code, Refusal> {
    let (problem, emitter) = (program.problem(), Emitter::new(program, clauses, records));
    let mut compiler = Compiler {
        problem,
        clauses,
        emitter,
        branches: Vec::new(),
        size: 0,
    };
    let mut chooses = Vec::new();
    for symbol in program.symbols() {
        let rules = if program.uses(&REWRITE) {
            program.rules_for(symbol)
        } else {
            &[]
        };
        chooses.push(is_defined(problem, symbol) && compiler.function(symbol, rules)?);
    }
    let (mut emitter, goal) = (compiler.emitter, &clauses.all[clauses.goal() as usize]);
    emitter.code.start = emitter.here();
    emitter.add(Instruction::Open(entries(goal)));
    emitter.body(clauses.goal(), goal, Places::default(), 0, FIRST);
    emitter.code.chooses = with_callers(program, clauses, chooses);
    Ok(emitter.code)
}

/// The entries of the log that a clause takes: one for each call, and one for all its extra variables.
fn entries(clause: &Clause) -> u32 {
    clause.calls + u32::from(!clause.extra.is_empty())
}

/// Extends a set of functions by those that call them.
fn with_callers(program: &Program, clauses: &Clauses, mut is_member: Vec<bool>) -> Vec<bool> {
    let mut callers = vec![Vec::new(); is_member.len()];
    for caller in program.symbols() {
        for node in program
            .rules_for(caller)
            .iter()
            .flat_map(|&rule| &clauses.all[rule as usize].nodes)
        {
            if let Node::Call { symbol, .. } = node {
                callers[symbol.index()].push(caller);
            }
        }
    }
    let mut pending: Vec<SymbolId> = program.symbols().filter(|f| is_member[f.index()]).collect();
    while let Some(symbol) = pending.pop() {
        pending.extend(
            callers[symbol.index()]
                .iter()
                .filter(|f| !std::mem::replace(&mut is_member[f.index()], true)),
        );
    }
    is_member
}

impl<'a> Compiler<'a> {
    fn clause(&self, row: &Row) -> &'a Clause {
        &self.clauses.all[row.rule as usize]
    }

    /// Compiles a function, and says whether it has a choice of rules or an extra variable.
    fn function(&mut self, symbol: SymbolId, rules: &[u32]) -> Result<bool, Refusal> {
        let shape = word::shape(word::call(symbol));
        let arguments = self.emitter.code.shapes[shape].size - 1;
        self.emitter.add(Instruction::Enter(arguments));
        self.emitter.code.shapes[shape].next = self.emitter.here();
        let first = FIRST + u32::from(self.emitter.records);
        let rows = rules.iter().map(|&rule| {
            let mut row = Row {
                rule,
                ..Row::default()
            };
            let patterns = parts(self.problem, self.problem.rules[rule as usize].left).1;
            self.assign(&mut row, 0, (first..).zip(patterns.iter().copied()));
            row
        });
        let rows = rows.collect();
        self.branches.push(Branch {
            rows,
            free: FIRST + arguments,
            is_open: false,
            from: None,
        });
        let mut chooses = rules
            .iter()
            .any(|&rule| !self.clauses.all[rule as usize].extra.is_empty());
        while let Some(branch) = self.branches.pop() {
            self.link(&branch);
            chooses |= self.branch(branch);
            if self.size > MAX_SIZE {
                return Err(too_large());
            }
        }
        Ok(chooses)
    }

    /// Notes which pattern each register must match. The constructor patterns go at `position` among the pending.
    fn assign(
        &self,
        row: &mut Row,
        mut position: usize,
        patterns: impl Iterator<Item = (Register, TermId)>,
    ) {
        for (register, pattern) in patterns {
            if let Head::Variable(variable) = parts(self.problem, pattern).0 {
                let slot = self.clause(row).parameters.get(&variable);
                row.places
                    .extend(slot.map(|&slot| (slot, Operand::of(register))));
            } else {
                row.pending.insert(position, (register, pattern));
                position += 1;
            }
        }
    }

    fn link(&mut self, branch: &Branch) {
        let Some((from, alternative)) = branch.from else {
            return;
        };
        let (here, code) = (self.emitter.here(), &mut self.emitter.code);
        let count = match &mut code.instructions[from as usize] {
            Instruction::Switch { cases, .. } => {
                cases[alternative].next = here;
                cases.len()
            }
            Instruction::Or { alternatives, .. } => {
                alternatives[alternative] = here;
                alternatives.len()
            }
            _ => 0,
        };
        // A rule that is beneath no other alternative is beneath the last.
        if self.emitter.records && alternative + 1 < count {
            code.beneath
                .insert(here, branch.rows.iter().map(|row| row.rule).collect());
        }
    }

    fn demand(&self, row: &Row) -> Demand {
        if !row.pending.is_empty() {
            return Demand::Registers(row.pending.iter().map(|pending| pending.0).collect());
        }
        let clause = self.clause(row);
        let placed = |&node: &Node| match node {
            Node::Variable(slot) => Node::Variable(row.places[&slot].register),
            _ => node,
        };
        let guard = self.emitter.guard(clause, row.tested);
        guard.map_or(Demand::Nothing, |(side, _)| {
            Demand::Guard(clause.nodes[side].iter().map(placed).collect())
        })
    }

    /// The length of the longest run of rules with a common demand that `rows` starts with, and that demand.
    fn run(&self, rows: &[Row]) -> (usize, Demand) {
        let mut common = self.demand(&rows[0]);
        let shares = |row: &&Row| match &mut common {
            Demand::Registers(registers) => {
                let mut own: SmallVec<[Register; 8]> =
                    row.pending.iter().map(|pending| pending.0).collect();
                own.sort_unstable();
                let has = |register: &Register| own.binary_search(register).is_ok();
                registers.iter().any(has) && {
                    registers.retain(has);
                    true
                }
            }
            Demand::Guard(term) => matches!(self.demand(row), Demand::Guard(own) if own == *term),
            Demand::Nothing => false,
        };
        (1 + rows[1..].iter().take_while(shares).count(), common)
    }

    /// Writes the code of a node, and says whether it is a choice of rules.
    fn branch(&mut self, mut branch: Branch) -> bool {
        if branch.rows.is_empty() {
            self.emitter.add(Instruction::Fail);
            return false;
        }
        match self.run(&branch.rows) {
            (length, _) if length < branch.rows.len() => {
                self.or(branch);
                return true;
            }
            (_, Demand::Registers(registers)) => self.switch(branch, registers[0]),
            (_, Demand::Guard(_)) => self.guard(branch),
            (_, Demand::Nothing) => {
                self.open(&mut branch);
                let (clause, row) = (self.clause(&branch.rows[0]), branch.rows.remove(0));
                self.emitter
                    .body(row.rule, clause, row.places, row.tested, branch.free);
            }
        }
        false
    }

    fn open(&mut self, branch: &mut Branch) {
        if self.emitter.records && !std::mem::replace(&mut branch.is_open, true) {
            let most = branch
                .rows
                .iter()
                .map(|row| entries(self.clause(row)))
                .max();
            self.emitter.add(Instruction::Open(most.unwrap_or(0)));
        }
    }

    /// The frame that saves what the rules still need, apart from `target`.
    fn site(&mut self, branch: &Branch, target: Register) -> u32 {
        let mut live = FxHashSet::default();
        for row in &branch.rows {
            let pending = row.pending.iter().map(|pending| pending.0);
            live.extend(
                pending
                    .chain(row.places.values().map(|place| place.register))
                    .filter(|&r| r != target),
            );
        }
        live.extend(
            self.emitter
                .records
                .then_some(FIRST)
                .into_iter()
                .chain(branch.is_open.then_some(CHILDREN)),
        );
        let mut saved: Vec<Register> = live.into_iter().collect();
        saved.sort_unstable();
        self.size += saved.len() + 1;
        self.emitter.site(target, saved)
    }

    fn or(&mut self, branch: Branch) {
        let (site, here) = (self.site(&branch, A), self.emitter.here());
        let (mut rest, mut count) = (branch.rows.into_iter(), 0);
        while !rest.as_slice().is_empty() {
            let length = self.run(rest.as_slice()).0;
            let rows = rest.by_ref().take(length).collect();
            self.branches.push(Branch {
                rows,
                from: Some((here, count)),
                ..branch
            });
            count += 1;
        }
        self.emitter.add(Instruction::Or {
            site,
            alternatives: vec![0; count].into(),
        });
    }

    fn guard(&mut self, mut branch: Branch) {
        self.open(&mut branch);
        let register = self.emitter.register(&mut branch.free);
        for (position, row) in branch.rows.iter_mut().enumerate() {
            let clause = self.clause(row);
            let Some((side, constant)) = self.emitter.guard(clause, row.tested) else {
                continue;
            };
            if position == 0 {
                let term = self.emitter.expressions(&clause.nodes[side], &row.places)[0];
                self.emitter.add(Instruction::Load(register, term));
            }
            row.pending.push((register, constant));
            row.tested += 1;
        }
        self.switch(branch, register);
    }

    fn switch(&mut self, branch: Branch, register: Register) {
        let (site, here) = (self.site(&branch, register), self.emitter.here());
        let (mut index, mut groups) = (FxHashMap::default(), Vec::<(u32, Vec<_>)>::new());
        for mut row in branch.rows {
            let position = row
                .pending
                .iter()
                .position(|pending| pending.0 == register)
                .unwrap_or(0);
            let (Head::Symbol(symbol), patterns) =
                parts(self.problem, row.pending.remove(position).1)
            else {
                continue;
            };
            let group = *index
                .entry(word::constructor(symbol))
                .or_insert_with_key(|&header| {
                    groups.push((header, Vec::new()));
                    groups.len() as u32 - 1
                });
            groups[group as usize].1.push((row, position, patterns));
        }
        let mut cases = Vec::new();
        for (header, group) in groups {
            let (mut free, mut fields) = (branch.free, Vec::new());
            for field in 0..group[0].2.len() {
                if group
                    .iter()
                    .any(|(row, _, patterns)| self.needs(row, patterns[field]))
                {
                    let to = if fields.is_empty() {
                        register
                    } else {
                        self.emitter.register(&mut free)
                    };
                    fields.push((field as u32 + 1, to));
                }
            }
            let rows = group.into_iter().map(|(mut row, position, patterns)| {
                self.assign(
                    &mut row,
                    position,
                    fields
                        .iter()
                        .map(|&(field, to)| (to, patterns[field as usize - 1])),
                );
                row
            });
            let (rows, from) = (rows.collect(), Some((here, cases.len())));
            self.branches.push(Branch {
                rows,
                free,
                from,
                is_open: branch.is_open,
            });
            let field = fields.first().map_or(0, |first| first.0);
            cases.push(Case {
                header,
                next: 0,
                field,
                fields: fields.into_iter().skip(1).collect(),
            });
        }
        let index = (cases.len() > FEW_CASES).then(|| Box::new(index));
        self.emitter.add(Instruction::Switch {
            register,
            site,
            cases: cases.into(),
            index,
        });
    }

    fn needs(&self, row: &Row, pattern: TermId) -> bool {
        match parts(self.problem, pattern).0 {
            Head::Variable(variable) => self.clause(row).parameters.contains_key(&variable),
            _ => true,
        }
    }
}
