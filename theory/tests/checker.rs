//! The checker of obligations, on known identities and against floating point.

use narrowcert_kernel::{Claim, Hypothesis, Logic};
use narrowcert_syntax::Program;
use narrowcert_theory::{Finding, THEORY, discharge};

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

/// A term in `t`, with its value and its derivative at a point.
struct Sample(String, f64, f64);

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    /// It gives `None` near the edge of a function's domain, where floating point says too little.
    fn term(&mut self, depth: u32, t: f64) -> Option<Sample> {
        if depth == 0 {
            let number = self.below(9) as f64 / 2.0 - 2.0;
            return Some(match self.below(5) {
                0 => Sample("pi".into(), std::f64::consts::PI, 0.0),
                1 | 2 => Sample(format!("({number})"), number, 0.0),
                _ => Sample("t".into(), t, 1.0),
            });
        }
        let shallower = self.below(depth.into()) as u32;
        let Sample(s, a, da) = self.term(depth - 1, t)?;
        let Sample(u, b, db) = self.term(shallower, t)?;
        let call =
            |name: &str, value: f64, slope: f64| Sample(format!("{name}({s})"), value, slope * da);
        let sample = match self.below(14) {
            0 => Sample(format!("({s} + {u})"), a + b, da + db),
            1 => Sample(format!("({s} - {u})"), a - b, da - db),
            2 => Sample(format!("({s} * {u})"), a * b, da * b + a * db),
            3 if b.abs() > 0.1 => {
                Sample(format!("({s} / {u})"), a / b, (da * b - a * db) / (b * b))
            }
            4 if a > 0.1 => Sample(
                format!("(({s}) ^ {u})"),
                a.powf(b),
                a.powf(b) * (db * a.ln() + b * da / a),
            ),
            5 if a.abs() > 0.1 => {
                Sample(format!("(({s}) ^ -3)"), a.powi(-3), -3.0 * a.powi(-4) * da)
            }
            6 if a > 0.1 => call("sqrt", a.sqrt(), 0.5 / a.sqrt()),
            7 => call("exp", a.exp(), a.exp()),
            8 if a > 0.1 => call("log", a.ln(), 1.0 / a),
            9 => call("sin", a.sin(), a.cos()),
            10 => call("cos", a.cos(), -a.sin()),
            11 if a.abs() < 0.9 => call("asin", a.asin(), 1.0 / (1.0 - a * a).sqrt()),
            12 if a.abs() < 0.9 => call("acos", a.acos(), -1.0 / (1.0 - a * a).sqrt()),
            13 => call("atan", a.atan(), 1.0 / (1.0 + a * a)),
            _ => return None,
        };
        (sample.1.abs() < 100.0 && sample.2.abs() < 1000.0).then_some(sample)
    }
}

#[test]
fn values_and_derivatives_agree_with_floating_point() {
    let mut random = Random(1);
    let mut decided = 0;
    let mut tried = 0;
    while tried < 400 {
        let point = random.below(13) as f64 / 4.0 - 1.5;
        let Some(Sample(term, value, slope)) = random.term(3, point) else {
            continue;
        };
        for (term, expected) in [
            (format!("(\\t. {term})({point})"), value),
            (format!("deriv(\\t. {term}, {point})"), slope),
        ] {
            let found = [(">", -1e-6), ("<", 1e-6)]
                .map(|(sign, slack)| finding(&format!("{term} {sign} {:.9}", expected + slack)));
            assert!(
                found.iter().all(|word| word == "proved" || word == "open"),
                "{term} is {expected}: {found:?}"
            );
            decided = decided + usize::from(found == ["proved"; 2]);
            tried = tried + 1;
        }
    }
    assert!(decided >= 380, "{decided} of {tried}");
}
