//! One application of an inference rule: what it adds to a goal and binds in it.

use narrowcert_kernel::{Dialect, Head, TypeId, VariableId};

use crate::fold::{Evidence, Fold, FoldError};
use crate::{Condition, Equation, EquationId, Goal, Side, Term};

/// A rule's case of the soundness proof: from the proofs of the new equations, in the order in which the step
/// added them, the proof of the selected equation. It does not search.
pub type Justification = fn(&mut Fold<'_>, &Step, &[Evidence]) -> Result<Evidence, FoldError>;

/// An inference rule of a calculus.
#[derive(Debug)]
#[non_exhaustive]
pub struct Inference {
    /// The paper's label.
    pub label: &'static str,
    /// The rule in one line, in the paper's notation.
    pub statement: &'static str,
    /// Whether the rule guesses a function or a binding, so that the fair search should charge for it.
    pub guesses: bool,
    /// Why the calculus finds the same answers without the rule, if it does.
    pub redundant: Option<&'static str>,
    pub(crate) justify: Justification,
    /// Whether the search turns to a step only when it is done with the step before.
    pub(crate) is_sequential: bool,
}

impl Inference {
    /// A rule with its justification.
    pub const fn new(
        label: &'static str,
        statement: &'static str,
        justify: Justification,
    ) -> Inference {
        Inference {
            label,
            statement,
            guesses: false,
            redundant: None,
            justify,
            is_sequential: false,
        }
    }

    /// Marks the rule as one that guesses.
    pub const fn guessing(self) -> Inference {
        Inference {
            guesses: true,
            ..self
        }
    }

    /// Marks the rule as one that no answer needs, for this reason.
    pub const fn redundant(self, reason: &'static str) -> Inference {
        Inference {
            redundant: Some(reason),
            ..self
        }
    }

    /// Whether `name` is the label, give or take brackets, case and separators.
    pub fn is_called(&self, name: &str) -> bool {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            let kept = text.chars().filter(|c| !"[]-−_^ ".contains(*c));
            kept.map(|c| {
                if c == 'ˢ' {
                    's'
                } else {
                    c.to_ascii_lowercase()
                }
            })
        }
        letters(self.label).eq(letters(name))
    }
}

/// An instance of a program rule.
#[derive(Clone)]
#[non_exhaustive]
pub struct Variant {
    /// The rule's position in the program.
    pub rule: u32,
    /// The terms for its variables.
    pub values: Box<[Term]>,
    /// The left-hand side.
    pub left: Term,
    /// The right-hand side.
    pub right: Term,
}

/// Where a new equation goes in the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// Where the selected equation was.
    Here,
    /// Before all older equations.
    Front,
    /// After all others.
    Back,
}

#[derive(Clone)]
pub(crate) enum Edit {
    Variable(TypeId, Option<VariableId>),
    /// A hidden binding is no part of the paper's substitution. The proof needs it.
    Bind {
        variable: VariableId,
        value: Term,
        hidden: bool,
    },
    /// Gives a bound variable a value that comes to the same, in place of the other.
    Shorten {
        variable: VariableId,
        new: Term,
        old: Term,
    },
    Add(Equation, Place),
    Promote(EquationId),
    Note(VariableId, Option<u32>),
    Strict(VariableId, u32),
}

/// What few steps need for their justification.
#[derive(Default)]
pub(crate) struct Details {
    pub(crate) variant: Option<Variant>,
    pub(crate) path: Vec<u32>,
    /// A variable to which the fold gives another value from this step back, and the equation that passes it.
    pub(crate) revises: Option<(VariableId, EquationId)>,
    /// What a step along a definitional tree has done.
    pub(crate) moved: Option<Box<crate::families::Move>>,
    /// What a step has done to the constraint store.
    pub(crate) change: Option<Box<crate::families::Change>>,
}

/// An application of an inference rule to a goal.
pub struct Step {
    pub(crate) inference: &'static Inference,
    pub(crate) selected: EquationId,
    pub(crate) side: Side,
    pub(crate) fails: bool,
    pub(crate) guesses: bool,
    /// Left out of the search, but counted among the choices, so that a replay need not prune alike.
    pub(crate) is_pruned: bool,
    /// Which of the steps with the same rule and program rule it is.
    pub(crate) choice: u32,
    pub(crate) edits: Box<[Edit]>,
    pub(crate) details: Option<Box<Details>>,
}

