//! Reads a GORC proof off a finished run.
//!
//! The log gives the rule of each call that was evaluated, and the heap the values of the variables. A node's final
//! value follows from those, innermost first: it is its approximation, and a call without a rule is ⊥.

use narrowcert_kernel::{Head, Inference, Proof, StepId, SymbolId, TermId};

use crate::clause::{Clause, Clauses, Postfix};
use crate::export::Exporter;
use crate::machine::Machine;
use crate::steps::ProofSteps;
use crate::word::CallNumber;
use narrowcert_driver::{Budget, Status};

/// A proof counts as large once so many calls have been entered and left.
const LARGE: usize = 1 << 16;
/// How many calls are entered or left between two looks at the limits.
const STRETCH: usize = 1 << 12;
/// No proof has more steps or terms than this.
const LARGEST: usize = 1 << 29;
/// No more terms than this are made room for in advance.
const MOST_RESERVED: usize = 1 << 25;

/// An expression under the answer, and its value.
#[derive(Clone, Copy)]
struct Valued {
    term: TermId,
    value: TermId,
    /// `None` if no call in it was evaluated. The step is then made only if it is needed.
    step: Option<StepId>,
    /// Whether one of its calls could have gone another way.
    chooses: bool,
}

impl Valued {
    /// A term without calls, which is its own value.
    fn itself(term: TermId) -> Valued {
        Valued {
            term,
            value: term,
            step: None,
            chooses: false,
        }
    }
}

/// A call whose rule is being read.
#[derive(Clone, Copy)]
struct Activation {
    number: CallNumber,
    /// The position of its clause.
    clause: u32,
    /// The next node of its clause.
    next: u32,
    /// Where its slots start.
    slots: u32,
    /// Where its arguments start on the stack.
    stack: u32,
    /// The call under the answer.
    term: TermId,
    chooses: bool,
}

/// A rule application, for a trace.
#[derive(Clone)]
pub(crate) struct Rewrite {
    pub rule: u32,
    pub call: TermId,
    pub value: TermId,
    /// The sides of the rule's instance.
    pub left: TermId,
    pub right: TermId,
    /// The sides of each of its conditions.
    pub conditions: Vec<[TermId; 2]>,
}

pub(crate) struct ProofReader<'a> {
    clauses: &'a Clauses,
    machine: &'a Machine,
    pub exporter: Exporter<'a>,
    steps: ProofSteps,
    /// The expressions that have been read and not yet used, of all the active calls.
    stack: Vec<Valued>,
    /// The values in the slots of all the active calls.
    slots: Vec<TermId>,
    /// Scratch space, as is the next.
    terms: Vec<TermId>,
    premises: Vec<StepId>,
    /// If wanted, for each step of the proof the call that it was made for.
    pub origins: Option<Vec<CallNumber>>,
    /// If wanted, what became of each call. Then every call is read, even one whose value is known.
    pub rewrites: Option<Vec<Option<Rewrite>>>,
}

