//! Reads a GORC proof off a finished run.
//!
//! The log gives the rule of each call that was evaluated, and the heap the values of the variables. A node's final
//! value follows from those, innermost first: it is its approximation, and a call without a rule is ⊥.

use narrowcert_kernel::{Head, Inference, Proof, StepId, SymbolId, TermId};

use crate::clause::{Clause, Clauses, Node};
use crate::export::Exporter;
use crate::machine::{Machine, UNEVALUATED};
use crate::steps::Steps;
use narrowcert_driver::{Budget, Status};

/// A proof counts as large once so many calls have been entered and left.
const LARGE: usize = 1 << 16;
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

/// A call whose rule is being read.
#[derive(Clone, Copy)]
struct Activation {
    number: u32,
    /// The next node of its clause.
    next: u32,
    /// Where its slots start, and where its arguments start on the stack.
    slots: u32,
    stack: u32,
    term: TermId,
    chooses: bool,
}

/// A rule application, for a trace.
#[derive(Clone, Copy)]
pub(crate) struct Rewrite {
    pub call: TermId,
    pub value: TermId,
    /// The sides of the rule's instance.
    pub left: TermId,
    pub right: TermId,
}

pub(crate) struct Reader<'a> {
    clauses: &'a Clauses,
    machine: &'a Machine,
    pub exporter: Exporter<'a>,
    steps: Steps,
    stack: Vec<Valued>,
    slots: Vec<TermId>,
    terms: Vec<TermId>,
    premises: Vec<StepId>,
    /// If wanted, for each step of the proof the call that it was made for.
    pub origins: Option<Vec<u32>>,
    /// If wanted, what became of each call. Then every call is read, even one whose value is known.
    pub rewrites: Option<Vec<Option<Rewrite>>>,
}