impl Step {
    fn new(inference: &'static Inference, selected: EquationId) -> Step {
        let (side, guesses, edits) = (Side::Left, inference.guesses, [].into());
        Step {
            inference,
            selected,
            side,
            fails: false,
            guesses,
            is_pruned: false,
            choice: 0,
            edits,
            details: None,
        }
    }

    /// The rule applied.
    pub fn inference(&self) -> &'static Inference {
        self.inference
    }

    /// The equation that it is applied to.
    pub fn selected(&self) -> EquationId {
        self.selected
    }

    /// The side that it works on.
    pub fn side(&self) -> Side {
        self.side
    }

    /// Whether it is a failure rule.
    pub fn fails(&self) -> bool {
        self.fails
    }

    /// The instance of a program rule that it narrows with.
    pub fn variant(&self) -> Option<&Variant> {
        self.details.as_ref()?.variant.as_ref()
    }

    /// The position within the side at which it works.
    pub fn path(&self) -> &[u32] {
        self.details.as_ref().map_or(&[], |details| &details.path)
    }

    pub(crate) fn change(&self) -> Option<&crate::families::Change> {
        self.details.as_ref()?.change.as_deref()
    }

    /// The substitution that it computes.
    pub fn bindings(&self) -> impl Iterator<Item = (VariableId, &Term)> {
        self.edits.iter().filter_map(|edit| match edit {
            Edit::Bind {
                variable,
                value,
                hidden: false,
            } => Some((*variable, value)),
            _ => None,
        })
    }

    /// The equations that replace the selected one.
    pub fn equations(&self) -> impl Iterator<Item = &Equation> {
        self.edits.iter().filter_map(|edit| {
            if let Edit::Add(equation, _) = edit {
                Some(equation)
            } else {
                None
            }
        })
    }
}

/// The steps that are possible on one selected equation, in the order in which to try them.
pub struct Steps<'a> {
    /// The goal.
    pub goal: &'a Goal,
    /// The selected equation.
    pub equation: &'a Equation,
    /// Its number.
    pub selected: EquationId,
    found: &'a mut Vec<Step>,
    pub(crate) is_partial: bool,
}

impl<'a> Steps<'a> {
    pub(crate) fn new(goal: &'a Goal, selected: EquationId, found: &'a mut Vec<Step>) -> Steps<'a> {
        Steps {
            goal,
            equation: goal.equation(selected),
            selected,
            found,
            is_partial: false,
        }
    }

    /// The sides of the selected equation, each with no bound variable at its root.
    pub fn sides(&self) -> (Term, Term) {
        self.goal.sides(self.selected)
    }

    /// Begins a step that so far only removes the selected equation.
    pub fn draft(&self, inference: &'static Inference) -> Draft<'a> {
        let Steps { goal, selected, .. } = *self;
        let (variables, equations) = (goal.store().slots.len() as u32, goal.created());
        Draft {
            goal,
            step: Step::new(inference, selected),
            edits: Vec::new(),
            variables,
            equations,
            possible: true,
        }
    }

    /// Offers a step, unless its rule is taken out or it would bind a strict variable to a term that is no value.
    pub fn offer(&mut self, draft: Draft<'_>) {
        if draft.possible && self.goal.program().uses(draft.step.inference) {
            self.found.push(Step {
                edits: draft.edits.into(),
                ..draft.step
            });
        }
    }

    /// Offers a step that only removes the selected equation.
    pub fn remove(&mut self, inference: &'static Inference) {
        self.offer(self.draft(inference));
    }

    /// Offers a failure rule.
    pub fn fail(&mut self, inference: &'static Inference) {
        let mut draft = self.draft(inference);
        draft.step.fails = true;
        self.offer(draft);
    }

    pub(crate) fn count(&self) -> usize {
        self.found.len()
    }

    /// Says that there may be more steps than were offered, so that the search is not called exhausted.
    pub(crate) fn leave_out_the_rest(&mut self) {
        self.is_partial = true;
    }

    /// Whether no step has been offered.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }
}

