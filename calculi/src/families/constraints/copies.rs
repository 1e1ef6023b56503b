//! The fold of `[va]`, whose position may lie in an argument of a variable.
//!
//! The final value of that variable may move the position, copy it or drop it. So the position is marked, with ⊥
//! applied to the bound variables there, and the proof follows the marks in the normal form.

use narrowcert_deep::deep;
use narrowcert_kernel::{Fact, Head, Relation, TermId};
use rustc_hash::FxHashMap;

use crate::{Equation, Evidence, Fold, FoldError, Term};

/// That a marked term, with `from` for its marks, reduces to the same with `to`.
#[derive(Clone)]
struct Filled {
    /// The term with `from`.
    term: Term,
    proof: Evidence,
}

struct Marks {
    /// Closed terms, and the proof that one reduces to the other.
    from: Term,
    to: Term,
    proof: Evidence,
    /// By address. The entry keeps the marked term alive.
    done: FxHashMap<usize, (Term, Filled)>,
}

/// From the proof of `passing`, which is `s ▷ t`, that `context[s] →* context[t]` under the final substitution.
pub(super) fn in_copies(
    fold: &mut Fold<'_>,
    context: &Term,
    path: &[u32],
    passing: &Equation,
    proof: Evidence,
) -> Result<Evidence, FoldError> {
    let mark = Term::new(
        Head::Bottom,
        fold.program().bound_variables(passing.binders()),
    );
    let marked = fold
        .store()
        .resolve(&context.replaced(path, mark, Term::clone));
    let [from, to] = passing
        .closed_sides()
        .map(|side| fold.store().resolve(&side));
    let proof = fold.abstraction(fold.selected().binders(), proof)?;
    let mut marks = Marks {
        from,
        to,
        proof,
        done: FxHashMap::default(),
    };
    Ok(fill(fold, &mut marks, &marked)?.proof)
}

fn fill(fold: &mut Fold<'_>, marks: &mut Marks, marked: &Term) -> Result<Filled, FoldError> {
    if let Some((_, filled)) = marks.done.get(&marked.address()) {
        return Ok(filled.clone());
    }
    let filled = deep(|| {
        let parts: Vec<Filled> = marked
            .arguments()
            .iter()
            .map(|t| fill(fold, marks, t))
            .collect::<Result<_, _>>()?;
        let (arguments, proofs): (Vec<Term>, Vec<Evidence>) = parts
            .into_iter()
            .map(|part| (part.term, part.proof))
            .unzip();
        if marked.head() == Head::Bottom {
            return fill_mark(fold, marks, marked, &arguments);
        } else if arguments
            .iter()
            .zip(marked.arguments())
            .all(|(new, old)| new.is(old))
        {
            let same = fold.term(marked);
            return Ok(Filled {
                term: marked.clone(),
                proof: fold.reflexivity(same, Relation::Reduces),
            });
        }
        let term = marked.with_arguments(arguments);
        let id = fold.term(&term);
        Ok(Filled {
            term,
            proof: fold.combine(fold.parts(id).0, Relation::Reduces, &proofs)?,
        })
    })?;
    marks
        .done
        .insert(marked.address(), (marked.clone(), filled.clone()));
    Ok(filled)
}

/// The mark itself is rewritten first, and then those that its arguments leave in the result.
fn fill_mark(
    fold: &mut Fold<'_>,
    marks: &mut Marks,
    mark: &Term,
    arguments: &[Term],
) -> Result<Filled, FoldError> {
    let term = marks.from.beta(arguments);
    let reduct = marks.to.beta(mark.arguments());
    let rest = fill(fold, marks, &reduct)?;
    let fact = Fact {
        left: fold.term(&term),
        relation: Relation::Reduces,
        right: fold.term(&rest.term),
    };
    let arguments: Vec<TermId> = arguments.iter().map(|t| fold.term(t)).collect();
    let first = fold.application(marks.proof, &arguments, fact)?;
    Ok(Filled {
        term,
        proof: fold.transitivity(first, rest.proof)?,
    })
}
