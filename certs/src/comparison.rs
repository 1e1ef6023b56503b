//! Compares parts of two well-formed problems, which number their symbols, types and terms each in its
//! own way.

use std::collections::{HashMap, HashSet};

use narrowcert_kernel::{Equation, Head, Problem, Rule, TermId, Type, TypeId, VariableId};

/// When two variables are the same.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variables {
    /// As in a goal, whose variables the answer speaks of.
    ByName,
    /// As in a rule.
    UpToRenaming,
}

pub(crate) struct Comparison<'a> {
    claimed: &'a Problem,
    wanted: &'a Problem,
    variables: Variables,
    /// From claimed variables to wanted ones. It is one-to-one: `images` has its values.
    renaming: HashMap<VariableId, VariableId>,
    images: HashSet<VariableId>,
    /// The pairs of terms that have been compared.
    seen: HashSet<(TermId, TermId)>,
}

impl<'a> Comparison<'a> {
    pub fn new(claimed: &'a Problem, wanted: &'a Problem, variables: Variables) -> Comparison<'a> {
        Comparison {
            claimed,
            wanted,
            variables,
            renaming: HashMap::new(),
            images: HashSet::new(),
            seen: HashSet::new(),
        }
    }

    pub fn rules(&mut self, claimed: &Rule, wanted: &Rule) -> bool {
        self.terms(claimed.left, wanted.left)
            && self.terms(claimed.right, wanted.right)
            && claimed.shape == wanted.shape
            && self.equations(&claimed.conditions, &wanted.conditions)
    }

    pub fn equations(&mut self, claimed: &[Equation], wanted: &[Equation]) -> bool {
        claimed.len() == wanted.len()
            && claimed.iter().zip(wanted).all(|(claimed, wanted)| {
                claimed.operator == wanted.operator
                    && self.terms(claimed.left, wanted.left)
                    && self.terms(claimed.right, wanted.right)
            })
    }

    pub fn types(&self, claimed: TypeId, wanted: TypeId) -> bool {
        let mut pending = vec![(claimed, wanted)];
        let mut seen = HashSet::new();
        while let Some(pair) = pending.pop() {
            if !seen.insert(pair) {
                continue;
            }
            let claimed = &self.claimed.types[pair.0.index()];
            let wanted = &self.wanted.types[pair.1.index()];
            match (claimed, wanted) {
                (&Type::Arrow(s, t), &Type::Arrow(u, v)) => pending.extend([(s, u), (t, v)]),
                _ if claimed == wanted => {}
                _ => return false,
            }
        }
        true
    }

    fn terms(&mut self, claimed: TermId, wanted: TermId) -> bool {
        let mut pending = vec![(claimed, wanted)];
        while let Some(pair) = pending.pop() {
            if !self.seen.insert(pair) {
                continue;
            }
            let Some((claimed_head, claimed_arguments)) = self.claimed.terms.get(pair.0) else {
                return false;
            };
            let Some((wanted_head, wanted_arguments)) = self.wanted.terms.get(pair.1) else {
                return false;
            };
            if claimed_arguments.len() != wanted_arguments.len()
                || !self.heads(claimed_head, wanted_head)
            {
                return false;
            }
            let claimed_arguments = claimed_arguments.iter().copied();
            pending.extend(claimed_arguments.zip(wanted_arguments.iter().copied()));
        }
        true
    }

    fn heads(&mut self, claimed: Head, wanted: Head) -> bool {
        match (claimed, wanted) {
            (Head::Symbol(f), Head::Symbol(g)) => {
                self.claimed.symbols[f.index()].name == self.wanted.symbols[g.index()].name
            }
            (Head::Variable(x), Head::Variable(y)) => self.variables(x, y),
            // Their types are those of their binders, which have been compared.
            (Head::Bound(i, _), Head::Bound(j, _)) => i == j,
            (Head::Lambda(a), Head::Lambda(b)) => self.types(a, b),
            _ => claimed == wanted,
        }
    }

    fn variables(&mut self, x: VariableId, y: VariableId) -> bool {
        if let Some(&image) = self.renaming.get(&x) {
            return image == y;
        }
        self.renaming.insert(x, y);
        let claimed = &self.claimed.variables[x.index()];
        let wanted = &self.wanted.variables[y.index()];
        let is_named_right =
            self.variables == Variables::UpToRenaming || claimed.name == wanted.name;
        self.images.insert(y) && is_named_right && self.types(claimed.ty, wanted.ty)
    }
}
