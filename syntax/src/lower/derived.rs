//! The Boolean `==` and `compare` of each data type, with a number of rules that is linear in its constructors.
//!
//! Two terms are compared by the positions of their constructors, and if those are the same, field by field.

use narrowcert_kernel::{self as kernel, TermId};

use super::Visibility;
use super::emit::{Emitted, Emitter, Frame, Instance};
use super::flat::{Derived, Origin, SymbolIndex};
use super::ground::{Ground, TooLarge};
use crate::Diagnostic;
use crate::notation::numeral;

/// The prelude's names for the parts of one kind of comparison.
struct Comparison {
    whole: &'static str,
    fields: &'static str,
    integers: &'static str,
    /// The result for equal terms.
    same: &'static str,
    /// It gives its second argument if the first is `same`, and else the first.
    and_then: &'static str,
}

const EQUALITY: Comparison = Comparison {
    whole: "==",
    fields: "equalFields",
    integers: "equalIntegers",
    same: "true",
    and_then: "both",
};

const ORDER: Comparison = Comparison {
    whole: "compare",
    fields: "compareFields",
    integers: "compareIntegers",
    same: "eq",
    and_then: "orElse",
};

const INTEGER: &str = "int";

impl<'f> Emitter<'f> {
    pub fn derive(&mut self, derived: Derived, instance: &Instance) -> Emitted<()> {
        if derived == Derived::Evaluated {
            self.functions.head_test = Some(self.symbol(instance));
            return Ok(());
        }
        let ty = match instance.ty.as_ref().map(Ground::argument) {
            Some(Ground::Arrow(..)) => {
                return Err(Diagnostic::new("functions cannot be compared").on(
                    self.blame,
                    "this compares values that are functions or hold some",
                ));
            }
            Some(ty @ Ground::Sort(..)) => ty.clone(),
            _ => Ground::Sort(INTEGER.to_owned(), Vec::new()),
        };
        let (Ground::Sort(sort, _), Some(grounder)) = (&ty, &self.grounder) else {
            unreachable!("a program with the prelude has types");
        };
        let constructors = grounder.constructors(sort);
        match derived {
            Derived::Evaluated => unreachable!("it has the same rules at every type"),
            Derived::Equal => self.whole(&EQUALITY, instance, &ty, &constructors),
            Derived::Compare => self.whole(&ORDER, instance, &ty, &constructors),
            Derived::Position => self.position(instance, &constructors),
            Derived::EqualFields => self.fields(&EQUALITY, instance, &ty, &constructors),
            Derived::CompareFields => self.fields(&ORDER, instance, &ty, &constructors),
        }
    }

    /// Gives the function that evaluates a term to a constructor a rule for each, once all of them are known.
    pub fn finish_head_test(&mut self) -> Emitted<()> {
        let Some(test) = self.functions.head_test else {
            return Ok(());
        };
        let truth = self.built_in("true", &[]);
        for (constructor, symbol) in (0..).zip(self.problem.symbols.clone()) {
            if symbol.role == kernel::Role::Constructor {
                let mut frame = self.frame(None);
                // The position of a type is the number of its arguments.
                let fields = self.new_variables(symbol.ty.index(), "_", &mut frame);
                let pattern = self.node(kernel::SymbolId(constructor), &fields);
                let left = self.node(test, &[pattern]);
                let rule = kernel::Rule::new(frame.variables, left, truth, Vec::new());
                self.add_rule(rule, self.blame, Visibility::Hidden)?;
            }
        }
        Ok(())
    }

    fn built_in(&mut self, name: &str, arguments: &[TermId]) -> TermId {
        self.call(&Instance::untyped(self.flat.prelude[name]), arguments)
    }

    /// A call of a derived function on terms of this type.
    fn at_type(&mut self, name: &str, ty: &Ground, arguments: &[TermId]) -> TermId {
        let instance = Instance {
            symbol: self.flat.prelude[name],
            ty: Some(Ground::Arrow(ty.clone().into(), Ground::Open.into())),
        };
        self.call(&instance, arguments)
    }

