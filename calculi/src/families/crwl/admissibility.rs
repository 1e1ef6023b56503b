//! Every goal that CLNC reaches is admissible (González-Moreno et al. 1999, Def. 6.1 and Lemma 7.2).

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use narrowcert_kernel::{Head, VariableId};
use petgraph::algo::is_cyclic_directed;
use petgraph::graph::DiGraph;

use super::{CLNC, producer};
use crate::{Goal, Options, Search, Selection, Term};

fn occurrences(term: &Term) -> Vec<VariableId> {
    term.variable()
        .into_iter()
        .chain(term.arguments().iter().flat_map(occurrences))
        .collect()
}

fn assert_admissible(goal: &Goal) {
    let store = goal.store();
    let mut produced = HashMap::new();
    let mut edges = Vec::new();
    for statement in goal
        .open()
        .filter(|&statement| !goal.equation(statement).sign.is_strict())
    {
        let [e, t] = [
            &goal.equation(statement).left,
            &goal.equation(statement).right,
        ]
        .map(|side| store.resolve(side));
        assert!(!t.has_call(), "a pattern is no constructor term");
        for y in occurrences(&t) {
            assert!(produced.insert(y, statement).is_none(), "LIN");
            edges.extend(occurrences(&e).into_iter().map(|x| (x.0, y.0)));
        }
    }
    assert!(
        !is_cyclic_directed(&DiGraph::<(), ()>::from_edges(edges)),
        "CYC"
    );
    for x in (0..goal.program().unknowns().len() as u32).map(VariableId) {
        assert!(!produced.contains_key(&x), "EX");
        let value = store.resolve(&Term::new(Head::Variable(x), []));
        assert!(
            occurrences(&value)
                .iter()
                .all(|y| !produced.contains_key(y)),
            "SOL"
        );
        assert!(
            !value.has_call() && !store.any(&value, |_| true, |t| t.head() == Head::Bottom),
            "S is not total"
        );
    }
    for statement in goal.open() {
        for x in [
            &goal.equation(statement).left,
            &goal.equation(statement).right,
        ]
        .into_iter()
        .flat_map(|t| store.variables(t))
        {
            assert_eq!(
                producer(goal, x),
                produced.get(&x).copied(),
                "the noted producer"
            );
        }
    }
}

#[test]
fn every_goal_is_admissible_under_any_selection() {
    let text = "
        add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).  coin -> 0.  coin -> s(0).  double(X) -> add(X, X).
        half(N) -> X if double(X) == N.  from(N) -> [N | from(s(N))].  twice(X) -> p(X, X).  same(X, Y) -> ok if X == Y.
        take(0, L) -> [].  take(s(N), [X | L]) -> [X | take(N, L)].  first(p(X, Y)) -> X.
        ?- double(coin) == R.
        ?- half(add(X, s(0))) == coin.
        ?- take(N, from(coin)) == [A, B].
        ?- first(twice(s(double(X)))) == Y, same(s(Y), s(first(p(Z, from(Z))))) == ok.
        ?- twice(X) == p(s(coin), Y), X == s(X).";
    let program = narrowcert_syntax::Program::parse("test", text).unwrap();
    let seen = Rc::new(Cell::new(0));
    for goal in program.goals() {
        let problem = Rc::new(program.elaborate(Some(goal), None).unwrap().problem);
        for selection in (0..8).map(Selection::Random).chain([
            Selection::Default,
            Selection::Leftmost,
            Selection::Rightmost,
        ]) {
            let mut options = Options::default();
            options.selection = selection;
            options.max_steps = Some(400);
            let mut search = Search::new(&CLNC, problem.clone(), &options).unwrap();
            let seen = seen.clone();
            search.observe(move |_, stepper| {
                if !stepper.has_failed() {
                    assert_admissible(stepper.goal());
                    seen.set(seen.get() + 1);
                }
            });
            search.for_each(|answer| assert!(answer.is_ok()));
        }
    }
    assert!(seen.get() > 5000);
}
