//! Faults in the tables that no script can write.

use narrowcert_kernel::*;

use crate::outcome;
use crate::support::script::Builder;

fn after(edit: impl FnOnce(&mut Problem, &mut Proof)) -> String {
    let mut builder = Builder::new();
    for line in [
        "con a : o",
        "def f : o > o",
        "rule r f(X) -> Y",
        "R r f(a) |> a with a, a",
        "goal f(a) |> a by 0",
    ] {
        builder.line(line);
    }
    edit(&mut builder.claim.problem, &mut builder.proof);
    outcome(&builder.claim, &builder.proof)
}

fn with_term(dialect: Dialect, head: Head, arguments: &[u32]) -> String {
    after(|problem, _| {
        problem.dialect = dialect;
        problem.terms = Terms::default();
        problem.terms.push(Head::Symbol(SymbolId(0)), &[]);
        problem.terms.push(
            head,
            &arguments.iter().copied().map(TermId).collect::<Vec<_>>(),
        );
    })
}

#[test]
fn the_unedited_claim_is_accepted() {
    assert_eq!(after(|_, _| {}), "accepted");
}

#[test]
fn types_are_distinct_and_refer_back() {
    let with = |ty| after(|problem, _| problem.types.push(ty));
    assert_eq!(with(Type::Base("o".into())), "TypeStoredTwice at claim");
    assert_eq!(
        with(Type::Arrow(TypeId(0), TypeId(0))),
        "TypeStoredTwice at claim"
    );
    assert_eq!(
        with(Type::Arrow(TypeId(2), TypeId(0))),
        "NoSuchEntry at claim"
    );
    assert_eq!(
        with(Type::Arrow(TypeId(0), TypeId(2))),
        "NoSuchEntry at claim"
    );
}

#[test]
fn heads_refer_to_entries() {
    for head in [
        Head::Symbol(SymbolId(2)),
        Head::Variable(VariableId(2)),
        Head::Bound(0, TypeId(2)),
    ] {
        assert_eq!(
            with_term(Dialect::HigherOrder, head, &[]),
            "NoSuchEntry at term"
        );
    }
    assert_eq!(
        after(|problem, _| problem.symbols[0].ty = TypeId(2)),
        "NoSuchEntry at term"
    );
}

#[test]
fn heads_have_the_shapes_of_their_dialect() {
    let f = Head::Symbol(SymbolId(1));
    let x = Head::Variable(VariableId(0));
    assert_eq!(
        with_term(Dialect::Applicative, f, &[0]),
        "OutsideDialect at term"
    );
    assert_eq!(
        with_term(Dialect::Applicative, x, &[0]),
        "OutsideDialect at term"
    );
    assert_eq!(
        with_term(Dialect::HigherOrder, Head::Lambda(TypeId(0)), &[0, 0]),
        "OutsideDialect at term"
    );
    assert_eq!(
        with_term(Dialect::HigherOrder, Head::Lambda(TypeId(0)), &[]),
        "OutsideDialect at term"
    );
}

#[test]
fn a_rule_lists_each_variable_once() {
    let listing = |list: &[u32]| {
        after(|p, _| p.rules[0].variables = list.iter().copied().map(VariableId).collect())
    };
    assert_eq!(listing(&[0]), "VariableNotListed at rule 0");
    assert_eq!(listing(&[1]), "VariableNotListed at rule 0");
    assert_eq!(listing(&[0, 1, 1]), "DuplicateName at rule 0");
    assert_eq!(listing(&[0, 1, 2]), "NoSuchEntry at rule 0");
    let in_condition = after(|problem, _| {
        let rule = &mut problem.rules[0];
        rule.conditions.push(Equation {
            left: rule.left,
            operator: Operator::Equal,
            right: rule.right,
        });
        rule.right = rule.left;
        rule.variables = vec![VariableId(0)];
    });
    assert_eq!(in_condition, "VariableNotListed at rule 0");
}

#[test]
fn no_conclusion_is_left_over() {
    assert_eq!(
        after(|_, proof| proof.conclusions.push(StepId(0))),
        "WrongConclusionCount at claim"
    );
}

#[test]
fn variables_have_the_names_of_variables() {
    let named = |name: &str| after(|problem, _| problem.variables[0].name = name.into());
    for name in ["", "x", "_", "0", "X Y", "X,", "X\n", "'X'"] {
        assert_eq!(named(name), "BadVariableName at claim", "{name:?}");
    }
    for name in ["X", "_0", "Xs'", "A_b1", "Ä"] {
        assert_eq!(named(name), "accepted", "{name:?}");
    }
}

#[test]
fn tables_know_when_they_are_empty() {
    assert!(Terms::default().is_empty() && Proof::default().is_empty());
    after(|problem, proof| assert!(!problem.terms.is_empty() && !proof.is_empty()));
}
