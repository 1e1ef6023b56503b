//! `case`, in which the first alternative that matches is taken. Its patterns are split until they are disjoint.

use narrowcert_kernel::TermId;

use super::emit::{Emitted, Emitter, Frame, Instance};
use super::flat::{Head, Kind, SymbolIndex, TermIndex, VariableIndex};
use crate::Diagnostic;

/// A position in the table of what is known of the subject and its parts. The subject is the first.
type Slot = usize;

/// For each slot, its constructor and the first of the slots of its arguments, if it has been split.
type Known = Vec<Option<(SymbolIndex, Slot)>>;

/// An alternative, as far as it has been matched.
#[derive(Clone)]
struct Row {
    rule: usize,
    /// The constructor patterns still to match, the leftmost last.
    pending: Vec<(Slot, TermIndex)>,
    bindings: Vec<(VariableIndex, Slot)>,
}

impl<'f> Emitter<'f> {
    pub fn case(&mut self, instance: &Instance) -> Emitted<()> {
        let mut rows = Vec::new();
        for (position, rule) in self.flat.symbols[instance.symbol].rules.iter().enumerate() {
            self.require_plain(rule.patterns[0])?;
            let mut row = Row {
                rule: position,
                pending: Vec::new(),
                bindings: Vec::new(),
            };
            self.expect(&mut row, 0, 0, &rule.patterns);
            rows.push(row);
        }
        self.split(instance, &rows, &mut vec![None])
    }

    fn require_plain(&mut self, pattern: TermIndex) -> Emitted<()> {
        let mut variables = rustc_hash::FxHashSet::default();
        let mut pending = vec![pattern];
        while let Some(term) = pending.pop() {
            let term = &self.flat.terms[term];
            let is_plain = match term.head {
                Head::Variable(variable) => term.arguments.is_empty() && variables.insert(variable),
                Head::Symbol(symbol) => {
                    self.flat.symbols[symbol].kind == Kind::Constructor
                        && self.arity(symbol) == term.arguments.len()
                }
            };
            if !is_plain {
                let message = "a pattern of `case` has only constructors and distinct variables";
                return Err(Diagnostic::new(message).on(term.place, ""));
            }
            pending.extend(&term.arguments);
        }
        Ok(())
    }

    /// Notes that the slots from `first` on must match these patterns, at a position of the pending ones.
    fn expect(&self, row: &mut Row, position: usize, first: Slot, patterns: &[TermIndex]) {
        for (offset, &pattern) in patterns.iter().enumerate() {
            match self.flat.terms[pattern].head {
                Head::Variable(variable) => row.bindings.push((variable, first + offset)),
                Head::Symbol(_) => row.pending.insert(position, (first + offset, pattern)),
            }
        }
    }

    fn split(&mut self, instance: &Instance, rows: &[Row], known: &mut Known) -> Emitted<()> {
        let Some(first) = rows.first() else {
            return Ok(());
        };
        let Some(&(slot, pattern)) = first.pending.last() else {
            return self.alternative(instance, first, known);
        };
        let before = known.len();
        for constructor in self.siblings(pattern) {
            known[slot] = Some((constructor, before));
            known.truncate(before);
            known.resize(before + self.arity(constructor), None);
            let below = rows.iter();
            let below = below.filter_map(|row| self.refined(row, slot, constructor, before));
            let below: Vec<Row> = below.collect();
            crate::deep(|| self.split(instance, &below, known))?;
        }
        known[slot] = None;
        known.truncate(before);
        Ok(())
    }

    /// All constructors of the sort that a pattern has.
    fn siblings(&mut self, pattern: TermIndex) -> Vec<SymbolIndex> {
        let Head::Symbol(constructor) = self.flat.terms[pattern].head else {
            unreachable!("only constructor patterns are pending");
        };
        let grounder = self.grounder.as_mut();
        let grounder = grounder.expect("a program with the prelude has types");
        match grounder.sort_of(constructor) {
            Some(sort) => grounder.constructors(&sort),
            None => vec![constructor],
        }
    }

    /// A row once a slot is known to have a constructor, unless it asks for another.
    fn refined(&self, row: &Row, slot: Slot, constructor: SymbolIndex, first: Slot) -> Option<Row> {
        let Some(position) = row.pending.iter().position(|it| it.0 == slot) else {
            return Some(row.clone());
        };
        let pattern = &self.flat.terms[row.pending[position].1];
        if pattern.head != Head::Symbol(constructor) {
            return None;
        }
        let mut row = row.clone();
        row.pending.remove(position);
        self.expect(&mut row, position, first, &pattern.arguments);
        Some(row)
    }

    fn alternative(&mut self, instance: &Instance, row: &Row, known: &Known) -> Emitted<()> {
        let mut frame = self.frame(Some(instance));
        let mut patterns = self.captured(instance, &mut frame);
        patterns.push(self.known_term(0, row, known, &mut frame));
        let rule = &self.flat.symbols[instance.symbol].rules[row.rule];
        self.finish_rule(instance, rule, &patterns, Vec::new(), frame)
    }

    /// What is known of a slot, as a pattern. The row's variable for that slot stands for all of it.
    fn known_term(
        &mut self,
        slot: Slot,
        row: &Row,
        known: &Known,
        frame: &mut Frame<'f>,
    ) -> TermId {
        let variable = row.bindings.iter().find(|it| it.1 == slot).map(|it| it.0);
        let term = match known[slot] {
            None => self.variable(variable.map_or("_", |it| self.flat.variables[it]), frame),
            Some((constructor, first)) => {
                let mut arguments = Vec::new();
                for part in first..first + self.arity(constructor) {
                    arguments.push(crate::deep(|| self.known_term(part, row, known, frame)));
                }
                self.call(&Instance::untyped(constructor), &arguments)
            }
        };
        if let Some(variable) = variable {
            frame.values.insert(variable, term);
        }
        term
    }
}
