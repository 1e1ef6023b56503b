//! The part of a program that a goal reaches, so that many goals need not each read all the rules.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Goal, Program};

/// An index of a program's rules and declarations, by symbol.
pub struct Slicer<'a> {
    program: &'a Program,
    rules: FxHashMap<&'a str, Vec<usize>>,
    declarations: FxHashMap<&'a str, usize>,
}

impl<'a> Slicer<'a> {
    /// There is one if the program and all its goals are first-order as they are written, and have no fault.
    pub fn new(program: &'a Program) -> Option<Slicer<'a>> {
        if program.has_prelude || program.is_lowered || program.is_curry() {
            return None;
        }
        program.check_first_order().ok()?;
        let mut rules: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (position, rule) in program.rules.iter().enumerate() {
            rules
                .entry(rule.clause.name_at(rule.left))
                .or_default()
                .push(position);
        }
        let declarations = program
            .declarations
            .iter()
            .map(|it| &*it.name)
            .zip(0..)
            .collect();
        Some(Slicer {
            program,
            rules,
            declarations,
        })
    }

    /// The program with one of its goals, and only the rules and declarations that this reaches. Under call-time
    /// choice the goal has the same answers there. In the other logics an unknown may stand for any call.
    pub fn reached_by(&self, goal: &Goal) -> Program {
        let whole = self.program;
        let mut rules: Vec<usize> = Vec::new();
        let mut declarations: Vec<usize> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(&goal.clause.symbols);
        while let Some(name) = pending.pop() {
            if !seen.insert(name) {
                continue;
            }
            declarations.extend(self.declarations.get(&**name));
            for &rule in self.rules.get(&**name).into_iter().flatten() {
                rules.push(rule);
                pending.extend(&whole.rules[rule].clause.symbols);
            }
        }
        rules.sort_unstable();
        declarations.sort_unstable();
        Program {
            rules: rules.iter().map(|&at| whole.rules[at].clone()).collect(),
            declarations: declarations
                .iter()
                .map(|&at| whole.declarations[at].clone())
                .collect(),
            goals: vec![goal.clone()],
            semantics: whole.semantics,
            assumes_confluence: whole.assumes_confluence,
            numerals: whole.numerals.clone(),
            ..Program::empty(whole.source.clone())
        }
    }
}
