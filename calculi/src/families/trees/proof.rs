//! Takes the steps of the tree calculi back to the user's program.
//!
//! A goal `t →? X` whose `t` is a term of the user's is proved as `t →* X`, with `if(c, r)` read as `r` and a
//! part of a split function as the function. A statement such as `s ≐ t` is evaluated to `success` inside a
//! term, later in the derivation than the step that needs it, and so earlier in the fold. Its proof, `s →* v`
//! and `t →* v`, is filed under the statement until then.

use std::rc::Rc;

use narrowcert_deep::deep;
use narrowcert_driver::Erasure;
use narrowcert_kernel::{Fact, Head, Logic, Relation, SymbolId, TermId};
use rustc_hash::FxHashMap;

use super::compile::{Compiled, CompiledRule, Meaning};
use crate::{Draft, Evidence, Fold, FoldError, Step, Term, justify};

type Built = Result<Evidence, FoldError>;

/// For each statement that has been evaluated, by its symbol and its two arguments, how those arguments reduce.
#[derive(Default)]
struct Lemmas(FxHashMap<(SymbolId, [TermId; 2]), [Evidence; 2]>);

/// A rewrite step by a compiled rule.
pub(super) struct Rewrite {
    pub(super) rule: Rc<CompiledRule>,
    pub(super) redex: Term,
    pub(super) values: Box<[Term]>,
}

/// What a step has done to the left side of its goal, at the step's path.
#[derive(Default)]
pub(super) struct Move {
    /// The subterm at the path is rewritten.
    pub(super) rewrite: Option<Rewrite>,
    /// The subterm at the path, after any rewrite, has got a goal of its own: the first new one.
    pub(super) splits: bool,
    /// The goal of the rewritten term is solved at once, so it is not among the new ones.
    pub(super) delivers: bool,
}

impl Move {
    /// A step that only rewrites.
    pub(super) fn rewriting(rewrite: Rewrite) -> Move {
        Move {
            rewrite: Some(rewrite),
            ..Move::default()
        }
    }

    /// Leaves it for [`justify_move`], unless the step has done nothing to its call.
    pub(super) fn attach_to(self, step: &mut Draft<'_>) {
        if self.splits || self.rewrite.is_some() {
            step.attach(self);
        }
    }
}

/// The justification of a step that may rewrite or split. One that does neither leaves the call as it is.
pub(super) fn justify_move(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let Some(moved) = step.attached::<Move>() else {
        return justify::identity(fold, step, premises);
    };
    let missing = || FoldError("a step along a tree has lost a part");
    let mut premises = premises.iter().copied();
    // The proof for the subterm at the path: its rewrite step, then what its own goal has made of it.
    let mut inner = None;
    if let Some(rewrite) = &moved.rewrite {
        inner = Some(rewritten(fold, step, rewrite)?);
    }
    if moved.splits && !moved.delivers {
        let own = premises.next().ok_or_else(missing)?;
        inner = Some(match inner {
            Some(first) => chain(fold, first, own)?,
            None => own,
        });
    }
    let inner = inner.ok_or_else(missing)?;
    let whole = within(fold, &fold.selected().left, step.path(), inner)?;
    match premises.next() {
        Some(rest) => chain(fold, whole, rest),
        None => Ok(whole),
    }
}

/// The justification of a step that hands a term to the goal that waits for it.
pub(super) fn justify_delivery(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    if fold.selected().sign.relation.is_none() {
        Ok(Evidence::NOTHING)
    } else {
        justify::reflexivity(fold, step, premises)
    }
}

fn chain(fold: &mut Fold<'_>, first: Evidence, second: Evidence) -> Built {
    if first == Evidence::NOTHING {
        Ok(first)
    } else {
        fold.transitivity(first, second)
    }
}

fn key(fold: &mut Fold<'_>, statement: &Term) -> Result<(SymbolId, [TermId; 2]), FoldError> {
    let (Some(symbol), Some(s), Some(t)) = (
        statement.symbol(),
        statement.arguments().first(),
        statement.arguments().last(),
    ) else {
        return Err(FoldError("a statement has no arguments"));
    };
    Ok((symbol, [fold.term(s), fold.term(t)]))
}

fn filed(fold: &mut Fold<'_>, key: (SymbolId, [TermId; 2])) -> Result<[Evidence; 2], FoldError> {
    fold.notes::<Lemmas>()
        .0
        .get(&key)
        .copied()
        .ok_or(FoldError("a statement was never evaluated"))
}

fn lemma(fold: &mut Fold<'_>, statement: &Term) -> Result<[Evidence; 2], FoldError> {
    let key = key(fold, statement)?;
    filed(fold, key)
}

/// `s ≐ t`, from `s →* v` and `t →* v`.
fn strictly_joins(fold: &mut Fold<'_>, statement: &Term) -> Built {
    let [s, t] = lemma(fold, statement)?;
    let Fact { left, right, .. } = fold.shown(t)?;
    let to_value = fold.fit(
        t,
        Fact {
            left,
            relation: Relation::StrictlyReduces,
            right,
        },
    )?;
    let turned = fold.fit(
        to_value,
        Fact {
            left: right,
            relation: Relation::StrictlyJoins,
            right: left,
        },
    )?;
    fold.transitivity(s, turned)
}

