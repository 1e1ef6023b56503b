//! What a program means under call-time choice, computed directly from its terms.
//!
//! A term denotes a set of values, in which a function is a partial application or a closure. A variable stands for
//! one value, so an argument is chosen before the call. An argument without any value is passed as ⊥, which is all
//! that laziness comes to in a program that terminates. Nothing here lifts, narrows or knows binary numerals.

use std::rc::Rc;

use super::terms::{CONS, PAIR, Problem, Rule, Term};

#[derive(Clone)]
enum Value<'p> {
    Undefined,
    Integer(i64),
    Data(&'p str, Rc<[Value<'p>]>),
    /// A function and the arguments that it has got.
    Function(Callee<'p>, Rc<[Value<'p>]>),
}

#[derive(Clone)]
enum Callee<'p> {
    Rules(&'p [Rule], Scope<'p>),
    Constructor(&'p str, usize),
    Operator(&'p str),
    /// An operator whose first argument is its right operand.
    Flipped(&'p str),
}

/// The values of the variables and local functions, the nearest last.
type Scope<'p> = Rc<Vec<(&'p str, Value<'p>)>>;

/// The work or a number has grown too large.
pub(super) struct TooLarge;

type Values<'p> = Result<Vec<Value<'p>>, TooLarge>;

enum Match {
    Yes,
    No,
    /// The pattern needs more of the value than there is.
    Undefined,
}

struct Evaluator<'p> {
    problem: &'p Problem,
    fuel: usize,
}

/// The total values of the goal as text, if its unknown is this.
pub(super) fn results(
    problem: &Problem,
    unknown: bool,
    fuel: usize,
) -> Result<Vec<String>, TooLarge> {
    let scope = Rc::new(vec![("B", truth(unknown))]);
    let values = Evaluator { problem, fuel }.term(&problem.goal, &scope)?;
    Ok(values.iter().filter_map(Value::text).collect())
}

fn truth(holds: bool) -> Value<'static> {
    Value::Data(if holds { "true" } else { "false" }, Rc::new([]))
}

impl Value<'_> {
    /// As an answer has it, if it is total.
    fn text(&self) -> Option<String> {
        let (name, parts) = match self {
            Value::Integer(number) => return Some(number.to_string()),
            Value::Data(name, parts) => (*name, parts),
            Value::Undefined | Value::Function(..) => return None,
        };
        let parts: Vec<String> = parts.iter().map(Value::text).collect::<Option<_>>()?;
        Some(match (name, &parts[..]) {
            ("z", []) => "0".to_owned(),
            ("s", [below]) => (below.parse::<u64>().ok()? + 1).to_string(),
            (CONS, [first, rest]) if rest == "[]" => format!("[{first}]"),
            (CONS, [first, rest]) => format!("[{first}, {}", &rest[1..]),
            (PAIR, [first, second]) => format!("({first}, {second})"),
            _ => name.to_owned(),
        })
    }

    fn is(&self, constant: &str) -> bool {
        matches!(self, Value::Data(name, _) if *name == constant)
    }
}

/// Matches from left to right, and adds the pattern's variables to `scope`.
fn matches<'p>(
    pattern: &'p Term,
    value: &Value<'p>,
    scope: &mut Vec<(&'p str, Value<'p>)>,
) -> Match {
    let (head, patterns) = match pattern {
        Term::Apply(head, patterns) => (&**head, &patterns[..]),
        _ => (pattern, &[][..]),
    };
    match (head, value) {
        (Term::Variable(name), _) => {
            scope.push((name, value.clone()));
            Match::Yes
        }
        (_, Value::Undefined) => Match::Undefined,
        (Term::Integer(wanted), Value::Integer(number)) if wanted == number => Match::Yes,
        (Term::Symbol(wanted), Value::Data(name, parts)) if wanted == name => {
            all_match(patterns, parts, scope)
        }
        _ => Match::No,
    }
}

fn all_match<'p>(
    patterns: &'p [Term],
    values: &[Value<'p>],
    scope: &mut Vec<(&'p str, Value<'p>)>,
) -> Match {
    for (pattern, value) in patterns.iter().zip(values) {
        match matches(pattern, value, scope) {
            Match::Yes => {}
            other => return other,
        }
    }
    Match::Yes
}