/// A step in the making.
pub struct Draft<'a> {
    goal: &'a Goal,
    step: Step,
    edits: Vec<Edit>,
    variables: u32,
    equations: u32,
    possible: bool,
}

impl Draft<'_> {
    /// Says on which side the step works.
    pub fn on(mut self, side: Side) -> Self {
        self.step.side = side;
        self
    }

    /// Says whether this step guesses, whatever its rule does in general.
    pub fn guessing(mut self, guesses: bool) -> Self {
        self.step.guesses = guesses;
        self
    }

    /// Says whether to leave this step out of the search, although the rule applies.
    pub fn pruned(mut self, is_pruned: bool) -> Self {
        self.step.is_pruned = is_pruned;
        self
    }

    /// Another step with the same variables and bindings so far.
    pub(crate) fn fork(&self, inference: &'static Inference) -> Self {
        Draft {
            step: Step::new(inference, self.step.selected),
            edits: self.edits.clone(),
            ..*self
        }
    }

    /// [`Store::root`](crate::Store::root), with this step's bindings too.
    pub(crate) fn root(&self, term: &Term) -> Term {
        let term = self.goal.store().root(term);
        let own = self.edits.iter().find_map(|edit| match edit {
            Edit::Bind {
                variable, value, ..
            } if term.variable() == Some(*variable) => Some(value),
            _ => None,
        });
        own.map_or(term.clone(), |value| {
            self.root(&value.beta(term.arguments()))
        })
    }

    /// The type of a variable, which may be this step's own.
    pub(crate) fn ty(&self, variable: VariableId) -> TypeId {
        let store = self.goal.store();
        let mut own = self.edits.iter().filter_map(|edit| {
            if let Edit::Variable(ty, _) = edit {
                Some(*ty)
            } else {
                None
            }
        });
        variable
            .index()
            .checked_sub(store.slots.len())
            .and_then(|n| own.nth(n))
            .unwrap_or_else(|| store.ty(variable))
    }

    /// Binds `X` to `λȳ. head(H̄(ȳ))`, with `H̄` fresh, and returns that. It is an imitation if the head is a
    /// symbol, and a projection if it is one of the `ȳ`.
    pub fn bind_partially(&mut self, variable: VariableId, head: Head) -> Term {
        let program = self.goal.program();
        let binders = program.split(self.ty(variable)).0;
        let argument_types = program.split(program.type_of(self.goal.store(), head)).0;
        let arguments: Vec<Term> = argument_types
            .into_iter()
            .map(|ty| self.fresh(&binders, ty, None))
            .collect();
        let value = program.term(head, arguments).abstracted(&binders);
        self.bind(variable, value.clone());
        value
    }

    pub(crate) fn details(&mut self) -> &mut Details {
        self.step.details.get_or_insert_default()
    }

    /// Says at which position of its side the step works.
    pub fn at(&mut self, path: &[u32]) {
        self.details().path = path.to_vec();
    }

    /// A fresh variable.
    pub fn variable(&mut self, ty: TypeId, namesake: Option<VariableId>) -> VariableId {
        self.edits.push(Edit::Variable(ty, namesake));
        self.variables += 1;
        VariableId(self.variables - 1)
    }

    /// `H(x̄)` of type `ty` in η-long form, with `H` fresh and `x̄` the variables of `binders`.
    pub fn fresh(&mut self, binders: &[TypeId], ty: TypeId, namesake: Option<VariableId>) -> Term {
        let program = self.goal.program();
        let head = Head::Variable(self.variable(program.arrow(binders, ty), namesake));
        match program.problem().dialect {
            Dialect::HigherOrder => program.expand(head, &program.bound_variables(binders), ty),
            _ => Term::new(head, []),
        }
    }

    /// A fresh variant of a program rule, lifted over the selected equation's binders, and its conditions.
    pub fn variant(&mut self, rule: u32) -> (Term, Term, Vec<Condition>) {
        let template = &self.goal.program().rules()[rule as usize];
        let binders = self.goal.equation(self.step.selected).binders();
        let values: Box<[Term]> = template
            .variables
            .iter()
            .map(|&(ty, x)| self.fresh(binders, ty, x))
            .collect();
        let (left, right) = (
            template.left.instance(&values),
            template.right.instance(&values),
        );
        let instance = |c: &Condition| Condition {
            left: c.left.instance(&values),
            right: c.right.instance(&values),
            ..*c
        };
        let conditions = template.conditions.iter().map(instance).collect();
        self.details().variant = Some(Variant {
            rule,
            values,
            left: left.clone(),
            right: right.clone(),
        });
        (left, right, conditions)
    }

    /// Adds an equation in place of the selected one.
    pub fn add(&mut self, equation: Equation) -> EquationId {
        self.add_at(Place::Here, equation)
    }

    /// Adds an equation.
    pub fn add_at(&mut self, place: Place, equation: Equation) -> EquationId {
        self.edits.push(Edit::Add(equation, place));
        self.equations += 1;
        EquationId(self.equations - 1)
    }

    /// Adds `sᵢ sign tᵢ` for each pair, with `sᵢ` on this side.
    pub fn add_pairs(&mut self, side: Side, s: &[Term], sign: &'static crate::Sign, t: &[Term]) {
        let selected = self.goal.equation(self.step.selected);
        for pair in s.iter().zip(t) {
            let (left, right) = side.first(pair);
            self.add(selected.child(left, sign, right));
        }
    }

    /// The number that the next new equation gets.
    pub(crate) fn next_equation(&self) -> u32 {
        self.equations
    }

    /// Moves an older equation to the front.
    pub fn promote(&mut self, equation: EquationId) {
        self.edits.push(Edit::Promote(equation));
    }

    /// Notes a number on a variable, for [`Store::note`](crate::Store::note).
    pub fn note(&mut self, variable: VariableId, note: Option<u32>) {
        self.edits.push(Edit::Note(variable, note));
    }

    /// Binds a variable to a closed term in which it does not occur.
    pub fn bind(&mut self, variable: VariableId, value: Term) {
        let strict = self
            .goal
            .store()
            .slots
            .get(variable.index())
            .map_or(0, |slot| slot.strict);
        for applied in (0..u32::BITS - strict.leading_zeros()).filter(|n| strict >> n & 1 == 1) {
            self.require_value(&value, applied as usize);
        }
        self.edits.push(Edit::Bind {
            variable,
            value,
            hidden: false,
        });
    }

    /// Lets the variable at the root of a term skip the renamings that it has been through, so that a variable
    /// that is renamed again and again stays quick to read.
    pub(crate) fn shorten(&mut self, term: &Term) {
        let store = self.goal.store();
        let (Some(variable), Some(old)) = (term.variable(), store.value_at(term)) else {
            return;
        };
        if store.value_at(old.body().1).is_some() {
            let new = store
                .root(old.body().1)
                .abstracted(&self.goal.program().split(store.ty(variable)).0);
            self.edits.push(Edit::Shorten {
                variable,
                new,
                old: old.clone(),
            });
        }
    }

    /// Gives a variable that the paper's rule drops the value that the proof needs.
    pub fn bind_hidden(&mut self, variable: VariableId, value: Term) {
        self.edits.push(Edit::Bind {
            variable,
            value,
            hidden: true,
        });
    }

    /// Makes the step possible only if `term` is a value once it has `applied` more arguments, and makes its
    /// variables strict: later steps may bind them to values only.
    pub fn require_value(&mut self, term: &Term, applied: usize) {
        let (store, program) = (self.goal.store(), self.goal.program());
        if program.problem().dialect != Dialect::Applicative {
            self.possible &= !store.has_call(term);
            self.edits.extend(
                store
                    .variables(term)
                    .into_iter()
                    .map(|variable| Edit::Strict(variable, 1)),
            );
            return;
        }
        let (walk, mut pending) = (crate::terms::Walk::new(), vec![(term.clone(), applied)]);
        while let Some((term, applied)) = pending.pop() {
            let (head, arguments) = store.spine(&term);
            let count = arguments.len() + applied;
            match head.head() {
                Head::Variable(variable) if count < 32 => {
                    self.edits.push(Edit::Strict(variable, 1 << count))
                }
                Head::Symbol(c) if !head.is_call() && program.arity(c) == count => {}
                _ => self.possible = false,
            }
            pending.extend(
                arguments
                    .iter()
                    .map(|t| store.root(t))
                    .filter(|t| walk.enters(t))
                    .map(|t| (t, 0)),
            );
        }
    }
}
