//! Decides side conditions, and whether an equation passes a filter.

use narrowcert_kernel::Head;

use super::matching::{Values, View, is_variable};
use crate::rule_file::rule::{
    Filter, MAX_NAMES, Names, Number, Quality, Shape, SideCondition, Sort, Test,
};
use crate::{Side, Store, Term};

impl SideCondition {
    pub(super) fn holds(&self, view: &View<'_>, names: &Names, values: &Values<'_>) -> bool {
        let mut literals = self.literals.iter();
        literals.any(|literal| passes(&literal.test, view, names, values) != literal.is_negated)
    }
}

fn passes(test: &Test, view: &View<'_>, names: &Names, values: &Values<'_>) -> bool {
    let store = view.goal.store();
    let number = |number: &Number| match *number {
        Number::Length(length) => values.lengths[length.0].unwrap_or(0) as usize,
        Number::Literal(value) => value,
    };
    let is_symbol = |shape: &Shape| {
        let sort = shape.bare().map(|name| names.sort(name));
        matches!(sort, Some(Sort::Symbol | Sort::Constructor))
    };
    match test {
        Test::Occurs(name, shape) => {
            let Some(variable) = store.root(values.term(*name)).variable() else {
                return false;
            };
            // The value of a symbol is a whole term with that symbol at its root.
            let is_term = |&name: &_| !matches!(names.sort(name), Sort::Symbol | Sort::Constructor);
            let mut terms = shape
                .names()
                .filter(is_term)
                .flat_map(|it| values.terms(it));
            terms.any(|term| store.occurs(variable, term))
        }
        Test::Has(shape, quality) => match shape.bare() {
            Some(name) => values.terms(name).iter().all(|it| has(it, *quality, store)),
            None => has(&values.build(shape), *quality, store),
        },
        Test::Same(f, g) if is_symbol(f) && is_symbol(g) => {
            values.term(f.head).head() == values.term(g.head).head()
        }
        Test::Same(s, t) => store.equal(&values.build(s), &values.build(t)),
        Test::Greater(m, n) => number(m) > number(n),
        Test::Equal(m, n) => number(m) == number(n),
        Test::Marked(mark, _) => view.equation.marks() & mark != 0,
    }
}

fn has(term: &Term, quality: Quality, store: &Store) -> bool {
    let head = || store.spine(term.body().1).0;
    match quality {
        Quality::Variable => is_variable(&store.root(term)),
        Quality::Flexible => head().variable().is_some(),
        Quality::Call => head().is_call(),
        Quality::Constructor => matches!(head().head(), Head::Symbol(_)) && !head().is_call(),
        Quality::ConstructorTerm => !store.has_call(term),
        Quality::Ground => !store.any(term, |t| !t.is_ground(), |t| t.variable().is_some()),
        Quality::Pattern => {
            let breaks = |t: &Term| match (t.head(), t.arguments()) {
                (Head::Variable(_), _) => store.pattern_arguments(t).is_none(),
                (Head::Apply, [function, _]) => store.root(function).variable().is_some(),
                _ => false,
            };
            !store.any(term, |t| !t.is_ground(), breaks)
        }
    }
}

impl Filter {
    /// Whether the conditions hold, or `None` if the equation lacks the marks or the form. A form with `~` is first read
    /// with its left side for `side`, and the other way round only if it does not match so.
    pub(super) fn judge(&self, view: &View<'_>, side: Side) -> Option<bool> {
        if view.equation.marks() & self.marks != self.marks {
            return None;
        }
        let Some(form) = &self.form else {
            return Some(self.holds(view, &Values::new([None; MAX_NAMES])));
        };
        if !self.takes_any_sign && view.equation.sign.text != form.kind.printed() {
            return None;
        }
        let read_from = |first| {
            let mut outcome = None;
            view.each_match(form, &self.names, first, &mut |values| {
                outcome = outcome.max(Some(self.holds(view, values)));
            });
            outcome
        };
        if form.either_way {
            read_from(side).or_else(|| read_from(side.other()))
        } else {
            read_from(Side::Left)
        }
    }

    /// Whether the equation has the marks and the form, and meets the conditions, from one side or the other.
    pub(super) fn passes(&self, view: &View<'_>) -> bool {
        let mut sides = Side::BOTH.into_iter();
        sides.any(|side| self.judge(view, side) == Some(true))
    }

    fn holds(&self, view: &View<'_>, values: &Values<'_>) -> bool {
        let mut conditions = self.conditions.iter();
        conditions.all(|condition| condition.holds(view, &self.names, values))
    }
}