    fn is_of_integers(&self, constructor: SymbolIndex) -> bool {
        let names = [numeral::NEGATIVE, numeral::ZERO, numeral::POSITIVE];
        names
            .iter()
            .any(|name| self.flat.prelude[name] == constructor)
    }

    fn derived_rule(
        &mut self,
        instance: &Instance,
        patterns: &[TermId],
        right: TermId,
        frame: Frame<'f>,
    ) -> Emitted<()> {
        let left = self.call(instance, patterns);
        let symbol = &self.flat.symbols[instance.symbol];
        let visibility = if symbol.origin == Origin::Private {
            Visibility::Hidden
        } else {
            Visibility::Summarised
        };
        let rule = kernel::Rule::new(frame.variables, left, right, Vec::new());
        self.add_rule(rule, symbol.place, visibility)
    }

    fn whole(
        &mut self,
        comparison: &Comparison,
        instance: &Instance,
        ty: &Ground,
        constructors: &[SymbolIndex],
    ) -> Emitted<()> {
        let mut frame = self.frame(None);
        let sides = self.new_variables(2, "X", &mut frame);
        let right = if constructors.len() == 1 {
            self.at_type(comparison.fields, ty, &sides)
        } else if constructors.iter().all(|&it| self.is_of_integers(it)) {
            self.built_in(comparison.integers, &sides)
        } else {
            let positions = [sides[0], sides[1]].map(|side| self.at_type("position", ty, &[side]));
            let mut right = self.built_in(comparison.integers, &positions);
            if constructors.iter().any(|&it| self.arity(it) > 0) {
                let fields = self.at_type(comparison.fields, ty, &sides);
                right = self.built_in(comparison.and_then, &[right, fields]);
            }
            right
        };
        self.derived_rule(instance, &sides, right, frame)
    }

    fn position(&mut self, instance: &Instance, constructors: &[SymbolIndex]) -> Emitted<()> {
        for (position, &constructor) in (1usize..).zip(constructors) {
            let mut frame = self.frame(None);
            let arity = self.arity(constructor);
            let fields = self.new_variables(arity, "_", &mut frame);
            let pattern = self.call(&Instance::untyped(constructor), &fields);
            let mut digits = self.built_in(numeral::ONE, &[]);
            for bit in (0..position.ilog2()).rev() {
                let digit = [numeral::EVEN, numeral::ODD][position >> bit & 1];
                digits = self.built_in(digit, &[digits]);
            }
            let right = self.built_in(numeral::POSITIVE, &[digits]);
            self.derived_rule(instance, &[pattern], right, frame)?;
        }
        Ok(())
    }

    fn fields(
        &mut self,
        comparison: &Comparison,
        instance: &Instance,
        ty: &Ground,
        constructors: &[SymbolIndex],
    ) -> Emitted<()> {
        for &constructor in constructors {
            let grounder = self.grounder.as_mut().expect("the caller has types");
            let types = grounder.fields(constructor, ty);
            let types = types.map_err(|TooLarge| self.too_large_a_type())?;
            let mut frame = self.frame(None);
            let these = self.new_variables(types.len(), "X", &mut frame);
            let those = self.new_variables(types.len(), "Y", &mut frame);
            let own = Instance::untyped(constructor);
            let sides = [self.call(&own, &these), self.call(&own, &those)];

            let mut right = None;
            if self.is_of_integers(constructor) {
                right = Some(self.built_in(comparison.integers, &sides));
            } else {
                for (position, ty) in types.iter().enumerate().rev() {
                    let pair = [these[position], those[position]];
                    let field = self.at_type(comparison.whole, ty, &pair);
                    right = Some(match right {
                        Some(rest) => self.built_in(comparison.and_then, &[field, rest]),
                        None => field,
                    });
                }
            }
            let right = right.unwrap_or_else(|| self.built_in(comparison.same, &[]));
            self.derived_rule(instance, &sides, right, frame)?;
        }
        Ok(())
    }
}
