//! Deep, shared and exploding inputs. A checker that recursed or walked trees would not get through them.

use narrowcert_kernel::*;

use crate::outcome;
use crate::support::script::Builder;

const O: TypeId = TypeId(0);
const S: Head = Head::Symbol(SymbolId(1));
const FORK: Head = Head::Symbol(SymbolId(2));

fn start(dialect: &str) -> Builder {
    let mut builder = Builder::new();
    for line in [
        dialect,
        "con a : o",
        "con s : o > o",
        "con fork : o > o > o",
        "def f : o > o",
        "var G : o > o",
    ] {
        builder.line(line);
    }
    builder
}

/// `head` over `base`, `times` times, with the term so far for each of `width` arguments.
fn tower(builder: &mut Builder, head: Head, width: usize, times: usize, base: TermId) -> TermId {
    (0..times).fold(base, |term, _| builder.intern(head, &vec![term; width]))
}

fn step(
    builder: &mut Builder,
    inference: Inference,
    [left, right]: [TermId; 2],
    premises: &[StepId],
    terms: &[TermId],
) {
    builder.proof.push(Step {
        inference,
        fact: Fact {
            left,
            relation: Relation::Reduces,
            right,
        },
        premises,
        terms,
    });
}

/// Checks the rule `f(X) -> tower(base)` at `X = a`, where `base` is `X` or `G(X)`.
fn rule_over_tower(dialect: &str, base: &str, head: Head, width: usize, times: usize) -> Builder {
    let mut builder = start(dialect);
    builder.line(&format!("rule r f(X) -> {base}"));
    let [base, call, a] = [base, "f(a)", "a"].map(|text| builder.parse(text));
    builder.claim.problem.rules[0].right = tower(&mut builder, head, width, times, base);
    let instance = tower(&mut builder, head, width, times, a);
    let mut terms = vec![a];
    if builder.claim.problem.rules[0].variables.len() == 2 {
        terms.push(builder.parse(r"\x:o. x"));
    }
    step(
        &mut builder,
        Inference::Rule(0),
        [call, instance],
        &[],
        &terms,
    );
    builder.claim.answer.push((VariableId(1), instance));
    builder
}

#[test]
fn deep_and_shared_terms_are_matched_normalised_and_printed() {
    for (dialect, base) in [("logic rewriting", "X"), ("dialect higher-order", "G(X)")] {
        let deep = rule_over_tower(dialect, base, S, 1, 120_000);
        let printed = check(&deep.claim, &deep.proof)
            .unwrap()
            .answer()
            .remove(0)
            .1;
        assert!(printed == format!("{}a{}", "s(".repeat(120_000), ")".repeat(120_000)));
        let shared = rule_over_tower(dialect, base, FORK, 2, 60);
        assert_eq!(outcome(&shared.claim, &shared.proof), "accepted");
    }
}

/// Reflexivity on `λx. tower(x)`, applied to `a` again and again.
#[test]
fn a_repeated_application_is_normalised_once() {
    let mut builder = start("dialect higher-order");
    let [x, a] = ["^0:o", "a"].map(|text| builder.parse(text));
    let [body, instance] = [x, a].map(|base| tower(&mut builder, FORK, 2, 2000, base));
    let function = builder.intern(Head::Lambda(O), &[body]);
    step(
        &mut builder,
        Inference::Reflexivity,
        [function; 2],
        &[],
        &[],
    );
    (0..2000).for_each(|_| {
        step(
            &mut builder,
            Inference::Application,
            [instance; 2],
            &[StepId(0)],
            &[a],
        )
    });
    assert_eq!(outcome(&builder.claim, &builder.proof), "accepted");
}

/// The rule `f(a) -> G(…G(a)…)`, `uses` times, with `G = λx. x`. A use costs 2 for each `G`.
fn spending(height: usize, uses: usize, padding: usize) -> String {
    let mut builder = start("dialect higher-order");
    builder.line("rule r f(a) -> G(a)");
    let [call, a, identity] = ["f(a)", "a", r"\x:o. x"].map(|text| builder.parse(text));
    builder.claim.problem.rules[0].right =
        tower(&mut builder, Head::Variable(VariableId(0)), 1, height, a);
    (0..uses).for_each(|_| {
        step(
            &mut builder,
            Inference::Rule(0),
            [call, a],
            &[],
            &[identity],
        )
    });
    (0..padding).for_each(|_| step(&mut builder, Inference::Reflexivity, [a, a], &[], &[]));
    outcome(&builder.claim, &builder.proof)
}

/// The fuel is 2,000,000 and 32 for each entry: 2,000 for the tower, 2 for each use, and about 10 more.
#[test]
fn fuel_grows_with_the_input() {
    assert_eq!(spending(1000, 1100, 0), "OutOfFuel at step 1067");
    assert_eq!(spending(1000, 1100, 2100), "accepted");
}

/// `twice` composed 40 times builds `s` nested 2⁴⁰ deep.
#[test]
fn an_exploding_normal_form_is_refused() {
    let mut builder = start("dialect higher-order");
    builder.line("var T : (o > o) > o > o");
    let nested = (0..40).fold("s(x)".to_owned(), |body, _| format!(r"T(\x:o. {body}, x)"));
    builder.line(&format!(r"rule r f(X) -> T(\x:o. {nested}, X)"));
    builder.line(r"R r f(a) |> a with a, \g:o > o. \x:o. g(g(x))");
    assert_eq!(
        outcome(&builder.claim, &builder.proof),
        "OutOfFuel at step 0"
    );
}

#[test]
fn contexts_of_quadratic_size_are_refused() {
    let mut builder = start("dialect higher-order");
    let a = builder.parse("a");
    (0..5000).fold(a, |term, index| {
        let variable = builder.intern(Head::Bound(index, O), &[]);
        builder.intern(FORK, &[term, variable])
    });
    assert_eq!(outcome(&builder.claim, &builder.proof), "OutOfFuel at term");
}

#[test]
fn an_index_does_not_wrap_around() {
    let lifted = |index: u32| {
        let mut builder = start("dialect higher-order");
        builder.line("con bind : (o > o) > o");
        builder.line(r"rule r f(X) -> bind(\y:o. X)");
        builder.line(&format!(
            r"R r f(^{index}:o) |> bind(\y:o. ^{}:o) with ^{index}:o",
            (index + 1) % 65536
        ));
        outcome(&builder.claim, &builder.proof)
    };
    assert_eq!(lifted(65534), "accepted");
    assert_eq!(lifted(65535), "TooManyBinders at step 0");
}

#[test]
fn long_proofs_are_accepted() {
    for (name, workload) in crate::support::workloads::WORKLOADS {
        let (claim, proof) = workload(20_000);
        assert!(outcome(&claim, &proof).starts_with("accepted"), "{name}");
    }
}
