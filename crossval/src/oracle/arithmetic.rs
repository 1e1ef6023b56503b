//! The oracle for constraints: it evaluates terms over the rationals, exactly, and under run-time choice.
//!
//! It passes arguments unevaluated and never rearranges an expression, so it is independent of the
//! solvers and of the theory's checker. Whatever it cannot decide, such as a root or an extra variable,
//! leaves a result inexact, and an inexact result never supports a no.

use dashu_ratio::RBig;
use narrowcert_kernel::{Claim, Head, Operator, Part, Role, SymbolId, Type, VariableId};
use rustc_hash::FxHashMap;

use super::{Equation, Import, Substitution, System, Term, Truth, look_up};

/// The terms that one question may evaluate.
const FUEL: usize = 20_000;
/// The most values of one term, and the largest term and exponent.
const WIDTH: usize = 500;
const SIZE: usize = 2000;
const EXPONENT: u32 = 16;
/// The values that are tried for the variables of an answer, as numerators and denominators.
const SAMPLES: [(i32, u32); 6] = [(0, 1), (1, 1), (2, 1), (-1, 1), (1, 2), (3, 1)];

#[derive(Clone, PartialEq)]
enum Value {
    Number(RBig),
    Truth(bool),
    Constructed(SymbolId, Vec<Value>),
}

/// The values that a term can take, and whether they are all.
struct Values {
    found: Vec<Value>,
    exact: bool,
}

impl Values {
    const NONE: Values = Values {
        found: Vec::new(),
        exact: true,
    };
    const UNKNOWN: Values = Values {
        found: Vec::new(),
        exact: false,
    };

    fn one(value: Value) -> Values {
        Values {
            found: vec![value],
            exact: true,
        }
    }

    fn add(&mut self, more: Values) {
        self.exact &= more.exact;
        for value in more.found {
            if self.found.len() == WIDTH {
                self.exact = false;
            } else if !self.found.contains(&value) {
                self.found.push(value);
            }
        }
    }
}

/// Whether the goal of a well-formed claim holds under its answer, at each of some values of the
/// remaining variables. Values at which one of the hypotheses at the `conditions` fails are passed over.
pub(crate) fn holds_over_rationals(claim: &Claim, conditions: &[usize]) -> Truth {
    let problem = &claim.problem;
    let mut system = System::of_problem(problem, None);
    let mut import = Import::new(problem, problem.variables.len());
    let answer = import.substitution(&mut system, &claim.answer);
    let mut assumed = Vec::new();
    for &position in conditions {
        assumed.push(import.equation(&mut system, &claim.hypotheses[position].equation));
    }
    let mut goal = system.goal.clone();
    for equation in &mut goal {
        *equation = equation.map(|side| system.pool.instance(side, &answer));
    }
    let sides = goal
        .iter()
        .chain(&assumed)
        .flat_map(|it| [it.left, it.right]);
    let mut unknowns = system.variables_of(sides);
    let real = Type::Base("real".to_owned());
    unknowns.retain(|x| problem.types[problem.variables[x.index()].ty.index()] == real);

    let mut evaluator = Evaluator {
        claim,
        system,
        numbers: FxHashMap::default(),
        fuel: 0,
    };
    let rounds = if unknowns.is_empty() {
        1
    } else {
        SAMPLES.len()
    };
    let mut verdicts = Vec::new();
    for round in 0..rounds {
        for (position, &unknown) in unknowns.iter().enumerate() {
            let (above, below) = SAMPLES[(round + position * (round / 2 + 1)) % SAMPLES.len()];
            evaluator
                .numbers
                .insert(unknown, RBig::from(above) / RBig::from(below));
        }
        evaluator.fuel = FUEL;
        if evaluator.formula(&[], &assumed, &[]) == Truth::Yes {
            verdicts.push(evaluator.formula(&problem.shape, &goal, &[]));
        }
    }
    verdicts.into_iter().min().unwrap_or(Truth::Unknown)
}