impl<'a> ProofReader<'a> {
    pub fn new(
        clauses: &'a Clauses,
        machine: &'a Machine,
        mut exporter: Exporter<'a>,
    ) -> ProofReader<'a> {
        ProofReader {
            clauses,
            machine,
            steps: ProofSteps::new(&mut exporter.table),
            exporter,
            stack: Vec::new(),
            slots: Vec::new(),
            terms: Vec::new(),
            premises: Vec::new(),
            origins: None,
            rewrites: None,
        }
    }

    pub fn read(&mut self, budget: &mut Budget) -> Result<Proof, Status> {
        let mut active = self.activate(
            CallNumber::GOAL,
            self.clauses.goal(),
            0,
            self.steps.bottom,
            true,
        );
        // The calls that `active` is inside of, the goal first.
        let mut waiting = Vec::new();
        for turn in 1.. {
            let clause = &self.clauses.all[active.clause as usize];
            let first_child = self.machine.log.first_child(active.number);
            // Read on, up to a call whose own clause has to be read first.
            let nodes = &clause.nodes[active.next as usize..];
            let call = nodes.iter().find_map(|&node| {
                active.next += 1;
                self.node(node, active.slots, first_child)
            });
            if call.is_none() && !waiting.is_empty() {
                self.conclude(active);
            }
            if let Some(origins) = &mut self.origins {
                origins.resize(self.steps.proof.len(), active.number);
            }
            if let Some(call) = call {
                waiting.push(std::mem::replace(&mut active, call));
            } else if let Some(caller) = waiting.pop() {
                active = caller;
            } else {
                break;
            }
            if turn == LARGE {
                self.reserve();
            }
            if turn % STRETCH == 0 {
                self.check_limits(budget)?;
            }
        }
        let mut proof = std::mem::take(&mut self.steps.proof);
        proof.conclusions = self.stack.iter().filter_map(|joined| joined.step).collect();
        Ok(proof)
    }

    fn check_limits(&self, budget: &mut Budget) -> Result<(), Status> {
        budget.poll()?;
        if self.steps.proof.len() > LARGEST || self.exporter.table.problem.terms.len() > LARGEST {
            return Err(Status::MemoryLimit);
        }
        Ok(())
    }

    /// Makes room for the proof that the log would give if no two subproofs were equal, since a table that grows
    /// by doubling holds its contents twice for a while. Room that is not used costs address space only.
    fn reserve(&mut self) {
        let mut uses = vec![0; self.clauses.all.len()];
        for clause in self.machine.log.clauses() {
            uses[clause as usize] += 1;
        }
        let mut terms = LARGE;
        let mut arguments = LARGE;
        for (clause, uses) in self.clauses.all.iter().zip(uses) {
            for &node in &clause.nodes {
                let (count, arity) = match node {
                    Postfix::Constructor { arity, .. } => (2, arity),
                    Postfix::Call { arity, .. } => (1, arity + 1),
                    Postfix::Join => (1, 3),
                    Postfix::Variable(_) | Postfix::Ground(_) => continue,
                };
                terms += uses * count;
                arguments += uses * count * arity as usize;
            }
        }
        // A proof with much sharing stays far below the bound.
        let terms = terms.min(MOST_RESERVED);
        let arguments = arguments.min(3 * MOST_RESERVED);
        self.exporter.table.reserve(terms, arguments);
        self.steps.reserve(terms, arguments);
    }

    /// Gives the variables of a call's rule their values.
    #[inline]
    fn activate(
        &mut self,
        number: CallNumber,
        position: u32,
        stack: usize,
        term: TermId,
        chooses: bool,
    ) -> Activation {
        let log = &self.machine.log;
        let clause: &Clause = &self.clauses.all[position as usize];
        let slots = self.slots.len();
        self.slots
            .extend(self.stack[stack..].iter().map(|argument| argument.value));
        for &slot in &clause.unpacked {
            for &argument in self.exporter.table.get(self.slots[slots + slot as usize]).1 {
                self.slots.push(argument);
            }
        }
        for (offset, &(_, ty)) in clause.extra.iter().enumerate() {
            let first = log.first_extra(log.first_child(number).plus(clause.calls));
            self.slots.push(self.exporter.value(first + offset, ty));
        }
        Activation {
            number,
            clause: position,
            next: 0,
            slots: slots as u32,
            stack: stack as u32,
            term,
            chooses,
        }
    }

    /// Puts a node's value on the stack in place of its arguments', or starts on the call that gives it.
    #[inline]
    fn node(&mut self, node: Postfix, slots: u32, first_child: CallNumber) -> Option<Activation> {
        let mut first = self.stack.len();
        let valued = match node {
            Postfix::Variable(slot) => Valued::itself(self.slots[(slots + slot) as usize]),
            Postfix::Ground(term) => Valued::itself(term),
            Postfix::Constructor { symbol, arity } => {
                first -= arity as usize;
                self.construct(symbol, first)
            }
            Postfix::Call {
                symbol,
                arity,
                number,
            } => {
                first -= arity as usize;
                let number = first_child.plus(number);
                let term = self.apply(symbol, first, |argument| argument.term);
                let chooses = self.machine.code.chooses[symbol.index()] || self.chooses(first);
                let (value, step) = match self.machine.log.clause(number) {
                    None => (self.steps.bottom, None),
                    Some(clause) => match self.known_value(term, chooses) {
                        Some((value, step)) => (value, Some(step)),
                        None => return Some(self.activate(number, clause, first, term, chooses)),
                    },
                };
                Valued {
                    term,
                    value,
                    step,
                    chooses,
                }
            }
            Postfix::Join => {
                first -= 2;
                self.join(first)
            }
        };
        self.stack.truncate(first);
        self.stack.push(valued);
        None
    }

    /// A call that cannot choose has only one total value. If that is proved already, the call need not be read.
    #[inline]
    fn known_value(&mut self, call: TermId, chooses: bool) -> Option<(TermId, StepId)> {
        if chooses || self.rewrites.is_some() {
            return None;
        }
        self.steps.total_value(&self.exporter.table, call)
    }

    /// J, for the two entries of the stack from `first` on. Only the step of the result is used.
    fn join(&mut self, first: usize) -> Valued {
        self.prove(first);
        let left = self.stack[first];
        let right = self.stack[first + 1];
        let step = self
            .steps
            .join(left.term, right.term, [self.premises[0], self.premises[1]]);
        Valued {
            step: Some(step),
            ..left
        }
    }

    fn chooses(&self, first: usize) -> bool {
        self.stack[first..].iter().any(|argument| argument.chooses)
    }

    /// The term whose arguments are a part of each entry of the stack from `first` on.
    #[inline]
    fn apply(
        &mut self,
        symbol: SymbolId,
        first: usize,
        part: impl Fn(&Valued) -> TermId,
    ) -> TermId {
        self.terms.clear();
        self.terms.extend(self.stack[first..].iter().map(part));
        self.exporter
            .table
            .intern(Head::Symbol(symbol), &self.terms)
    }

    /// Makes the premises the steps for the stack from `first` on.
    #[inline]
    fn prove(&mut self, first: usize) {
        self.premises.clear();
        for &Valued {
            term, value, step, ..
        } in &self.stack[first..]
        {
            self.premises
                .push(step.unwrap_or_else(|| self.steps.shell(&self.exporter.table, term, value)));
        }
    }

    #[inline]
    fn infer(&mut self, inference: Inference, term: TermId, value: TermId, first: usize) -> StepId {
        self.steps.find(term, value).unwrap_or_else(|| {
            self.prove(first);
            self.steps
                .add(&self.exporter.table, inference, term, value, &self.premises)
        })
    }

    #[inline]
    fn construct(&mut self, symbol: SymbolId, first: usize) -> Valued {
        let term = self.apply(symbol, first, |argument| argument.term);
        if self.stack[first..]
            .iter()
            .all(|argument| argument.term == argument.value)
        {
            return Valued::itself(term);
        }
        let value = self.apply(symbol, first, |argument| argument.value);
        let is_evaluated = self.stack[first..]
            .iter()
            .any(|argument| argument.step.is_some());
        let step = is_evaluated.then(|| self.infer(Inference::Decomposition, term, value, first));
        Valued {
            term,
            value,
            step,
            chooses: self.chooses(first),
        }
    }

    /// OR. The stack has its premises in order: the arguments, the conditions and the right-hand side.
    #[inline]
    fn conclude(&mut self, call: Activation) {
        let rule = call.clause;
        let first = call.stack as usize;
        let right = self.stack[self.stack.len() - 1];
        let step = self.infer(
            Inference::OuterReduction(rule),
            call.term,
            right.value,
            first,
        );
        if let Some(rewrites) = &mut self.rewrites {
            let table = &mut self.exporter.table;
            let (head, arguments) = table.get(call.term);
            let joins = &self.stack[first + arguments.len()..self.stack.len() - 1];
            let facts = joins
                .iter()
                .filter_map(|join| self.steps.proof.fact(join.step?));
            let conditions = facts.map(|fact| [fact.left, fact.right]).collect();
            let left = table.intern(head, &self.slots[call.slots as usize..][..arguments.len()]);
            rewrites.resize(self.machine.log.len(), None);
            rewrites[call.number.index()] = Some(Rewrite {
                rule,
                call: call.term,
                value: right.value,
                left,
                right: right.term,
                conditions,
            });
        }
        self.slots.truncate(call.slots as usize);
        self.stack.truncate(first);
        self.stack.push(Valued {
            term: call.term,
            value: right.value,
            step: Some(step),
            chooses: call.chooses,
        });
    }
}
