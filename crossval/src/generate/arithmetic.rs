//! Random programs over the rationals, with choice, division and functions as arguments.
//!
//! They are written as text, with every compound term in parentheses, which makes them easy to shrink.
//! No function calls itself, so the oracle can evaluate every term.

use fastrand::Rng;

use crate::Case;

/// What a function takes.
#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    Number,
    Function,
}

struct Function {
    name: &'static str,
    parameters: Vec<Parameter>,
}

/// The variables that a term may have.
#[derive(Clone, Default)]
struct Scope {
    numbers: Vec<&'static str>,
    functions: Vec<&'static str>,
}

struct Writer<'a> {
    random: &'a mut Rng,
    /// The functions that have their rules.
    functions: Vec<Function>,
    text: String,
}

pub(crate) fn arithmetic_case(random: &mut Rng) -> Case {
    let mut writer = Writer {
        random,
        functions: Vec::new(),
        // The built-in solvers alone, so that a campaign needs no SymPy.
        text: "constraints.\nstrategy fp(abs); fp(terms; linear; decide).\n".to_owned(),
    };
    writer.coin();
    for name in ["f", "g"].into_iter().take(writer.random.usize(1..=2)) {
        writer.function(name);
    }
    writer.goal();
    Case::of_text(writer.text, 1)
}

impl Writer<'_> {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    fn number(&mut self) -> &'static str {
        self.pick(&["0", "0", "1", "1", "2", "3"])
    }

    /// A constant with two values, or one of which may have none.
    fn coin(&mut self) {
        let first = self.pick(&["0", "0", "1"]);
        let second = self.pick(&["1", "2", "2", "3", "(1 / 0)"]);
        self.text += &format!("coin -> {first}.\ncoin -> {second}.\n");
        self.functions.push(Function {
            name: "coin",
            parameters: Vec::new(),
        });
    }

    fn function(&mut self, name: &'static str) {
        use Parameter::{Function as F, Number as N};
        let parameters: &[Parameter] = self.pick(&[&[N][..], &[N, N], &[F], &[F], &[F, N]]);
        let types: String = parameters
            .iter()
            .map(|&it| {
                if it == F {
                    "(real -> real) -> "
                } else {
                    "real -> "
                }
            })
            .collect();
        self.text += &format!("{name} : {types}real.\n");
        for _ in 0..self.pick(&[1, 1, 2]) {
            self.rule(name, parameters);
        }
        self.functions.push(Function {
            name,
            parameters: parameters.to_vec(),
        });
    }

    fn rule(&mut self, name: &str, parameters: &[Parameter]) {
        let mut scope = Scope::default();
        let mut patterns = Vec::new();
        for (parameter, variable) in parameters.iter().zip(["X", "Y"]) {
            patterns.push(match parameter {
                Parameter::Number if self.chance(15) => self.number(),
                Parameter::Number => {
                    scope.numbers.push(variable);
                    variable
                }
                Parameter::Function if self.chance(5) => "(\\t. 0)",
                Parameter::Function => {
                    scope.functions.push("F");
                    "F"
                }
            });
        }
        let depth = self.pick(&[1, 1, 2]);
        let right = self.term(&scope, depth);
        let mut conditions = Vec::new();
        if self.chance(25) {
            conditions.push(self.formula(&scope));
        }
        if self.chance(35) {
            conditions.push("!".to_owned());
        }
        self.text += &format!("{name}({}) -> {right}", patterns.join(", "));
        if !conditions.is_empty() {
            self.text += &format!(" if {}", conditions.join(", "));
        }
        self.text += ".\n";
    }

    fn formula(&mut self, scope: &Scope) -> String {
        let first = self.equation(scope);
        if self.chance(75) {
            return first;
        }
        let connective = self.pick(&["∨", "∥"]);
        format!("{first} {connective} {}", self.equation(scope))
    }

    fn equation(&mut self, scope: &Scope) -> String {
        let left = self.term(scope, 1);
        let relation = self.pick(&["==", "==", "=", "<", ">=", "/="]);
        format!("{left} {relation} {}", self.term(scope, 0))
    }

    fn term(&mut self, scope: &Scope, depth: u32) -> String {
        if depth == 0 {
            return match self.random.u32(..10) {
                0..6 if !scope.numbers.is_empty() => self.pick(&scope.numbers).to_owned(),
                0..2 | 6 if !self.functions.is_empty() => "coin".to_owned(),
                _ => self.number().to_owned(),
            };
        }
        if !scope.functions.is_empty() && self.chance(55) {
            let argument = match self.chance(40) {
                true => "coin".to_owned(),
                false => self.term(scope, depth - 1),
            };
            return format!("({}({argument}))", self.pick(&scope.functions));
        }
        if self.functions.len() > 1 && self.chance(25) {
            return self.call(scope, depth - 1);
        }
        let left = self.term(scope, depth - 1);
        match self.pick(&["+", "+", "-", "-", "*", "*", "/", "^"]) {
            "^" => format!("({left} ^ {})", self.pick(&["2", "2", "-1"])),
            operation => {
                let depth = self.random.u32(..depth);
                format!("({left} {operation} {})", self.term(scope, depth))
            }
        }
    }

    /// A call of the last function, or now and then of an earlier one.
    fn call(&mut self, scope: &Scope, depth: u32) -> String {
        let count = self.functions.len();
        let position = if self.chance(75) {
            count - 1
        } else {
            self.random.usize(1..count)
        };
        let mut arguments = Vec::new();
        for parameter in self.functions[position].parameters.clone() {
            arguments.push(match parameter {
                Parameter::Number => self.term(scope, depth),
                Parameter::Function => self.lambda(scope),
            });
        }
        format!(
            "({}({}))",
            self.functions[position].name,
            arguments.join(", ")
        )
    }

    /// A function, mostly without calls: those are the ones that the solvers may rewrite.
    fn lambda(&mut self, scope: &Scope) -> String {
        if !scope.functions.is_empty() && self.chance(50) {
            return self.pick(&scope.functions).to_owned();
        }
        let mut inner = Scope {
            numbers: vec!["t", "t", "t"],
            functions: Vec::new(),
        };
        inner
            .numbers
            .extend(scope.numbers.iter().filter(|&&name| name != "t"));
        let hidden = match self.chance(85) {
            true => std::mem::take(&mut self.functions),
            false => self.functions.split_off(1),
        };
        let depth = self.pick(&[0, 1, 1, 2, 2]);
        let body = self.term(&inner, depth);
        self.functions.extend(hidden);
        format!("(\\t. {body})")
    }

    fn goal(&mut self) {
        let mut scope = Scope::default();
        if self.chance(20) {
            scope.numbers.push("Z");
        }
        let depth = self.pick(&[0, 0, 1]);
        let call = self.call(&scope, depth);
        let relation = self.pick(&["==", "==", "==", "="]);
        let goal = match self.random.u32(..20) {
            0..2 => format!("{call} {relation} {}", self.term(&scope, 0)),
            2 | 3 => format!("{call} + {} {relation} R", self.term(&scope, 0)),
            4 => format!("{}, {call} {relation} R", self.formula(&scope)),
            5 => format!(
                "pair({call}, Q) {relation} pair(R, {})",
                self.term(&scope, 0)
            ),
            6 => format!("pair({call}, {}) {relation} P", self.term(&scope, 0)),
            7 => format!("G({}) {relation} {call}", self.number()),
            8 => format!(
                "(\\t. G(t)) = {}, !, G({call}) {relation} R",
                self.lambda(&scope)
            ),
            9 => format!("R + 1 = Q + 1, Q = {call}, {call} = {call}"),
            _ => format!("{call} {relation} R"),
        };
        self.text += &format!("?- {goal}.\n");
    }
}