struct Evaluator<'a> {
    claim: &'a Claim,
    system: System,
    /// The values of the answer's free variables.
    numbers: FxHashMap<VariableId, RBig>,
    fuel: usize,
}

impl Evaluator<'_> {
    /// Decides equations that a shape combines.
    fn formula(
        &mut self,
        shape: &[Part],
        equations: &[Equation],
        substitution: &[(VariableId, Term)],
    ) -> Truth {
        let mut truths = Vec::new();
        for equation in equations {
            let instance = equation.map(|side| self.system.pool.instance(side, substitution));
            truths.push(self.holds(instance));
        }
        let mut truths = truths.into_iter();
        // For each open disjunction, the truth of its earlier disjuncts, and of the conjunction around it.
        let mut enclosing = Vec::new();
        let mut current = Truth::Yes;
        for part in shape {
            match part {
                Part::Equation => current = current.min(truths.next().unwrap_or(Truth::Unknown)),
                Part::Open => {
                    enclosing.push((Truth::No, current));
                    current = Truth::Yes;
                }
                Part::Or | Part::OrElse | Part::Close => {
                    let Some((earlier, around)) = enclosing.pop() else {
                        return Truth::Unknown;
                    };
                    if *part == Part::Close {
                        current = around.min(earlier.max(current));
                    } else {
                        enclosing.push((earlier.max(current), around));
                        current = Truth::Yes;
                    }
                }
                Part::False => current = Truth::No,
                _ => {}
            }
        }
        truths.fold(current, Truth::min)
    }

    fn holds(&mut self, equation: Equation) -> Truth {
        let left = self.values(equation.left);
        let right = self.values(equation.right);
        let is_oriented = matches!(
            equation.operator,
            Operator::Reduces | Operator::StrictlyReduces
        );
        let is_right_plain = self.system.is_value(equation.right, false);
        if is_oriented && !is_right_plain {
            return Truth::Unknown;
        }
        if left.found.iter().any(|value| right.found.contains(value)) {
            return Truth::Yes;
        }
        // Without strictness, `1 / 0 = 1 / 0` holds: the sides may meet in a term that has no value. They
        // cannot if one of them is a value already.
        let is_left_value = self.system.is_value(equation.left, false) && !left.found.is_empty();
        let must_meet_in_value = matches!(
            equation.operator,
            Operator::Strict | Operator::StrictlyReduces
        ) || is_left_value
            || (is_right_plain && !right.found.is_empty());
        Truth::of_search(false, left.exact && right.exact && must_meet_in_value)
    }

    fn values(&mut self, term: Term) -> Values {
        if self.fuel == 0 || self.system.pool.size(term) > SIZE {
            return Values::UNKNOWN;
        }
        self.fuel -= 1;
        match self.system.pool.head(term) {
            Head::Variable(variable) => match self.numbers.get(&variable) {
                Some(number) => Values::one(Value::Number(number.clone())),
                None => Values::UNKNOWN,
            },
            Head::Symbol(symbol) if self.system.is_defined(symbol) => {
                crate::deep(|| self.call(term))
            }
            Head::Symbol(symbol) => crate::deep(|| self.strict_application(symbol, term)),
            _ => Values::UNKNOWN,
        }
    }

    /// A constructor or an operation, on each combination of its arguments' values.
    fn strict_application(&mut self, symbol: SymbolId, term: Term) -> Values {
        let mut all = Values::NONE;
        let mut combinations: Vec<Vec<Value>> = vec![Vec::new()];
        for argument in self.system.pool.open(term).1 {
            let values = self.values(argument);
            all.exact &= values.exact && combinations.len() * values.found.len() <= WIDTH;
            let mut longer = Vec::new();
            for combination in &combinations {
                for value in &values.found {
                    longer.push([&combination[..], std::slice::from_ref(value)].concat());
                }
            }
            longer.truncate(WIDTH);
            combinations = longer;
        }
        let known = &self.system.signature.symbols[symbol.index()];
        let is_number =
            self.system.signature.types[known.ty.index()] == Type::Base("real".to_owned());
        for arguments in combinations {
            all.add(match (known.role, known.name.as_str()) {
                (Role::External, name) => operation(name, &arguments),
                // A constant of the sort of numbers stands for any number.
                _ if is_number => Values::UNKNOWN,
                (_, "true") => Values::one(Value::Truth(true)),
                (_, "false") => Values::one(Value::Truth(false)),
                _ => Values::one(Value::Constructed(symbol, arguments)),
            });
        }
        all
    }

    fn call(&mut self, term: Term) -> Values {
        let mut all = Values::NONE;
        let (head, arguments) = self.system.pool.open(term);
        for (position, rule) in self.system.rules.clone().into_iter().enumerate() {
            let (own_head, patterns) = self.system.pool.open(rule.left);
            if own_head != head {
                continue;
            }
            let mut matched = Substitution::new();
            let mut applies = Truth::Yes;
            for (&pattern, &argument) in patterns.iter().zip(&arguments) {
                applies = applies.min(self.passes(argument, pattern, &mut matched));
            }
            let variables = self.system.variables_of(rule.terms());
            if variables.iter().any(|&x| look_up(&matched, x).is_none()) {
                applies = applies.min(Truth::Unknown);
            }
            if applies == Truth::Yes {
                let shape = &self.claim.problem.rules[position].shape;
                applies = self.formula(shape, &rule.conditions, &matched);
            }
            match applies {
                Truth::Yes => {
                    let right = self.system.pool.instance(rule.right, &matched);
                    all.add(self.values(right));
                }
                Truth::Unknown => all.exact = false,
                Truth::No => {}
            }
        }
        all
    }

    /// Whether an argument reduces to an instance of a pattern.
    fn passes(&mut self, argument: Term, pattern: Term, matched: &mut Substitution) -> Truth {
        if self.system.pool.is_ground(pattern) {
            return self.holds(Equation {
                left: argument,
                operator: Operator::Reduces,
                right: pattern,
            });
        }
        let [variable] = self.system.variables_of([pattern])[..] else {
            return Truth::Unknown;
        };
        if pattern != self.system.atom(Head::Variable(variable))
            || look_up(matched, variable).is_some()
        {
            return Truth::Unknown;
        }
        matched.push((variable, argument));
        Truth::Yes
    }
}

