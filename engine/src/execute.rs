//! The inner loop. It works on a copy of the machine's hottest fields, which the compiler can keep in registers.

use rustc_hash::FxHashSet;

use crate::code::{
    A, B, BUILT, CHILDREN, Case, FIRST, FRAME, Instruction, Operand, Register, Shape,
};
use crate::machine::{Entry, Event, Log, Machine, SLACK, Stop, UNEVALUATED};
use crate::word::{
    self, ADDRESS, GROUND, LEFT, NUMBER, OTHER, PAIR, PROVISIONAL, RIGHT, SAME, VARIABLE,
};

/// After so many branching terms with no evaluation between them, comparisons are remembered.
const STREAK: u32 = 64;

type Flow = Result<(), Stop>;

struct Processor<'a> {
    heap: &'a mut [u32],
    registers: &'a mut [u32],
    shapes: &'a [Shape],
    next: u32,
    top: u32,
    frame: u32,
    taint: u32,
    limit: u32,
    fuel: u64,
    streak: u32,
    has_marks: bool,
    patience: &'a mut i64,
    trail: &'a mut Vec<(u32, u32)>,
    compared: &'a mut FxHashSet<(u32, u32)>,
}

impl Machine {
    /// Runs instructions until one stops, and gives the fuel that is left.
    pub fn execute(&mut self, fuel: u64) -> (Stop, u64) {
        let mut processor = Processor {
            heap: &mut self.heap,
            registers: &mut self.registers,
            shapes: &self.code.shapes,
            next: self.next,
            top: self.top,
            frame: self.frame,
            taint: self.taint,
            limit: self.limit,
            fuel,
            streak: if self.compared.is_empty() { 0 } else { STREAK },
            has_marks: !self.marks.is_empty(),
            patience: &mut self.patience,
            trail: &mut self.trail,
            compared: &mut self.compared,
        };
        let instructions = &self.code.instructions[..];
        let stop = loop {
            let instruction = &instructions[processor.next as usize];
            if let Err(stop) = processor.execute(instruction, &mut self.log, &mut self.roots) {
                break stop;
            }
        };
        (self.next, self.top, self.frame, self.taint) = (
            processor.next,
            processor.top,
            processor.frame,
            processor.taint,
        );
        (stop, processor.fuel)
    }
}

#[cold]
fn is_new(compared: &mut FxHashSet<(u32, u32)>, pair: (u32, u32)) -> bool {
    compared.insert(pair)
}

