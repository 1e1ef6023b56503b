//! A notation for claims and proofs that checks nothing, so that it can write wrong ones.
//!
//! A script is paragraphs. The first is shared by the others, which are cases: a title after `#`, lines, and
//! the expected outcome after `=>`. Tokens are separated by spaces and punctuation.
//!
//! | line | |
//! |---|---|
//! | `logic gorc`, `dialect applicative` | |
//! | `con a b : o`, `def`, `ext`, `var F : (o > o) > o` | a variable that is not declared has type `o` |
//! | `rule NAME l -> r if s == t, …` | left out unless a step names it or the case states it |
//! | `goal s == t by 3`, `answer X t`, `assume s = t [in THEORY]`, `term t` | |
//! | `shape [RULE] { _ or _ } solve` | of a rule or the goal; `-` in place of a step leaves an equation unproved |
//! | `INFERENCE [RULE] s RELATION t [from 0 1] [with t, …]` | a step; `with` follows order of occurrence |
//!
//! Terms are `f(a, b)`, `\x:o. t`, `⊥`, the loose variable `^0:o`, the entry `@7`, and `!t` for a second copy.

use std::collections::HashMap;

use narrowcert_kernel::*;

#[derive(Clone)]
pub struct Case {
    pub title: String,
    pub claim: Claim,
    pub proof: Proof,
    /// `accepted`, then `strict` or `conditional`; or a reason and a place.
    pub expected: String,
}

pub fn parse(script: &str) -> Vec<Case> {
    let (shared, cases) = script.split_once("\n\n").unwrap();
    cases.split("\n\n").map(|text| case(shared, text)).collect()
}

fn case(shared: &str, text: &str) -> Case {
    let (title, rest) = text.split_once('\n').unwrap();
    let (body, expected) = rest.rsplit_once("=> ").unwrap();
    let named = |line: &&str| {
        let name = line
            .strip_prefix("rule ")
            .map(|rest| rest.split(' ').next().unwrap());
        name.is_none_or(|name| body.contains(&format!("R {name} ")))
    };
    let mut builder = Builder::new();
    shared
        .lines()
        .filter(named)
        .chain(body.lines())
        .for_each(|line| builder.line(line));
    Case {
        title: title.into(),
        claim: builder.claim,
        proof: builder.proof,
        expected: expected.trim().into(),
    }
}

pub struct Builder {
    pub claim: Claim,
    pub proof: Proof,
    /// The rest of the line, last token first.
    tokens: Vec<String>,
    binders: Vec<(String, TypeId)>,
    occurring: Vec<VariableId>,
    rules: Vec<String>,
    stored: HashMap<(Head, Vec<TermId>), TermId>,
}

impl Builder {
    pub fn new() -> Builder {
        let claim = Claim::new(
            Logic::Rewriting,
            Problem::new(Dialect::FirstOrder),
            Vec::new(),
        );
        let (proof, tokens, binders, occurring, rules, stored) = Default::default();
        Builder {
            claim,
            proof,
            tokens,
            binders,
            occurring,
            rules,
            stored,
        }
    }

    pub fn line(&mut self, line: &str) {
        self.load(line);
        self.occurring.clear();
        match self.next().as_str() {
            "%" => self.tokens.clear(),
            "logic" => {
                let name = self.next();
                self.claim.logic = *Logic::ALL
                    .iter()
                    .find(|logic| logic.name() == name)
                    .unwrap();
            }
            "dialect" if self.eat("applicative") => {
                self.claim.problem.dialect = Dialect::Applicative
            }
            "dialect" if self.eat("higher-order") => {
                self.claim.problem.dialect = Dialect::HigherOrder
            }
            "con" => self.declare(Some(Role::Constructor)),
            "def" => self.declare(Some(Role::Defined)),
            "ext" => self.declare(Some(Role::External)),
            "var" => self.declare(None),
            "term" => drop(self.term()),
            "rule" => self.rule(),
            "shape" => self.shape(),
            "goal" => {
                let equation = self.equation();
                self.claim.problem.goal.push(equation);
                if self.eat("by") {
                    let step = StepId(self.number());
                    self.proof.conclusions.push(step);
                }
            }
            "answer" => {
                let name = self.next();
                let binding = (self.variable(&name), self.term());
                self.claim.answer.push(binding);
            }
            "assume" => {
                let equation = self.equation();
                let theory = self.eat("in").then(|| self.next());
                self.claim.hypotheses.push(Hypothesis { equation, theory });
            }
            inference => self.step(inference),
        }
        assert!(
            self.tokens.is_empty(),
            "{:?} is left of {line}",
            self.tokens
        );
    }

