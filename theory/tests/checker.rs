//! The checker of obligations, on known identities and against floating point.

use std::sync::atomic::{AtomicUsize, Ordering};

use narrowcert_kernel::{Claim, Hypothesis, Logic};
use narrowcert_syntax::Program;
use narrowcert_theory::{Finding, THEORY, discharge};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

/// What the checker finds of the last of some equations, in a word, or its provisos.
fn finding(equations: &str) -> String {
    let file = Program::parse("test", "constraints. external g : real -> real.").unwrap();
    let problem = file
        .elaborate(Some(&file.parse_goal(equations).unwrap()), None)
        .unwrap()
        .problem;
    let hypotheses = problem
        .goal
        .iter()
        .map(|&equation| Hypothesis {
            equation,
            theory: Some(THEORY.into()),
        })
        .collect();
    let mut claim = Claim::new(Logic::Rewriting, problem, Vec::new());
    claim.hypotheses = hypotheses;
    let name = |variable: u32| claim.problem.variables[variable as usize].name.clone();
    match discharge(&claim).pop().unwrap() {
        Finding::Provided(provisos) => provisos
            .iter()
            .map(|proviso| proviso.text(&name))
            .collect::<Vec<_>>()
            .join(", "),
        Finding::Undefined(_) => "undefined".to_owned(),
        other => format!("{other:?}").to_lowercase(),
    }
}

#[track_caller]
fn all(expected: &str, cases: &[&str]) {
    let wrong: Vec<_> = cases
        .iter()
        .map(|case| (case, finding(case)))
        .filter(|case| case.1 != expected)
        .collect();
    assert!(wrong.is_empty(), "not {expected}: {wrong:?}");
}

#[test]
fn identities_are_proved() {
    all(
        "proved",
        &[
            "(X + Y) ^ 3 = X ^ 3 + 3 * X * Y * (X + Y) + Y ^ 3",
            "(X ^ 4 - 1) / (X ^ 2 + 1) = X * X - 1",
            "sqrt(2) * sqrt(3) = sqrt(6)",
            "1 / (sqrt(2) + 1) = sqrt(2) - 1",
            "8 ^ (2 / 3) = 4",
            "exp(X + Y) / exp(Y) = exp(X / 2) ^ 2",
            "log(12) = 2 * log(2) + log(3)",
            "log(exp(X)) = X",
            "sin(X) ^ 2 + cos(X) ^ 2 = 1",
            "sin(2 * X) = 2 * sin(X) * cos(X)",
            "cos(X - Y) = cos(X) * cos(Y) + sin(X) * sin(Y)",
            "sin(X + pi / 2) = cos(-X)",
            "cos(5 * pi / 6) = -sqrt(3) / 2",
            "sin(asin(1 / 3)) = 1 / 3",
            "deriv(\\t. t * exp(2 * t), X) = (1 + 2 * X) * exp(2 * X)",
            "deriv(atan, X) = 1 / (1 + X ^ 2)",
            "deriv(\\t. g(t * t), X) = 2 * X * deriv(g, X * X)",
            "(\\t. deriv(deriv(sin), t)) = (\\t. -sin(t))",
            "deriv(\\x. deriv(\\y. F(x, y), B), A) = deriv(\\y. deriv(\\x. F(x, y), A), B)",
            "[X + X, 1] = [2 * X, 1]",
            "X * X + exp(Y) > 0",
            "(pi < 22 / 7) = (355 / 113 > pi)",
            "exp(1) > 2.718281828459045235360287",
            "exp(1) < 2.718281828459045235360288",
            "exp(-1000) < 10 ^ -50",
            "V > 0, V * (1 - exp(-4)) > 0.98 * V",
            "X > 0, X / X = 1",
        ],
    );
}

#[test]
fn falsehoods_are_refuted() {
    all(
        "refuted",
        &[
            "X + 1 = X",
            "sqrt(2) = 1.4142135623730951",
            "exp(X) = 0",
            "1 < 1",
            "(1 < 2) = false",
            "[1] = [2]",
            "[1] = []",
            "(\\t. deriv(exp, t)) = (\\t. exp(2 * t))",
            "(\\t. sqrt(t * t)) = (\\t. t)",
            "(\\t. t > 0) = (\\t. true)",
            "V > 0, V * (1 - exp(-3)) > 0.98 * V",
        ],
    );
}

