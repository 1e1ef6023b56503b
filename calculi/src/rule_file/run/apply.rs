//! Applies one rule of a file to the selected equation.

use std::slice;

use narrowcert_kernel::{Dialect, TypeId, VariableId};
use smallvec::SmallVec;

use super::FileRules;
use super::matching::{Values, View, each_division};
use crate::parts::defining_rules;
use crate::parts::spines::Spine;
use crate::rule_file::rule::{
    Argument, FileRule, Form, Notation, Premise, ProgramRule, Role, Shape, Test,
};
use crate::{Attempt, Condition, Draft, OwnedInference, Side, Steps, Term};

/// One rule, read one way round.
pub(super) struct Application<'r> {
    pub rules: &'r FileRules,
    pub rule: &'r FileRule,
    pub inference: &'r OwnedInference,
    pub view: &'r View<'r>,
    /// The side of the selected equation that the left side of the rule's form stands for.
    pub first: Side,
}

impl Application<'_> {
    pub fn offer_all(&self, steps: &mut Steps<'_>) {
        let FileRule {
            selected, names, ..
        } = self.rule;
        let before = steps.count();
        self.view
            .each_match(selected, names, self.first, &mut |values| {
                if !self.conditions_hold(values, false) {
                    return;
                }
                steps.attempt(self.inference.clone(), self.side(), |at, _, _| {
                    match &self.rule.program_rule {
                        Some(used) => self.narrow(at, used, values),
                        None => self.offer(at, at.draft(), values, &[]),
                    }
                    Some(())
                });
            });
        // In the order of the program's rules, however the arguments are divided.
        steps.offered()[before..].sort_by_key(|step| step.variant().map(|variant| variant.rule));
    }

    /// The side of the selected equation that the rule works on.
    fn side(&self) -> Side {
        match self.rule.side {
            Side::Left => self.first,
            Side::Right => self.first.other(),
        }
    }

    fn conditions_hold(&self, values: &Values<'_>, late: bool) -> bool {
        let conditions = self.rule.conditions.iter();
        let mut due = conditions.filter(|condition| condition.is_late == late);
        due.all(|condition| condition.holds(self.view, &self.rule.names, values))
    }

    fn narrow(&self, at: &mut Attempt<'_, '_>, used: &ProgramRule, values: &Values<'_>) {
        let program = at.program;
        let reads_spine = used.left.notation == Notation::Spine;
        let symbol = values
            .has(used.left.head)
            .then(|| values.term(used.left.head));
        let mut try_rule = |rule: u32| {
            let template = &program.rules()[rule as usize];
            let count = match (reads_spine, template.symbol()) {
                (true, Some(f)) => program.arity(f),
                (true, None) => return,
                (false, _) if symbol.is_some_and(|f| f.head() != template.left.head()) => return,
                (false, _) => template.left.arguments().len(),
            };
            let mut values = *values;
            let mut lengths = values.lengths;
            let patterns = &used.left.arguments;
            each_division(
                patterns,
                &self.rule.names,
                count,
                &mut lengths,
                &mut |lengths| {
                    values.lengths = *lengths;
                    self.narrow_with(at, used, rule, &values);
                },
            );
        };
        match symbol {
            // A curried term has the application symbol at its root, as the rules for many symbols have.
            Some(f) if f.symbol().is_some() => {
                defining_rules(program, f)
                    .iter()
                    .for_each(|&rule| try_rule(rule));
            }
            _ => (0..program.rules().len() as u32).for_each(try_rule),
        }
    }

    fn narrow_with(
        &self,
        at: &mut Attempt<'_, '_>,
        used: &ProgramRule,
        rule: u32,
        values: &Values<'_>,
    ) {
        let names = &self.rule.names;
        let is_flexible = match at.program.problem().dialect {
            Dialect::Applicative => self.view.spine(self.side()).is_flexible(),
            _ => self.rule.binding.is_some(),
        };
        let mut step = at.draft().guessing(is_flexible);
        let (left, right, conditions) = step.variant(rule);
        let spine;
        let (head, patterns) = if used.left.notation == Notation::Spine {
            spine = Spine::of(at.store, &left);
            let surplus = self.view.spine(self.side()).arguments.len();
            step.at(&[surplus.saturating_sub(self.passed(values)) as u32]);
            (&spine.head, &spine.arguments[..])
        } else {
            (&left, left.arguments())
        };
        let mut values = *values;
        values.set(used.right, slice::from_ref(&right));
        if values.assign(&used.left, names, at.store, head, patterns) {
            self.offer(at, step, &values, &conditions);
        }
    }

    /// How many parameters a narrowing step passes.
    fn passed(&self, values: &Values<'_>) -> usize {
        let Argument::Narrowing(roles) = &self.rule.argument else {
            return 0;
        };
        let length = roles
            .iter()
            .zip(&self.rule.premises)
            .find_map(|pair| match pair {
                (Role::Parameters, Premise::Equations(form)) => {
                    self.rule.names.length(form.left.head)
                }
                _ => None,
            });
        length
            .and_then(|length| values.lengths[length.0])
            .unwrap_or(0) as usize
    }

    /// Makes the fresh variables, the binding and the new equations.
    fn offer(
        &self,
        at: &mut Attempt<'_, '_>,
        mut step: Draft<'_>,
        values: &Values<'_>,
        conditions: &[Condition],
    ) {
        let mut fresh: Vec<SmallVec<[Term; 4]>> = Vec::new();
        for (position, &(_, model)) in self.rule.fresh.iter().enumerate() {
            let earlier = self.rule.fresh[..position]
                .iter()
                .position(|it| it.0 == model);
            let models = earlier.map_or_else(|| values.terms(model), |it| &fresh[it]);
            let variables = models.iter().map(|model| fresh_like(at, &mut step, model));
            let variables = variables.collect();
            fresh.push(variables);
        }
        let mut values = *values;
        for (&(name, _), variables) in self.rule.fresh.iter().zip(&fresh) {
            values.set(name, variables);
        }
        if !self.conditions_hold(&values, true) {
            return;
        }
        if self.rule.argument == Argument::Failure {
            at.offer(step.failing());
            return;
        }

        let binding = self.rule.binding.as_ref().and_then(|(name, shape)| {
            let variable = at.store.root(values.term(*name)).variable()?;
            Some((variable, self.value(at, shape, &values)))
        });
        if self.rule.argument == Argument::Reflexivity && at.equation.sign.is_strict() {
            // The equation holds only while its sides stay values. If they are none, the kernel will say so.
            let common = binding
                .as_ref()
                .map_or(self.view.root(Side::Left), |it| &it.1);
            if !at.store.has_call(common) {
                step.require_value(common, 0);
            }
        }
        if let Some((variable, value)) = binding {
            self.bind(at, &mut step, variable, value);
        }
        for premise in &self.rule.premises {
            match premise {
                Premise::Equations(form) => self.add(at, &mut step, form, &values),
                Premise::Conditions(_) => {
                    for it in conditions {
                        let sign = self.rules.goal_sign(it.operator);
                        step.add(at.equation.child(&it.left, sign, &it.right));
                    }
                }
            }
        }
        at.offer(step);
    }

    /// The value for the binding. Old terms are resolved, so that a chain of bindings is followed only once.
    fn value(&self, at: &Attempt<'_, '_>, shape: &Shape, values: &Values<'_>) -> Term {
        let value = values.build(shape);
        if self.rule.fresh.is_empty() && self.rule.program_rule.is_none() {
            at.store.resolve(&value)
        } else {
            value
        }
    }

    /// No term can be its own part. A rule that would make it so binds nothing, and the kernel rejects the step.
    fn bind(&self, at: &Attempt<'_, '_>, step: &mut Draft<'_>, variable: VariableId, value: Term) {
        if self.has_occurs_check() || !at.store.occurs(variable, &value) {
            step.bind(variable, value);
        }
    }

    fn has_occurs_check(&self) -> bool {
        let is_it = |test: &Test| match (test, &self.rule.binding) {
            (Test::Occurs(x, term), Some((variable, value))) => x == variable && term == value,
            _ => false,
        };
        let mut conditions = self.rule.conditions.iter();
        conditions
            .any(|it| matches!(&it.literals[..], [only] if only.is_negated && is_it(&only.test)))
    }

    fn add(&self, at: &Attempt<'_, '_>, step: &mut Draft<'_>, form: &Form, values: &Values<'_>) {
        let sign = if form.kind == self.rule.selected.kind {
            at.equation.sign
        } else {
            self.rules.definition.sign(form.kind)
        };
        let side = if form.either_way {
            self.first
        } else {
            Side::Left
        };
        if self.rule.names.length(form.left.head).is_some() {
            step.add_pairs(
                side,
                values.terms(form.left.head),
                sign,
                values.terms(form.right.head),
            );
        } else {
            let (left, right) = side.first((values.build(&form.left), values.build(&form.right)));
            step.add(at.equation.child(&left, sign, &right));
        }
    }
}

/// A fresh variable of the sort that a term has.
fn fresh_like(at: &Attempt<'_, '_>, step: &mut Draft<'_>, model: &Term) -> Term {
    let sort = match (at.program.problem().dialect, model.variable()) {
        // Applicative terms all have the one type.
        (Dialect::Applicative, _) => TypeId(0),
        (_, Some(variable)) => step.ty(variable),
        (_, None) => at.program.sort_of(at.store, model.head()),
    };
    step.fresh(&[], sort, None)
}
