//! Constraints as trees.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// The greatest depth of a tree. A sum or a product counts once, however long.
const MAX_DEPTH: u16 = 120;
/// The most nodes of a tree.
const MAX_SIZE: u32 = 1 << 20;

macro_rules! operations {
    ($($variant:ident $name:literal $arity:literal,)*) => {
        /// An external symbol that the theory interprets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op { $(#[doc = concat!("`", $name, "`.")] $variant,)* }

        impl Op {
            /// The symbol's name.
            pub fn name(self) -> &'static str {
                match self { $(Op::$variant => $name,)* }
            }

            pub fn named(name: &str, arity: usize) -> Option<Op> {
                match (name, arity) { $(($name, $arity) => Some(Op::$variant),)* _ => None }
            }
        }
    };
}

operations! {
    Add "+" 2, Subtract "-" 2, Multiply "*" 2, Divide "/" 2, Power "^" 2, Negate "neg" 1,
    Sqrt "sqrt" 1, Exp "exp" 1, Log "log" 1, Sin "sin" 1, Cos "cos" 1, Asin "asin" 1, Acos "acos" 1, Atan "atan" 1,
    Pi "pi" 0, Derivative "deriv" 2,
    Less "<" 2, AtMost "<=" 2, Greater ">" 2, AtLeast ">=" 2, Unequal "/=" 2,
}

impl Op {
    /// Whether there are values of its arguments at which it has none.
    pub(crate) fn is_partial(self) -> bool {
        match self {
            Op::Divide | Op::Power | Op::Sqrt | Op::Log | Op::Asin | Op::Acos | Op::Derivative => {
                true
            }
            Op::Add | Op::Subtract | Op::Multiply | Op::Negate | Op::Pi => false,
            Op::Exp | Op::Sin | Op::Cos | Op::Atan => false,
            Op::Less | Op::AtMost | Op::Greater | Op::AtLeast | Op::Unequal => false,
        }
    }

    /// Whether its value is `true` or `false`.
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Op::Less | Op::AtMost | Op::Greater | Op::AtLeast | Op::Unequal
        )
    }
}

/// What stands at the root of a tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Head {
    /// A rational number.
    Number(RBig),
    /// A sum or a product has two or more arguments. There is no subtraction: it is a sum with a negation.
    Op(Op),
    /// An external symbol that the theory does not know. It stands for any number or smooth function.
    Parameter(Arc<str>),
    /// A constructor. In arithmetic it is a parameter.
    Constructor(Arc<str>),
    /// An unknown number or function.
    Variable(u32),
    /// A de Bruijn index.
    Bound(u16),
    /// An abstraction, whose one argument is its body.
    Lambda,
    /// A term that is too large, or outside the theory's language.
    Unreadable,
}

impl Head {
    /// What an external symbol with this many arguments means.
    pub fn external(name: &str, arity: usize) -> Head {
        let number = || decimal(name).filter(|_| arity == 0).map(Head::Number);
        Op::named(name, arity)
            .map(Head::Op)
            .or_else(number)
            .unwrap_or_else(|| Head::Parameter(name.into()))
    }
}

/// The value of `3`, `-1` or `0.98`.
pub fn decimal(text: &str) -> Option<RBig> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty()
        || !whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let magnitude: IBig = [whole, fraction].concat().parse().ok()?;
    let numerator = if digits.len() < text.len() {
        -magnitude
    } else {
        magnitude
    };
    Some(RBig::from_parts(
        numerator,
        UBig::from(10u8).pow(fraction.len()),
    ))
}

/// A term without defined symbols. Its size and depth are bounded, so it is safe to recurse on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    head: Head,
    arguments: Vec<Expr>,
    depth: u16,
    size: u32,
}

/// Values for variables. That of a function is an abstraction.
pub type Bindings = BTreeMap<u32, Expr>;