#[test]
fn what_holds_only_sometimes_stays_open() {
    all(
        "open",
        &[
            "X = Y",
            "X > 0",
            "X * X > 0",
            "sqrt(X ^ 2) = X",
            "asin(sin(X)) = X",
            "g(1) = g(2)",
            "V * (1 - exp(-4)) > 0.98 * V",
            "(\\t. t / t) = (\\t. 1)",
            "(\\t. sqrt(t * t)) = (\\t. exp(log(t)))",
            "(\\t. sqrt(t) ^ 2) = (\\t. t)",
            "(\\t. deriv(\\u. sqrt(u * u), t) ^ 2) = (\\t. 1)",
            // Of two obligations that imply each other, the smaller stays.
            "2 * X + 0 > 0, X > 0",
        ],
    );
}

#[test]
fn a_term_must_be_defined() {
    all(
        "undefined",
        &[
            "1 / 0 = 1 / 0",
            "0 / (X - X) = 0",
            "sqrt(-1) ^ 2 = -1",
            "asin(2) = asin(2)",
            "deriv(sqrt, 0) * 0 = 0",
        ],
    );
    all(
        "undefined",
        &[
            "deriv(\\t. t / t, 0) = 0",
            "deriv(\\t. sqrt(t) ^ 2, 0) = 1",
            "X < 0, log(X) = log(X)",
        ],
    );
    all(
        "X /= 0",
        &["X / X = 1", "0 * X ^ -1 = 0", "1 / (1 / X) = X"],
    );
    all("X >= 0", &["sqrt(X) ^ 2 = X"]);
    all(
        "X > 0",
        &[
            "exp(log(X)) = X",
            "deriv(\\t. sqrt(t) ^ 2, X) = 1",
            "X ^ Y * X = X ^ (Y + 1)",
        ],
    );
    all("X - 1 /= 0", &["(X * X - 1) / (X - 1) = X + 1"]);
}

/// A term in `t`.
#[derive(Clone, Debug)]
enum Expression {
    Pi,
    Variable,
    Number(f64),
    Function(&'static str, Box<Expression>),
    Operation(char, Box<Expression>, Box<Expression>),
}

const FUNCTIONS: [&str; 9] = [
    "^-3", "sqrt", "exp", "log", "sin", "cos", "asin", "acos", "atan",
];

fn pick<T: Copy>(random: &mut Gen, options: &[T]) -> T {
    *random.choose(options).unwrap()
}

impl Expression {
    fn of_depth(depth: u32, random: &mut Gen) -> Expression {
        if depth == 0 {
            return match pick(random, &[0, 1, 1, 2, 2]) {
                0 => Expression::Pi,
                1 => Expression::Variable,
                _ => Expression::Number(pick(
                    random,
                    &[-2.0, -1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0],
                )),
            };
        }
        let first = Box::new(Expression::of_depth(depth - 1, random));
        if pick(random, &[true, true, false]) {
            return Expression::Function(pick(random, &FUNCTIONS), first);
        }
        let shallower = pick(random, &Vec::from_iter(0..depth));
        let second = Box::new(Expression::of_depth(shallower, random));
        Expression::Operation(pick(random, &['+', '-', '*', '/', '^']), first, second)
    }

    fn text(&self) -> String {
        match self {
            Expression::Pi => "pi".to_owned(),
            Expression::Variable => "t".to_owned(),
            Expression::Number(number) => format!("({number})"),
            Expression::Function("^-3", s) => format!("(({}) ^ -3)", s.text()),
            Expression::Function(name, s) => format!("{name}({})", s.text()),
            Expression::Operation(sign, s, u) => format!("(({}) {sign} {})", s.text(), u.text()),
        }
    }

