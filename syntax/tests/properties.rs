//! Printed terms read back as themselves, and no text causes a panic.

use narrowcert_kernel::Dialect;
use narrowcert_syntax::{Printer, Program};
use quickcheck::Gen;

fn pick<'a>(random: &mut Gen, options: &[&'a str]) -> &'a str {
    random.choose(options).unwrap()
}

/// Fills each `#` of a template with a term, fully parenthesised and without sugar.
fn term(random: &mut Gen, depth: usize, forms: &[&str]) -> String {
    let leaves = [
        "a",
        "x",
        "'X'",
        "'0'",
        "'7'",
        "X",
        "_Y",
        "'[]'",
        "'if'",
        "'a\\\\b\\n'",
        "''",
        "'é %'",
        "'λ'",
        "'⇐'",
    ];
    let template = if depth == 0 {
        pick(random, &leaves)
    } else {
        pick(random, forms)
    };
    let fill = |c: char| {
        if c == '#' {
            term(random, depth - 1, forms)
        } else {
            c.to_string()
        }
    };
    template.chars().map(fill).collect()
}

#[test]
fn printed_programs_read_back() {
    let first_order = [
        "#",
        "s(#)",
        "s^11(#)",
        "'[|]'(#, #)",
        "'+'(#, #)",
        "'-'(#, #)",
        "'*'(#, #)",
        "'++'(#, #)",
        "'<'(#, #)",
    ];
    let applicative = [
        &first_order[..],
        &["((#) (#))", "'+'(#)", "'[|]'(#)", "s", "F(#, #)"],
    ]
    .concat();
    let higher_order = [
        &first_order[..],
        &[
            "lam(\\x. #)",
            "lam(\\a. #)",
            "F(#)",
            "lam(s)",
            "(\\x. #)(#)",
        ],
    ]
    .concat();
    let dialects = [
        (Dialect::FirstOrder, &first_order[..]),
        (Dialect::Applicative, &applicative),
        (Dialect::HigherOrder, &higher_order),
    ];
    for seed in 0..1500 {
        let random = &mut Gen::from_size_and_seed(1, seed);
        let (dialect, forms) = dialects[seed as usize % 3];
        let numerals = pick(random, &["", "numerals 0, s.", "numerals a, s."]);
        let [right, condition, goal] = [0; 3].map(|_| term(random, 4, forms));
        let text = format!("{numerals} f(X) -> {right} if {condition} |> X. ?- f({goal}) == R.");
        let read = |text: &str| {
            let program = Program::parse("t", text).unwrap();
            let problem = program
                .elaborate(program.goals().first(), Some(dialect))
                .unwrap()
                .problem;
            let printer = Printer::new(&problem).numerals(program.numerals());
            let value = program.parse_answer(
                &program.parse_goal("R = p(X, _Y, F)").unwrap(),
                &format!("R = {}", printer.term(problem.goal[0].left)),
            );
            (
                printer.program(),
                printer.rule(&problem.rules[0]),
                value.unwrap(),
                program,
            )
        };
        let (printed, rule, value, program) = read(&text);
        let written = program
            .parse_answer(
                &program.parse_goal("R = p(X, _Y, F)").unwrap(),
                &format!("R = f({goal})"),
            )
            .unwrap();
        assert!(value.equals(&written), "{text}\n{printed}");
        let (_, rule_again, value_again, _) = read(&printed);
        assert!(
            value.equals(&value_again) && rule == rule_again,
            "{text}\n{printed}"
        );
    }
}

#[test]
fn token_soup_is_read_or_refused() {
    let tokens = "f g X Y _ 0 2 ( ) ( ) [ ] | , . . -> -> = == \\x. x ^ + - : ?- ?- if in steps data expect using not yes ' % \
                  é § λ \r \n numerals external";
    let tokens: Vec<&str> = tokens.split(' ').collect();
    let seeds = [
        "data l(A) = [] | [A | l(A)]. f : A -> l(A) . f X -> [ X ] if X == s ^ 2 ( 0 ) .",
        "?- f ( \\x. F x ) = Y . expect Y = 0 in 2 steps . using a --b .",
    ];
    let mut accepted = 0;
    for seed in 0..20_000 {
        let random = &mut Gen::from_size_and_seed(1, seed);
        let mut text = String::new();
        for word in pick(random, &seeds).split(' ') {
            let keep = *random.choose(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]).unwrap() > 0;
            text.extend([
                if keep { word } else { pick(random, &tokens) },
                if keep { " " } else { pick(random, &["", " "]) },
            ]);
        }
        let elaborate = |program: Program| {
            let dialects = [None, Some(Dialect::Applicative), Some(Dialect::HigherOrder)];
            program.elaborate(program.goals().first(), *random.choose(&dialects).unwrap())
        };
        match Program::parse("t", &text).and_then(elaborate) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(error.to_string().contains("--> t:"), "{text:?}: {error}"),
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