/// The cases one edit away: without a clause, without its conditions, or with a simpler term in
/// parentheses. Those that are ill formed do not load.
pub(crate) fn arithmetic_edits(case: &Case) -> Vec<Case> {
    let text = &case.text;
    let mut edited = Vec::new();
    let mut replace = |start: usize, end: usize, new: &str| {
        edited.push(Case::of_text(
            [&text[..start], new, &text[end..]].concat(),
            1,
        ));
    };
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if !line.starts_with("constraints") && !line.starts_with("strategy") {
            replace(start, start + line.len(), "");
        }
        if let Some(conditions) = line.find(" if ") {
            replace(start + conditions, start + line.len(), ".\n");
            replace(start + conditions, start + line.len(), " if !.\n");
        }
        start += line.len();
    }

    // For each open parenthesis, its position and the groups that have been closed within it.
    let mut open: Vec<(usize, Vec<&str>)> = Vec::new();
    for (position, character) in text.char_indices() {
        if character == '(' {
            open.push((position, Vec::new()));
        } else if character == ')'
            && let Some((start, inner)) = open.pop()
        {
            for simpler in ["0", "1", "t", "coin"].into_iter().chain(inner) {
                replace(start, position + 1, simpler);
            }
            for (_, inner) in &mut open {
                inner.push(&text[start..=position]);
            }
        }
    }
    edited
}
