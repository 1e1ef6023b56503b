//! Integers in machine words.
//!
//! The prelude's integers are binary numerals, and its rules compute a digit at a time. A numeral that is known
//! throughout can be a node with a number in it. The rules make no choice on such operands, so the result can be
//! computed at once, and the kernel's run is the same. Whatever looks at the digits gets them one at a time.

use narrowcert_kernel::{Head, Problem, SymbolId, TermId};
use narrowcert_syntax::private_symbols;
use rustc_hash::FxHashMap;

use crate::clause::parts;
use crate::word::{Header, Word};

/// The magnitude of a packed number is below this.
const LIMIT: i64 = 1 << 60;
/// The words of a packed number, with its header.
pub(crate) const PACKED_SIZE: usize = 3;
/// No operation on packed numbers stands for more calls of the prelude's rules than this.
pub(crate) const MOST_CALLS: u64 = 1 << 16;

/// The node for an integer, or with [`Header::DIGITS`], for the digits of a positive number.
#[inline(always)]
pub(crate) fn packed(header: Header, number: i64) -> [Word; PACKED_SIZE] {
    let [high, low] = Word::halves(number);
    [header.word(), high, low]
}

/// What a function of the prelude does to packed numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Negate,
    Multiply,
    Quotient,
    Remainder,
    FloorQuotient,
    FloorRemainder,
    Equal,
    Compare,
}

const OPERATIONS: [(&str, Operation); 9] = [
    ("addIntegers", Operation::Add),
    ("negateInteger", Operation::Negate),
    ("multiplyIntegers", Operation::Multiply),
    ("quotient", Operation::Quotient),
    ("remainder", Operation::Remainder),
    ("floorQuotient", Operation::FloorQuotient),
    ("floorRemainder", Operation::FloorRemainder),
    ("equalIntegers", Operation::Equal),
    ("compareIntegers", Operation::Compare),
];

impl Operation {
    pub fn operands(self) -> u32 {
        if self == Operation::Negate { 1 } else { 2 }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Operation::Equal | Operation::Compare)
    }

    /// The result, unless it has none or is too large to pack. That of a comparison is 0, 1 or 2, for less, equal
    /// or greater.
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let rounds_down = |remainder: i64| remainder != 0 && (remainder < 0) != (right < 0);
        let result = match self {
            Operation::Add => left + right,
            Operation::Negate => -left,
            Operation::Multiply => left.checked_mul(right)?,
            Operation::Quotient => left.checked_div(right)?,
            Operation::Remainder => left.checked_rem(right)?,
            Operation::FloorQuotient => {
                left.checked_div(right)? - i64::from(rounds_down(left % right))
            }
            Operation::FloorRemainder => match left.checked_rem(right)? {
                remainder if rounds_down(remainder) => remainder + right,
                remainder => remainder,
            },
            Operation::Equal | Operation::Compare => left.cmp(&right) as i64 + 1,
        };
        (-LIMIT < result && result < LIMIT).then_some(result)
    }
}

/// The prelude's symbols for integers, in a problem that has them.
#[derive(Clone)]
pub(crate) struct Integers {
    zero: SymbolId,
    positive: SymbolId,
    negative: SymbolId,
    one: SymbolId,
    even: SymbolId,
    odd: SymbolId,
    pub operations: FxHashMap<SymbolId, Operation>,
}

impl Integers {
    pub fn of(problem: &Problem) -> Option<Integers> {
        let symbols: FxHashMap<&str, SymbolId> = private_symbols(problem).collect();
        let symbol = |name| symbols.get(name).copied();
        let operations = OPERATIONS.iter();
        Some(Integers {
            zero: symbol("zero")?,
            positive: symbol("pos")?,
            negative: symbol("neg")?,
            one: symbol("one")?,
            even: symbol("bit0")?,
            odd: symbol("bit1")?,
            operations: operations
                .filter_map(|&(name, it)| Some((symbol(name)?, it)))
                .collect(),
        })
    }

    /// The value of a term, if it is a numeral that can be packed.
    pub fn value(&self, problem: &Problem, term: TermId) -> Option<i64> {
        let (sign, mut digits) = match parts(problem, term) {
            (Head::Symbol(symbol), []) if symbol == self.zero => return Some(0),
            (Head::Symbol(symbol), &[digits]) if symbol == self.positive => (1, digits),
            (Head::Symbol(symbol), &[digits]) if symbol == self.negative => (-1, digits),
            _ => return None,
        };
        let mut magnitude = 0;
        for bit in 0..LIMIT.ilog2() {
            match parts(problem, digits) {
                (Head::Symbol(symbol), []) if symbol == self.one => {
                    return Some(sign * (magnitude | 1 << bit));
                }
                (Head::Symbol(symbol), &[higher]) if symbol == self.even => digits = higher,
                (Head::Symbol(symbol), &[higher]) if symbol == self.odd => {
                    magnitude |= 1 << bit;
                    digits = higher;
                }
                _ => return None,
            }
        }
        None
    }

    /// The constructor at the root of an integer.
    pub fn sign(&self, number: i64) -> SymbolId {
        self.unfold(Header::INTEGER, number).0
    }

    /// The constructor that a packed node stands for, and the digits below that, if there are any.
    pub fn unfold(&self, header: Header, number: i64) -> (SymbolId, Option<i64>) {
        match (header == Header::INTEGER, number) {
            (true, 0) => (self.zero, None),
            (true, 1..) => (self.positive, Some(number)),
            (true, _) => (self.negative, Some(-number)),
            (false, 1) => (self.one, None),
            (false, _) if number % 2 == 0 => (self.even, Some(number / 2)),
            (false, _) => (self.odd, Some(number / 2)),
        }
    }
}
