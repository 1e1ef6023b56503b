//! The symbols of the top level: the user's, and those of the prelude that they do not hide.

use narrowcert_kernel::Role;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::{Derived, Flat, Kind, Origin, Symbol, SymbolIndex};
use crate::ast::{Declaration, Place, Scheme, TypeNode};
use crate::diagnostic::code;
use crate::notation::{self, Written};
use crate::{CONS, Diagnostic, NIL, Program};

/// The everyday syntax is made of these, so a program cannot have others by their names.
const BUILT_IN_SORTS: [&str; 4] = ["bool", "list", "int", "char"];
const BUILT_IN_CONSTRUCTORS: [&str; 4] = ["true", "false", NIL, CONS];

const DERIVED: [(&str, Derived); 5] = [
    ("==", Derived::Equal),
    ("compare", Derived::Compare),
    ("position", Derived::Position),
    ("equalFields", Derived::EqualFields),
    ("compareFields", Derived::CompareFields),
];

/// Finds the symbol for a name.
#[derive(Default)]
pub(super) struct Signature<'a> {
    user: FxHashMap<&'a str, SymbolIndex>,
    tuples: FxHashMap<usize, SymbolIndex>,
}

impl<'a> Signature<'a> {
    /// Enters all symbols that have a declaration or a rule.
    pub fn new(program: &'a Program, flat: &mut Flat<'a>) -> Result<Signature<'a>, Diagnostic> {
        let mut signature = Signature::default();
        let mut repeated = FxHashSet::default();
        if program.has_prelude {
            for (origin, part) in program.prelude_parts() {
                let mut names = std::mem::take(&mut flat.prelude);
                enter(part, origin, &FxHashSet::default(), &mut names, flat);
                flat.prelude = names;
            }
            for (name, derived) in DERIVED {
                flat.symbols[flat.prelude[name]].kind = Kind::Derived(derived);
            }
            repeated = repeated_sorts(program, flat);
        }
        enter(program, Origin::User, &repeated, &mut signature.user, flat);
        // Otherwise the digit 0 would be an integer.
        if let Some(numerals) = &program.numerals {
            signature.of_user(&numerals.zero, flat.symbols[super::APPLIED].place, flat);
        }
        if program.has_prelude {
            signature.hide_prelude(program, &repeated, flat)?;
        }
        Ok(signature)
    }

    /// Qualifies the prelude's private names, and those that the user has taken.
    fn hide_prelude(
        &mut self,
        program: &'a Program,
        repeated: &FxHashSet<&str>,
        flat: &mut Flat<'a>,
    ) -> Result<(), Diagnostic> {
        for name in BUILT_IN_CONSTRUCTORS {
            if let Some(&own) = self.user.get(name) {
                return Err(built_in(name, flat.symbols[own].place));
            }
        }
        let mut own_sorts: FxHashSet<&str> = program.sorts.iter().map(|sort| &**sort).collect();
        own_sorts.retain(|sort| !repeated.contains(sort));
        for declaration in &program.declarations {
            let sort = declaration.scheme.result_sort().unwrap_or_default();
            if declaration.role == Role::Constructor
                && own_sorts.contains(sort)
                && BUILT_IN_SORTS.contains(&sort)
            {
                return Err(built_in(sort, declaration.place()));
            }
        }
        own_sorts.retain(|sort| !BUILT_IN_SORTS.contains(sort));

        for (name, &symbol) in &flat.prelude {
            let symbol = &mut flat.symbols[symbol];
            if symbol.origin == Origin::Private || self.user.contains_key(name) {
                symbol.name = notation::qualified(name);
            }
            for node in symbol.scheme.iter_mut().flat_map(|scheme| &mut scheme.0) {
                if let TypeNode::Sort(sort) = node
                    && own_sorts.contains(&**sort)
                {
                    *sort = format!("prelude.{sort}").into();
                }
            }
        }
        Ok(())
    }

    /// Whether the user has declared or defined a name, or used it as a constructor.
    pub fn has(&self, name: &str) -> bool {
        self.user.contains_key(name)
    }

    /// The symbol for a name in the user's text. One that is not known yet is a constructor.
    pub fn of_user(&mut self, name: &'a str, place: Place<'a>, flat: &mut Flat<'a>) -> SymbolIndex {
        if let Some(&symbol) = self.user.get(name) {
            return symbol;
        }
        if let Some(&symbol) = flat.prelude.get(name)
            && flat.symbols[symbol].origin == Origin::Prelude
        {
            return symbol;
        }
        let own = notation::of_user(name);
        flat.symbols
            .push(Symbol::new(own, Kind::Constructor, Origin::User, place));
        self.user.insert(name, flat.symbols.len() - 1);
        flat.symbols.len() - 1
    }

    /// The symbol for a name that the parser has made, for a tuple or for `prelude.name`.
    pub fn of_parser(
        &mut self,
        name: &'a str,
        place: Place<'a>,
        flat: &mut Flat<'a>,
    ) -> Result<Option<SymbolIndex>, Diagnostic> {
        match notation::written(name) {
            Written::Qualified(name) => match flat.prelude.get(name) {
                Some(&symbol) => Ok(Some(symbol)),
                None => {
                    let message = format!("the prelude has no {}", code(name));
                    Err(Diagnostic::new(message).on(place, ""))
                }
            },
            Written::Tuple(size) => Ok(Some(self.tuple(size, place, flat))),
            _ => Ok(None),
        }
    }

    pub fn tuple(&mut self, size: usize, place: Place<'a>, flat: &mut Flat<'a>) -> SymbolIndex {
        *self.tuples.entry(size).or_insert_with(|| {
            let name = notation::tuple(size);
            let mut scheme = Scheme::default();
            let parts: Vec<u32> = (0..size)
                .map(|part| scheme.push(TypeNode::Parameter(format!("A{part}").into())))
                .collect();
            let mut ty = scheme.applied(&name, &parts);
            for &part in parts.iter().rev() {
                ty = scheme.push(TypeNode::Arrow(part, ty));
            }
            let mut symbol = Symbol::new(name, Kind::Constructor, Origin::Prelude, place);
            symbol.scheme = Some(scheme);
            symbol.arity = size;
            flat.symbols.push(symbol);
            flat.symbols.len() - 1
        })
    }
}

