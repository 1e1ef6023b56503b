//! What a strategy does to a store. The futures here are the constraint tree of Marin 2000, §6.4.2: one that is
//! pending is a node that waits for a solver, and to drop it is to call that solver off.

use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::task::Poll;

use rustc_hash::FxHashSet;

use super::{Notice, Shared};
use crate::pool::{Trouble, locked};
use crate::solvers::BUILT_IN;
use crate::solvers::remote::Subproblem;
use crate::strategy::Plan;
use crate::{Branch, Constraint, Expr, Head};

/// The rounds after which `fp` gives up, since a combination of solvers need not end.
const ROUNDS: usize = 1000;
/// The most branches that `fp` or `||` works on at once.
const BRANCHES: usize = 10_000;

pub(super) type Running<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// Runs all side by side, until all are done or one gives what `wins`.
async fn race<T: Unpin>(mut running: Vec<Running<'_, T>>, wins: impl Fn(&T) -> bool) -> Vec<T> {
    let mut results: Vec<Option<T>> = running.iter().map(|_| None).collect();
    poll_fn(|context| {
        for (future, result) in running
            .iter_mut()
            .zip(&mut results)
            .filter(|(_, result)| result.is_none())
        {
            match future.as_mut().poll(context) {
                Poll::Ready(winner) if wins(&winner) => return Poll::Ready(vec![winner]),
                Poll::Ready(done) => *result = Some(done),
                Poll::Pending => {}
            }
        }
        if results.iter().all(Option::is_some) {
            Poll::Ready(results.drain(..).flatten().collect())
        } else {
            Poll::Pending
        }
    })
    .await
}

/// Whether a solver has left a store as it was, but for the order of its constraints.
fn is_unchanged(before: &Branch, after: &[Branch]) -> bool {
    let set = |branch| Branch::constraints(branch).iter().collect::<FxHashSet<_>>();
    matches!(after, [only] if only.bindings.len() == before.bindings.len() && set(only) == set(before))
}

/// The work on one query.
pub(super) struct Cooperation<'a> {
    pub shared: &'a Shared,
    /// The query's number. The tasks of older queries are served first.
    pub query: usize,
}

