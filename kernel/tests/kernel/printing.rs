//! What verdicts and rejections say.

use narrowcert_kernel::*;

use crate::support::script::Builder;

fn script(lines: &[&str]) -> Builder {
    let mut builder = Builder::new();
    lines.iter().for_each(|line| builder.line(line));
    builder
}

fn first_value(builder: &Builder) -> String {
    check(&builder.claim, &builder.proof)
        .unwrap()
        .answer()
        .remove(0)
        .1
}

#[test]
fn a_verdict_states_its_claim() {
    let built = script(&[
        "logic conversion",
        "con s : o > o",
        "assume Y = Z",
        "hyp 0 Y <-> Z",
        "cong s(Y) <-> s(Z) from 0",
        "answer X s(Y)",
        "goal X = s(Z) by 1",
    ]);
    let verdict = check(&built.claim, &built.proof).unwrap();
    assert_eq!(
        (verdict.logic(), verdict.proof_steps(), verdict.claim()),
        (Logic::Conversion, 2, &built.claim)
    );
    assert_eq!(
        (verdict.goal(), verdict.hypotheses()),
        (vec!["X = s(Z)".into()], vec!["Y = Z".into()])
    );
    assert_eq!(verdict.answer(), [("X".into(), "s(Y)".into())]);
}

#[test]
fn a_verdict_states_the_disjunctions_of_its_goal() {
    let built = script(&[
        "con a b : o",
        "refl a = a",
        "goal a = b by -",
        "goal a = a by 0",
        "shape { _ or _ }",
    ]);
    assert_eq!(
        check(&built.claim, &built.proof).unwrap().goal(),
        ["{", "a = b", "} ∨ {", "a = a", "}"]
    );
}

#[test]
fn a_constant_never_looks_like_a_variable_a_binder_or_syntax() {
    let plain = ["a", "x", "xs", "x1a", "a_B1", "0", "42"].map(|name| (name, name.to_owned()));
    let quoted = [
        "X", "_1", "x1", "x12", "if", "", "1a", "a b", "a)", "#1", "^0", "⊥", "[]",
    ];
    let escaped = [("a', b", r"'a\', b'"), ("\\\n\u{1b}", r"'\\\n\u{1b}'")]
        .map(|(name, text)| (name, text.into()));
    for (name, text) in plain
        .into_iter()
        .chain(quoted.map(|name| (name, format!("'{name}'"))))
        .chain(escaped)
    {
        let mut built = script(&["con c : o", "answer X c"]);
        built.claim.problem.symbols[0].name = name.into();
        assert_eq!(first_value(&built), text);
    }
}

#[test]
fn binders_are_numbered_from_the_outside() {
    let declarations = [
        "dialect higher-order",
        "con p : (o > o) > o > o",
        "var F : o > (o > o) > o",
    ];
    let built = script(
        &[
            &declarations[..],
            &[r"answer F \u:o. \v:o > o. p(\w:o. v(w), u)"],
        ]
        .concat(),
    );
    assert_eq!(first_value(&built), r"\x1. \x2. p(\x3. x2(x3), x1)");
}

#[test]
fn a_spine_prints_as_one_call() {
    let built = script(&[
        "dialect applicative",
        "con a b : o",
        "answer X F(a(b), b, a)",
    ]);
    assert_eq!(first_value(&built), "F(a(b), b, a)");
}

#[test]
fn a_large_shared_term_prints_through_a_table() {
    let doubled = |times| {
        let mut built = script(&[
            "con f : o > o > o",
            "con s : o > o",
            "con a : o",
            "answer X s(a)",
        ]);
        let fork = |term, _| built.intern(Head::Symbol(SymbolId(0)), &[term, term]);
        built.claim.answer[0].1 = (0..times).fold(TermId(1), fork);
        first_value(&built)
    };
    assert_eq!(doubled(2), "f(f(s(a), s(a)), f(s(a), s(a)))");
    assert_eq!(doubled(12).matches("s(a)").count(), 4096);
    let entries: String = (2..=60)
        .rev()
        .map(|n| format!("#{n} = f(#{0}, #{0}); ", n - 1))
        .collect();
    assert_eq!(
        doubled(60),
        format!("(f(#60, #60) where {entries}#1 = s(a))")
    );
}

#[test]
fn a_rejection_names_its_place_and_its_terms() {
    let message = |lines: &[&str]| {
        let built = script(&[&["con a b : o", "con s : o > o"], lines].concat());
        let rejection = check(&built.claim, &built.proof).unwrap_err();
        assert!(
            rejection
                .to_string()
                .ends_with(&format!(": {}", rejection.message()))
        );
        (rejection.step(), rejection.to_string())
    };
    let step = message(&["refl a = a", "weak a |> a from 0"]);
    assert_eq!(
        step,
        (
            Some(StepId(1)),
            "step 1: a joins a does not give the relation `reduces`".into()
        )
    );
    assert_eq!(
        message(&["term s"]),
        (
            None,
            "term 0: the head takes 1 argument(s), and has 0".into()
        )
    );
    assert_eq!(
        message(&["con a : o"]).1,
        "claim: the name \"a\" is used twice"
    );
    assert_eq!(
        message(&["goal a = a by 3"]).1,
        "goal equation 0: premise 3 is not an earlier step"
    );
    assert_eq!(
        message(&["rule r @9 -> a"]).1,
        "rule 0: there is no term 9 before this point"
    );
    assert_eq!(
        message(&["logic gorc", "answer X s(⊥)"]).1,
        "claim: s(⊥) contains ⊥, which only a proof may"
    );
    let loose = message(&["dialect higher-order", r"goal \x:o. ^3:o = \x:o. x"]).1;
    assert_eq!(
        loose,
        r"goal equation 0: a bound variable escapes from \x1. ^2"
    );
    let long = message(&[&format!(
        "refl a = {}a{}",
        "s(".repeat(150),
        ")".repeat(150)
    )])
    .1;
    assert_eq!(
        long,
        format!("step 0: expected a, found {}…", "s(".repeat(100))
    );
}
