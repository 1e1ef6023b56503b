//! Terms and substitutions, the smallest first.

use std::rc::Rc;

use narrowcert_kernel::{Head, TypeId, VariableId};
use rustc_hash::FxHashMap;

use super::{Oracle, Substitution, System, Term, Terms, Truth, Types};

/// The largest term that is enumerated, not counting abstractions.
const MAX_SIZE: usize = 12;
/// The most terms of one size.
const MAX_LAYER: usize = 2000;

/// The terms that a solution may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// Constructor terms without free variables.
    Ground,
    /// Constructor terms.
    Constructor,
    /// Normal forms.
    Normalised,
    /// Normal forms without free variables.
    GroundNormalised,
    /// Terms that have a normal form.
    Normalisable,
}

impl Kind {
    pub fn has_variables(self) -> bool {
        matches!(
            self,
            Kind::Constructor | Kind::Normalised | Kind::Normalisable
        )
    }

    pub fn has_calls(self) -> bool {
        matches!(
            self,
            Kind::Normalised | Kind::GroundNormalised | Kind::Normalisable
        )
    }
}

#[derive(Default)]
pub(super) struct Enumerations {
    layers: FxHashMap<(Kind, Types, TypeId, usize), Rc<[Term]>>,
    /// For each sort, the one free variable that enumerated terms have.
    unknowns: FxHashMap<TypeId, VariableId>,
}

impl Oracle {
    /// Whether a term is certainly of this kind.
    pub fn is_of_kind(&mut self, term: Term, kind: Kind) -> bool {
        let pool = &self.system.pool;
        if (!kind.has_variables() && !pool.is_ground(term))
            || pool.size(term) > 10 * self.bounds.size
        {
            return false;
        }
        match kind {
            Kind::Ground | Kind::Constructor => self.system.is_value(term, false),
            Kind::Normalised | Kind::GroundNormalised => self.is_normal(term) == Truth::Yes,
            Kind::Normalisable => !self.normal_forms(term, 1).is_empty(),
        }
    }

    /// Up to `limit` substitutions for the variables, in order of size. Normal forms may have any
    /// symbols, and remain to be tested with [`Oracle::is_of_kind`].
    pub fn substitutions(
        &mut self,
        variables: &[VariableId],
        kind: Kind,
        limit: usize,
    ) -> Vec<Substitution> {
        let types: Types = variables
            .iter()
            .map(|&variable| self.system.type_of(Head::Variable(variable)))
            .collect();
        let mut tuples = Vec::new();
        for size in types.len()..types.len() + MAX_SIZE {
            self.tuples(
                kind,
                &[],
                &types,
                size,
                &mut Terms::new(),
                &mut tuples,
                limit,
            );
        }
        tuples
            .into_iter()
            .map(|tuple| variables.iter().copied().zip(tuple).collect())
            .collect()
    }

    /// Appends each way to continue `prefix` with terms of these types and this total size, up to `limit` in all.
    #[allow(clippy::too_many_arguments)]
    fn tuples(
        &mut self,
        kind: Kind,
        context: &[TypeId],
        types: &[TypeId],
        size: usize,
        prefix: &mut Terms,
        all: &mut Vec<Terms>,
        limit: usize,
    ) {
        let Some((&first, rest)) = types.split_first() else {
            if size == 0 && all.len() < limit {
                all.push(prefix.clone());
            }
            return;
        };
        for own in if rest.is_empty() { size.max(1) } else { 1 }..=size.saturating_sub(rest.len()) {
            if all.len() >= limit {
                return;
            }
            for &term in self.layer(kind, context, first, own).iter() {
                let before = all.len();
                prefix.push(term);
                crate::deep(|| self.tuples(kind, context, rest, size - own, prefix, all, limit));
                prefix.pop();
                // What can follow does not depend on the term.
                if all.len() == before {
                    break;
                }
            }
        }
    }

    /// The terms of one type and size.
    fn layer(&mut self, kind: Kind, context: &[TypeId], ty: TypeId, size: usize) -> Rc<[Term]> {
        let key = (kind, Types::from_slice(context), ty, size);
        if let Some(known) = self.enumerations.layers.get(&key) {
            return known.clone();
        }
        let (binders, body) = self.system.binders(ty);
        let context = [context, &binders].concat();
        let symbols = self
            .system
            .symbols()
            .filter(|&symbol| kind.has_calls() || !self.system.is_defined(symbol));
        let mut heads: Vec<Head> = System::bound_heads(&context)
            .chain(symbols.map(Head::Symbol))
            .collect();
        if kind.has_variables() {
            let unknown = self
                .enumerations
                .unknowns
                .entry(body)
                .or_insert_with(|| self.system.fresh("_", body));
            heads.insert(0, Head::Variable(*unknown));
        }
        let mut terms = Vec::new();
        for head in heads {
            let arguments = match head {
                Head::Symbol(symbol) if self.system.untyped => {
                    let fewest = if kind.has_calls() {
                        0
                    } else {
                        self.system.arities[symbol.index()]
                    };
                    (fewest..=self.system.arities[symbol.index()])
                        .map(|count| Types::from_elem(ty, count))
                        .collect()
                }
                _ => Vec::from_iter(self.system.arguments_for(head, body)),
            };
            let mut tuples = Vec::new();
            for types in arguments {
                self.tuples(
                    kind,
                    &context,
                    &types,
                    size - 1,
                    &mut Terms::new(),
                    &mut tuples,
                    MAX_LAYER - terms.len(),
                );
            }
            for tuple in tuples {
                let body = self.system.pool.make(head, &tuple);
                terms.push(self.system.pool.abstracted(&binders, body));
            }
        }
        self.enumerations
            .layers
            .entry(key)
            .or_insert(terms.into())
            .clone()
    }

    /// The solutions of a kind among the `limit` smallest substitutions for the goal's variables.
    /// It stops early when `go_on` says so.
    pub fn solutions(
        &mut self,
        kind: Kind,
        limit: usize,
        go_on: &mut dyn FnMut(&[Substitution]) -> bool,
    ) -> Vec<Substitution> {
        let mut solutions = Vec::new();
        for substitution in self.substitutions(&self.system.goal_variables(), kind, limit) {
            if !go_on(&solutions) {
                break;
            }
            if substitution
                .iter()
                .all(|&(_, value)| self.is_of_kind(value, kind))
                && self.solves(&substitution) == Truth::Yes
            {
                solutions.push(substitution);
            }
        }
        solutions
    }
}
