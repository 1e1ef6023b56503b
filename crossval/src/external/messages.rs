//! The lines of the protocol.

use narrowcert_calculi::{Completeness, Description, Property, Selecting, Solutions, dialect_name};
use narrowcert_kernel::{
    Dialect, Equation, Head, Logic, Operator, Problem, Role, TermId, VariableId,
};
use narrowcert_syntax::Printer;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::Subject;
use crate::contender::Query;

/// What a command says of itself.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Greeting {
    name: String,
    /// A built-in calculus, whose class and claims are the defaults.
    like: Option<String>,
    dialect: Option<String>,
    logic: Option<String>,
    relations: Option<Vec<String>>,
    requires: Option<Vec<String>>,
    complete: Option<String>,
    needs: Option<Vec<String>>,
}

/// An answer, or the last line for a problem. They are the lines of `solve --json`.
#[derive(Deserialize)]
pub(super) struct Reply {
    pub answer: Option<Map<String, Value>>,
    #[serde(default)]
    pub residual: Vec<String>,
    pub certificate: Option<Value>,
    pub status: Option<String>,
    #[serde(default)]
    pub steps: u64,
}

fn named<T: Copy>(word: &str, known: &[T], name: fn(T) -> &'static str) -> Result<T, String> {
    let unknown = || {
        format!(
            "its first line has {word:?}, which is none of {:?}",
            known.iter().copied().map(name).collect::<Vec<_>>()
        )
    };
    known
        .iter()
        .copied()
        .find(|&value| name(value) == word)
        .ok_or_else(unknown)
}

fn all_named<T: Copy>(
    words: &[String],
    known: &[T],
    name: fn(T) -> &'static str,
) -> Result<&'static [T], String> {
    Ok(words
        .iter()
        .map(|word| named(word, known, name))
        .collect::<Result<Vec<T>, _>>()?
        .leak())
}

impl Greeting {
    pub fn description(self) -> Result<Description, String> {
        if self.name.is_empty()
            || !self
                .name
                .chars()
                .all(|c| c.is_alphanumeric() || "-_".contains(c))
        {
            return Err("its name must consist of letters, digits, `-` and `_`".to_owned());
        }
        let mut own = Description::new(
            self.name.leak(),
            "an external command",
            "",
            Logic::Rewriting,
            &[],
        );
        own.selecting = Selecting::Fixed;
        if let Some(name) = &self.like {
            let like = narrowcert_calculi::find(name)
                .map_err(|refusal| refusal.message)?
                .description();
            own.dialect = like.dialect;
            own.logic = like.logic;
            own.operators = like.operators;
            own.requires = like.requires;
            own.completeness = like.completeness;
        }
        if let Some(word) = &self.dialect {
            own.dialect = named(
                word,
                &[
                    Dialect::FirstOrder,
                    Dialect::Applicative,
                    Dialect::HigherOrder,
                ],
                dialect_name,
            )?;
        }
        if let Some(word) = &self.logic {
            own.logic = named(word, Logic::ALL, Logic::name)?;
        }
        if let Some(words) = &self.relations {
            own.operators = all_named(
                words,
                &[
                    Operator::Equal,
                    Operator::Strict,
                    Operator::Reduces,
                    Operator::StrictlyReduces,
                ],
                Operator::symbol,
            )?;
        }
        if let Some(words) = &self.requires {
            own.requires = all_named(words, Property::ALL, Property::name)?;
        }
        if let Some(word) = &self.complete {
            let solutions = named(
                word,
                &[
                    Solutions::Normalised,
                    Solutions::Constructor,
                    Solutions::Ground,
                    Solutions::GroundNormalised,
                    Solutions::Normalisable,
                ],
                Solutions::name,
            )?;
            own.completeness = Some(Completeness {
                solutions,
                needs: own.completeness.map_or(&[], |like| like.needs),
                source: "its own claim",
            });
        }
        if let (Some(words), Some(claim)) = (&self.needs, &mut own.completeness) {
            claim.needs = all_named(words, Property::ALL, Property::name)?;
        }
        let fits_gorc = own.dialect == Dialect::FirstOrder && own.operators == [Operator::Strict];
        if own.logic == Logic::Gorc && !fits_gorc || own.operators.is_empty() {
            return Err(
                "it must take some relation, and in `gorc` only `==`, on first-order terms"
                    .to_owned(),
            );
        }
        if own.logic == Logic::Gorc {
            let missing = [Property::LeftLinear, Property::ConstructorBased]
                .into_iter()
                .filter(|property| !own.requires.contains(property));
            own.requires = own
                .requires
                .iter()
                .copied()
                .chain(missing)
                .collect::<Vec<_>>()
                .leak();
        }
        Ok(own)
    }
}