/// Carries `inner`, which reduces the subterm at `path`, up to the nearest statement above it, or else to the root.
fn within(fold: &mut Fold<'_>, whole: &Term, path: &[u32], inner: Evidence) -> Built {
    if inner == Evidence::NOTHING {
        return Ok(inner);
    }
    let mut term = whole.clone();
    let mut nearest = None;
    for (depth, &position) in path.iter().enumerate() {
        let here = fold.store().root(&term);
        term = here.arguments()[position as usize].clone();
        if fold.program().erasure(here.head()) == Some(Erasure::Statement) {
            nearest = Some((here, depth));
        }
    }
    let Some((statement, depth)) = nearest else {
        let whole = fold.term(whole);
        return fold.in_context(whole, path, inner);
    };
    let before = key(fold, &statement)?;
    let position = path[depth] as usize;
    let reduces = fold.in_context(before.1[position], &path[depth + 1..], inner)?;
    let mut after = before;
    after.1[position] = fold.shown(reduces)?.right;
    if statement.arguments().len() == 1 {
        after.1[1] = after.1[0];
    }
    let mut proofs = filed(fold, after)?;
    proofs[position] = fold.transitivity(reduces, proofs[position])?;
    fold.notes::<Lemmas>().0.insert(before, proofs);
    Ok(Evidence::NOTHING)
}

/// The proof of a rewrite step on a term of the user's. For a statement it files the proof and gives nothing.
fn rewritten(fold: &mut Fold<'_>, step: &Step, rewrite: &Rewrite) -> Built {
    let Rewrite {
        rule,
        redex,
        values,
    } = rewrite;
    match &rule.meaning {
        Meaning::User {
            conditions, copies, ..
        } => {
            let proofs: Vec<Evidence> = conditions
                .iter()
                .map(|c| strictly_joins(fold, &c.instance(values)))
                .collect::<Result<_, _>>()?;
            let by_rule = fold.rewrite(justify::variant(step)?, &proofs)?;
            if copies.is_empty() {
                return Ok(by_rule);
            }
            let merged = merge(fold, &rule.template.left, values, copies)?;
            return fold.transitivity(merged, by_rule);
        }
        Meaning::Silent => {
            let term = fold.term(redex);
            return Ok(fold.reflexivity(term, Relation::Reduces));
        }
        Meaning::Connective => {}
        Meaning::Holds => {
            let key = key(fold, redex)?;
            let proofs = key.1.map(|term| fold.reflexivity(term, Relation::Reduces));
            fold.notes::<Lemmas>().0.insert(key, proofs);
        }
        Meaning::Decomposes => {
            let key = key(fold, redex)?;
            let (xs, ys) = values.split_at(values.len() / 2);
            let mut left = Vec::new();
            let mut right = Vec::new();
            for (x, y) in xs.iter().zip(ys) {
                let [s, t] = lemma(fold, &redex.with_arguments([x.clone(), y.clone()]))?;
                left.push(s);
                right.push(t);
            }
            let head = fold.parts(key.1[0]).0;
            let proofs = [
                fold.combine(head, Relation::Reduces, &left)?,
                fold.combine(head, Relation::Reduces, &right)?,
            ];
            fold.notes::<Lemmas>().0.insert(key, proofs);
        }
    }
    Ok(Evidence::NOTHING)
}

/// That the instance of a linearised pattern reduces to that of the original: each copy reduces to the value
/// of its variable.
fn merge(fold: &mut Fold<'_>, pattern: &Term, values: &[Term], copies: &[Term]) -> Built {
    if let Some(x) = pattern.variable() {
        return Ok(lemma(
            fold,
            &copies[x.index() + copies.len() - values.len()].instance(values),
        )?[0]);
    }
    let head = match fold.program().erasure(pattern.head()) {
        Some(Erasure::Symbol(symbol)) => Head::Symbol(symbol),
        _ => pattern.head(),
    };
    let premises: Vec<Evidence> = deep(|| {
        pattern
            .arguments()
            .iter()
            .map(|t| merge(fold, t, values, copies))
            .collect::<Result<_, _>>()
    })?;
    fold.combine(head, Relation::Reduces, &premises)
}

impl Compiled {
    /// The proof of the goal's equation at `position`.
    pub(super) fn conclude(&self, fold: &mut Fold<'_>, position: usize, proof: Evidence) -> Built {
        let proof = match &self.starts[position].statement {
            Some(statement) if statement.symbol() == Some(self.equal) => {
                return strictly_joins(fold, statement);
            }
            Some(statement) => lemma(fold, statement)?[0],
            None => proof,
        };
        let relation =
            Relation::required(fold.program().goal()[position].operator, Logic::Rewriting);
        let shown = fold.shown(proof)?;
        fold.fit(proof, Fact { relation, ..shown })
    }
}
