//! A [`Definition`] as a calculus: the steps of its base and of its own rules, less those that it shuts out.

mod apply;
mod conditions;
mod justification;
mod matching;
mod restrictions;

use std::borrow::Cow;
use std::sync::Arc;

use narrowcert_certs::Piece;
use narrowcert_constraints::Ask;
use narrowcert_kernel::Operator;

use self::apply::Application;
pub(super) use self::justification::inference;
use self::matching::View;
use super::definition::{Definition, Strategy};
use super::signs::Kind;
use crate::{
    Calculus, Condition, Equation, EquationId, Evidence, Fold, FoldError, Goal, Options,
    OwnedCalculus, OwnedInference, Program, Refusal, Rules, Selecting, Selection, Side, Sign, Step,
    Steps, Store, Term,
};

pub(super) fn calculus(definition: Definition) -> OwnedCalculus {
    let description = definition.description.clone();
    let definition = Arc::new(definition);
    OwnedCalculus::new(description, move |program, options| {
        Ok(Box::new(FileRules::new(&definition, program, options)?))
    })
}

/// A rule, and the side of the selected equation that the left side of its form stands for.
struct Trial {
    rule: usize,
    inference: OwnedInference,
    first: Side,
}

struct FileRules {
    definition: Arc<Definition>,
    /// The rules of the built-in calculus that is refined, or else none.
    base: Box<dyn Rules>,
    trials: Vec<Trial>,
}

impl FileRules {
    fn new(
        definition: &Arc<Definition>,
        program: &mut Program,
        options: &Options,
    ) -> Result<FileRules, Refusal> {
        let base = match &definition.base {
            Some(base) => {
                let mut options = options.clone();
                if definition.strategy.is_some() {
                    options.selection = Selection::Default;
                }
                // So that the base falls back on other rules, as under `--without`.
                let is_replaced = |label| definition.rules.iter().any(|rule| rule.label == label);
                for label in definition
                    .removed
                    .iter()
                    .filter(|it| !is_replaced(it.as_str()))
                {
                    program.take_out(label);
                }
                base.rules(program, &options)?
            }
            None => Box::new(NoRules(definition.clone())),
        };
        Ok(FileRules {
            definition: definition.clone(),
            base,
            trials: trials(definition),
        })
    }

    fn goal_sign(&self, operator: Operator) -> &'static Sign {
        self.base.sign(operator)
    }

    fn select_by(&self, strategy: &Strategy, goal: &Goal) -> Option<EquationId> {
        let first = |passes: &dyn Fn(EquationId) -> bool| {
            let is_it = |&id: &EquationId| self.base.selectable(goal, id) && passes(id);
            if strategy.from_the_right {
                goal.open_reversed().find(is_it)
            } else {
                goal.open().find(is_it)
            }
        };
        let view = |id| View::new(goal, goal.equation(id), goal.sides(id));
        let mut filters = strategy.filters.iter();
        filters
            .find_map(|filter| first(&|id| filter.passes(&view(id))))
            .or_else(|| first(&|_| true))
    }
}

/// The order in which rules are tried: first those that only take apart or bind, then those with fresh variables, then
/// those that use the program, on the left and then on the right. Within each group it is that of the file.
fn trials(definition: &Definition) -> Vec<Trial> {
    let mut trials = Vec::new();
    for (position, rule) in definition.rules.iter().enumerate() {
        let ways = if rule.selected.either_way { 2 } else { 1 };
        for &first in &Side::BOTH[..ways] {
            trials.push(Trial {
                rule: position,
                inference: inference(rule, String::new()),
                first,
            });
        }
    }
    trials.sort_by_key(|trial| {
        let rule = &definition.rules[trial.rule];
        match rule.program_rule {
            Some(_) if rule.side == trial.first => 2,
            Some(_) => 3,
            None => usize::from(!rule.fresh.is_empty()),
        }
    });
    trials
}

/// Whether one step binds `X` to `Y` where the other, of the same rule, binds `Y` to `X`. They then lead to the same
/// goal but for names.
fn is_mirror_image(one: &Step, other: &Step) -> bool {
    let renaming = |step: &Step| {
        let (variable, value) = step.bindings().next()?;
        Some((variable, value.variable()?))
    };
    renaming(one).is_some_and(|(x, y)| renaming(other) == Some((y, x)))
        && one.label() == other.label()
}

impl Rules for FileRules {
    fn steps(&self, steps: &mut Steps<'_>) {
        let definition = &*self.definition;
        if definition.base.is_some() {
            self.base.steps(steps);
            let is_removed = |step: &Step| definition.removed.iter().any(|it| it == step.label());
            steps.offered().retain(|step| !is_removed(step));
        }
        let view = View::new(steps.goal, steps.equation, steps.sides());
        for trial in &self.trials {
            let rule = &definition.rules[trial.rule];
            if rule.selected.kind.printed() != view.equation.sign.text {
                continue;
            }
            let before = steps.count();
            let application = Application {
                rules: self,
                rule,
                inference: &trial.inference,
                view: &view,
                first: trial.first,
            };
            application.offer_all(steps);
            if trial.first == Side::Right {
                let offered = steps.offered();
                for position in (before..offered.len()).rev() {
                    if offered[..before]
                        .iter()
                        .any(|it| is_mirror_image(it, &offered[position]))
                    {
                        offered.remove(position);
                    }
                }
            }
        }
        restrictions::restrict(definition, &view, steps.offered());
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        let has_own_strategy = self.definition.strategy.is_some()
            && self.definition.description.selecting == Selecting::WithinStrategy;
        if has_own_strategy {
            self.select(goal) == Some(equation)
        } else {
            self.base.selectable(goal, equation)
        }
    }

    fn select(&self, goal: &Goal) -> Option<EquationId> {
        match &self.definition.strategy {
            Some(strategy) => self.select_by(strategy, goal),
            None => self.base.select(goal),
        }
    }

    fn sign(&self, operator: Operator) -> &'static Sign {
        self.base.sign(operator)
    }

    fn initial(&self, position: usize, equation: &Condition) -> Equation {
        self.base.initial(position, equation)
    }

    fn start(&self, program: &Program) -> Vec<Equation> {
        self.base.start(program)
    }

    fn awaited(&self, goal: &Goal, equation: EquationId) -> Option<Ask> {
        self.base.awaited(goal, equation)
    }

    fn told(&self, step: &Step) -> Option<String> {
        self.base.told(step)
    }

    fn final_substitution<'g>(&self, goal: &'g Goal) -> Cow<'g, Store> {
        self.base.final_substitution(goal)
    }

    fn obligations(&self, goal: &Goal) -> Vec<EquationId> {
        self.base.obligations(goal)
    }

    fn before_justifying(
        &self,
        fold: &mut Fold<'_>,
        goal: &Goal,
        position: usize,
    ) -> Result<(), FoldError> {
        self.base.before_justifying(fold, goal, position)
    }

    fn conclude(
        &self,
        fold: &mut Fold<'_>,
        position: usize,
        proof: Evidence,
    ) -> Result<Evidence, FoldError> {
        self.base.conclude(fold, position, proof)
    }

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        self.base.show(goal, equation)
    }
}

/// The base of a file that refines nothing. It only gives the goal its signs.
struct NoRules(Arc<Definition>);

impl Rules for NoRules {
    fn sign(&self, operator: Operator) -> &'static Sign {
        let stated = self.0.goals.iter().find(|(known, _)| *known == operator);
        self.0.sign(stated.map_or(Kind::EQUAL, |&(_, kind)| kind))
    }

    fn steps(&self, _: &mut Steps<'_>) {}
}