impl<'a> Reader<'a> {
    pub fn new(
        clauses: &'a Clauses,
        machine: &'a Machine,
        mut exporter: Exporter<'a>,
    ) -> Reader<'a> {
        let steps = Steps::new(&mut exporter.table);
        let (stack, slots, terms, premises, origins, rewrites) = Default::default();
        Reader {
            clauses,
            machine,
            exporter,
            steps,
            stack,
            slots,
            terms,
            premises,
            origins,
            rewrites,
        }
    }

    pub fn read(&mut self, budget: &mut Budget) -> Result<Proof, Status> {
        let mut active = self.activate(0, 0, self.steps.bottom, true);
        let (mut waiting, mut patience) = (Vec::new(), 0_usize);
        loop {
            let entry = self.machine.log.entries[active.number as usize];
            let clause = &self.clauses.all[entry.clause as usize];
            let nodes = &clause.nodes[active.next as usize..];
            let call = nodes.iter().find_map(|&node| {
                active.next += 1;
                self.node(node, active.slots, entry.children)
            });
            if call.is_none() && !waiting.is_empty() {
                self.conclude(active, entry.clause);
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
            patience += 1;
            if patience == LARGE {
                self.reserve();
            }
            if patience % (1 << 12) == 0 {
                budget.poll()?;
                if self
                    .steps
                    .proof
                    .len()
                    .max(self.exporter.table.problem.terms.len())
                    > 1 << 29
                {
                    return Err(Status::MemoryLimit);
                }
            }
        }
        let mut proof = std::mem::take(&mut self.steps.proof);
        proof.conclusions = self.stack.iter().filter_map(|joined| joined.step).collect();
        Ok(proof)
    }

    /// Makes room for the proof that the log would give if no two subproofs were equal, since a table that grows
    /// by doubling holds its contents twice for a while. Room that is not used costs address space only.
    fn reserve(&mut self) {
        let mut uses = vec![0; self.clauses.all.len()];
        for entry in self
            .machine
            .log
            .entries
            .iter()
            .filter(|entry| entry.clause != UNEVALUATED)
        {
            uses[entry.clause as usize] += 1;
        }
        let (mut terms, mut arguments) = (LARGE, LARGE);
        for (clause, uses) in self.clauses.all.iter().zip(uses) {
            for &node in &clause.nodes {
                let (count, arity) = match node {
                    Node::Constructor { arity, .. } => (2, arity),
                    Node::Call { arity, .. } => (1, arity + 1),
                    Node::Join => (1, 3),
                    Node::Variable(_) | Node::Ground(_) => continue,
                };
                (terms, arguments) = (
                    terms + uses * count,
                    arguments + uses * count * arity as usize,
                );
            }
        }
        // A proof with much sharing stays far below the bound.
        let (terms, arguments) = (terms.min(MOST_RESERVED), arguments.min(3 * MOST_RESERVED));
        self.exporter.table.reserve(terms, arguments);
        self.steps.reserve(terms, arguments);
    }

    /// Gives the variables of a call's rule their values.
    #[inline]
    fn activate(&mut self, number: u32, stack: usize, term: TermId, chooses: bool) -> Activation {
        let (entries, slots) = (&self.machine.log.entries, self.slots.len());
        let entry = entries[number as usize];
        let clause: &Clause = &self.clauses.all[entry.clause as usize];
        self.slots
            .extend(self.stack[stack..].iter().map(|argument| argument.value));
        for &slot in &clause.unpacked {
            for &argument in self.exporter.table.get(self.slots[slots + slot as usize]).1 {
                self.slots.push(argument);
            }
        }
        for (position, &(_, ty)) in clause.extra.iter().enumerate() {
            let first = entries[(entry.children + clause.calls) as usize].children as usize;
            self.slots.push(self.exporter.value(first + position, ty));
        }
        Activation {
            number,
            next: 0,
            slots: slots as u32,
            stack: stack as u32,
            term,
            chooses,
        }
    }

    /// Puts a node's value on the stack, or starts on the call that gives it.
    #[inline]
    fn node(&mut self, node: Node, slots: u32, children: u32) -> Option<Activation> {
        let itself = |term| Valued {
            term,
            value: term,
            step: None,
            chooses: false,
        };
        let (first, valued) = match node {
            Node::Variable(slot) => (
                self.stack.len(),
                itself(self.slots[(slots + slot) as usize]),
            ),
            Node::Ground(term) => (self.stack.len(), itself(term)),
            Node::Constructor { symbol, arity } => {
                let first = self.stack.len() - arity as usize;
                (first, self.construct(symbol, first))
            }
            Node::Call {
                symbol,
                arity,
                number,
            } => {
                let (first, number) = (self.stack.len() - arity as usize, children + number);
                let term = self.apply(symbol, first, |argument| argument.term);
                let chooses = self.machine.code.chooses[symbol.index()] || self.chooses(first);
                if self.machine.log.entries[number as usize].clause == UNEVALUATED {
                    (
                        first,
                        Valued {
                            term,
                            value: self.steps.bottom,
                            step: None,
                            chooses,
                        },
                    )
                } else if !chooses
                    && self.rewrites.is_none()
                    && let Some((value, step)) = self.steps.total_value(&self.exporter.table, term)
                {
                    (
                        first,
                        Valued {
                            term,
                            value,
                            step: Some(step),
                            chooses,
                        },
                    )
                } else {
                    return Some(self.activate(number, first, term, chooses));
                }
            }
            Node::Join => {
                let first = self.stack.len() - 2;
                self.prove(first);
                let (left, right) = (self.stack[first], self.stack[first + 1]);
                let step =
                    self.steps
                        .join(left.term, right.term, [self.premises[0], self.premises[1]]);
                (
                    first,
                    Valued {
                        step: Some(step),
                        ..left
                    },
                )
            }
        };
        self.stack.truncate(first);
        self.stack.push(valued);
        None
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
            return Valued {
                term,
                value: term,
                step: None,
                chooses: false,
            };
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
    fn conclude(&mut self, call: Activation, rule: u32) {
        let (first, right) = (call.stack as usize, self.stack[self.stack.len() - 1]);
        let step = self.infer(
            Inference::OuterReduction(rule),
            call.term,
            right.value,
            first,
        );
        if let Some(rewrites) = &mut self.rewrites {
            let table = &mut self.exporter.table;
            let (head, arguments) = table.get(call.term);
            let left = table.intern(head, &self.slots[call.slots as usize..][..arguments.len()]);
            rewrites.resize(self.machine.log.entries.len(), None);
            rewrites[call.number as usize] = Some(Rewrite {
                call: call.term,
                value: right.value,
                left,
                right: right.term,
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
