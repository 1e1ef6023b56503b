//! The question "is there a model of this size?" as clauses for a SAT solver.
//!
//! Each entry of a table has a variable for each element, of which one is true. So has each term
//! under each assignment. A term's value, and the truth of a condition, are only ever assumed by a
//! clause, so it is enough to force them to be true where they hold.

use std::cell::Cell;
use std::rc::Rc;

use batsat::{Callbacks, Lit, Solver, SolverInterface, Var, lbool};
use narrowcert_kernel::refutation::Model;
use rustc_hash::FxHashMap;

use crate::Turn;
use crate::requirement::{Node, Relation, Requirement, tuples};

/// How many clauses are written in a turn, and how many decisions the solver makes in one.
const CLAUSES_PER_TURN: usize = 20_000;
const DECISIONS_PER_TURN: u32 = 2_000;
/// An encoding with more clauses is given up. These take about 200 MB.
const MOST_CLAUSES: usize = 3_000_000;

/// The requirements, and the arities that they go by.
pub(crate) struct Question {
    pub arities: Vec<usize>,
    pub requirements: Vec<Requirement>,
}

/// The value of a term under an assignment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Known(usize),
    /// The solver's variables from this one on stand for the elements.
    Open(usize),
}

/// Stops the solver when its turn is over.
#[derive(Default)]
struct Decisions {
    left: Cell<u32>,
}

impl Callbacks for Decisions {
    fn on_start(&mut self) {
        self.left.set(DECISIONS_PER_TURN);
    }

    fn stop(&self) -> bool {
        self.left.set(self.left.get().saturating_sub(1));
        self.left.get() == 0
    }
}

/// The part of the encoding that is to be written next.
#[derive(Clone, Copy)]
enum Cursor {
    Entry { table: usize, index: usize },
    Assignment { requirement: usize, index: usize },
    End,
}

pub(crate) struct Encoding {
    question: Rc<Question>,
    size: usize,
    solver: Solver<Decisions>,
    variables: Vec<Var>,
    /// The first variable of each table, of the order, and of the relation "both are above some element".
    tables: Vec<usize>,
    above: usize,
    joins: usize,
    /// What has been encoded already.
    values: FxHashMap<(usize, Vec<Value>), Value>,
    truths: FxHashMap<(Value, Relation, Value), Lit>,
    clauses: usize,
    cursor: Cursor,
}

impl Encoding {
    /// An encoding that has only the order so far, unless its tables alone are too large.
    pub fn new(question: Rc<Question>, size: usize, is_symmetric: bool) -> Option<Encoding> {
        let arities = question.arities.iter();
        let for_tables =
            arities.map(|&arity| tuples(size, arity + 3).saturating_mul(arity.max(1)) / 2);
        if for_tables.fold(0, usize::saturating_add) > MOST_CLAUSES {
            return None;
        }
        let mut encoding = Encoding {
            question: question.clone(),
            size,
            solver: Solver::default(),
            variables: Vec::new(),
            tables: Vec::new(),
            above: 0,
            joins: 0,
            values: FxHashMap::default(),
            truths: FxHashMap::default(),
            clauses: 0,
            cursor: Cursor::Entry { table: 0, index: 0 },
        };
        encoding.above = encoding.fresh(size * size);
        encoding.joins = encoding.fresh(size * size);
        for &arity in &question.arities {
            let first = encoding.fresh(tuples(size, arity) * size);
            encoding.tables.push(first);
        }
        encoding.preorder(is_symmetric);
        Some(encoding)
    }

    /// Writes some clauses or, once all are written, solves a little. `arities` are those of the model's tables.
    pub fn turn(&mut self, arities: &[usize]) -> Turn<Model> {
        let enough = self.clauses + CLAUSES_PER_TURN;
        while self.write_next() {
            if self.clauses > MOST_CLAUSES || !self.solver.is_ok() {
                return Turn::GaveUp;
            }
            if self.clauses >= enough {
                return Turn::Unfinished;
            }
        }
        let outcome = self.solver.solve_limited(&[]);
        if outcome == lbool::TRUE {
            Turn::Found(self.model(arities))
        } else if outcome == lbool::FALSE {
            Turn::GaveUp
        } else {
            Turn::Unfinished
        }
    }