impl Processor<'_> {
    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction, log: &mut Log, roots: &mut Vec<u32>) -> Flow {
        match instruction {
            Instruction::Enter(_) => return self.call(self.next + 1),
            Instruction::Switch {
                register,
                site,
                cases,
                index,
            } => {
                let (node, header) = self.resolve(self.get(*register));
                if word::is_call(header) {
                    self.push(*site, node)?;
                    return self.enter(node, header);
                } else if header == VARIABLE {
                    return Err(Stop::Event(Event::Choice(cases.len() as u32)));
                }
                let case = match index {
                    None => cases.iter().find(|case| case.header == header & !GROUND),
                    Some(index) => index
                        .get(&(header & !GROUND))
                        .map(|&case| &cases[case as usize]),
                };
                self.unpack(case.ok_or(Stop::Event(Event::Failed))?, *register, node);
            }
            Instruction::Or { alternatives, .. } => {
                return Err(Stop::Event(Event::Choice(alternatives.len() as u32)));
            }
            Instruction::Build(words) => {
                let built = self.allocate(words.len())?;
                self.set(BUILT, built);
                self.set(FRAME, self.frame);
                for (word, operand) in self.heap[built as usize..].iter_mut().zip(words) {
                    *word = self.registers[operand.register as usize].wrapping_add(operand.offset);
                }
                self.next += 1;
            }
            Instruction::Load(register, operand) => {
                self.set(*register, self.value(*operand));
                self.next += 1;
            }
            Instruction::Call { moves, header } => {
                for &(register, operand) in moves {
                    self.set(register, self.value(operand));
                }
                return self.call(self.shapes[word::shape(*header)].next);
            }
            Instruction::Return(operand) => self.give(self.value(*operand)),
            Instruction::Evaluate(operand) => return self.evaluate(self.value(*operand)),
            Instruction::Require(operand) => {
                self.frame = self.value(*operand);
                self.proceed();
            }
            Instruction::Equal => return self.equal(),
            Instruction::Open(count) => {
                let children = log.entries.len();
                if children + *count as usize > ADDRESS as usize {
                    return Err(Stop::Full(ADDRESS as usize));
                }
                log.entries[(self.get(FIRST) & ADDRESS) as usize].children = children as u32;
                log.entries.resize(
                    children + *count as usize,
                    Entry {
                        clause: UNEVALUATED,
                        children: 0,
                    },
                );
                self.set(CHILDREN, NUMBER | children as u32);
                self.next += 1;
            }
            Instruction::Record {
                clause,
                calls,
                extra,
            } => {
                let call = self.get(FIRST) & ADDRESS;
                log.entries[call as usize].clause = *clause;
                if let Some(order) = &mut log.order {
                    order.push(call);
                }
                if *extra > 0 {
                    log.entries[((self.get(CHILDREN) & ADDRESS) + calls) as usize].children =
                        roots.len() as u32;
                    roots.extend(self.top..self.top + extra);
                }
                self.next += 1;
            }
            Instruction::Fail => return Err(Stop::Event(Event::Failed)),
            Instruction::Halt => return Err(Stop::Event(Event::Solved)),
        }
        Ok(())
    }

    #[inline(always)]
    fn get(&self, register: Register) -> u32 {
        self.registers[register as usize]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: u32) {
        self.registers[register as usize] = value;
    }

    #[inline(always)]
    fn value(&self, operand: Operand) -> u32 {
        self.get(operand.register).wrapping_add(operand.offset)
    }

    #[inline(always)]
    fn word(&self, node: u32, field: u32) -> u32 {
        self.heap[node as usize + field as usize]
    }

    #[inline(always)]
    fn allocate(&mut self, words: usize) -> Result<u32, Stop> {
        if self.top as usize + words + SLACK > self.heap.len() {
            return Err(Stop::Full(words));
        }
        self.top += words as u32;
        Ok(self.top - words as u32)
    }

    /// The node that a node has become, and its header.
    #[inline(always)]
    fn resolve(&mut self, mut node: u32) -> (u32, u32) {
        loop {
            let header = self.word(node, 0);
            if header >= OTHER {
                return (node, header);
            } else if header >= PROVISIONAL {
                self.taint = self.top;
            }
            node = header & ADDRESS;
        }
    }

    #[inline(always)]
    fn update(&mut self, node: u32, value: u32, is_tainted: bool) {
        let header = &mut self.heap[node as usize];
        if is_tainted && self.has_marks {
            self.trail.push((node, *header));
            *header = PROVISIONAL | value;
        } else {
            *header = value;
        }
    }

    #[inline(always)]
    fn unpack(&mut self, case: &Case, register: Register, node: u32) {
        self.set(register, self.word(node, case.field));
        for &(field, register) in &case.fields {
            self.set(register, self.word(node, field));
        }
        self.next = case.next;
    }

    /// Adds a frame that waits for the value of a node.
    #[inline(always)]
    fn push(&mut self, site: u32, node: u32) -> Flow {
        let saved = &self.shapes[word::shape(site)].saved;
        let frame = self.allocate(3 + saved.len())?;
        let (fixed, rest) = self.heap[frame as usize..].split_at_mut(3);
        fixed.copy_from_slice(&[site, self.frame, node]);
        for (field, &register) in rest.iter_mut().zip(saved) {
            *field = self.registers[register as usize];
        }
        self.frame = frame;
        Ok(())
    }

    /// Starts to evaluate the call at a node.
    #[inline(always)]
    fn enter(&mut self, node: u32, header: u32) -> Flow {
        let (shape, from, to) = (
            &self.shapes[word::shape(header)],
            node as usize + 1,
            FIRST as usize,
        );
        let count = shape.size as usize - 1;
        if count <= SLACK {
            self.registers[to..to + SLACK].copy_from_slice(&self.heap[from..from + SLACK]);
        } else {
            self.registers[to..to + count].copy_from_slice(&self.heap[from..from + count]);
        }
        self.call(shape.next)
    }

    #[inline(always)]
    fn call(&mut self, start: u32) -> Flow {
        if self.fuel == 0 || self.top > self.limit {
            self.next = start - 1;
            return Err(Stop::Entry);
        }
        (self.fuel, self.next) = (self.fuel - 1, start);
        Ok(())
    }

    /// Gives the frame its node's value.
    #[inline(always)]
    fn give(&mut self, value: u32) {
        let frame = self.frame;
        let (fixed, rest) = self.heap[frame as usize..].split_at(3);
        let (shape, parent, node) = (&self.shapes[word::shape(fixed[0])], fixed[1], fixed[2]);
        for (&register, &field) in shape.saved.iter().zip(rest) {
            self.registers[register as usize] = field;
        }
        self.update(node, value, frame < self.taint);
        self.set(shape.target, value);
        (self.next, self.frame) = (shape.next, parent);
    }

    #[inline(always)]
    fn evaluate(&mut self, term: u32) -> Flow {
        let (node, header) = self.resolve(term);
        if !word::is_call(header) {
            self.give(node);
            return Ok(());
        }
        // The call can borrow the frame, so that a loop takes no space. An untainted frame's node would outlive
        // the link to it, and the two would then be evaluated apart.
        if self.frame < self.taint || !self.has_marks {
            self.update(node, self.word(self.frame, 2), true);
        } else {
            self.push(SAME, node)?;
        }
        self.enter(node, header)
    }

    /// Goes on after a condition that holds.
    #[inline(always)]
    fn proceed(&mut self) {
        let frame = self.frame;
        self.set(A, self.word(frame, 2));
        self.set(B, self.word(frame, 3));
        (self.next, self.frame) = (
            self.shapes[word::shape(self.word(frame, 0))].next,
            self.word(frame, 1),
        );
    }

    /// Strict equality, one constructor at a time, so that a clash ends the evaluation of both sides.
    #[inline(always)]
    fn equal(&mut self) -> Flow {
        let (mut left, mut right) = (self.get(A), self.get(B));
        let (mut unary, mut patience) = (None, *self.patience);
        let ((a, first), (b, second)) = loop {
            let (a, b) = (self.resolve(left), self.resolve(right));
            let headers = Some((a.1 | GROUND, b.1 | GROUND));
            patience -= 1;
            if headers != unary {
                let is_same = a.1 | GROUND == b.1 | GROUND && a.1 >= word::CONSTRUCTOR;
                if !is_same || self.shapes[word::shape(a.1)].size != 2 {
                    break (a, b);
                }
                unary = headers;
            }
            if a.0 == b.0 && word::is_ground(a.1) {
                break (a, b);
            }
            (left, right) = (self.word(a.0, 1), self.word(b.0, 1));
        };
        self.set(A, a);
        self.set(B, b);
        *self.patience = patience;
        if patience < -1 {
            return Err(Stop::Weary);
        } else if word::is_call(first) || word::is_call(second) {
            let (site, node, header) = if word::is_call(first) {
                (LEFT, a, first)
            } else {
                (RIGHT, b, second)
            };
            self.push(site, node)?;
            self.streak = 0;
            return self.enter(node, header);
        } else if first == VARIABLE || second == VARIABLE {
            let (variable, term, header) = if first == VARIABLE {
                (a, b, second)
            } else {
                (b, a, first)
            };
            if header != VARIABLE && !word::is_ground(header) {
                return Err(Stop::Bind(variable, term));
            } else if a != b {
                self.update(variable, term, true);
                self.taint = self.top;
            }
        } else if first | GROUND != second | GROUND {
            return Err(Stop::Event(Event::Failed));
        } else if !(a == b && word::is_ground(first)) {
            return self.decompose(a, b, self.shapes[word::shape(first)].size - 1);
        }
        self.proceed();
        Ok(())
    }

    #[inline(always)]
    fn decompose(&mut self, a: u32, b: u32, arity: u32) -> Flow {
        let mut frame = self.allocate(4 * arity as usize)?;
        self.streak += u32::from(arity > 0 && self.streak < STREAK);
        if arity > 0 && self.streak == STREAK && !is_new(self.compared, (a, b)) {
            // What the first comparison read may be provisional.
            self.taint = self.top;
        } else {
            for field in (1..=arity).rev() {
                let pair = [PAIR, self.frame, self.word(a, field), self.word(b, field)];
                self.heap[frame as usize..][..4].copy_from_slice(&pair);
                (self.frame, frame) = (frame, frame + 4);
            }
        }
        self.proceed();
        Ok(())
    }
}
