//! Matches the form of an equation, and gives the names of a clause their values.

use std::cell::OnceCell;
use std::slice;

use narrowcert_kernel::Head;

use crate::parts::spines::Spine;
use crate::rule_file::rule::{Form, MAX_NAMES, Name, Names, Notation, Shape, Sort};
use crate::{Equation, Goal, Side, Store, Term};

/// The length of each sequence, as far as it is settled.
pub(super) type Lengths = [Option<u32>; MAX_NAMES];

/// An equation, with its sides taken apart no further than some clause needs.
pub(super) struct View<'g> {
    pub goal: &'g Goal,
    pub equation: &'g Equation,
    roots: (Term, Term),
    spines: OnceCell<(Spine, Spine)>,
}

impl<'g> View<'g> {
    pub fn new(goal: &'g Goal, equation: &'g Equation, roots: (Term, Term)) -> View<'g> {
        View {
            goal,
            equation,
            roots,
            spines: OnceCell::new(),
        }
    }

    pub fn root(&self, side: Side) -> &Term {
        side.of((&self.roots.0, &self.roots.1))
    }

    pub fn spine(&self, side: Side) -> &Spine {
        let of = |term| Spine::of(self.goal.store(), term);
        let (left, right) = self
            .spines
            .get_or_init(|| (of(&self.roots.0), of(&self.roots.1)));
        side.of((left, right))
    }

    /// The head and the arguments of a side, if the head is what the shape asks for.
    fn parts(&self, side: Side, shape: &Shape, names: &Names) -> Option<(&Term, &[Term])> {
        let root = self.root(side);
        let sort = names.sort(shape.head);
        let (head, arguments) = match shape.notation {
            Notation::Bare if sort == Sort::Term => return Some((root, &[])),
            Notation::Bare | Notation::Root => (root, root.arguments()),
            Notation::Spine => {
                let spine = self.spine(side);
                (&spine.head, &spine.arguments[..])
            }
        };
        is_of_sort(head, sort).then_some((head, arguments))
    }

    /// Calls `found` for each way in which the form matches. `first` is the side of the equation that the form's left
    /// side stands for.
    pub fn each_match<'v>(
        &'v self,
        form: &Form,
        names: &Names,
        first: Side,
        found: &mut dyn FnMut(&Values<'v>),
    ) {
        let Some((f, s)) = self.parts(first, &form.left, names) else {
            return;
        };
        let Some((g, t)) = self.parts(first.other(), &form.right, names) else {
            return;
        };
        if form.left.head == form.right.head && f.head() != g.head() {
            return;
        }
        let store = self.goal.store();
        let mut lengths = [None; MAX_NAMES];
        each_division(
            &form.left.arguments,
            names,
            s.len(),
            &mut lengths,
            &mut |lengths| {
                each_division(
                    &form.right.arguments,
                    names,
                    t.len(),
                    lengths,
                    &mut |lengths| {
                        let mut values = Values::new(*lengths);
                        if values.assign(&form.left, names, store, f, s)
                            && values.assign(&form.right, names, store, g, t)
                        {
                            found(&values);
                        }
                    },
                );
            },
        );
    }
}

fn is_of_sort(head: &Term, sort: Sort) -> bool {
    match (sort, head.head()) {
        (Sort::Variable, root) => matches!(root, Head::Variable(_)),
        (Sort::Symbol, root) => !matches!(root, Head::Variable(_)),
        (Sort::Constructor, root) => matches!(root, Head::Symbol(_)) && !head.is_call(),
        _ => true,
    }
}

/// Calls `found` for each way to settle the lengths so that the names stand for `count` terms in all.
pub(super) fn each_division(
    arguments: &[Name],
    names: &Names,
    count: usize,
    lengths: &mut Lengths,
    found: &mut dyn FnMut(&mut Lengths),
) {
    let Some((&first, rest)) = arguments.split_first() else {
        if count == 0 {
            found(lengths);
        }
        return;
    };
    let taken = match names
        .length(first)
        .map(|length| (length, lengths[length.0]))
    {
        None => 1,
        Some((_, Some(settled))) => settled as usize,
        Some((length, None)) => {
            let least = if rest.is_empty() { count } else { 0 };
            for taken in least..=count {
                lengths[length.0] = Some(taken as u32);
                each_division(rest, names, count - taken, lengths, found);
            }
            lengths[length.0] = None;
            return;
        }
    };
    if taken <= count {
        each_division(rest, names, count - taken, lengths, found);
    }
}

/// What the names of a clause stand for. A single term is a sequence of one, and a symbol is a term with it at the root.
#[derive(Clone, Copy)]
pub(super) struct Values<'v> {
    terms: [Option<&'v [Term]>; MAX_NAMES],
    pub lengths: Lengths,
}

impl<'v> Values<'v> {
    pub fn new(lengths: Lengths) -> Values<'v> {
        Values {
            terms: [None; MAX_NAMES],
            lengths,
        }
    }

    pub fn has(&self, name: Name) -> bool {
        self.terms[name.0].is_some()
    }

    pub fn terms(&self, name: Name) -> &'v [Term] {
        self.terms[name.0].expect("the reader has seen to it that the name is bound")
    }

    /// The value of a name that is no sequence.
    pub fn term(&self, name: Name) -> &'v Term {
        &self.terms(name)[0]
    }

    pub fn set(&mut self, name: Name, terms: &'v [Term]) {
        self.terms[name.0] = Some(terms);
    }

    /// Gives the names of a shape their values, by the lengths that are settled. It says whether each is of its sort, and
    /// whether a name that occurs twice has the same value twice.
    pub fn assign(
        &mut self,
        shape: &Shape,
        names: &Names,
        store: &Store,
        head: &'v Term,
        mut arguments: &'v [Term],
    ) -> bool {
        match self.terms[shape.head.0] {
            None => self.set(shape.head, slice::from_ref(head)),
            Some([known]) if names.sort(shape.head) == Sort::Term => {
                if !store.equal(known, head) {
                    return false;
                }
            }
            Some(known) => {
                if store.root(&known[0]).head() != head.head() {
                    return false;
                }
            }
        }
        for &name in &shape.arguments {
            let length = names.length(name).and_then(|length| self.lengths[length.0]);
            let (own, rest) = arguments.split_at(length.unwrap_or(1) as usize);
            arguments = rest;
            if names.sort(name) == Sort::Variable && !is_variable(&store.root(&own[0])) {
                return false;
            }
            match self.terms[name.0] {
                None => self.set(name, own),
                Some(known) if known.iter().zip(own).all(|(s, t)| store.equal(s, t)) => {}
                Some(_) => return false,
            }
        }
        true
    }

    /// The term that a shape stands for. Its head is no sequence.
    pub fn build(&self, shape: &Shape) -> Term {
        let head = self.term(shape.head);
        let arguments = shape.arguments.iter().flat_map(|&name| self.terms(name));
        match shape.notation {
            Notation::Bare => head.clone(),
            Notation::Root => head.with_arguments(arguments.cloned()),
            Notation::Spine => arguments.fold(head.clone(), |function, argument| {
                function.applied_to(slice::from_ref(argument))
            }),
        }
    }
}

/// Whether a term with no bound variable at its root is a free variable with no arguments.
pub(super) fn is_variable(term: &Term) -> bool {
    term.variable().is_some() && term.arguments().is_empty()
}
