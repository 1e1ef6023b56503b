//! Trees and branches in JSON, as `docs/constraints.md` describes them. Nothing that is read here is trusted.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::expr::decimal;
use crate::solvers::variables;
use crate::{Branch, Constraint, Expr, Head, Op};

type Read<T> = Result<T, String>;

fn malformed<T>(what: &str, value: &Value) -> Read<T> {
    Err(format!(
        "{} is no {what}",
        value.to_string().chars().take(60).collect::<String>()
    ))
}

fn rational(text: &str) -> Option<RBig> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(decimal(above)? / decimal(below).filter(|below| !below.is_zero())?)
}

impl Expr {
    pub(crate) fn to_json(&self) -> Value {
        let head = match self.head() {
            Head::Number(number) => vec![json!("number"), json!(number.to_string())],
            Head::Op(op) => vec![json!(op.name())],
            Head::Parameter(name) => vec![json!("parameter"), json!(**name)],
            Head::Constructor(name) => vec![json!("constructor"), json!(**name)],
            Head::Variable(variable) => vec![json!("variable"), json!(variable)],
            Head::Bound(index) => vec![json!("bound"), json!(index)],
            Head::Lambda => vec![json!("lambda")],
            Head::Unreadable => return Value::Null,
        };
        head.into_iter()
            .chain(self.arguments().iter().map(Expr::to_json))
            .collect()
    }

    fn from_json(value: &Value) -> Option<Expr> {
        let (tag, rest) = value.as_array()?.split_first()?;
        let (head, arguments) = match (tag.as_str()?, rest) {
            ("number", [text]) => (Head::Number(rational(text.as_str()?)?), &[][..]),
            ("bound", [index]) => (Head::Bound(index.as_u64()?.try_into().ok()?), &[][..]),
            ("variable", [x, rest @ ..]) => (
                Head::Variable(
                    x.as_i64()
                        .and_then(|x| i32::try_from(x).ok())?
                        .try_into()
                        .ok()?,
                ),
                rest,
            ),
            ("parameter", [name, rest @ ..]) => (Head::Parameter(name.as_str()?.into()), rest),
            ("constructor", [name, rest @ ..]) => (Head::Constructor(name.as_str()?.into()), rest),
            ("lambda", [_]) => (Head::Lambda, rest),
            (name @ ("+" | "*"), [_, _, ..]) => (Head::Op(Op::named(name, 2)?), rest),
            (name, _) => (Head::Op(Op::named(name, rest.len())?), rest),
        };
        let tree = Expr::new(
            head,
            arguments
                .iter()
                .map(Expr::from_json)
                .collect::<Option<_>>()?,
        );
        Some(tree).filter(|tree| !tree.is_unreadable())
    }
}

impl Constraint {
    pub(crate) fn to_json(&self) -> Value {
        self.0.iter().map(Expr::to_json).collect()
    }
}

/// Reads a closed tree, in which each variable has as many arguments as anywhere else.
fn tree(value: &Value, arities: &mut BTreeMap<u32, usize>) -> Read<Expr> {
    let Some(tree) = Expr::from_json(value).filter(|tree| tree.loose() == 0) else {
        return malformed("closed tree", value);
    };
    let is_uneven = tree.any(&mut |tree| {
        let count = tree.arguments().len();
        matches!(tree.head(), Head::Variable(x) if *arities.entry(*x).or_insert(count) != count)
    });
    if is_uneven {
        Err("a variable has the wrong number of arguments".to_owned())
    } else {
        Ok(tree)
    }
}

fn pairs<'a>(branch: &'a Value, key: &str) -> Read<Vec<&'a [Value; 2]>> {
    let pair = |item: &'a Value| item.as_array().and_then(|pair| pair[..].try_into().ok());
    let pairs = branch[key]
        .as_array()
        .and_then(|items| items.iter().map(pair).collect());
    pairs.ok_or_else(|| format!("a branch needs `{key}`, a list of pairs"))
}

impl Branch {
    /// One line of JSON.
    pub fn to_json(&self) -> String {
        let bindings: Vec<Value> = self
            .bindings()
            .map(|(x, value)| json!([x, value.to_json()]))
            .collect();
        let constraints: Vec<Value> = self.constraints.iter().map(Constraint::to_json).collect();
        json!({"bindings": bindings, "constraints": constraints}).to_string()
    }

    /// Reads what is given as a branch of these constraints.
    pub fn from_json(text: &str, asked: &[Constraint]) -> Result<Branch, String> {
        Branch::from_value(
            &serde_json::from_str(text).map_err(|error| error.to_string())?,
            asked,
        )
    }

    pub(crate) fn from_value(value: &Value, asked: &[Constraint]) -> Read<Branch> {
        let (own, mut branch) = (variables(asked), Branch::default());
        let mut arities = own.clone();
        for [name, value] in pairs(value, "bindings")? {
            let known = name
                .as_u64()
                .and_then(|x| own.get_key_value(&x.try_into().ok()?));
            let Some((&variable, &arity)) = known else {
                return malformed("variable of the task", name);
            };
            let value = tree(value, &mut arities)?;
            if usize::from(value.body().0) != arity
                || branch.bindings.insert(variable, value).is_some()
            {
                return Err(format!(
                    "variable {variable} needs one value, with {arity} binder(s)"
                ));
            }
        }
        if branch
            .bindings
            .values()
            .any(|value| value.has_variable(|x| branch.bindings.contains_key(&x)))
        {
            return Err("a variable that is bound occurs in a value".to_owned());
        }
        for [left, right] in pairs(value, "constraints")? {
            branch.constraints.push(Constraint([
                tree(left, &mut arities)?,
                tree(right, &mut arities)?,
            ]));
        }
        Ok(branch)
    }
}
