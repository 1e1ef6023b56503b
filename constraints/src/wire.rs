//! The messages between the scheduler and a worker, as `docs/constraints.md` describes them. Nothing
//! that is read here is trusted.

use std::collections::BTreeMap;
use std::fmt;

use dashu_ratio::RBig;
use narrowcert_theory::expr::decimal;
use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::solvers::variables;
use crate::{Branch, Constraint, Expr, Head, Op};

/// The first line of a worker that can work.
#[derive(Deserialize)]
pub(crate) struct Greeting {
    pub protocol: String,
    pub version: u64,
    pub solvers: Vec<String>,
    /// How many tasks it takes at once.
    pub capacity: Option<u64>,
    /// Whether it wants to be told of a task that nobody waits for any more.
    #[serde(default)]
    pub cancels: bool,
}

/// The first line of a worker that cannot.
#[derive(Deserialize)]
pub(crate) struct Excuse {
    pub error: String,
}

/// What a solver is asked. Equal problems are equal requests.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Request {
    pub solver: String,
    pub constraints: Vec<[Tree; 2]>,
    /// The variables and parameters that are known to be positive.
    pub positive: Vec<Tree>,
    /// For a non-linear differential equation, what the store says of its functions at points.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub initial: Vec<[Tree; 2]>,
}

/// A request as it goes to a worker.
#[derive(Serialize)]
pub(crate) struct Order<'a> {
    #[serde(flatten)]
    pub request: &'a Request,
    pub id: u64,
    pub seconds: f64,
}

/// What every reply has. A reply with a known `id` ends its task, even if the rest is malformed.
#[derive(Deserialize)]
pub(crate) struct Envelope {
    pub id: u64,
}

/// The rest of a reply, which should have one of these fields.
#[derive(Deserialize)]
pub(crate) struct SolverReply {
    pub error: Option<serde_json::Value>,
    #[serde(default, deserialize_with = "is_present")]
    pub declined: bool,
    pub branches: Option<Vec<ToldBranch>>,
    /// Whether some branches may be no solutions.
    #[serde(default)]
    pub candidates: bool,
    /// Why solutions may be missing.
    pub caveat: Option<String>,
}

fn is_present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    de::IgnoredAny::deserialize(deserializer)?;
    Ok(true)
}

/// A branch that has not been held against its task yet.
#[derive(Serialize, Deserialize)]
pub(crate) struct ToldBranch {
    bindings: Vec<(u32, Tree)>,
    constraints: Vec<[Tree; 2]>,
}

/// A tree, written as a list: a tag, what the head needs beyond that, and the arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Tree(pub Expr);

impl Tree {
    pub fn sides(constraint: &Constraint) -> [Tree; 2] {
        constraint.0.clone().map(Tree)
    }
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Subtree(&self.0).serialize(serializer)
    }
}

struct Subtree<'a>(&'a Expr);

impl Serialize for Subtree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_unreadable() {
            return serializer.serialize_none();
        }
        let mut list = serializer.serialize_seq(None)?;
        match self.0.head() {
            Head::Number(number) => {
                list.serialize_element("number")?;
                list.serialize_element(&number.to_string())?;
            }
            Head::Op(op) => list.serialize_element(op.name())?,
            Head::Parameter(name) => {
                list.serialize_element("parameter")?;
                list.serialize_element(&**name)?;
            }
            Head::Constructor(name) => {
                list.serialize_element("constructor")?;
                list.serialize_element(&**name)?;
            }
            Head::Variable(variable) => {
                list.serialize_element("variable")?;
                list.serialize_element(variable)?;
            }
            Head::Bound(index) => {
                list.serialize_element("bound")?;
                list.serialize_element(index)?;
            }
            Head::Lambda => list.serialize_element("lambda")?,
            _ => return Err(serde::ser::Error::custom("a head has no tag")),
        }
        for argument in self.0.arguments() {
            list.serialize_element(&Subtree(argument))?;
        }
        list.end()
    }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Tree, D::Error> {
        deserializer.deserialize_seq(TreeVisitor)
    }
}

struct TreeVisitor;

