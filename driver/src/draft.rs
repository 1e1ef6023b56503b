//! How a calculus offers steps: it drafts each one, by adding variables, bindings and equations.

use std::any::Any;
use std::cell::{OnceCell, RefCell, RefMut};

use narrowcert_kernel::{Dialect, Head, TypeId, VariableId};
use rustc_hash::FxHashMap;

use crate::step::{Details, Edit};
use crate::{
    Condition, Equation, EquationId, Goal, Inference, OwnedInference, Place, Side, Step, Term,
    Variant, Walk,
};

/// The steps that are possible on one selected equation, in the order in which to try them.
pub struct Steps<'a> {
    /// The goal.
    pub goal: &'a Goal,
    /// The selected equation.
    pub equation: &'a Equation,
    /// Its number.
    pub selected: EquationId,
    found: &'a mut Vec<Step>,
    /// Worked out once, since every rule looks at them.
    pub(crate) sides: OnceCell<(Term, Term)>,
    /// Whether there may be more steps than were offered.
    pub(crate) is_partial: bool,
}

impl<'a> Steps<'a> {
    /// The steps that `offer` offers on an equation, for a calculus that looks ahead.
    pub fn collect(
        goal: &Goal,
        selected: EquationId,
        offer: impl FnOnce(&mut Steps<'_>),
    ) -> Vec<Step> {
        let mut found = Vec::new();
        offer(&mut Steps::new(goal, selected, &mut found));
        found
    }

    pub(crate) fn new(goal: &'a Goal, selected: EquationId, found: &'a mut Vec<Step>) -> Steps<'a> {
        Steps {
            goal,
            equation: goal.equation(selected),
            selected,
            found,
            sides: OnceCell::new(),
            is_partial: false,
        }
    }

    /// The sides of the selected equation, each with no bound variable at its root.
    pub fn sides(&self) -> (Term, Term) {
        self.root_sides().clone()
    }

    /// [`sides`](Self::sides), without cloning them.
    #[inline]
    pub fn root_sides(&self) -> &(Term, Term) {
        self.sides.get_or_init(|| self.goal.sides(self.selected))
    }

    /// Begins a step that so far only removes the selected equation.
    pub fn draft(&self, inference: &'static Inference) -> Draft<'a> {
        self.draft_owned(inference.into())
    }

    pub(crate) fn draft_owned(&self, inference: OwnedInference) -> Draft<'a> {
        Draft {
            goal: self.goal,
            step: Step::new(inference, self.selected),
            edits: Vec::new(),
            index: RefCell::default(),
            variables: self.goal.store().slots.len() as u32,
            equations: self.goal.created(),
            possible: true,
        }
    }