impl Expr {
    /// `head(arguments)`. It is [`Head::Unreadable`] if it is too large or an argument is unreadable.
    #[doc(hidden)]
    pub fn new(head: Head, mut arguments: Vec<Expr>) -> Expr {
        if head == Head::Op(Op::Subtract) {
            let subtrahend = arguments.pop().map(|last| Expr::op(Op::Negate, [last]));
            return Expr::op(Op::Add, arguments.into_iter().chain(subtrahend));
        }
        let is_chain = matches!(head, Head::Op(Op::Add | Op::Multiply))
            && arguments.first().is_some_and(|first| first.head == head);
        let mut tree = if is_chain {
            arguments.remove(0)
        } else {
            Expr {
                head,
                arguments: vec![],
                depth: 1,
                size: 1,
            }
        };
        for argument in arguments {
            tree.depth = tree.depth.max(argument.depth + 1);
            tree.size += argument.size;
            if argument.is_unreadable() || tree.depth > MAX_DEPTH || tree.size > MAX_SIZE {
                return Expr::leaf(Head::Unreadable);
            }
            tree.arguments.push(argument);
        }
        tree
    }

    #[doc(hidden)]
    pub fn leaf(head: Head) -> Expr {
        Expr::new(head, Vec::new())
    }

    #[doc(hidden)]
    pub fn op(op: Op, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::new(Head::Op(op), arguments.into_iter().collect())
    }

    #[doc(hidden)]
    pub fn number(number: impl Into<RBig>) -> Expr {
        Expr::leaf(Head::Number(number.into()))
    }

    /// Copies a term of any kind, of which `view` gives the head and the arguments.
    pub fn read<T>(root: &T, view: &mut dyn FnMut(&T) -> (Head, Vec<T>)) -> Expr {
        fn copy<T>(
            term: &T,
            view: &mut dyn FnMut(&T) -> (Head, Vec<T>),
            left: &mut u32,
        ) -> Option<Expr> {
            *left = left.checked_sub(1)?;
            let (head, arguments) = view(term);
            if matches!(head, Head::Bound(_)) && !arguments.is_empty() {
                return None;
            }
            let arguments = arguments.iter().map(|argument| copy(argument, view, left));
            let arguments = narrowcert_deep::deep(|| arguments.collect::<Option<_>>())?;
            Some(Expr::new(head, arguments)).filter(|tree| !tree.is_unreadable())
        }
        copy(root, view, &mut { MAX_SIZE }).unwrap_or_else(|| Expr::leaf(Head::Unreadable))
    }

    /// What stands at the root.
    pub fn head(&self) -> &Head {
        &self.head
    }

    /// The arguments, or an abstraction's body.
    pub fn arguments(&self) -> &[Expr] {
        &self.arguments
    }

    /// Whether it stands for a term that the theory cannot take.
    pub fn is_unreadable(&self) -> bool {
        self.head == Head::Unreadable
    }

    /// Whether some subtree passes a test.
    #[doc(hidden)]
    pub fn any(&self, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
        test(self) || self.arguments.iter().any(|argument| argument.any(test))
    }

    #[doc(hidden)]
    pub fn has_variable(&self, test: impl Fn(u32) -> bool) -> bool {
        self.any(&mut |tree| matches!(tree.head, Head::Variable(variable) if test(variable)))
    }

    /// Adds each variable, with its number of arguments.
    #[doc(hidden)]
    pub fn variables(&self, found: &mut BTreeMap<u32, usize>) {
        if let Head::Variable(variable) = self.head {
            found.insert(variable, self.arguments.len());
        }
        self.arguments
            .iter()
            .for_each(|argument| argument.variables(found));
    }

    #[doc(hidden)]
    pub fn is_comparison(&self) -> bool {
        matches!(self.head, Head::Op(op) if op.is_comparison())
    }

    #[doc(hidden)]
    pub fn truth(value: bool) -> Expr {
        Expr::leaf(Head::Constructor(
            if value { "true" } else { "false" }.into(),
        ))
    }

