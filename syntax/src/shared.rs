//! Reads back an answer that names its shared terms, as in `X = p(_t2, _t2), _t2 = p(_t1, _t1), _t1 = a`.

use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::ast::{Clause, Equation, NodeHead, NodeId};
use crate::diagnostic::code;

/// The clause with each name replaced by its value, whose node is then the argument of several. The sides of the
/// other equations are changed to those in the new clause.
pub(crate) fn resolved<'a>(
    clause: &Clause,
    definitions: &[Equation],
    equations: impl Iterator<Item = &'a mut Equation>,
) -> Result<Clause, Diagnostic> {
    let mut copy = clause.clone();
    copy.truncate(0);
    let mut resolver = Resolver {
        clause,
        copy,
        values: FxHashMap::default(),
    };
    for definition in definitions {
        resolver
            .values
            .insert(clause.name_at(definition.left), None);
    }
    for definition in definitions.iter().rev() {
        let value = resolver.copy(definition.right)?;
        resolver
            .values
            .insert(clause.name_at(definition.left), Some(value));
    }
    for equation in equations {
        equation.left = resolver.copy(equation.left)?;
        equation.right = resolver.copy(equation.right)?;
    }
    Ok(resolver.copy)
}

struct Resolver<'a> {
    clause: &'a Clause,
    copy: Clause,
    /// Each name, with its node in the copy once it has one.
    values: FxHashMap<&'a str, Option<NodeId>>,
}

impl Resolver<'_> {
    fn copy(&mut self, id: NodeId) -> Result<NodeId, Diagnostic> {
        let node = self.clause.node(id);
        let arguments = self.clause.arguments(id);
        if let NodeHead::Variable(_) = node.head
            && let Some(&value) = self.values.get(self.clause.name_at(id))
        {
            return value.filter(|_| arguments.is_empty()).ok_or_else(|| {
                let name = code(self.clause.name_at(id));
                let message = format!("{name} names a shared term, so it takes no arguments and is explained after its last use");
                Diagnostic::new(message).on(self.clause.place(id), "")
            });
        }
        let mut copies = Vec::with_capacity(arguments.len());
        for &argument in arguments {
            copies.push(crate::deep(|| self.copy(argument))?);
        }
        Ok(self.copy.push(node.head, &copies, node.span))
    }
}