impl<'de> Visitor<'de> for TreeVisitor {
    type Value = Tree;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tree")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Tree, A::Error> {
        let tag: String = required(&mut list)?;
        let malformed = || de::Error::custom(format!("this {tag:?} is no closed tree"));
        // The head of an operation is known only with its number of arguments.
        let tagged = match tag.as_str() {
            "number" => {
                let text: String = required(&mut list)?;
                Some(Head::Number(rational(&text).ok_or_else(malformed)?))
            }
            "bound" => Some(Head::Bound(required(&mut list)?)),
            "variable" => {
                // The upper half of the numbers is left for fresh variables.
                let number: i32 = required(&mut list)?;
                Some(Head::Variable(number.try_into().map_err(|_| malformed())?))
            }
            "parameter" => Some(Head::Parameter(required::<String, _>(&mut list)?.into())),
            "constructor" => Some(Head::Constructor(required::<String, _>(&mut list)?.into())),
            "lambda" => Some(Head::Lambda),
            _ => None,
        };
        let mut arguments = Vec::new();
        while let Some(Tree(argument)) = list.next_element()? {
            arguments.push(argument);
        }
        let head = match (tagged, arguments.len()) {
            (Some(Head::Number(_) | Head::Bound(_)), 1..) => None,
            (Some(Head::Lambda), 0 | 2..) => None,
            (Some(head), _) => Some(head),
            (None, 2..) if tag == "+" || tag == "*" => Op::named(&tag, 2).map(Head::Op),
            (None, count) => Op::named(&tag, count).map(Head::Op),
        };
        let tree = Expr::new(head.ok_or_else(malformed)?, arguments);
        if tree.is_unreadable() {
            return Err(malformed());
        }
        Ok(Tree(tree))
    }
}

fn required<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(list: &mut A) -> Result<T, A::Error> {
    list.next_element()?
        .ok_or_else(|| de::Error::custom("a tree ends too early"))
}

/// The value of `3`, `0.98` or `-3/4`.
fn rational(text: &str) -> Option<RBig> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let below = decimal(below).filter(|below| !below.is_zero())?;
    Some(decimal(above)? / below)
}

/// Requires a closed tree, in which each variable has as many arguments as anywhere else.
fn closed(Tree(tree): Tree, arities: &mut BTreeMap<u32, usize>) -> Result<Expr, String> {
    if tree.loose() != 0 {
        return Err("one with a loose bound variable is no closed tree".to_owned());
    }
    let is_uneven = tree.any(&mut |part| {
        let count = part.arguments().len();
        matches!(part.head(), Head::Variable(x) if *arities.entry(*x).or_insert(count) != count)
    });
    if is_uneven {
        return Err("a variable has the wrong number of arguments".to_owned());
    }
    Ok(tree)
}

impl ToldBranch {
    /// The branch, if it makes sense as one of the constraints that were `asked`.
    pub fn validate(self, asked: &[Constraint]) -> Result<Branch, String> {
        let unknowns = variables(asked);
        let mut arities = unknowns.clone();
        let mut branch = Branch::default();
        for (variable, value) in self.bindings {
            let Some(&arity) = unknowns.get(&variable) else {
                return Err(format!("{variable} is no variable of the task"));
            };
            let value = closed(value, &mut arities)?;
            let (binders, _) = value.body();
            let earlier = branch.bindings.insert(variable, value);
            if usize::from(binders) != arity || earlier.is_some() {
                return Err(format!(
                    "variable {variable} needs one value, with {arity} binder(s)"
                ));
            }
        }
        for value in branch.bindings.values() {
            if value.has_variable(|x| branch.bindings.contains_key(&x)) {
                return Err("a variable that is bound occurs in a value".to_owned());
            }
        }
        for [left, right] in self.constraints {
            let left = closed(left, &mut arities)?;
            let right = closed(right, &mut arities)?;
            branch.constraints.push(Constraint([left, right]));
        }
        Ok(branch)
    }
}

impl Branch {
    /// One line of JSON.
    pub fn to_json(&self) -> String {
        let told = ToldBranch {
            bindings: self
                .bindings()
                .map(|(variable, value)| (variable, Tree(value.clone())))
                .collect(),
            constraints: self.constraints.iter().map(Tree::sides).collect(),
        };
        serde_json::to_string(&told).expect("every tree has a JSON form")
    }

    /// Reads what is given as a branch of these constraints.
    pub fn from_json(text: &str, asked: &[Constraint]) -> Result<Branch, String> {
        let told: ToldBranch = serde_json::from_str(text).map_err(|error| error.to_string())?;
        told.validate(asked)
    }
}