/// The order of two values of one type, unless they are undefined before they differ.
fn order(this: &Value<'_>, that: &Value<'_>) -> Option<std::cmp::Ordering> {
    match (this, that) {
        (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(b)),
        (Value::Data(a, these), Value::Data(b, those)) if a == b => {
            for (this, that) in these.iter().zip(those.iter()) {
                let verdict = order(this, that)?;
                if verdict.is_ne() {
                    return Some(verdict);
                }
            }
            Some(std::cmp::Ordering::Equal)
        }
        (Value::Data(..), Value::Data(..)) if this.is("false") || this.is("[]") => {
            Some(std::cmp::Ordering::Less)
        }
        (Value::Data(..), Value::Data(..)) => Some(std::cmp::Ordering::Greater),
        _ => None,
    }
}

fn operate<'p>(operator: &str, left: &Value<'p>, right: &Value<'p>) -> Values<'p> {
    let result = match (operator, left, right) {
        ("?", ..) => return Ok(vec![left.clone(), right.clone()]),
        ("&&", ..) if left.is("true") => Some(right.clone()),
        ("||", ..) if left.is("false") => Some(right.clone()),
        ("&&" | "||", ..) => Some(left.clone()),
        ("==", ..) => order(left, right).map(|it| truth(it.is_eq())),
        ("/=", ..) => order(left, right).map(|it| truth(it.is_ne())),
        ("<", ..) => order(left, right).map(|it| truth(it.is_lt())),
        ("<=", ..) => order(left, right).map(|it| truth(it.is_le())),
        ("*", Value::Integer(0), _) => Some(left.clone()),
        ("div" | "mod", _, Value::Integer(0)) => None,
        (_, &Value::Integer(a), &Value::Integer(b)) => {
            let floor = || (a as f64 / b as f64).floor() as i64;
            let number = match operator {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "div" => floor(),
                _ => a - b * floor(),
            };
            // Within this, no product overflows and each quotient is rounded rightly.
            if number.abs() > 1 << 24 {
                return Err(TooLarge);
            }
            Some(Value::Integer(number))
        }
        _ => None,
    };
    Ok(Vec::from_iter(result))
}