    /// Says whether there was anything left to write.
    fn write_next(&mut self) -> bool {
        let question = self.question.clone();
        self.cursor = match self.cursor {
            Cursor::Entry { table, index } => match question.arities.get(table) {
                None => Cursor::Assignment {
                    requirement: 0,
                    index: 0,
                },
                Some(&arity) if index == tuples(self.size, arity) => Cursor::Entry {
                    table: table + 1,
                    index: 0,
                },
                Some(&arity) => {
                    self.entry(table, arity, index);
                    let index = index + 1;
                    Cursor::Entry { table, index }
                }
            },
            Cursor::Assignment { requirement, index } => {
                match question.requirements.get(requirement) {
                    None => Cursor::End,
                    Some(current) if index == current.assignments(self.size) => {
                        Cursor::Assignment {
                            requirement: requirement + 1,
                            index: 0,
                        }
                    }
                    Some(current) => {
                        self.instance(current, index);
                        let index = index + 1;
                        Cursor::Assignment { requirement, index }
                    }
                }
            }
            Cursor::End => return false,
        };
        true
    }

    /// Makes so many variables, and returns the number of the first.
    fn fresh(&mut self, count: usize) -> usize {
        let first = self.variables.len();
        for _ in 0..count {
            self.variables.push(self.solver.new_var_default());
        }
        first
    }

    fn literal(&self, variable: usize) -> Lit {
        Lit::new(self.variables[variable], true)
    }

    fn related(&self, a: usize, relation: Relation, b: usize) -> Lit {
        let first = match relation {
            Relation::Above => self.above,
            Relation::Joins => self.joins,
        };
        self.literal(first + a * self.size + b)
    }

    fn above(&self, a: usize, b: usize) -> Lit {
        self.related(a, Relation::Above, b)
    }

    /// The first variable of an entry of a table.
    fn cell(&self, table: usize, index: usize) -> usize {
        self.tables[table] + index * self.size
    }

    /// Adds the clause that the premises imply one of the conclusions.
    fn implies(&mut self, premises: &[Lit], conclusions: &[Lit]) {
        let mut clause: Vec<Lit> = premises.iter().map(|&premise| !premise).collect();
        clause.extend_from_slice(conclusions);
        self.solver.add_clause_reuse(&mut clause);
        self.clauses += 1;
    }

    fn preorder(&mut self, is_symmetric: bool) {
        for a in 0..self.size {
            self.implies(&[], &[self.above(a, a)]);
            for b in 0..self.size {
                if is_symmetric {
                    self.implies(&[self.above(a, b)], &[self.above(b, a)]);
                }
                for c in 0..self.size {
                    self.implies(&[self.above(a, b), self.above(b, c)], &[self.above(a, c)]);
                    let joins = self.related(a, Relation::Joins, b);
                    self.implies(&[self.above(a, c), self.above(b, c)], &[joins]);
                }
            }
        }
    }

    /// An entry has one value, which is above that of each entry with one argument lower.
    fn entry(&mut self, table: usize, arity: usize, index: usize) {
        let cell = self.cell(table, index);
        let choices: Vec<Lit> = (0..self.size).map(|a| self.literal(cell + a)).collect();
        self.implies(&[], &choices);
        for (position, &first) in choices.iter().enumerate() {
            for &second in &choices[..position] {
                self.implies(&[first, second], &[]);
            }
        }
        for place in 0..arity {
            let stride = tuples(self.size, place);
            let argument = index / stride % self.size;
            for lower in (0..self.size).filter(move |&lower| lower != argument) {
                let other = self.cell(table, index - argument * stride + lower * stride);
                let premise = self.above(argument, lower);
                self.goes_down(&[premise], Value::Open(cell), Value::Open(other));
            }
        }
    }

    /// The elements that a value may be, each with what says that it is.
    fn cases(&self, value: Value) -> Vec<(usize, Option<Lit>)> {
        match value {
            Value::Known(element) => vec![(element, None)],
            Value::Open(first) => {
                let case = |element| (element, Some(self.literal(first + element)));
                (0..self.size).map(case).collect()
            }
        }
    }