fn built_in(name: &str, place: Place<'_>) -> Diagnostic {
    Diagnostic::new(format!("{} is built into the prelude", code(name)))
        .on(place, "")
        .note("leave this out, or give it another name")
}

/// Enters the symbols that a program declares or defines, but for the constructors of the `repeated` sorts.
fn enter<'a>(
    program: &'a Program,
    origin: Origin,
    repeated: &FxHashSet<&str>,
    names: &mut FxHashMap<&'a str, SymbolIndex>,
    flat: &mut Flat<'a>,
) {
    for declaration in &program.declarations {
        let kind = if declaration.role == Role::Constructor {
            Kind::Constructor
        } else {
            Kind::Function
        };
        let sort = declaration.scheme.result_sort().unwrap_or_default();
        if kind == Kind::Constructor && repeated.contains(sort) {
            continue;
        }
        let name = notation::of_user(&declaration.name);
        let mut symbol = Symbol::new(name, kind, origin, declaration.place());
        symbol.scheme = Some(declaration.scheme.clone());
        symbol.arity = declaration.scheme.arity();
        names.insert(&declaration.name, flat.symbols.len());
        flat.symbols.push(symbol);
    }
    // Backwards, so that each function ends up with the arity of its first rule.
    for rule in program.rules.iter().rev() {
        let name = rule.clause.symbol_at(rule.left);
        let name = name.expect("the survey has seen a symbol there");
        let symbol = *names.entry(name).or_insert_with(|| {
            let place = rule.clause.place(rule.left);
            let own = notation::of_user(name);
            flat.symbols
                .push(Symbol::new(own, Kind::Function, origin, place));
            flat.symbols.len() - 1
        });
        flat.symbols[symbol].arity = rule.clause.arguments(rule.left).len();
    }
}

/// The sorts that the program declares just as the prelude does.
fn repeated_sorts<'a>(program: &'a Program, flat: &Flat<'a>) -> FxHashSet<&'a str> {
    let mut constructors: FxHashMap<&str, Vec<&Declaration>> = FxHashMap::default();
    for declaration in &program.declarations {
        if declaration.role == Role::Constructor
            && let Some(sort) = declaration.scheme.result_sort()
        {
            constructors.entry(sort).or_default().push(declaration);
        }
    }
    let is_repeated = |sort: &str, own: &[&Declaration]| {
        let built_in = flat.symbols.iter().filter(|symbol| {
            symbol.kind == Kind::Constructor
                && symbol.origin == Origin::Prelude
                && symbol.scheme.as_ref().and_then(Scheme::result_sort) == Some(sort)
        });
        let is_among_own = |symbol: &Symbol<'_>| {
            let text = symbol.scheme.as_ref().map(Scheme::canonical);
            own.iter()
                .any(|it| *it.name == symbol.name && Some(it.scheme.canonical()) == text)
        };
        built_in.clone().count() == own.len() && built_in.clone().all(is_among_own)
    };
    constructors.retain(|sort, own| is_repeated(sort, own));
    constructors.into_keys().collect()
}
