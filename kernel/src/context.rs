//! The loose bound variables of terms. A term may be shared under different binders, so it carries
//! the types of these variables itself, and its parts must agree on them.

use crate::reason::{Reason, entry, require};
use crate::typing::Fuel;
use crate::{Head, TypeId};

/// A position in [`Contexts`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ContextId(u32);

impl ContextId {
    /// The context of the closed terms. No other position holds an empty context.
    pub const EMPTY: ContextId = ContextId(0);
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LooseVariable {
    index: u16,
    ty: TypeId,
}

/// The contexts met so far. Each lists its variables once, by rising index.
pub(crate) struct Contexts(Vec<Vec<LooseVariable>>);

impl Contexts {
    pub fn new() -> Contexts {
        Contexts(vec![Vec::new()])
    }

    /// The context of a term with this head, whose arguments have the contexts `parts`. If it equals
    /// `likely`, as it often does, it is not stored again.
    pub fn merge(
        &mut self,
        head: Head,
        parts: &[ContextId],
        likely: ContextId,
        fuel: &mut Fuel,
    ) -> Result<ContextId, Reason> {
        let mut merged = Vec::new();
        match head {
            Head::Bound(index, ty) => merged.push(LooseVariable { index, ty }),
            // The body must use the binder's variable at the binder's type.
            Head::Lambda(ty) => merged.push(LooseVariable { index: 0, ty }),
            _ => {}
        }
        for &part in parts {
            let variables = self.get(part)?;
            fuel.spend(variables.len())?;
            merged.extend_from_slice(variables);
        }
        merged.sort();
        merged.dedup();
        for (variable, next) in merged.iter().zip(merged.iter().skip(1)) {
            require!(
                variable.index != next.index,
                Reason::BoundTypesDiffer {
                    index: variable.index.into()
                }
            );
        }
        if let Head::Lambda(_) = head {
            // Seen from outside, the binder's variable is gone, and the others are one binder nearer.
            merged.retain(|variable| variable.index != 0);
            for variable in &mut merged {
                variable.index -= 1;
            }
        }

        if merged.is_empty() {
            return Ok(ContextId::EMPTY);
        }
        if merged == self.get(likely)? {
            return Ok(likely);
        }
        self.0.push(merged);
        Ok(ContextId(self.0.len() as u32 - 1))
    }

    fn get(&self, context: ContextId) -> Result<&[LooseVariable], Reason> {
        Ok(entry("context", &self.0, context.0 as usize)?)
    }
}