    #[doc(hidden)]
    pub fn as_truth(&self) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&value| *self == Expr::truth(value))
    }

    /// The number of leading abstractions, and the tree under them.
    #[doc(hidden)]
    pub fn body(&self) -> (u16, &Expr) {
        let mut binders = 0;
        let mut body = self;
        while let (Head::Lambda, [inner]) = (&body.head, body.arguments()) {
            binders += 1;
            body = inner;
        }
        (binders, body)
    }

    #[doc(hidden)]
    pub fn abstracted(self, binders: u16) -> Expr {
        (0..binders).fold(self, |body, _| Expr::new(Head::Lambda, vec![body]))
    }

    /// `X(x̄)`, with the variables of all these binders.
    #[doc(hidden)]
    pub fn pattern(variable: u32, binders: u16) -> Expr {
        Expr::new(
            Head::Variable(variable),
            (0..binders)
                .rev()
                .map(|i| Expr::leaf(Head::Bound(i)))
                .collect(),
        )
    }

    /// How many enclosing binders it needs.
    #[doc(hidden)]
    pub fn loose(&self) -> u16 {
        let below = self.arguments.iter().map(Expr::loose).max().unwrap_or(0);
        match self.head {
            Head::Bound(index) => index.saturating_add(1),
            Head::Lambda => below.saturating_sub(1),
            _ => below,
        }
    }

    #[doc(hidden)]
    pub fn map(&self, change: impl FnMut(&Expr) -> Expr) -> Expr {
        Expr::new(
            self.head.clone(),
            self.arguments.iter().map(change).collect(),
        )
    }

    /// Replaces each loose variable. `value` takes its index and gives a tree, both as seen from the root.
    #[doc(hidden)]
    pub fn with_loose(&self, value: &dyn Fn(u16) -> Expr) -> Expr {
        fn run(tree: &Expr, depth: u16, value: &dyn Fn(u16) -> Expr) -> Expr {
            match tree.head {
                Head::Bound(index) if index >= depth && depth == 0 => value(index),
                Head::Bound(index) if index >= depth => value(index - depth)
                    .with_loose(&|i| Expr::leaf(Head::Bound(i.saturating_add(depth)))),
                _ => tree
                    .map(|inner| run(inner, depth + u16::from(tree.head == Head::Lambda), value)),
            }
        }
        run(self, 0, value)
    }

    /// Applies closed values, once and simultaneously.
    #[doc(hidden)]
    pub fn substituted(&self, bindings: &Bindings) -> Expr {
        let tree = self.map(|argument| argument.substituted(bindings));
        let Head::Variable(variable) = tree.head else {
            return tree;
        };
        let Some(value) = bindings.get(&variable) else {
            return tree;
        };
        let nearest_first = |index: u16| tree.arguments.iter().rev().nth(index.into()).cloned();
        value
            .body()
            .1
            .with_loose(&|index| nearest_first(index).unwrap_or(Expr::leaf(Head::Unreadable)))
    }

    #[doc(hidden)]
    pub fn renamed(&self, name: &mut dyn FnMut(u32) -> u32) -> Expr {
        let head = if let Head::Variable(x) = self.head {
            Head::Variable(name(x))
        } else {
            self.head.clone()
        };
        Expr::new(
            head,
            self.arguments
                .iter()
                .map(|argument| argument.renamed(name))
                .collect(),
        )
    }
}

/// An equation between two closed trees. Abstractions are equal if they are at all arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint(pub [Expr; 2]);

impl Constraint {
    #[doc(hidden)]
    pub fn under(binders: u16, sides: [Expr; 2]) -> Constraint {
        Constraint(sides.map(|side| side.abstracted(binders)))
    }

    /// The number of abstractions that both sides start with, and the sides under them.
    #[doc(hidden)]
    pub fn opened(&self) -> (u16, [&Expr; 2]) {
        let mut binders = 0;
        let mut sides = self.0.each_ref();
        while sides.iter().all(|side| side.head == Head::Lambda) {
            binders += 1;
            sides = sides.map(|side| &side.arguments[0]);
        }
        (binders, sides)
    }

    #[doc(hidden)]
    pub fn map(&self, change: impl FnMut(&Expr) -> Expr) -> Constraint {
        Constraint(self.0.each_ref().map(change))
    }

    #[doc(hidden)]
    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        self.0.iter().any(|side| side.any(&mut test))
    }

    /// Whether a side is unreadable.
    pub fn is_unreadable(&self) -> bool {
        self.0.iter().any(Expr::is_unreadable)
    }

    #[doc(hidden)]
    pub fn size(&self) -> u32 {
        self.0[0].size + self.0[1].size
    }
}