    /// Offers a step, unless its rule is taken out or it would bind a strict variable to a term that is no value.
    pub fn offer(&mut self, mut draft: Draft<'_>) {
        if draft.possible && self.goal.program().uses_label(draft.step.label()) {
            self.found.push(Step {
                // A new allocation, since the allocator would keep the spare room of the old one.
                edits: draft.edits.drain(..).collect(),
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
        self.offer(self.draft(inference).failing());
    }

    /// The steps that have been offered, for a calculus that refines another.
    pub fn offered(&mut self) -> &mut Vec<Step> {
        self.found
    }

    /// How many steps have been offered.
    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// Says that there may be more steps than were offered, so that the search is not called exhausted.
    pub fn leave_out_the_rest(&mut self) {
        self.is_partial = true;
    }

    /// Whether no step has been offered.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }
}

/// So many edits are searched from the start. A step with more has an index.
const FEW_EDITS: usize = 32;

/// What the first `length` edits of a step say about variables.
#[derive(Default)]
struct EditIndex {
    length: usize,
    /// The position of the edit that binds each.
    bindings: FxHashMap<VariableId, usize>,
    /// The types of the fresh ones.
    types: Vec<TypeId>,
}

/// A step in the making.
pub struct Draft<'a> {
    goal: &'a Goal,
    step: Step,
    edits: Vec<Edit>,
    index: RefCell<EditIndex>,
    /// How many variables the goal has, with this step's.
    variables: u32,
    /// How many equations have arisen, with this step's.
    equations: u32,
    /// False once it would bind a strict variable to a term that is no value, or make a cycle.
    possible: bool,
}

impl Draft<'_> {
    /// Says on which side the step works.
    pub fn on(mut self, side: Side) -> Self {
        self.step.side = side;
        self
    }

    /// Makes it a step of a failure rule, which ends its branch.
    pub fn failing(mut self) -> Self {
        self.step.fails = true;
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
    pub fn fork(&self, inference: &'static Inference) -> Self {
        Draft {
            step: Step::new(inference.into(), self.step.selected),
            edits: self.edits.clone(),
            index: RefCell::default(),
            ..*self
        }
    }

    /// [`Store::root`](crate::Store::root), with this step's bindings too.
    pub fn root(&self, term: &Term) -> Term {
        let term = self.goal.store().root(term);
        let edits = match term.variable() {
            None => &[],
            Some(_) if self.edits.len() <= FEW_EDITS => &self.edits[..],
            Some(x) => self
                .index()
                .bindings
                .get(&x)
                .map_or(&[][..], |&at| &self.edits[at..=at]),
        };
        let own = edits.iter().find_map(|edit| match edit {
            Edit::Bind {
                variable, value, ..
            } if term.variable() == Some(*variable) => Some(value),
            _ => None,
        });
        own.map_or(term.clone(), |value| {
            self.root(&value.beta(term.arguments()))
        })
    }

    fn index(&self) -> RefMut<'_, EditIndex> {
        let mut index = self.index.borrow_mut();
        for (position, edit) in self.edits.iter().enumerate().skip(index.length) {
            match edit {
                Edit::Bind { variable, .. } => {
                    _ = index.bindings.entry(*variable).or_insert(position)
                }
                Edit::Variable(ty, _) => index.types.push(*ty),
                _ => {}
            }
        }
        index.length = self.edits.len();
        index
    }

    /// The type of a variable, which may be this step's own.
    pub fn ty(&self, variable: VariableId) -> TypeId {
        let store = self.goal.store();
        if self.edits.len() > FEW_EDITS && variable.index() >= store.slots.len() {
            return self.index().types[variable.index() - store.slots.len()];
        }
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

    /// Attaches what the step's justification, or a later step, needs to know of it. See [`Step::attached`].
    pub fn attach<T: Any>(&mut self, note: T) {
        self.details().attached = Some(Box::new(note));
    }

    /// Says that the step uses a program rule with these values for its variables, and gives those sides.
    pub fn use_instance(&mut self, rule: u32, values: Box<[Term]>, left: Term, right: Term) {
        self.details().variant = Some(Variant {
            rule,
            values,
            left,
            right,
        });
    }

    fn details(&mut self) -> &mut Details {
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
        let left = template.left.instance(&values);
        let right = template.right.instance(&values);
        let instance = |c: &Condition| Condition {
            left: c.left.instance(&values),
            right: c.right.instance(&values),
            ..*c
        };
        let conditions = template.conditions.iter().map(instance).collect();
        self.use_instance(rule, values, left.clone(), right.clone());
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
    pub fn next_equation(&self) -> u32 {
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
        // A rule may have no occurs check because the calculus's class needs none.
        if self.goal.program().may_lack_hypothesis && self.goal.store().occurs(variable, &value) {
            self.possible = false;
            return;
        }
        let strict = self
            .goal
            .store()
            .slots
            .get(variable.index())
            .map_or(0, |slot| slot.strict);
        // For each number of arguments with which the variable must stay a value.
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
    pub fn shorten(&mut self, term: &Term) {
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
        let store = self.goal.store();
        let program = self.goal.program();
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
        let walk = Walk::new();
        let mut pending = vec![(term.clone(), applied)];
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
