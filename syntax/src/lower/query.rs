//! The goal and an answer to it, in the lowered problem.

use narrowcert_kernel::{TermId, VariableId};
use rustc_hash::FxHashMap;

use super::emit::{Emitted, Emitter, Frame, Instance};
use super::flat::{Head, Kind, Query, VariableIndex};
use super::ground::Substitution;
use crate::curry::VALUE;
use crate::notation::CURRY_VARIABLE;
use crate::{Goal, GoalVariable};

impl<'f> Emitter<'f> {
    /// Writes the goal, and gives its variables and its frame.
    pub fn goal(&mut self, goal: &Goal) -> Emitted<(Vec<GoalVariable>, Frame<'f>)> {
        let flat = self.flat;
        let mut frame = self.frame(None);
        frame.names.extend(goal.variable_names().map(str::to_owned));
        let results = self.results();
        let mut variables = Vec::new();
        for (position, &variable) in flat.goal.variables.iter().enumerate() {
            if goal.is_local(position) {
                continue;
            }
            let name = flat.variables[variable];
            let anonymous = name == "_";
            let term = if anonymous {
                self.variable(name, &mut frame)
            } else if flat.is_curry && name != VALUE {
                self.named_variable(format!("{CURRY_VARIABLE}{name}"), &mut frame)
            } else {
                self.named_variable(name.to_owned(), &mut frame)
            };
            frame.values.insert(variable, term);
            let id = frame.variables[variables.len()];
            variables.push(GoalVariable { id, anonymous });
            if !results.contains(&variable) {
                self.note_unknown(variable, &frame);
            }
        }
        self.problem.goal = self.equations(&flat.goal.equations, &mut frame)?;
        Ok((variables, frame))
    }

    /// The variables that occur just once in the goal, as a whole side. Nothing can apply them.
    fn results(&self) -> Vec<VariableIndex> {
        let flat = self.flat;
        let equations = flat.goal.equations.iter();
        let sides: Vec<_> = equations.flat_map(|it| [it.left, it.right]).collect();
        let mut counts: FxHashMap<VariableIndex, usize> = FxHashMap::default();
        let mut count = |variable| *counts.entry(variable).or_default() += 1;
        flat.heads(sides.clone(), |head| match head {
            Head::Variable(variable) => count(variable),
            Head::Symbol(symbol) => {
                for &variable in flat.symbols[symbol].captured() {
                    count(variable);
                }
            }
        });
        let mut results = Vec::new();
        for side in sides {
            let side = &flat.terms[side];
            if let Head::Variable(variable) = side.head
                && side.arguments.is_empty()
                && counts[&variable] == 1
            {
                results.push(variable);
            }
        }
        results
    }

    /// Without a goal, each function of the user's is wanted.
    pub fn all_functions(&mut self) {
        for &symbol in &self.flat.roots {
            let mut instance = Instance::untyped(symbol);
            self.blame = self.flat.symbols[symbol].place;
            if let Some(grounder) = &mut self.grounder
                && let Some(ty) = grounder.types.own[symbol]
                && self.depends_on_type[symbol]
                && self.flat.symbols[symbol].kind == Kind::Function
            {
                instance.ty = grounder.ground(ty, &Substitution::default()).ok();
            }
            self.symbol(&instance);
        }
    }

    /// The bindings of an answer, whose first variables are the goal's named ones.
    pub fn answer(
        &mut self,
        answer: &Query,
        goal: &[GoalVariable],
        mut frame: Frame<'f>,
    ) -> Emitted<Vec<(VariableId, TermId)>> {
        frame.is_answer = true;
        let mut ids = FxHashMap::default();
        let named = goal.iter().filter(|variable| !variable.anonymous);
        for (&own, variable) in answer.variables.iter().zip(named) {
            frame.values.insert(own, self.variable_term(variable.id));
            ids.insert(own, variable.id);
        }
        let mut bindings = Vec::new();
        for binding in &answer.equations {
            let value = self.term(binding.right, &mut frame)?;
            if let Head::Variable(own) = self.flat.terms[binding.left].head
                && frame.values[&own] != value
            {
                bindings.push((ids[&own], value));
            }
        }
        Ok(bindings)
    }
}