    fn goes_down(&mut self, premises: &[Lit], upper: Value, lower: Value) {
        for (a, is_a) in self.cases(upper) {
            for (b, is_b) in self.cases(lower) {
                if a != b {
                    let all = premises.iter().copied().chain(is_a).chain(is_b);
                    self.implies(&Vec::from_iter(all), &[self.above(a, b)]);
                }
            }
        }
    }

    /// A requirement under the assignment whose digits are those of `index`.
    fn instance(&mut self, requirement: &Requirement, index: usize) {
        let mut values: Vec<Value> = Vec::new();
        for node in &requirement.nodes {
            values.push(match node {
                Node::Variable(place) => {
                    Value::Known(index / tuples(self.size, *place) % self.size)
                }
                Node::Bottom => Value::Known(0),
                Node::Table(table, arguments) => {
                    self.look_up(*table, arguments.iter().map(|&it| values[it]).collect())
                }
            });
            if self.clauses > MOST_CLAUSES {
                return;
            }
        }
        // An instance that adds no clause takes time all the same.
        self.clauses += requirement.nodes.len() / 4;
        let mut premises = Vec::new();
        for &(left, relation, right) in &requirement.conditions {
            premises.push(self.truth(values[left], relation, values[right]));
        }
        match requirement.conclusion {
            Some((left, right)) => self.goes_down(&premises, values[left], values[right]),
            None => self.implies(&premises, &[]),
        }
    }

    fn look_up(&mut self, table: usize, arguments: Vec<Value>) -> Value {
        let key = (table, arguments);
        if let Some(&known) = self.values.get(&key) {
            return known;
        }
        // Each entry that the arguments may select, with what says that they do.
        let mut entries: Vec<(usize, Vec<Lit>)> = vec![(0, Vec::new())];
        for &argument in &key.1 {
            let mut longer = Vec::new();
            for (index, premises) in &entries {
                for (element, is_element) in self.cases(argument) {
                    let premises = premises.iter().copied().chain(is_element).collect();
                    longer.push((index * self.size + element, premises));
                }
            }
            entries = longer;
        }
        if let [(index, _)] = entries[..] {
            return Value::Open(self.cell(table, index));
        }
        let result = self.fresh(self.size);
        for (index, mut premises) in entries {
            for element in 0..self.size {
                premises.push(self.literal(self.cell(table, index) + element));
                self.implies(&premises, &[self.literal(result + element)]);
                premises.pop();
            }
        }
        self.values.insert(key, Value::Open(result));
        Value::Open(result)
    }

    /// A literal that is true if the values are related.
    fn truth(&mut self, left: Value, relation: Relation, right: Value) -> Lit {
        if let Some(&known) = self.truths.get(&(left, relation, right)) {
            return known;
        }
        let variable = self.fresh(1);
        let truth = self.literal(variable);
        for (a, is_a) in self.cases(left) {
            for (b, is_b) in self.cases(right) {
                let premises = [self.related(a, relation, b)].into_iter();
                self.implies(&Vec::from_iter(premises.chain(is_a).chain(is_b)), &[truth]);
            }
        }
        self.truths.insert((left, relation, right), truth);
        truth
    }

    /// The model that the solver has found. A table that was taken to be constant is written out.
    fn model(&self, arities: &[usize]) -> Model {
        let is_true = |literal| self.solver.value_lit(literal) == lbool::TRUE;
        let elements = 0..self.size;
        let mut model = Model::default();
        for a in elements.clone() {
            let others = elements.clone().filter(|&b| b != a);
            let below = others.filter(|&b| is_true(self.above(a, b)));
            model.order.push(below.map(|b| b as u32).collect());
        }
        for (table, &arity) in arities.iter().enumerate() {
            let encoded = tuples(self.size, self.question.arities[table]);
            let value = |index| {
                let cell = self.cell(table, index % encoded);
                let found = elements.clone().find(|&a| is_true(self.literal(cell + a)));
                found.expect("a clause gives each entry a value") as u32
            };
            let indices = 0..tuples(self.size, arity);
            model.tables.push(indices.map(value).collect());
        }
        model
    }
}
