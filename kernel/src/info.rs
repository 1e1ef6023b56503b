//! What is noted of each term when it is typed, so that nothing has to walk it again.

use crate::TypeId;
use crate::context::ContextId;

/// Something that a term may have in it, at any depth.
#[derive(Clone, Copy)]
pub(crate) enum Feature {
    /// A free variable.
    Variable,
    /// ⊥.
    Bottom,
    /// A defined symbol.
    Call,
    /// An external symbol that takes arguments, and so may be partial.
    Operation,
    /// A λ.
    Abstraction,
    /// A free variable with arguments.
    AppliedVariable,
    /// A free variable with arguments other than distinct bound variables.
    NonPattern,
}

/// A set of features, one bit for each.
#[derive(Clone, Copy)]
struct Features(u8);

/// How near a term is to being a value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// A value once it has so many more arguments. Only an applicative term can lack any.
    Lacks(u32),
    /// An applicative value with a variable at its head, which any further values leave a value.
    Flexible,
    /// The η-expansion of the bound variable with this `index`, without its outermost `missing`
    /// binders. So `f(x)` misses one, and `λx. f(x)` none. It is a value.
    Eta { index: u16, missing: u16 },
    /// No arguments can make it a value.
    NoValue,
}

/// What is known of one term.
#[derive(Clone, Copy)]
pub(crate) struct Info {
    /// None for ⊥, which fits every type, and for applicative terms.
    pub ty: Option<TypeId>,
    /// Its loose bound variables.
    pub context: ContextId,
    pub form: Form,
    features: Features,
}

impl Info {
    /// That of a value with no type and no feature. Typing a term starts from it.
    pub const BLANK: Info = Info {
        ty: None,
        context: ContextId::EMPTY,
        form: Form::Lacks(0),
        features: Features(0),
    };

    pub fn has(self, feature: Feature) -> bool {
        self.features.0 & (1 << feature as u8) != 0
    }

    pub fn add(&mut self, feature: Feature) {
        self.features.0 |= 1 << feature as u8;
    }

    /// Takes over what an argument passes on to the term around it.
    pub fn include(&mut self, argument: Info) {
        self.features.0 |= argument.features.0;
        if !argument.is_value() {
            self.form = Form::NoValue;
        }
        // The newest context of an argument is a guess at the term's own. It is the empty one just
        // when all the arguments are closed.
        self.context = self.context.max(argument.context);
    }

    /// Whether it is a value, if external symbols count as constructors.
    pub fn is_value(self) -> bool {
        matches!(
            self.form,
            Form::Lacks(0) | Form::Flexible | Form::Eta { .. }
        )
    }

    /// Whether it has no loose bound variable.
    pub fn is_closed(self) -> bool {
        self.context == ContextId::EMPTY
    }

    /// Whether an instance of it needs no β-step and no renumbering of bound variables.
    pub fn is_first_order(self) -> bool {
        !self.has(Feature::Abstraction) && !self.has(Feature::AppliedVariable)
    }
}
