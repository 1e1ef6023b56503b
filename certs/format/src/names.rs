//! The words of the format. JSON has the word, and the binary form its position in the list, so lists only grow.

use std::fmt;
use std::marker::PhantomData;

use narrowcert_kernel::{
    Dialect, Head, Inference, Logic, Operator, Part, Relation, Role, SymbolId, TypeId, VariableId,
};
use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

/// An enumeration with a word for each variant. Numbers in a variant are written after the word.
pub(crate) trait Vocabulary: Copy + 'static {
    const WORDS: &[(&str, Self)];
}

macro_rules! vocabulary {
    ($($ty:ident { $($word:literal => $variant:ident $(($($zero:expr),*))?),* })*) => {$(
        impl Vocabulary for $ty {
            const WORDS: &[(&str, Self)] = &[$(($word, $ty::$variant $(($($zero),*))?)),*];
        }
    )*};
}

vocabulary! {
    Logic { "gorc" => Gorc, "rewriting" => Rewriting, "conversion" => Conversion }
    Dialect { "first-order" => FirstOrder, "applicative" => Applicative, "higher-order" => HigherOrder }
    Role { "constructor" => Constructor, "defined" => Defined, "external" => External }
    Operator { "=" => Equal, "==" => Strict, "|>" => Reduces, ">>" => StrictlyReduces }
    Part { "open" => Open, "or" => Or, "or-else" => OrElse, "close" => Close, "solve" => Solve, "false" => False }
    Relation {
        "reduces" => Reduces, "joins" => Joins, "converts" => Converts, "strictly-joins" => StrictlyJoins,
        "strictly-reduces" => StrictlyReduces, "approximates" => Approximates
    }
    Head {
        "symbol" => Symbol(SymbolId(0)), "variable" => Variable(VariableId(0)), "bound" => Bound(0, TypeId(0)),
        "lambda" => Lambda(TypeId(0)), "apply" => Apply, "bottom" => Bottom
    }
    Inference {
        "reflexivity" => Reflexivity, "congruence" => Congruence, "abstraction" => Abstraction,
        "application" => Application, "rule" => Rule(0), "transitivity" => Transitivity, "symmetry" => Symmetry,
        "weakening" => Weakening, "hypothesis" => Hypothesis(0), "B" => Bottom, "RR" => RestrictedReflexivity,
        "DC" => Decomposition, "OR" => OuterReduction(0), "J" => Join
    }
}

/// A variant, written as its word.
#[derive(Clone, Copy)]
pub(crate) struct Word<T>(pub T);

impl<T: Vocabulary> Serialize for Word<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let variant = std::mem::discriminant(&self.0);
        let found = (0u8..)
            .zip(T::WORDS)
            .find(|(_, (_, value))| std::mem::discriminant(value) == variant);
        let (position, (word, _)) =
            found.ok_or_else(|| ser::Error::custom("a variant has no word"))?;
        if serializer.is_human_readable() {
            serializer.serialize_str(word)
        } else {
            serializer.serialize_u8(position)
        }
    }
}

impl<'de, T: Vocabulary> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = WordVisitor(PhantomData);
        if deserializer.is_human_readable() {
            deserializer.deserialize_str(visitor)
        } else {
            deserializer.deserialize_u8(visitor)
        }
    }
}

struct WordVisitor<T>(PhantomData<T>);

impl<T: Vocabulary> Visitor<'_> for WordVisitor<T> {
    type Value = Word<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let words: Vec<String> = T::WORDS
            .iter()
            .map(|(word, _)| format!("{word:?}"))
            .collect();
        write!(f, "one of {}", words.join(", "))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Word<T>, E> {
        let found = T::WORDS.iter().find(|(word, _)| *word == text);
        found
            .map(|&(_, value)| Word(value))
            .ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_u8<E: de::Error>(self, position: u8) -> Result<Word<T>, E> {
        let unexpected = Unexpected::Unsigned(position.into());
        let found = T::WORDS.get(usize::from(position));
        found
            .map(|&(_, value)| Word(value))
            .ok_or_else(|| E::invalid_value(unexpected, &self))
    }
}

/// The word for an inference in a certificate, such as `congruence` or `OR`.
pub fn inference_word(inference: Inference) -> &'static str {
    let variant = std::mem::discriminant(&inference);
    for (word, known) in Inference::WORDS {
        if std::mem::discriminant(known) == variant {
            return word;
        }
    }
    "?"
}
