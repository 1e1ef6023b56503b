//! Draws well-typed programs that terminate: a function calls only earlier ones, and those of a small library.

use fastrand::Rng;

use super::terms::{CONS, Function, PAIR, Problem, Rule, Term, call, symbol};

/// The names that patterns bind. They are few, so that one often hides another.
const NAMES: [&str; 6] = ["X", "Y", "Z", "U", "V", "W"];
const DEPTH: usize = 3;

#[derive(Clone, PartialEq)]
enum Type {
    /// An integer with the prelude, and else a Peano number.
    Number,
    Truth,
    List(Box<Type>),
    Pair(Box<[Type; 2]>),
    Arrow(Box<Type>, Box<Type>),
}

fn list(element: &Type) -> Type {
    Type::List(Box::new(element.clone()))
}

fn arrow(arguments: &[&Type], result: &Type) -> Type {
    let add =
        |result, argument: &&Type| Type::Arrow(Box::new((*argument).clone()), Box::new(result));
    arguments.iter().rfold(result.clone(), add)
}

fn variable(name: &str) -> Term {
    Term::Variable(name.to_owned())
}

fn rule(patterns: Vec<Term>, right: Term) -> Rule {
    Rule {
        patterns,
        right,
        condition: None,
    }
}

/// Polymorphic functions, under the prelude's names.
fn library() -> Vec<Function> {
    let [f, g, x, xs] = ["F", "G", "X", "Xs"].map(|name| move || variable(name));
    let cons = || call(CONS, vec![x(), xs()]);
    let function = |name: &str, rules| Function {
        name: name.to_owned(),
        rules,
    };
    let mapped = vec![f().applied(vec![x()]), call("map", vec![f(), xs()])];
    let folded = vec![x(), call("foldr", vec![f(), g(), xs()])];
    let composed = f().applied(vec![g().applied(vec![x()])]);
    vec![
        function("const", vec![rule(vec![x(), g()], x())]),
        function("compose", vec![rule(vec![f(), g(), x()], composed)]),
        function(
            "map",
            vec![
                rule(vec![f(), symbol("[]")], symbol("[]")),
                rule(vec![f(), cons()], call(CONS, mapped)),
            ],
        ),
        function(
            "foldr",
            vec![
                rule(vec![f(), g(), symbol("[]")], g()),
                rule(vec![f(), g(), cons()], f().applied(folded)),
            ],
        ),
    ]
}

struct Generator {
    random: Rng,
    has_prelude: bool,
    /// The functions and the variables that are in scope, the nearest last.
    scope: Vec<(Term, Type)>,
    /// How many names have been made for `let`.
    made: usize,
}

