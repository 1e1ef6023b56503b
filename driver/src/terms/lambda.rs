//! Substitution for bound variables, which keeps terms η-long and β-normal.

use narrowcert_deep::deep;
use narrowcert_kernel::Head;
use rustc_hash::FxHashMap;

use super::Term;

/// Replaces the nearest loose variables by `arguments`, the outermost first, and raises the others by `shift`.
struct Substitution<'a> {
    arguments: &'a [Term],
    shift: u16,
    done: FxHashMap<(usize, u16), Term>,
}

impl Substitution<'_> {
    fn run(&mut self, term: &Term, depth: u16) -> Term {
        if term.loose() <= depth {
            return term.clone();
        }
        let remember = term.is_shared() && term.arguments().len() > 1;
        if remember && let Some(done) = self.done.get(&(term.address(), depth)) {
            return done.clone();
        }
        let result = deep(|| self.rebuild(term, depth));
        if remember {
            self.done.insert((term.address(), depth), result.clone());
        }
        result
    }

    fn rebuild(&mut self, term: &Term, depth: u16) -> Term {
        let inner = depth + u16::from(matches!(term.head(), Head::Lambda(_)));
        let replaced = self.arguments;
        let shift = self.shift;
        let arguments = term
            .arguments()
            .iter()
            .map(|argument| self.run(argument, inner));
        match term.head() {
            Head::Bound(index, ty) if index >= depth => {
                match replaced.len().checked_sub(usize::from(index - depth) + 1) {
                    Some(position) => replaced[position]
                        .shifted(depth)
                        .beta(&arguments.collect::<Vec<_>>()),
                    None => Term::new(
                        Head::Bound(index - replaced.len() as u16 + shift, ty),
                        arguments,
                    ),
                }
            }
            _ => term.with_arguments(arguments),
        }
    }
}

impl Term {
    /// The term as it reads under `binders` more abstractions.
    pub fn shifted(&self, binders: u16) -> Term {
        if binders == 0 {
            return self.clone();
        }
        Substitution {
            arguments: &[],
            shift: binders,
            done: FxHashMap::default(),
        }
        .run(self, 0)
    }

    /// The normal form of `self(arguments)`.
    pub fn beta(&self, arguments: &[Term]) -> Term {
        let mut body = self;
        for _ in arguments {
            body = body.arguments().first().unwrap_or(body);
        }
        let mut nearest_first = arguments.iter().rev().enumerate();
        let unchanged =
            self.loose() == 0 && nearest_first.all(|(i, t)| t.as_bound() == Some(i as u16));
        if arguments.is_empty() || unchanged {
            return body.clone();
        }
        Substitution {
            arguments,
            shift: 0,
            done: FxHashMap::default(),
        }
        .run(body, 0)
    }

    /// The index of the bound variable that this term is, up to η.
    pub fn as_bound(&self) -> Option<u16> {
        let (binders, body) = self.body();
        let Head::Bound(index, _) = body.head() else {
            return None;
        };
        body.passes_on(binders)
            .then_some(index.checked_sub(binders as u16)?)
    }

    /// Whether the arguments are exactly the nearest `binders` bound variables, in order.
    pub fn passes_on(&self, binders: usize) -> bool {
        let mut nearest_first = self.arguments().iter().rev().enumerate();
        self.arguments().len() == binders
            && nearest_first.all(|(i, t)| t.as_bound() == Some(i as u16))
    }

    /// Renumbers the loose variables, or gives `None` if one has no new number.
    pub fn renumbered(&self, number: &dyn Fn(u16) -> Option<u16>) -> Option<Term> {
        type Done = FxHashMap<(usize, u16), Term>;
        fn run(
            term: &Term,
            depth: u16,
            number: &dyn Fn(u16) -> Option<u16>,
            done: &mut Done,
        ) -> Option<Term> {
            if term.loose() <= depth {
                return Some(term.clone());
            }
            if let Some(result) = done.get(&(term.address(), depth)) {
                return Some(result.clone());
            }
            let inner = depth + u16::from(matches!(term.head(), Head::Lambda(_)));
            let arguments = term
                .arguments()
                .iter()
                .map(|argument| run(argument, inner, number, done));
            let arguments: Vec<Term> = deep(|| arguments.collect::<Option<_>>())?;
            let result = match term.head() {
                Head::Bound(index, ty) if index >= depth => {
                    Term::new(Head::Bound(number(index - depth)? + depth, ty), arguments)
                }
                _ => term.with_arguments(arguments),
            };
            if term.is_shared() && term.arguments().len() > 1 {
                done.insert((term.address(), depth), result.clone());
            }
            Some(result)
        }
        run(self, 0, number, &mut Done::default())
    }

    /// A part of a program rule, with `values[i]` for the rule's variable `i`.
    pub fn instance(&self, values: &[Term]) -> Term {
        fn run(term: &Term, depth: u16, values: &[Term]) -> Term {
            if term.is_ground() {
                return term.clone();
            }
            let inner = depth + u16::from(matches!(term.head(), Head::Lambda(_)));
            let arguments = term
                .arguments()
                .iter()
                .map(|argument| run(argument, inner, values));
            match term
                .variable()
                .and_then(|variable| values.get(variable.index()))
            {
                Some(value) if term.arguments().is_empty() => value.shifted(depth),
                Some(value) => deep(|| value.shifted(depth).beta(&arguments.collect::<Vec<_>>())),
                None => deep(|| term.with_arguments(arguments)),
            }
        }
        run(self, 0, values)
    }
}
