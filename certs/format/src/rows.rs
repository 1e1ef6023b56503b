//! The two large tables, terms and steps. Each entry is a short array, read straight into the kernel's table.

use std::borrow::Cow;
use std::fmt;

use narrowcert_kernel::{
    Fact, Head, Inference, Proof, Step, StepId, SymbolId, TermId, Terms, TypeId, VariableId,
};
use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::names::Word;

pub(crate) struct TermTable<'a>(pub Cow<'a, Terms>);

/// The steps of a proof, without its conclusions.
pub(crate) struct StepTable<'a>(pub Cow<'a, Proof>);

struct TermRow<'a>(Head, &'a [TermId]);
struct StepRow<'a>(Step<'a>);
struct Numbers<'a, T>(&'a [T], fn(&T) -> u32);

impl Serialize for TermTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut table = serializer.serialize_seq(Some(self.0.len()))?;
        self.0.iter().try_for_each(|(_, head, arguments)| {
            table.serialize_element(&TermRow(head, arguments))
        })?;
        table.end()
    }
}

impl Serialize for StepTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut table = serializer.serialize_seq(Some(self.0.len()))?;
        let mut steps = (0..).map_while(|id| self.0.get(StepId(id)));
        steps.try_for_each(|step| table.serialize_element(&StepRow(step)))?;
        table.end()
    }
}

impl Serialize for TermRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let numbers: &[u32] = match self.0 {
            Head::Symbol(SymbolId(id))
            | Head::Variable(VariableId(id))
            | Head::Lambda(TypeId(id)) => &[id],
            Head::Bound(index, ty) => &[index.into(), ty.0],
            Head::Apply | Head::Bottom => &[],
        };
        let mut row = serializer.serialize_seq(Some(1 + numbers.len() + self.1.len()))?;
        row.serialize_element(&Word(self.0))?;
        numbers
            .iter()
            .chain(self.1.iter().map(|term| &term.0))
            .try_for_each(|n| row.serialize_element(n))?;
        row.end()
    }
}

impl Serialize for StepRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Step {
            mut inference,
            fact,
            premises,
            terms,
        } = self.0;
        let position = position(&mut inference).copied();
        let length = 5 + usize::from(position.is_some()) + usize::from(!terms.is_empty());
        let mut row = serializer.serialize_seq(Some(length))?;
        row.serialize_element(&Word(inference))?;
        position
            .iter()
            .try_for_each(|position| row.serialize_element(position))?;
        row.serialize_element(&fact.left.0)?;
        row.serialize_element(&Word(fact.relation))?;
        row.serialize_element(&fact.right.0)?;
        row.serialize_element(&Numbers(premises, |step| step.0))?;
        if !terms.is_empty() {
            row.serialize_element(&Numbers(terms, |term| term.0))?;
        }
        row.end()
    }
}

impl<T> Serialize for Numbers<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(self.1))
    }
}

/// The position of the rule or the hypothesis that an inference names.
fn position(inference: &mut Inference) -> Option<&mut u32> {
    match inference {
        Inference::Rule(at) | Inference::Hypothesis(at) | Inference::OuterReduction(at) => Some(at),
        _ => None,
    }
}

/// Reads one array at a time into storage that it keeps.
trait Reader {
    const EXPECTED: &str;
    fn read<'de, A: SeqAccess<'de>>(&mut self, array: A) -> Result<(), A::Error>;
}

struct Array<'a, R>(&'a mut R);

impl<'de, R: Reader> DeserializeSeed<'de> for Array<'_, R> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, R: Reader> Visitor<'de> for Array<'_, R> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(R::EXPECTED)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, array: A) -> Result<(), A::Error> {
        self.0.read(array)
    }
}

fn missing<E: de::Error>(what: &str) -> E {
    E::custom(format_args!("the entry ends before its {what}"))
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(
    array: &mut A,
    what: &str,
) -> Result<T, A::Error> {
    array.next_element()?.ok_or_else(|| missing(what))
}

struct Table<R>(R);

impl<R: Reader> Reader for Table<R> {
    const EXPECTED: &str = "a table, as an array";

    fn read<'de, A: SeqAccess<'de>>(&mut self, mut array: A) -> Result<(), A::Error> {
        while array.next_element_seed(Array(&mut self.0))?.is_some() {}
        Ok(())
    }
}

struct List<T>(Vec<T>, fn(u32) -> T);

impl<T> Reader for List<T> {
    const EXPECTED: &str = "an array of positions";

    fn read<'de, A: SeqAccess<'de>>(&mut self, mut array: A) -> Result<(), A::Error> {
        self.0.clear();
        while let Some(number) = array.next_element()? {
            self.0.push(self.1(number));
        }
        Ok(())
    }
}

struct TermReader(Terms, List<TermId>);

impl Reader for TermReader {
    const EXPECTED: &str = "a term, as an array";

    fn read<'de, A: SeqAccess<'de>>(&mut self, mut row: A) -> Result<(), A::Error> {
        let head = match next::<Word<Head>, A>(&mut row, "head")?.0 {
            Head::Symbol(_) => Head::Symbol(SymbolId(next(&mut row, "symbol")?)),
            Head::Variable(_) => Head::Variable(VariableId(next(&mut row, "variable")?)),
            Head::Bound(..) => {
                Head::Bound(next(&mut row, "index")?, TypeId(next(&mut row, "type")?))
            }
            Head::Lambda(_) => Head::Lambda(TypeId(next(&mut row, "type")?)),
            plain => plain,
        };
        self.1.read(row)?;
        self.0.push(head, &self.1.0);
        Ok(())
    }
}

struct StepReader(Proof, List<StepId>, List<TermId>);

impl Reader for StepReader {
    const EXPECTED: &str = "a step, as an array";

    fn read<'de, A: SeqAccess<'de>>(&mut self, mut row: A) -> Result<(), A::Error> {
        let StepReader(proof, premises, terms) = self;
        let Word(mut inference) = next(&mut row, "inference")?;
        if let Some(position) = position(&mut inference) {
            *position = next(&mut row, "rule or hypothesis")?;
        }
        let left = TermId(next(&mut row, "left term")?);
        let Word(relation) = next(&mut row, "relation")?;
        let fact = Fact {
            left,
            relation,
            right: TermId(next(&mut row, "right term")?),
        };
        row.next_element_seed(Array(premises))?
            .ok_or_else(|| missing("premises"))?;
        terms.0.clear();
        if row.next_element_seed(Array(terms))?.is_some() && row.next_element::<u32>()?.is_some() {
            return Err(de::Error::custom("the step goes on after its terms"));
        }
        proof.push(Step {
            inference,
            fact,
            premises: &premises.0,
            terms: &terms.0,
        });
        Ok(())
    }
}

impl<'de> Deserialize<'de> for TermTable<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut table = Table(TermReader(Terms::default(), List(Vec::new(), TermId)));
        Array(&mut table).deserialize(deserializer)?;
        Ok(TermTable(Cow::Owned(table.0.0)))
    }
}

impl<'de> Deserialize<'de> for StepTable<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut table = Table(StepReader(
            Proof::default(),
            List(Vec::new(), StepId),
            List(Vec::new(), TermId),
        ));
        Array(&mut table).deserialize(deserializer)?;
        Ok(StepTable(Cow::Owned(table.0.0)))
    }
}
