//! What programs mean: each test reads a text and looks at the problem, or at how it prints.

use narrowcert_kernel::{Dialect, Head, Logic, Problem, Role};
use narrowcert_syntax::{Expected, Printer, Program, Source, Using, tree_size, tree_sizes};

fn problem(text: &str, dialect: Option<Dialect>) -> Problem {
    let program = Program::parse("test.nar", text).unwrap();
    program
        .elaborate(program.goals().first(), dialect)
        .unwrap()
        .problem
}

#[track_caller]
fn goal_reads(text: &str, printed: &str) {
    let problem = problem(text, None);
    assert_eq!(Printer::new(&problem).equations(&problem.goal), printed);
}

fn types(problem: &Problem) -> Vec<String> {
    problem
        .symbols
        .iter()
        .map(|symbol| format!("{}: {}", symbol.name, Printer::new(problem).ty(symbol.ty)))
        .collect()
}

#[test]
fn application() {
    goal_reads("?- f a b = f(a, b).", "f(a, b) = f(a, b)");
    goal_reads("?- g f(a) = g (f a).", "g(f(a)) = g(f(a))");
    goal_reads(
        "?- (f a) b = f(a)(b), f (a, b) = f (a)(b).",
        "f(a, b) = f(a, b), f(a, b) = f(a, b)",
    );
    goal_reads(
        "?- s^3(0) = s^0(0), s^2 0 = s^12(0).",
        "s(s(s(0))) = 0, s(s(0)) = s^12(0)",
    );
}

#[test]
fn operators_and_lists() {
    goal_reads(
        "?- (a + (b * c)) - d = a - (b - c).",
        "a + b * c - d = a - (b - c)",
    );
    goal_reads(
        "?- '++'(a, (++) b c) = (a ++ b) ++ c.",
        "a ++ b ++ c = (a ++ b) ++ c",
    );
    goal_reads("?- [a | [b | []]] = [a, b | T].", "[a, b] = [a, b | T]");
    goal_reads("?- f (+) -1 = 0.5.", "f('+') - 1 = 0.5");
    goal_reads(
        "?- -1 = 'it\\'s so', 'a' = 'X'.",
        "'-1' = 'it\\'s so', a = 'X'",
    );
}

#[test]
fn a_bare_term_asks_for_its_value() {
    goal_reads(
        "?- f(_, _1), g(Value).",
        "f(_2, _1) == Value2, g(Value) == Value3",
    );
}

#[test]
fn numerals() {
    let program = Program::parse("t", "numerals z, succ. ?- f(2, 0, '3') = succ(X).").unwrap();
    let problem = program
        .elaborate(program.goals().first(), None)
        .unwrap()
        .problem;
    let printer = Printer::new(&problem);
    assert_eq!(
        printer.equations(&problem.goal),
        "f(succ(succ(z)), z, 3) = succ(X)"
    );
    assert_eq!(
        printer
            .numerals(program.numerals())
            .equations(&problem.goal),
        "f(2, 0, '3') = succ(X)"
    );
}

#[test]
fn keywords_are_symbols_in_rules() {
    let text = "data(X) -> X. expect X Y -> using. if(true, A, B) -> A if in == A. semantics : t. numerals -> if.";
    let problem = problem(text, None);
    let rules: Vec<_> = problem
        .rules
        .iter()
        .map(|rule| Printer::new(&problem).rule(rule))
        .collect();
    assert_eq!(
        rules,
        [
            "data(X) -> X",
            "expect(X, Y) -> using",
            "if(true, A, B) -> A if in == A",
            "numerals -> if"
        ]
    );
}

#[test]
fn dialects() {
    let dialect = |text| problem(text, None).dialect;
    assert_eq!(dialect("f(X) -> X. ?- f(a) = Y."), Dialect::FirstOrder);
    assert_eq!(dialect("f(X) -> X. ?- f(f) = Y."), Dialect::Applicative);
    assert_eq!(dialect("?- F(a) = a."), Dialect::Applicative);
    assert_eq!(dialect("?- F = \\x. x."), Dialect::HigherOrder);
    assert_eq!(
        dialect("ap : (t -> t) -> t -> t. ap(F, X) -> F(X)."),
        Dialect::HigherOrder
    );
}

#[test]
fn higher_order_terms_are_eta_long_and_beta_normal() {
    goal_reads("?- (\\x y. f(y, x)) a = g.", "(\\x. f(x, a)) = (\\x. g(x))");
    goal_reads(
        "?- (\\y. (\\x y. p(x, y)) y) = H.",
        "(\\x y. p(x, y)) = (\\x y. H(x, y))",
    );
    goal_reads("?- (\\u. c(u, x)) = F.", "(\\y. c(y, x)) = (\\y. F(y))");
    goal_reads(
        "?- (\\f. f(\\x. x)) = F.",
        "(\\x. x(\\y. y)) = (\\x. F(\\y. x(\\z. y(z))))",
    );
}