/// Writes terms as JSON. It recurses, and walks them as trees, so it has a budget.
struct Writer<'a> {
    problem: &'a Problem,
    budget: usize,
    /// Whether a term was too large to be written.
    is_cut: bool,
}

impl Writer<'_> {
    fn term(&mut self, term: TermId, depth: usize) -> Value {
        let Some((head, arguments)) = self
            .problem
            .terms
            .get(term)
            .filter(|_| self.budget > 0 && depth < 200)
        else {
            self.is_cut = true;
            return Value::Null;
        };
        self.budget -= 1;
        let (key, value) = match head {
            Head::Symbol(symbol) => ("symbol", json!(self.problem.symbols[symbol.index()].name)),
            Head::Variable(variable) => (
                "variable",
                json!(self.problem.variables[variable.index()].name),
            ),
            Head::Bound(index, _) => ("bound", json!(index)),
            Head::Lambda(ty) => ("lambda", json!(Printer::new(self.problem).ty(ty))),
            Head::Bottom => return Value::Null,
            Head::Apply => {
                let mut function = self.term(arguments[0], depth + 1);
                let argument = self.term(arguments[1], depth + 1);
                function
                    .get_mut("arguments")
                    .and_then(Value::as_array_mut)
                    .map(|given| given.push(argument))
                    .unwrap_or_default();
                return function;
            }
        };
        json!({ key: value, "arguments": arguments.iter().map(|&argument| self.term(argument, depth + 1)).collect::<Value>() })
    }

    fn equations(&mut self, equations: &[Equation]) -> Value {
        let equation = |e: &Equation| json!({ "left": self.term(e.left, 0), "relation": e.operator.symbol(), "right": self.term(e.right, 0) });
        equations.iter().map(equation).collect()
    }

    fn problem(&mut self) -> Value {
        let mut rules = Vec::new();
        for rule in &self.problem.rules {
            rules.push(json!({ "left": self.term(rule.left, 0), "right": self.term(rule.right, 0), "conditions": self.equations(&rule.conditions) }));
        }
        json!({ "rules": rules, "goal": self.equations(&self.problem.goal) })
    }
}

pub(super) fn request(subject: &mut Subject<'_>, query: &Query<'_>) -> Result<Value, String> {
    let target = subject.target(query.towards.map_or(&[], |solution| solution));
    let problem = &target.problem;
    let printer = Printer::new(&target.problem);
    let mut writer = Writer {
        problem,
        budget: 100_000,
        is_cut: false,
    };
    let mut request = writer.problem();
    let symbol = |(symbol, arity): (&narrowcert_kernel::Symbol, _)| json!({ "name": symbol.name, "defined": symbol.role == Role::Defined, "arity": arity, "type": printer.ty(symbol.ty) });
    let name = |variable: VariableId| problem.variables[variable.index()].name.clone();
    request["symbols"] = problem
        .symbols
        .iter()
        .zip(&subject.oracle.system.arities)
        .map(symbol)
        .collect();
    request["variables"] = subject
        .named
        .iter()
        .map(|&variable| name(variable))
        .collect();
    request["nar"] = json!(subject.text());
    request["max_steps"] = json!(query.max_steps);
    request["max_answers"] = json!(query.max_answers);
    if query.towards.is_some() {
        request["towards"] = target
            .bindings
            .iter()
            .map(|&(variable, value)| (name(variable), writer.term(value, 0)))
            .collect();
    }
    if writer.is_cut {
        return Err(
            "the protocol takes problems of 100,000 symbols and terms of depth 200 at most"
                .to_owned(),
        );
    }
    Ok(request)
}