/// The value of an external symbol on values.
fn operation(name: &str, arguments: &[Value]) -> Values {
    let number = |number: RBig| Values::one(Value::Number(number));
    let truth = |truth: bool| Values::one(Value::Truth(truth));
    match (name, arguments) {
        (digits, []) => digits.parse().map_or(Values::UNKNOWN, number),
        ("neg", [Value::Number(a)]) => number(-a),
        (_, [Value::Number(a), Value::Number(b)]) => match name {
            "+" => number(a + b),
            "-" => number(a - b),
            "*" => number(a * b),
            "/" if b.is_zero() => Values::NONE,
            "/" => number(a / b),
            "^" => power(a, b),
            "<" => truth(a < b),
            "<=" => truth(a <= b),
            ">" => truth(a > b),
            ">=" => truth(a >= b),
            "/=" => truth(a != b),
            _ => Values::UNKNOWN,
        },
        _ => Values::UNKNOWN,
    }
}

/// `base ^ exponent`, for a small integer exponent.
fn power(base: &RBig, exponent: &RBig) -> Values {
    let times = i32::try_from(exponent.numerator())
        .ok()
        .filter(|_| exponent.is_int());
    let Some(times) = times.filter(|times| times.unsigned_abs() <= EXPONENT) else {
        return Values::UNKNOWN;
    };
    let product = (0..times.abs()).fold(RBig::ONE, |product, _| product * base);
    match times {
        0.. => Values::one(Value::Number(product)),
        _ if product.is_zero() => Values::NONE,
        _ => Values::one(Value::Number(RBig::ONE / product)),
    }
}