impl<'p> Evaluator<'p> {
    fn burn(&mut self, amount: usize) -> Result<(), TooLarge> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(TooLarge)?;
        Ok(())
    }

    /// The values that a term can be passed as.
    fn argument(&mut self, term: &'p Term, scope: &Scope<'p>) -> Values<'p> {
        let values = self.term(term, scope)?;
        Ok(if values.is_empty() {
            vec![Value::Undefined]
        } else {
            values
        })
    }

    fn term(&mut self, term: &'p Term, scope: &Scope<'p>) -> Values<'p> {
        self.burn(1)?;
        let closure = |rules| Value::Function(Callee::Rules(rules, scope.clone()), Rc::new([]));
        let mut values = Vec::new();
        match term {
            Term::Integer(number) => values.push(Value::Integer(*number)),
            Term::Variable(name) | Term::Symbol(name) => return self.name(name, scope),
            Term::Abstraction(rule) => values.push(closure(std::slice::from_ref(rule))),
            Term::Section(operator, operand) => {
                for operand in self.argument(operand, scope)? {
                    values.push(Value::Function(
                        Callee::Flipped(operator),
                        Rc::new([operand]),
                    ));
                }
            }
            Term::Apply(function, arguments) => {
                values = self.term(function, scope)?;
                for argument in arguments {
                    let choices = self.argument(argument, scope)?;
                    for function in std::mem::take(&mut values) {
                        for choice in &choices {
                            values.extend(self.apply(&function, choice)?);
                        }
                    }
                }
            }
            Term::If(parts) => {
                for condition in self.term(&parts[0], scope)? {
                    if condition.is("true") {
                        values.extend(self.term(&parts[1], scope)?);
                    } else if condition.is("false") {
                        values.extend(self.term(&parts[2], scope)?);
                    }
                }
            }
            Term::Case(subject, alternatives) => {
                for subject in self.argument(subject, scope)? {
                    values.extend(self.first_match(&subject, alternatives, scope)?);
                }
            }
            Term::Let(parts) => {
                for bound in self.argument(&parts[1], scope)? {
                    let mut inner = scope.to_vec();
                    // The pattern is a variable or a pair of them, and is matched only if one is needed.
                    if let Match::Undefined = matches(&parts[0], &bound, &mut inner) {
                        let pair = Value::Data(PAIR, Rc::new([Value::Undefined, Value::Undefined]));
                        matches(&parts[0], &pair, &mut inner);
                    }
                    values.extend(self.term(&parts[2], &Rc::new(inner))?);
                }
            }
            Term::LetFunction(function, body) => {
                let mut inner = scope.to_vec();
                inner.push((&function.name, closure(&function.rules)));
                return self.term(body, &Rc::new(inner));
            }
        }
        Ok(values)
    }

    fn first_match(
        &mut self,
        subject: &Value<'p>,
        alternatives: &'p [(Term, Term)],
        scope: &Scope<'p>,
    ) -> Values<'p> {
        for (pattern, body) in alternatives {
            let mut inner = scope.to_vec();
            match matches(pattern, subject, &mut inner) {
                Match::Yes => return self.term(body, &Rc::new(inner)),
                Match::No => {}
                Match::Undefined => break,
            }
        }
        Ok(Vec::new())
    }

    fn name(&mut self, name: &'p str, scope: &Scope<'p>) -> Values<'p> {
        if let Some((_, value)) = scope.iter().rfind(|(own, _)| *own == name) {
            return Ok(vec![value.clone()]);
        }
        let problem = self.problem;
        let mut functions = problem.functions.iter().chain(&problem.library);
        let callee = match (functions.find(|function| function.name == name), name) {
            (Some(function), _) => Callee::Rules(&function.rules, Scope::default()),
            (None, "failed") => return Ok(Vec::new()),
            (None, "true" | "false" | "z" | "[]") => Callee::Constructor(name, 0),
            (None, "s") => Callee::Constructor(name, 1),
            (None, CONS | PAIR) => Callee::Constructor(name, 2),
            (None, _) => Callee::Operator(name),
        };
        self.call(callee, Vec::new())
    }

    fn apply(&mut self, function: &Value<'p>, argument: &Value<'p>) -> Values<'p> {
        let Value::Function(callee, given) = function else {
            return Ok(Vec::new());
        };
        self.call(
            callee.clone(),
            [given, std::slice::from_ref(argument)].concat(),
        )
    }

    fn call(&mut self, callee: Callee<'p>, given: Vec<Value<'p>>) -> Values<'p> {
        self.burn(1)?;
        match (&callee, &given[..]) {
            (&Callee::Constructor(name, arity), _) if arity == given.len() => {
                Ok(vec![Value::Data(name, given.into())])
            }
            (Callee::Operator(operator), [left, right])
            | (Callee::Flipped(operator), [right, left]) => operate(operator, left, right),
            (Callee::Rules(rules, scope), _) if rules[0].patterns.len() == given.len() => {
                let mut values = Vec::new();
                for rule in *rules {
                    let mut inner = scope.to_vec();
                    if let Match::Yes = all_match(&rule.patterns, &given, &mut inner) {
                        values.extend(self.rule(rule, &Rc::new(inner))?);
                    }
                }
                self.burn(values.len())?;
                Ok(values)
            }
            _ => Ok(vec![Value::Function(callee, given.into())]),
        }
    }

    /// A condition holds if its sides have a total value in common.
    fn rule(&mut self, rule: &'p Rule, scope: &Scope<'p>) -> Values<'p> {
        if let Some([left, right]) = &rule.condition {
            let these: Vec<String> = self
                .term(left, scope)?
                .iter()
                .filter_map(Value::text)
                .collect();
            let those = self.term(right, scope)?;
            if !those
                .iter()
                .filter_map(Value::text)
                .any(|it| these.contains(&it))
            {
                return Ok(Vec::new());
            }
        }
        self.term(&rule.right, scope)
    }
}