impl Cooperation<'_> {
    pub fn run<'a>(&'a self, plan: &'a Plan, store: Branch) -> Running<'a, Vec<Branch>> {
        Box::pin(async move {
            if store.constraints.is_empty() || self.shared.is_late() {
                return vec![store];
            }
            let copies = |plans: &'a [Plan]| {
                plans
                    .iter()
                    .map(|plan| self.run(plan, store.clone()))
                    .collect()
            };
            match plan {
                Plan::Solver(name) => match BUILT_IN.iter().find(|solver| solver.0 == name) {
                    Some((_, solve)) => solve(store, &|| self.shared.is_late())
                        .into_iter()
                        .collect(),
                    None => self.remote(name, store).await,
                },
                Plan::Sequential(plans) => {
                    let mut branches = vec![store];
                    for plan in plans {
                        branches = self.on_each(plan, &branches).await.concat();
                    }
                    branches
                }
                Plan::Parallel(plans) => self.conjoin(&store, race(copies(plans), |_| false).await),
                // A solver that admits nothing is always the quickest, so the first to get anywhere is kept.
                Plan::Concurrent(plans) => race(copies(plans), |done| !is_unchanged(&store, done))
                    .await
                    .remove(0),
                Plan::FixedPoint(body) => self.fixed_point(body, store).await,
            }
        })
    }

    async fn on_each(&self, plan: &Plan, branches: &[Branch]) -> Vec<Vec<Branch>> {
        race(
            branches
                .iter()
                .map(|branch| self.run(plan, branch.clone()))
                .collect(),
            |_| false,
        )
        .await
    }

    async fn fixed_point(&self, body: &Plan, store: Branch) -> Vec<Branch> {
        let mut done = Vec::new();
        let mut open = vec![store];
        for _ in 0..ROUNDS {
            let results = self.on_each(body, &open).await;
            for (before, after) in std::mem::take(&mut open).iter().zip(results) {
                if is_unchanged(before, &after) {
                    &mut done
                } else {
                    &mut open
                }
                .extend(after);
            }
            if open.is_empty() || open.len() > BRANCHES {
                break;
            }
        }
        if !open.is_empty() {
            self.shared.note(Notice::Failed(
                "the solvers reach no fixed point".to_owned(),
            ));
        }
        [done, open].concat()
    }

    /// The conjunction of disjunctions, multiplied out.
    fn conjoin(&self, store: &Branch, results: Vec<Vec<Branch>>) -> Vec<Branch> {
        let mut results = results
            .into_iter()
            .filter(|branches| !is_unchanged(store, branches));
        let mut product = results.next().unwrap_or_else(|| vec![store.clone()]);
        for branches in results {
            if product.len() * branches.len() <= BRANCHES {
                product = product
                    .iter()
                    .flat_map(|a| branches.iter().filter_map(|b| both(store, a, b)))
                    .collect();
            }
        }
        product
    }

    /// A solver that fails leaves its constraints in the store, so no solution is lost. One that is not installed
    /// ends the branch.
    async fn remote(&self, solver: &str, store: Branch) -> Vec<Branch> {
        let Some(task) = Subproblem::new(solver, &store) else {
            return vec![store];
        };
        let branches = match self.shared.call(&task.request, self.query).await {
            Ok(reply) => task.branches(&reply),
            Err(Trouble::Failed(why)) => Err(why),
            Err(Trouble::Unavailable(advice)) => {
                self.shared.note(Notice::Unavailable(advice));
                return Vec::new();
            }
        };
        match branches {
            Ok(Some(progress)) => {
                locked(&self.shared.records).has_candidates |= progress.are_candidates;
                if let Some(why) = progress.caveat {
                    let text = format!("the solver `{solver}` may lose solutions: {why}");
                    self.shared.note(Notice::Warning(text));
                }
                return progress.branches;
            }
            Ok(None) => {}
            Err(why) => {
                let text = format!("the solver `{solver}` failed: {why}");
                self.shared.note(Notice::Failed(text));
            }
        }
        vec![store]
    }
}

/// `[θ₁] ∧ ξ₁ ∧ [θ₂] ∧ ξ₂`, for two branches of one store. What θ₂ says of a variable that θ₁ has bound, or of one
/// in its own value, stays an equation.
fn both(store: &Branch, first: &Branch, second: &Branch) -> Option<Branch> {
    let name = |x: u32| {
        if x < store.fresh {
            x
        } else {
            x + first.fresh - store.fresh
        }
    };
    let moved = |tree: &Expr, branch: &Branch| {
        tree.renamed(&mut |x| name(x))
            .substituted(&branch.bindings)
            .simplified()
    };
    let mut branch = Branch {
        fresh: name(second.fresh),
        ..first.clone()
    };
    for (x, value) in second
        .bindings()
        .filter(|(x, _)| !store.bindings.contains_key(x))
    {
        let x = name(x);
        let value = moved(value, &branch);
        if let Some(own) = branch.bindings.get(&x) {
            branch.constraints.push(Constraint([own.clone(), value]));
        } else if value.any(&mut |tree| *tree.head() == Head::Variable(x)) {
            let binders = value.body().0;
            branch.constraints.push(Constraint([
                Expr::pattern(x, binders).abstracted(binders),
                value,
            ]));
        } else {
            branch.bind([(x, value)].into());
        }
    }
    let others: Vec<_> = second
        .constraints
        .iter()
        .map(|c| c.map(|side| moved(side, &branch)))
        .collect();
    branch.constraints.extend(others);
    let mut branch = branch.decided()?;
    let mut seen = FxHashSet::default();
    branch.constraints.retain(|c| seen.insert(c.clone()));
    Some(branch)
}