#[test]
fn rules_are_expanded_to_base_type() {
    let problem = problem(
        "twice(F) -> \\x. F(F(x)). k(X) -> (\\y. X) Gone if Z = X.",
        None,
    );
    assert_eq!(
        Printer::new(&problem).rule(&problem.rules[0]),
        "twice(\\x. F(x), X1) -> F(F(X1))"
    );
    let names = |rule: usize| -> Vec<&str> {
        problem.rules[rule]
            .variables
            .iter()
            .map(|id| problem.variables[id.index()].name.as_str())
            .collect()
    };
    assert_eq!((names(0), names(1)), (vec!["F", "X1"], vec!["X", "Z"]));
}

#[test]
fn applicative_types_count_arguments() {
    let program = Program::parse(
        "t",
        "twice(F) -> comp(F, F). comp(F, G, X) -> F(G(X)). ?- twice(s, 0) = s(Y).",
    );
    let program = program.unwrap();
    let elaborated = program.elaborate(program.goals().first(), None).unwrap();
    let expected = [
        "twice: term -> term",
        "comp: term -> term -> term -> term",
        "s: term -> term",
        "0: term",
    ];
    assert_eq!(types(&elaborated.problem), expected);
    let terms = &elaborated.problem.terms;
    assert!(
        terms
            .iter()
            .all(|(_, head, arguments)| arguments.len() == if head == Head::Apply { 2 } else { 0 })
    );
    let simple = elaborated.simple_types.unwrap();
    let mut typed = elaborated.problem.clone();
    typed.types = simple.types;
    assert_eq!(
        Printer::new(&typed).ty(simple.symbols[0]),
        "(term -> term) -> term -> term"
    );
    assert!(
        Program::parse("t", "w(X) -> X(X).")
            .unwrap()
            .elaborate(None, None)
            .unwrap()
            .simple_types
            .is_none()
    );
}

#[test]
fn declarations() {
    let problem = problem(
        "data nat = 0 | s(nat) | unused. f : nat -> nat. even(0) -> true.",
        None,
    );
    assert_eq!(
        types(&problem),
        [
            "0: nat",
            "s: nat -> nat",
            "unused: nat",
            "f: nat -> nat",
            "even: nat -> term",
            "true: term"
        ]
    );
    let defined = problem
        .symbols
        .iter()
        .filter(|symbol| symbol.role == Role::Defined);
    assert!(defined.map(|symbol| &symbol.name).eq(["f", "even"]));
}

#[test]
fn type_variables_are_checked_and_erased() {
    let text = "data nat = 0 | s(nat). data list(A) = [] | [A | list(A)].
        map : (A -> B) -> list(A) -> list(B).
        map(F, []) -> []. map(F, [X | Xs]) -> [F(X) | map(F, Xs)].
        ?- map(\\l. map(s, l), [[0]]) = R.";
    assert_eq!(
        types(&problem(text, None))[4],
        "map: (term -> term) -> term -> term"
    );
}

#[test]
fn spellings_of_one_file() {
    let clean = "% c\nf(X) -> \\y. X if X == a.\n?- f(a) |> G, a = b, a >> a.\n";
    let fancy = "\u{feff}% c\r\nf(X)\t→\u{a0}λy. X if X ≐ a.\r\n?- f(a) ▷ G, a ≈ b, a ≫ a.";
    let little: Vec<u8> = fancy.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = fancy.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let unmarked = little[2..].to_vec();
    for bytes in [
        fancy.into(),
        fancy.replace("\r\n", "\r").into(),
        little,
        big,
        unmarked,
    ] {
        let source = Source::from_bytes("t", bytes.clone()).unwrap();
        assert_eq!(source.encode(source.text()), bytes);
        let program = Program::from_source(&source).unwrap();
        assert_eq!(
            program
                .elaborate(program.goals().first(), None)
                .unwrap()
                .problem,
            problem(clean, None)
        );
        assert_eq!(program.rule_location(0).unwrap().to_string(), "t:2");
    }
}

#[test]
fn expectations() {
    let text = "semantics gorc.\n?- f(X) = Y.\nexpect X = 0 in 5 steps. expect yes if F(a) = G(b). expect not Y = 1.
        using lnc, lnc-d --without [rm] --timeout 0.5.\nexpect 3 answers. expect rejected at '[rm]'. expect step-limit.
        using all. expect no more.";
    let program = Program::parse("t", text).unwrap();
    assert_eq!(program.semantics(), Some(Logic::Gorc));
    let [first, second, third] = program.goals()[0].scopes() else {
        panic!("three scopes")
    };
    assert_eq!((&first.using, &third.using), (&Using::Auto, &Using::All));
    assert_eq!(
        &text[first.expectations[0].span.range()],
        "expect X = 0 in 5 steps."
    );
    assert!(matches!(
        first.expectations[0].expected,
        Expected::Answer(_, Some(5))
    ));
    assert!(matches!(first.expectations[2].expected, Expected::Not(_)));
    assert_eq!(
        second.using,
        Using::Named(vec!["lnc".into(), "lnc-d".into()])
    );
    assert_eq!(second.flags, ["--without", "[rm]", "--timeout", "0.5"]);
    let read: Vec<_> = second
        .expectations
        .iter()
        .map(|expectation| format!("{:?}", expectation.expected))
        .collect();
    assert_eq!(
        read,
        ["Count(3)", "RejectedAt(\"[rm]\")", "Limit(\"step-limit\")"]
    );
}