    /// Stores the term with this text.
    pub fn parse(&mut self, text: &str) -> TermId {
        self.load(text);
        self.term()
    }

    pub fn intern(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        let terms = &mut self.claim.problem.terms;
        *self
            .stored
            .entry((head, arguments.to_vec()))
            .or_insert_with(|| terms.push(head, arguments))
    }

    fn load(&mut self, text: &str) {
        let spaced = "(),.:\\^@!".chars().fold(text.to_owned(), |text, c| {
            text.replace(c, &format!(" {c} "))
        });
        self.tokens = spaced.split_whitespace().rev().map(String::from).collect();
    }

    fn next(&mut self) -> String {
        self.tokens.pop().unwrap()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    fn number(&mut self) -> u32 {
        if self.eat("-") {
            StepId::UNPROVED.0
        } else {
            self.next().parse().unwrap()
        }
    }

    fn shape(&mut self) {
        use Part::*;
        let rule = self.rules.clone().iter().position(|name| self.eat(name));
        let words = ["_", "{", "or", "or-else", "}", "solve", "false"];
        let parts = [Equation, Open, Or, OrElse, Close, Solve, False];
        let part = |word| parts[words.iter().position(|known| *known == word).unwrap()];
        let shape = self.tokens.drain(..).rev().map(part).collect();
        let problem = &mut self.claim.problem;
        *rule.map_or(&mut problem.shape, |rule| &mut problem.rules[rule].shape) = shape;
    }

    fn list<T>(&mut self, opener: &str, item: fn(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while self.eat(if items.is_empty() { opener } else { "," }) {
            items.push(item(self));
        }
        items
    }

    fn declare(&mut self, role: Option<Role>) {
        let names: Vec<String> =
            std::iter::from_fn(|| (!self.eat(":")).then(|| self.next())).collect();
        let ty = self.ty();
        for name in names {
            match role {
                Some(role) => self.claim.problem.symbols.push(Symbol { name, role, ty }),
                None => self.claim.problem.variables.push(Variable { name, ty }),
            }
        }
    }

    fn rule(&mut self) {
        let name = self.next();
        let left = self.term();
        let _ = self.next();
        let right = self.term();
        let conditions = self.list("if", Self::equation);
        self.rules.push(name);
        self.claim
            .problem
            .rules
            .push(Rule::new(self.occurring.clone(), left, right, conditions));
    }

    fn step(&mut self, name: &str) {
        use Relation::*;
        let mut position = || {
            let name = self.next();
            name.parse().unwrap_or_else(|_| {
                self.rules.iter().position(|rule| *rule == name).unwrap() as u32
            })
        };
        let inference = match name {
            "refl" => Inference::Reflexivity,
            "cong" => Inference::Congruence,
            "abs" => Inference::Abstraction,
            "app" => Inference::Application,
            "R" => Inference::Rule(position()),
            "trans" => Inference::Transitivity,
            "sym" => Inference::Symmetry,
            "weak" => Inference::Weakening,
            "hyp" => Inference::Hypothesis(position()),
            "B" => Inference::Bottom,
            "RR" => Inference::RestrictedReflexivity,
            "DC" => Inference::Decomposition,
            "OR" => Inference::OuterReduction(position()),
            "J" => Inference::Join,
            other => panic!("no line starts with {other}"),
        };
        let left = self.term();
        let sign = self.next();
        let right = self.term();
        let signs = ["|>", "=", "<->", "==", ">>", "->"];
        let relations = [
            Reduces,
            Joins,
            Converts,
            StrictlyJoins,
            StrictlyReduces,
            Approximates,
        ];
        let relation = relations[signs.iter().position(|known| *known == sign).unwrap()];
        let mut premises = Vec::new();
        self.eat("from");
        while self.tokens.last().is_some_and(|next| next != "with") {
            premises.push(StepId(self.number()));
        }
        let terms = self.list("with", Self::term);
        self.proof.push(Step {
            inference,
            fact: Fact {
                left,
                relation,
                right,
            },
            premises: &premises,
            terms: &terms,
        });
    }

    fn equation(&mut self) -> Equation {
        let left = self.term();
        let sign = self.next();
        let right = self.term();
        let operators = [
            Operator::Equal,
            Operator::Strict,
            Operator::Reduces,
            Operator::StrictlyReduces,
        ];
        Equation {
            left,
            operator: *operators
                .iter()
                .find(|known| known.symbol() == sign)
                .unwrap(),
            right,
        }
    }

    fn store_type(&mut self, ty: Type) -> TypeId {
        let types = &mut self.claim.problem.types;
        if !types.contains(&ty) {
            types.push(ty.clone());
        }
        TypeId(types.iter().position(|known| *known == ty).unwrap() as u32)
    }

    fn ty(&mut self) -> TypeId {
        let from = match self.next() {
            open if open == "(" => (self.ty(), self.next()).0,
            name => self.store_type(Type::Base(name)),
        };
        let to = self.eat(">").then(|| self.ty());
        to.map_or(from, |to| self.store_type(Type::Arrow(from, to)))
    }

    /// The last variable of this name. `X/2` is the one before.
    fn variable(&mut self, name: &str) -> VariableId {
        let (name, skip) = name.strip_suffix("/2").map_or((name, 0), |name| (name, 1));
        let variables = &self.claim.problem.variables;
        let found = (0..variables.len())
            .filter(|&at| variables[at].name == name)
            .nth_back(skip);
        VariableId(found.unwrap_or_else(|| {
            let ty = self.store_type(Type::Base("o".into()));
            self.claim.problem.variables.push(Variable {
                name: name.into(),
                ty,
            });
            self.claim.problem.variables.len() - 1
        }) as u32)
    }

    fn term(&mut self) -> TermId {
        let name = self.next();
        let head = match name.as_str() {
            "@" => return TermId(self.number()),
            "!" => {
                let first = self.term();
                let terms = &mut self.claim.problem.terms;
                let (head, arguments) = terms
                    .get(first)
                    .map(|(head, parts)| (head, parts.to_vec()))
                    .unwrap();
                return terms.push(head, &arguments);
            }
            "\\" => {
                let name = self.next();
                let _ = self.next();
                let ty = self.ty();
                let _ = self.next();
                self.binders.push((name, ty));
                let body = self.term();
                self.binders.pop();
                return self.intern(Head::Lambda(ty), &[body]);
            }
            "^" => Head::Bound((self.number() as u16, self.next()).0, self.ty()),
            "⊥" => Head::Bottom,
            "apply" => Head::Apply,
            name => self.head(name),
        };
        let arguments = self.list("(", Self::term);
        assert!(
            arguments.is_empty() || self.eat(")"),
            "a bracket is open after {name}"
        );
        if self.claim.problem.dialect != Dialect::Applicative || head == Head::Apply {
            return self.intern(head, &arguments);
        }
        let function = self.intern(head, &[]);
        arguments.into_iter().fold(function, |function, argument| {
            self.intern(Head::Apply, &[function, argument])
        })
    }

    fn head(&mut self, name: &str) -> Head {
        if let Some((index, (_, ty))) = (0..)
            .zip(self.binders.iter().rev())
            .find(|(_, binder)| binder.0 == name)
        {
            return Head::Bound(index, *ty);
        } else if let Some(at) = self
            .claim
            .problem
            .symbols
            .iter()
            .position(|symbol| symbol.name == name)
        {
            return Head::Symbol(SymbolId(at as u32));
        }
        assert!(
            !name.starts_with(char::is_lowercase),
            "{name} is not declared"
        );
        let variable = self.variable(name);
        if !self.occurring.contains(&variable) {
            self.occurring.push(variable);
        }
        Head::Variable(variable)
    }
}
