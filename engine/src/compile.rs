//! Compiles each function to an overlapping definitional tree, and that to code.
//!
//! Where all remaining rules demand one position, the tree branches on it. Where they have matched and all test one
//! term against a constant, it branches on that term. Elsewhere it chooses among runs of rules that do.

use narrowcert_kernel::machine::{Decision, DecisionTree};
use narrowcert_kernel::{Head, Problem, SymbolId, TermId};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::REWRITE;
use crate::clause::{Clause, Clauses, MAX_SIZE, Postfix, is_defined, parts, too_large};
use crate::code::{Case, Code, Instruction, Label, Operand, Register, Switch};
use crate::emit::{Emitter, Mode, Places};
use crate::word::Header;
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
    /// The first register that is not in use.
    free: Register,
    /// Whether the log has entries for the rule's calls.
    is_open: bool,
    /// The instruction that leads here, and which of its alternatives this is.
    from: Option<(Label, usize)>,
}

/// The rules that have one constructor at the position of a switch.
struct Group<'a> {
    constructor: Header,
    members: Vec<Member<'a>>,
}

struct Member<'a> {
    row: Row,
    /// Where among the row's pending patterns the constructor was.
    position: usize,
    /// The patterns below the constructor.
    patterns: &'a [TermId],
}

/// What a run of rules has in common.
enum Demand {
    Registers(Vec<Register>),
    /// The term that each tests next, with registers for its variables.
    Guard(Vec<Postfix>),
    Nothing,
}

struct Compiler<'a> {
    problem: &'a Problem,
    clauses: &'a Clauses,
    emitter: Emitter<'a>,
    /// The nodes that have no code yet. The next in preorder is last.
    branches: Vec<Branch>,
    /// The decisions of the function so far.
    tree: DecisionTree,
    /// How many registers the frames so far save, which can grow faster than the program.
    size: usize,
}