#[test]
fn answers_compare_up_to_renaming_and_conversion() {
    let program = Program::parse("t", "").unwrap();
    let goal = program.parse_goal("p(X, Y, _)").unwrap();
    let read = |text| program.parse_answer(&goal, text).unwrap();
    for (a, b, equal) in [
        ("X = s(Y)", "X = s(_0), Y = _0", true),
        ("X = s(Y)", "X = s(_0), Y = _1", false),
        ("X = p(A, B)", "X = p(C, C)", false),
        ("X = 0", "X = 0, Y = 0", false),
        ("yes", "X = _1, Y = _0", true),
        ("yes", "X = Y", false),
        ("X = s", "X = \\n. (\\f. f(n)) s", true),
        ("X = \\x y. x", "X = \\x y. y", false),
        ("X = \\x. f(x, a)", "X = f(a)", false),
        ("X = 'Y'", "X = Y", false),
        (
            "yes if X(a) = Y(b), F(a) = F(b)",
            "yes if G(a) = G(b), Y(b) = X(a)",
            true,
        ),
        ("yes if X(a) = Y(b)", "yes if Y(a) = X(b)", false),
        ("yes if X(a) |> Y(b)", "yes if Y(b) |> X(a)", false),
        ("yes if X(a) = Y(b)", "yes", false),
        ("X = (\\x. x x) (\\x. x x)", "X = a", false),
    ] {
        assert_eq!(
            (read(a).equals(&read(b)), read(b).equals(&read(a))),
            (equal, equal),
            "{a} and {b}"
        );
    }
    assert!(read("X = 0").is_part_of(&read("X = 0, Y = 1")));
    assert!(!read("X = 1").is_part_of(&read("X = 0, Y = 1")));
}

#[test]
fn an_answer_is_elaborated_beside_its_goal() {
    let program = Program::parse("t", "?- p(_, F(a), X, Y) = p(a, a, a, a), F = \\x. x.").unwrap();
    let goal = &program.goals()[0];
    let answer = program
        .parse_answer(goal, "F = s, X = s(Y), Y = Y")
        .unwrap();
    let elaborated = program.elaborate_answer(goal, &answer, None).unwrap();
    let problem = &elaborated.problem;
    let show = |&(variable, term): &(narrowcert_kernel::VariableId, _)| {
        format!(
            "{} {}",
            problem.variables[variable.index()].name,
            Printer::new(problem).term(term)
        )
    };
    assert!(
        elaborated
            .answer
            .iter()
            .map(show)
            .eq(["F \\x. s(x)", "X s(Y)"])
    );
    assert!(
        elaborated
            .goal_variables
            .iter()
            .map(|variable| variable.anonymous)
            .eq([true, false, false, false])
    );
}

#[test]
fn depth_is_no_obstacle() {
    let n = 100_000;
    let nested = format!("{}0{}", "f(g(".repeat(n), "))".repeat(n));
    let list = format!("[{}a]", "a, ".repeat(n));
    let chain = format!("{}a", "a ++ ".repeat(n));
    let under_binder = format!("(\\x. s^{n}(x))");
    for term in ["s^1000000(0)", &nested, &list, &chain, &under_binder] {
        let program =
            Program::parse("t", &format!("data t. ?- X = {term}. expect X = {term}.")).unwrap();
        let goal = &program.goals()[0];
        let problem = program.elaborate(Some(goal), None).unwrap().problem;
        assert!(
            Printer::new(&problem)
                .equations(&problem.goal)
                .ends_with(term)
        );
        let Expected::Answer(answer, _) = &goal.scopes()[0].expectations[0].expected else {
            panic!("an answer")
        };
        assert!(answer.equals(answer));
    }
}

#[test]
fn a_shared_tree_is_abbreviated() {
    let mut problem = problem("?- fork(tip, tip) = X.", None);
    let mut term = problem.goal[0].left;
    let fork = problem.terms.get(term).unwrap().0;
    for _ in 0..70 {
        term = problem.terms.push(fork, &[term, term]);
    }
    assert_eq!(
        Printer::new(&problem).budget(2).term(term),
        "fork(fork(…, …), …)"
    );
    assert_eq!(
        (
            tree_size(&problem.terms, term, 1000),
            tree_sizes(&problem.terms)[term.index()]
        ),
        (1000, u64::MAX)
    );
    assert_eq!(tree_size(&problem.terms, problem.goal[0].left, 1000), 3);
}