    /// The value and the derivative at `t`, or `None` near the edge of a function's domain, where floating
    /// point says too little.
    fn at(&self, t: f64) -> Option<(f64, f64)> {
        let (value, slope) = match self {
            Expression::Pi => (std::f64::consts::PI, 0.0),
            Expression::Variable => (t, 1.0),
            Expression::Number(number) => (*number, 0.0),
            Expression::Function(name, s) => {
                let (a, da) = s.at(t)?;
                let (value, slope) = match *name {
                    "^-3" if a.abs() > 0.1 => (a.powi(-3), -3.0 * a.powi(-4)),
                    "sqrt" if a > 0.1 => (a.sqrt(), 0.5 / a.sqrt()),
                    "exp" => (a.exp(), a.exp()),
                    "log" if a > 0.1 => (a.ln(), 1.0 / a),
                    "sin" => (a.sin(), a.cos()),
                    "cos" => (a.cos(), -a.sin()),
                    "asin" if a.abs() < 0.9 => (a.asin(), 1.0 / (1.0 - a * a).sqrt()),
                    "acos" if a.abs() < 0.9 => (a.acos(), -1.0 / (1.0 - a * a).sqrt()),
                    "atan" => (a.atan(), 1.0 / (1.0 + a * a)),
                    _ => return None,
                };
                (value, slope * da)
            }
            Expression::Operation(sign, s, u) => {
                let (a, da) = s.at(t)?;
                let (b, db) = u.at(t)?;
                match sign {
                    '+' => (a + b, da + db),
                    '-' => (a - b, da - db),
                    '*' => (a * b, da * b + a * db),
                    '/' if b.abs() > 0.1 => (a / b, (da * b - a * db) / (b * b)),
                    '^' if a > 0.1 => (a.powf(b), a.powf(b) * (db * a.ln() + b * da / a)),
                    _ => return None,
                }
            }
        };
        (value.abs() < 100.0 && slope.abs() < 1000.0).then_some((value, slope))
    }
}

impl Arbitrary for Expression {
    fn arbitrary(random: &mut Gen) -> Expression {
        Expression::of_depth(3, random)
    }

    /// Its arguments, and the term with one of them shrunk.
    fn shrink(&self) -> Box<dyn Iterator<Item = Expression>> {
        let mut smaller = Vec::new();
        match self {
            Expression::Function(name, s) => {
                smaller.push(*s.clone());
                smaller.extend(s.shrink().map(|s| Expression::Function(name, s)));
            }
            Expression::Operation(sign, s, u) => {
                smaller.extend([*s.clone(), *u.clone()]);
                smaller.extend(
                    s.shrink()
                        .map(|s| Expression::Operation(*sign, s, u.clone())),
                );
                smaller.extend(
                    u.shrink()
                        .map(|u| Expression::Operation(*sign, s.clone(), u)),
                );
            }
            _ => {}
        }
        Box::new(smaller.into_iter())
    }
}

#[test]
fn values_and_derivatives_agree_with_floating_point() {
    /// The values and derivatives that the checker has pinned down from both sides.
    static DECIDED: AtomicUsize = AtomicUsize::new(0);

    fn property(expression: Expression, quarter: u8) -> TestResult {
        let point = f64::from(quarter % 13) / 4.0 - 1.5;
        let Some((value, slope)) = expression.at(point) else {
            return TestResult::discard();
        };
        let text = expression.text();
        for (term, expected) in [
            (format!("(\\t. {text})({point})"), value),
            (format!("deriv(\\t. {text}, {point})"), slope),
        ] {
            let found = [(">", -1e-6), ("<", 1e-6)]
                .map(|(sign, slack)| finding(&format!("{term} {sign} {:.9}", expected + slack)));
            if found.iter().any(|word| word != "proved" && word != "open") {
                return TestResult::error(format!("{term} is {expected}: {found:?}"));
            }
            if found == ["proved"; 2] {
                DECIDED.fetch_add(1, Ordering::Relaxed);
            }
        }
        TestResult::passed()
    }

    let seeded = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1));
    seeded
        .tests(200)
        .quickcheck(property as fn(_, _) -> TestResult);
    let decided = DECIDED.load(Ordering::Relaxed);
    assert!(decided >= 380, "{decided} of 400");
}