pub(super) fn draw(seed: u64, case: u64) -> Problem {
    let mut random = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ case).fork();
    let has_prelude = random.bool();
    let mut generator = Generator {
        random,
        has_prelude,
        scope: Vec::new(),
        made: 0,
    };
    let mut functions = Vec::new();
    for number in 0..generator.random.usize(2..6) {
        functions.push(generator.function(format!("f{number}"), 0, DEPTH - 1));
    }
    let has_unknown = generator.chance(25);
    if has_unknown {
        generator.scope.push((variable("B"), Type::Truth));
    }
    let ty = generator.data_type();
    Problem {
        has_prelude,
        library: library(),
        writes_library: !has_prelude || generator.chance(50),
        functions,
        goal: generator.term(&ty, DEPTH + 1),
        has_unknown,
    }
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn data_type(&mut self) -> Type {
        match self.random.u32(..8) {
            0 | 1 => Type::Truth,
            2 | 3 => list(&Type::Number),
            4 if self.has_prelude => Type::Pair(Box::new([Type::Number, Type::Truth])),
            _ => Type::Number,
        }
    }

    fn any_type(&mut self) -> Type {
        match self.random.u32(..12) {
            0..3 => arrow(&[&Type::Number], &self.data_type()),
            3 => list(&arrow(&[&Type::Number], &Type::Number)),
            _ => self.data_type(),
        }
    }

    /// A function with at least so many arguments, which is in scope from then on.
    fn function(&mut self, name: String, fewest: usize, depth: usize) -> Function {
        let arguments: Vec<Type> = (0..self.random.usize(fewest..3))
            .map(|_| self.any_type())
            .collect();
        let result = self.any_type();
        let mut rules = Vec::new();
        for _ in 0..self.random.usize(1..3) {
            let outer = self.scope.len();
            let mut names = self.names();
            let patterns = arguments.iter().map(|ty| self.pattern(ty, 25, &mut names));
            let patterns = patterns.collect();
            let mut condition = None;
            if self.chance(15) {
                let ty = self.data_type();
                condition = Some([self.term(&ty, 1), self.term(&ty, 1)]);
            }
            let right = self.term(&result, depth);
            self.scope.truncate(outer);
            rules.push(Rule {
                patterns,
                right,
                condition,
            });
        }
        let ty = arrow(&Vec::from_iter(&arguments), &result);
        self.scope.push((symbol(&name), ty));
        Function { name, rules }
    }

    fn names(&mut self) -> Vec<&'static str> {
        let mut names = NAMES.to_vec();
        self.random.shuffle(&mut names);
        names
    }

    fn bind(&mut self, name: &str, ty: &Type) -> Term {
        self.scope.push((variable(name), ty.clone()));
        variable(name)
    }

    /// A pattern, which is more than a variable in so many cases of a hundred. Its variables come into scope.
    fn pattern(&mut self, ty: &Type, percent: u32, names: &mut Vec<&str>) -> Term {
        if matches!(ty, Type::Arrow(..)) || !self.chance(percent) {
            return names
                .pop()
                .map_or(variable("_"), |name| self.bind(name, ty));
        }
        match ty {
            Type::Number if !self.has_prelude && self.chance(50) => {
                call("s", vec![self.pattern(ty, 30, names)])
            }
            Type::List(element) if self.chance(60) => call(
                CONS,
                vec![
                    self.pattern(element, 30, names),
                    self.pattern(ty, 30, names),
                ],
            ),
            Type::Pair(parts) => {
                let parts = parts.iter().map(|part| self.pattern(part, 50, names));
                call(PAIR, parts.collect())
            }
            _ => self.constant(ty),
        }
    }

    fn constant(&mut self, ty: &Type) -> Term {
        match ty {
            Type::Number if self.has_prelude && self.chance(15) => {
                Term::Integer(self.random.i64(-300..300))
            }
            Type::Number if self.has_prelude => Term::Integer(self.random.i64(-1..4)),
            Type::Number if self.chance(50) => call("s", vec![symbol("z")]),
            Type::Number => symbol("z"),
            Type::Truth => symbol(if self.chance(50) { "true" } else { "false" }),
            Type::List(_) => symbol("[]"),
            Type::Pair(parts) => call(PAIR, parts.iter().map(|part| self.term(part, 0)).collect()),
            Type::Arrow(..) => self.abstraction(ty, 0),
        }
    }

    fn abstraction(&mut self, mut ty: &Type, depth: usize) -> Term {
        let outer = self.scope.len();
        let mut names = self.names();
        let mut patterns = Vec::new();
        while let Type::Arrow(argument, result) = ty
            && (patterns.is_empty() || self.chance(70))
        {
            let percent = if self.has_prelude && patterns.is_empty() {
                10
            } else {
                0
            };
            patterns.push(self.pattern(argument, percent, &mut names));
            ty = result;
        }
        // A name alone would be taken for a binder, and `[a | b] X` reads as well without one.
        if matches!(patterns[0], Term::Symbol(_) | Term::Integer(_)) {
            patterns[0] = variable("_");
        }
        let right = self.term(ty, depth);
        self.scope.truncate(outer);
        Term::Abstraction(Box::new(rule(patterns, right)))
    }

    /// The constructors, the library and the operators, at some types that suit a term of the type `wanted`.
    fn built_in(&mut self, wanted: &Type) -> Vec<(Term, Type)> {
        let a = &self.any_type();
        let b = &self.data_type();
        let number = &Type::Number;
        let truth = &Type::Truth;
        let mut heads = vec![
            ("const", arrow(&[wanted, a], wanted)),
            (
                "foldr",
                arrow(&[&arrow(&[a, wanted], wanted), wanted, &list(a)], wanted),
            ),
        ];
        if let Type::Arrow(from, to) = wanted {
            heads.push((
                "compose",
                arrow(&[&arrow(&[a], to), &arrow(&[from], a), from], to),
            ));
        }
        let element = match wanted {
            Type::List(element) => element,
            _ => number,
        };
        heads.push((
            "map",
            arrow(&[&arrow(&[a], element), &list(a)], &list(element)),
        ));
        heads.extend(vec![
            (
                CONS,
                arrow(&[element, &list(element)], &list(element))
            );
            4
        ]);
        if self.has_prelude {
            let choose = |names: &[&'static str]| {
                names[Rng::with_seed(self.random.get_seed()).usize(..names.len())]
            };
            heads.extend([
                ("?", arrow(&[wanted, wanted], wanted)),
                (choose(&["+", "-"]), arrow(&[number, number], number)),
                (
                    choose(&["*", "div", "mod"]),
                    arrow(&[number, number], number),
                ),
                (choose(&["==", "/=", "<", "<="]), arrow(&[b, b], truth)),
                (choose(&["&&", "||"]), arrow(&[truth, truth], truth)),
            ]);
        } else {
            heads.push(("s", arrow(&[number], number)));
        }
        heads
            .into_iter()
            .map(|(name, ty)| (symbol(name), ty))
            .collect()
    }

    fn term(&mut self, ty: &Type, depth: usize) -> Term {
        if depth > 0 {
            if matches!(ty, Type::Arrow(..)) && self.chance(40) {
                return self.abstraction(ty, depth - 1);
            }
            if self.has_prelude && self.chance(35) {
                return self.everyday(ty, depth - 1);
            }
        }
        // What the program itself binds or defines is taken three times as often.
        let mut heads = Vec::new();
        for (position, head) in self.scope.iter().enumerate() {
            let name = head.0.to_string();
            if self.scope[position + 1..]
                .iter()
                .all(|later| later.0.to_string() != name)
            {
                heads.extend([head.clone(), head.clone(), head.clone()]);
            }
        }
        heads.extend(self.built_in(ty));
        let mut fitting = Vec::new();
        for (head, whole) in &heads {
            let mut rest = whole;
            let mut arguments = Vec::new();
            while let Type::Arrow(argument, result) = rest
                && rest != ty
            {
                arguments.push(&**argument);
                rest = result;
            }
            if rest == ty && (depth > 0 || arguments.is_empty()) {
                fitting.push((head, arguments));
            }
        }
        if fitting.is_empty() || self.chance(if depth == 0 { 20 } else { 3 }) {
            return self.constant(ty);
        }
        let (head, types) = fitting.swap_remove(self.random.usize(..fitting.len()));
        let arguments = types.into_iter().map(|ty| self.term(ty, depth - 1));
        head.clone().applied(arguments.collect())
    }

    fn everyday(&mut self, ty: &Type, depth: usize) -> Term {
        let outer = self.scope.len();
        self.made += 1;
        let made = self.made;
        let term = match self.random.u32(..21) {
            0 => symbol("failed"),
            _ if *ty == arrow(&[&Type::Number], &Type::Truth) && self.chance(50) => {
                Term::Section("<", Box::new(self.term(&Type::Number, depth)))
            }
            1..5 => {
                let condition = self.term(&Type::Truth, depth);
                Term::If(Box::new([
                    condition,
                    self.term(ty, depth),
                    self.term(ty, depth),
                ]))
            }
            5..10 => {
                let of = self.data_type();
                let subject = self.term(&of, depth);
                let mut alternatives = Vec::new();
                for percent in [90, 70, 10] {
                    let mut names = self.names();
                    alternatives
                        .push((self.pattern(&of, percent, &mut names), self.term(ty, depth)));
                    self.scope.truncate(outer);
                }
                Term::Case(Box::new(subject), alternatives)
            }
            10..15 => {
                let of = self.any_type();
                let bound = self.term(&of, depth);
                let pattern = self.bind(&format!("L{made}"), &of);
                Term::Let(Box::new([pattern, bound, self.term(ty, depth)]))
            }
            15..17 => {
                let parts = [self.any_type(), ty.clone()];
                let bound = self.term(&Type::Pair(Box::new(parts.clone())), depth);
                let first = self.bind(&format!("L{made}"), &parts[0]);
                let second = self.bind(&format!("M{made}"), &parts[1]);
                Term::Let(Box::new([
                    call(PAIR, vec![first, second]),
                    bound,
                    self.term(ty, depth),
                ]))
            }
            _ => {
                let function = self.function(format!("g{made}"), 1, depth);
                Term::LetFunction(function, Box::new(self.term(ty, depth)))
            }
        };
        self.scope.truncate(outer);
        term
    }
}