/// The code for a program and its goal.
pub(crate) fn compile(program: &Program, clauses: &Clauses, mode: Mode) -> Result<Code, Refusal> {
    let problem = program.problem();
    let mut compiler = Compiler {
        problem,
        clauses,
        emitter: Emitter::new(program, clauses, mode),
        branches: Vec::new(),
        tree: Vec::new(),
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
    let mut emitter = compiler.emitter;
    let goal = &clauses.all[clauses.goal() as usize];
    emitter.code.start = emitter.here();
    emitter.add(Instruction::Open(entries(goal)));
    emitter.body(clauses.goal(), goal, Places::default(), 0, Register::FIRST);
    emitter.link();
    emitter.code.chooses = with_callers(program, clauses, chooses);
    Ok(emitter.code)
}

/// The entries of the log that a clause takes: one for each call, and one for all its extra variables.
fn entries(clause: &Clause) -> u32 {
    clause.calls + u32::from(!clause.extra.is_empty())
}

/// Extends a set of functions by those that call them, directly or not.
fn with_callers(program: &Program, clauses: &Clauses, mut is_member: Vec<bool>) -> Vec<bool> {
    let mut called_by = DiGraph::<(), ()>::new();
    for _ in program.symbols() {
        called_by.add_node(());
    }
    for caller in program.symbols() {
        for &rule in program.rules_for(caller) {
            for node in &clauses.all[rule as usize].nodes {
                if let Postfix::Call { symbol, .. } = node {
                    called_by.add_edge(symbol.0.into(), caller.0.into(), ());
                }
            }
        }
    }
    let mut search = Dfs::empty(&called_by);
    search.stack.extend(
        (0..is_member.len())
            .filter(|&f| is_member[f])
            .map(NodeIndex::new),
    );
    while let Some(reached) = search.next(&called_by) {
        is_member[reached.index()] = true;
    }
    is_member
}

impl<'a> Compiler<'a> {
    fn clause(&self, row: &Row) -> &'a Clause {
        &self.clauses.all[row.rule as usize]
    }

    /// Compiles a function, and says whether it has a choice of rules or an extra variable.
    fn function(&mut self, symbol: SymbolId, rules: &[u32]) -> Result<bool, Refusal> {
        let header = Header::call(symbol);
        let arguments = self.emitter.code.shapes[header].size - 1;
        let start = self.emitter.here().index();
        self.emitter.add(Instruction::Enter(arguments));
        self.emitter.code.shapes[header].next = self.emitter.here();
        self.emitter.calculate(symbol, arguments);
        let first = Register::FIRST.plus(u32::from(self.emitter.records));
        let rows = rules.iter().map(|&rule| {
            let mut row = Row {
                rule,
                ..Row::default()
            };
            let patterns = parts(self.problem, self.problem.rules[rule as usize].left).1;
            self.assign(&mut row, 0, first.onwards().zip(patterns.iter().copied()));
            row
        });
        let rows = rows.collect();
        self.branches.push(Branch {
            rows,
            free: Register::FIRST.plus(arguments),
            is_open: false,
            from: None,
        });
        let mut chooses = rules
            .iter()
            .any(|&rule| !self.clauses.all[rule as usize].extra.is_empty());
        while let Some(branch) = self.branches.pop() {
            self.link(&branch);
            let first_subtree = self.branches.len();
            chooses |= self.branch(branch);
            self.branches[first_subtree..].reverse();
            if self.size > MAX_SIZE {
                return Err(too_large());
            }
        }
        let code = start..self.emitter.here().index();
        self.emitter.code.functions.push((symbol, code));
        if !rules.is_empty() {
            let tree = std::mem::take(&mut self.tree);
            self.emitter.code.trees.push(tree);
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
                if let Some(&slot) = self.clause(row).parameters.get(&variable) {
                    row.places.insert(slot, Operand::of(register));
                }
            } else {
                row.pending.insert(position, (register, pattern));
                position += 1;
            }
        }
    }

    /// Makes the instruction that leads to a node go on at the next one to be written.
    fn link(&mut self, branch: &Branch) {
        let Some((from, alternative)) = branch.from else {
            return;
        };
        let here = self.emitter.here();
        let code = &mut self.emitter.code;
        let count = match &mut code.instructions[from] {
            Instruction::Switch(Switch { cases, .. }) => {
                cases[alternative].next = here;
                cases.len()
            }
            Instruction::Or { alternatives, .. } => {
                alternatives[alternative] = here;
                alternatives.len()
            }
            _ => unreachable!("only a switch and a choice lead to nodes"),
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
        let placed = |&node: &Postfix| match node {
            Postfix::Variable(slot) => Postfix::Variable(row.places[&slot].register.index() as u32),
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
                let is_shared = registers.iter().any(has);
                if is_shared {
                    registers.retain(has);
                }
                is_shared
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
                self.tree.push(Decision::Apply);
                self.open(&mut branch);
                let row = branch.rows.remove(0);
                let clause = self.clause(&row);
                self.emitter
                    .body(row.rule, clause, row.places, row.tested, branch.free);
            }
        }
        false
    }

    /// In recording code, takes the entries of the log for the calls of whichever rule will apply.
    fn open(&mut self, branch: &mut Branch) {
        if self.emitter.records && !branch.is_open {
            branch.is_open = true;
            let most = branch
                .rows
                .iter()
                .map(|row| entries(self.clause(row)))
                .max();
            self.emitter.add(Instruction::Open(most.unwrap_or(0)));
        }
    }

    /// The frame that saves what the rules still need, apart from `target`.
    fn site(&mut self, branch: &Branch, target: Register) -> Header {
        let mut live = FxHashSet::default();
        for row in &branch.rows {
            let pending = row.pending.iter().map(|pending| pending.0);
            live.extend(
                pending
                    .chain(row.places.values().map(|place| place.register))
                    .filter(|&r| r != target),
            );
        }
        if self.emitter.records {
            live.insert(Register::FIRST);
        }
        if branch.is_open {
            live.insert(Register::CHILDREN);
        }
        let mut saved: Vec<Register> = live.into_iter().collect();
        saved.sort_unstable();
        self.size += saved.len() + 1;
        self.emitter.site(target, saved)
    }

    /// A choice among the runs of rules.
    fn or(&mut self, branch: Branch) {
        let site = self.site(&branch, Register::A);
        let here = self.emitter.here();
        let mut rest = branch.rows.into_iter();
        let mut lengths = Vec::new();
        while !rest.as_slice().is_empty() {
            let length = self.run(rest.as_slice()).0;
            let rows = rest.by_ref().take(length).collect();
            self.branches.push(Branch {
                rows,
                from: Some((here, lengths.len())),
                ..branch
            });
            lengths.push(length as u32);
        }
        self.emitter.add(Instruction::Or {
            site,
            alternatives: vec![Label::default(); lengths.len()].into(),
        });
        self.tree.push(Decision::Choose(lengths));
    }

    /// A branch on the term that all the rules compare with a constant next.
    fn guard(&mut self, mut branch: Branch) {
        self.tree.push(Decision::Guard);
        self.open(&mut branch);
        let register = self.emitter.register(&mut branch.free);
        for (position, row) in branch.rows.iter_mut().enumerate() {
            let clause = self.clause(row);
            let Some((side, constant)) = self.emitter.guard(clause, row.tested) else {
                continue;
            };
            if position == 0 {
                self.emitter.leave_free(branch.free);
                let term = self.emitter.expressions(&clause.nodes[side], &row.places)[0];
                self.emitter.add(Instruction::Load(register, term));
            }
            row.pending.push((register, constant));
            row.tested += 1;
        }
        self.switch(branch, register);
    }

    /// A branch on the term in a register, where all the rules have a constructor.
    fn switch(&mut self, branch: Branch, register: Register) {
        let mut patterns = branch.rows[0].pending.iter();
        let pattern = patterns.position(|&(own, _)| own == register);
        let pattern = pattern.expect("every rule demands the register");
        self.tree.push(Decision::Inspect(pattern as u32));
        let site = self.site(&branch, register);
        let here = self.emitter.here();
        let (groups, index) = self.group(branch.rows, register);
        let mut cases = Vec::new();
        for Group {
            constructor,
            members,
        } in groups
        {
            let mut free = branch.free;
            let fields = self.needed_fields(&members, register, &mut free);
            let mut rows = Vec::with_capacity(members.len());
            for Member {
                mut row,
                position,
                patterns,
            } in members
            {
                let below = fields
                    .iter()
                    .map(|&(field, to)| (to, patterns[field as usize - 1]));
                self.assign(&mut row, position, below);
                rows.push(row);
            }
            self.branches.push(Branch {
                rows,
                free,
                from: Some((here, cases.len())),
                is_open: branch.is_open,
            });
            cases.push(Case {
                header: constructor,
                // `link` fills it in.
                next: Label::default(),
                is_call: false,
                // If no field is needed, the register gets the header, which nothing reads.
                field: fields.first().map_or(0, |&(field, _)| field),
                fields: fields.into_iter().skip(1).collect(),
            });
        }
        let index = (cases.len() > FEW_CASES).then(|| Box::new(index));
        let saved = self.emitter.code.shapes[site].saved.clone();
        self.emitter.add(Instruction::Switch(Switch {
            register,
            site,
            saved,
            ends: [cases[0].clone(), cases[0].clone()],
            cases: cases.into(),
            index,
        }));
    }

    /// Divides rules by the constructor that they ask of a register. It also gives the position of each group.
    fn group(
        &self,
        rows: Vec<Row>,
        register: Register,
    ) -> (Vec<Group<'a>>, FxHashMap<Header, u32>) {
        let mut groups: Vec<Group<'a>> = Vec::new();
        let mut index = FxHashMap::default();
        for mut row in rows {
            let position = row.pending.iter().position(|&(own, _)| own == register);
            let position = position.expect("every rule demands the register");
            let (_, pattern) = row.pending.remove(position);
            let (Head::Symbol(symbol), patterns) = parts(self.problem, pattern) else {
                continue;
            };
            let constructor = Header::constructor(symbol).with_ground();
            let group = *index.entry(constructor).or_insert(groups.len() as u32) as usize;
            if group == groups.len() {
                groups.push(Group {
                    constructor,
                    members: Vec::new(),
                });
            }
            groups[group].members.push(Member {
                row,
                position,
                patterns,
            });
        }
        (groups, index)
    }

    /// The fields of the constructor that some rule needs, each with a register. The first takes that of the term.
    fn needed_fields(
        &mut self,
        members: &[Member<'_>],
        register: Register,
        free: &mut Register,
    ) -> Vec<(u32, Register)> {
        let mut fields = Vec::new();
        for argument in 0..members[0].patterns.len() {
            if members
                .iter()
                .any(|member| self.needs(&member.row, member.patterns[argument]))
            {
                let to = if fields.is_empty() {
                    register
                } else {
                    self.emitter.register(free)
                };
                fields.push((argument as u32 + 1, to));
            }
        }
        fields
    }

    /// Whether a rule looks at what a pattern matches, or uses it.
    fn needs(&self, row: &Row, pattern: TermId) -> bool {
        match parts(self.problem, pattern).0 {
            Head::Variable(variable) => self.clause(row).parameters.contains_key(&variable),
            _ => true,
        }
    }
}
