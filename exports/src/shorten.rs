//! Rewrites a table of terms so that printing all of them takes time linear in the table.
//!
//! A large term that is shown more than once gets a name, and a tall tower `s(s(…))` becomes one node.

use narrowcert_kernel::{Head, Problem, SymbolId, TermId, Terms, VariableId};
use narrowcert_syntax::{Numerals, is_binary_digit, is_lowered};

/// A shared term with more symbols than this gets a name.
const LARGE: u32 = 32;
/// The height from which the printer writes `s^n(…)`.
const TOWER: u32 = 10;

/// What a placeholder, which the printer takes for a variable, stands for.
#[derive(Clone, Copy)]
pub(crate) enum Placeholder {
    /// A large shared term, which is written out at this entry.
    Name(TermId),
    Numeral(u32),
    /// So many applications of a symbol to the placeholder's argument.
    Tower(SymbolId, u32),
}

/// A table in which each term has the position that it has in the problem's.
pub(crate) struct Shortened {
    pub(crate) terms: Terms,
    placeholders: Vec<Placeholder>,
}

#[derive(Clone, Copy)]
struct Tower {
    symbol: SymbolId,
    height: u32,
    base: TermId,
}

/// For each term that applies a unary symbol, curried or not, the whole run of that symbol.
fn towers(terms: &Terms) -> Vec<Option<Tower>> {
    let mut towers: Vec<Option<Tower>> = Vec::with_capacity(terms.len());
    for (term, head, arguments) in terms.iter() {
        let call = match (head, arguments) {
            (Head::Symbol(symbol), &[argument]) => Some((symbol, argument)),
            (Head::Apply, &[function, argument]) => match terms.get(function) {
                Some((Head::Symbol(symbol), [])) => Some((symbol, argument)),
                _ => None,
            },
            _ => None,
        };
        towers.push(call.filter(|call| call.1 < term).map(|(symbol, base)| {
            match towers[base.index()] {
                Some(below) if below.symbol == symbol => Tower {
                    height: below.height + 1,
                    ..below
                },
                _ => Tower {
                    symbol,
                    height: 1,
                    base,
                },
            }
        }));
    }
    towers
}

impl Shortened {
    /// `shown` has each term as often as it will be printed.
    pub(crate) fn new(
        problem: &Problem,
        numerals: Option<&Numerals>,
        shown: impl IntoIterator<Item = TermId>,
    ) -> Shortened {
        let mut short = Shortened {
            terms: Terms::default(),
            placeholders: Vec::new(),
        };
        let flat = short.flatten_towers(problem, numerals);
        let mut uses = vec![0u8; flat.len()];
        let add_use = |uses: &mut [u8], term: TermId| {
            if let Some(count) = uses.get_mut(term.index()) {
                *count = count.saturating_add(1);
            }
        };
        shown.into_iter().for_each(|term| add_use(&mut uses, term));
        for (term, _, arguments) in flat.iter().rev() {
            if uses[term.index()] > 0 {
                arguments
                    .iter()
                    .for_each(|&argument| add_use(&mut uses, argument));
            }
        }
        // For each term, the symbols that it is printed with, and the binders that it needs around it.
        let mut measures: Vec<(u32, u32)> = Vec::with_capacity(flat.len());
        let mut named = Vec::new();
        for (term, head, arguments) in flat.iter() {
            let below = arguments.iter().map(|argument| measures[argument.index()]);
            let (size, loose) = below.fold((0u32, 0), |all, one| {
                (all.0.saturating_add(one.0), all.1.max(one.1))
            });
            let (size, loose) = match head {
                Head::Apply => (size, loose),
                Head::Symbol(symbol) if is_binary_digit(problem, symbol) => (size, loose),
                Head::Lambda(_) => (size.saturating_add(1), loose.saturating_sub(1)),
                Head::Bound(index, _) => (size.saturating_add(1), loose.max(u32::from(index) + 1)),
                _ => (size.saturating_add(1), loose),
            };
            if size > LARGE && loose == 0 && uses[term.index()] > 1 {
                let name = short.add(Placeholder::Name(TermId((flat.len() + named.len()) as u32)));
                short.terms.push(name, &[]);
                named.push((head, arguments));
                measures.push((1, 0));
            } else {
                short.terms.push(head, arguments);
                measures.push((size, loose));
            }
        }
        for (head, arguments) in named {
            short.terms.push(head, arguments);
        }
        short
    }

    /// The problem's terms, with tall towers and numerals as placeholders, and `⊥` for what refers forward.
    fn flatten_towers(&mut self, problem: &Problem, numerals: Option<&Numerals>) -> Terms {
        let is_called = |symbol: SymbolId, name: &str| {
            problem
                .symbols
                .get(symbol.index())
                .is_some_and(|symbol| symbol.name == name)
        };
        let is_numeral = |tower: Tower| match (numerals, problem.terms.get(tower.base)) {
            (Some(names), Some((Head::Symbol(base), []))) => {
                is_called(tower.symbol, &names.successor) && is_called(base, &names.zero)
            }
            _ => false,
        };
        // The printer knows how such a symbol is written.
        let is_made_up = |symbol: SymbolId| {
            let symbol = problem.symbols.get(symbol.index());
            is_lowered(problem)
                && symbol.is_some_and(|it| !it.name.starts_with(char::is_alphabetic))
        };
        let mut flat = Terms::default();
        for ((term, head, arguments), tower) in problem.terms.iter().zip(towers(&problem.terms)) {
            match tower {
                Some(tower) if is_numeral(tower) => {
                    flat.push(self.add(Placeholder::Numeral(tower.height)), &[])
                }
                Some(Tower {
                    symbol,
                    height: height @ TOWER..,
                    base,
                }) if !is_made_up(symbol) => {
                    flat.push(self.add(Placeholder::Tower(symbol, height)), &[base])
                }
                _ if arguments.iter().any(|&argument| argument >= term) => {
                    flat.push(Head::Bottom, &[])
                }
                _ => flat.push(head, arguments),
            };
        }
        flat
    }

    /// Placeholders are numbered down from the greatest number, which no table of variables reaches.
    fn add(&mut self, placeholder: Placeholder) -> Head {
        self.placeholders.push(placeholder);
        Head::Variable(VariableId(!(self.placeholders.len() as u32 - 1)))
    }

    pub(crate) fn placeholder(&self, variable: VariableId) -> Option<Placeholder> {
        self.placeholders.get(!variable.0 as usize).copied()
    }
}
