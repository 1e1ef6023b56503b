//! A rule in one line, in the notation of the built-in calculi.

use super::rule::{
    Argument, FileRule, Filter, Form, Length, Literal, Name, Names, Notation, Number, Premise,
    QUALITIES, Quality, Shape, SideCondition, Sort, Test,
};
use super::signs::Kind;

/// The letters that a length may have, each with its subscript.
pub(super) const LENGTH_LETTERS: [(char, char); 7] = [
    ('n', 'ₙ'),
    ('m', 'ₘ'),
    ('k', 'ₖ'),
    ('j', 'ⱼ'),
    ('i', 'ᵢ'),
    ('l', 'ₗ'),
    ('p', 'ₚ'),
];

pub(super) fn of_rule(rule: &FileRule) -> String {
    let writer = Writer(&rule.names);
    let premises = rule.premises.iter().map(|premise| match premise {
        Premise::Equations(form) => writer.form(form),
        Premise::Conditions(name) => writer.name(*name),
    });
    let mut text = format!("{} ⇒ ", writer.form(&rule.selected));
    text += &match rule.argument {
        Argument::Failure => "FAIL".to_owned(),
        _ if rule.premises.is_empty() => "□".to_owned(),
        _ => premises.collect::<Vec<_>>().join(", "),
    };
    if let Some((variable, value)) = &rule.binding {
        let variable = writer.name(*variable);
        text += &format!(" by {{{variable} ↦ {}}}", writer.shape(value));
    }
    if let Some(used) = &rule.program_rule {
        let right = writer.name(used.right);
        text += &format!(", for a rule {} → {right}", writer.shape(&used.left));
        if let Some(conditions) = used.conditions {
            text += &format!(" ⇐ {}", writer.name(conditions));
        }
    }
    for &(name, _) in &rule.fresh {
        text += &format!(", with {} fresh", writer.terms(name, ", "));
    }
    if !rule.conditions.is_empty() {
        text += &format!(", if {}", writer.conditions(&rule.conditions));
    }
    text
}

/// ` on FORM if CONDITIONS`, as far as the filter has them. `marks` has the name of each bit.
pub(super) fn of_filter(filter: &Filter, marks: &[String], word: &str) -> String {
    let writer = Writer(&filter.names);
    let mut text = String::new();
    if let Some(form) = &filter.form {
        text += &format!(" on {}", writer.form(form));
    }
    for (bit, mark) in marks.iter().enumerate() {
        if filter.marks >> bit & 1 == 1 {
            text += &format!(" on {mark}");
        }
    }
    if !filter.conditions.is_empty() {
        text += &format!(" {word} {}", writer.conditions(&filter.conditions));
    }
    text
}

struct Writer<'a>(&'a Names);

impl Writer<'_> {
    /// Variables keep their capital. A sequence loses its `s`.
    fn name(&self, name: Name) -> String {
        let mut text = self.0.text(name);
        if matches!(self.0.sort(name), Sort::Sequence(_) | Sort::Conditions) {
            text = text.strip_suffix('s').unwrap_or(text);
        }
        if text.starts_with(['X', 'Y', 'Z']) {
            text.to_owned()
        } else {
            text.to_lowercase()
        }
    }

    /// A length that the file leaves without a letter gets one of those that are not in use.
    fn letter(&self, length: Length) -> (char, char) {
        let lengths = &self.0.lengths;
        let mut letters = LENGTH_LETTERS.into_iter();
        let found = match lengths[length.0] {
            Some(given) => letters.find(|(letter, _)| *letter == given),
            None => {
                let earlier = lengths[..length.0].iter().filter(|it| it.is_none()).count();
                let mut unused = letters.filter(|(letter, _)| !lengths.contains(&Some(*letter)));
                unused.nth(earlier)
            }
        };
        found.unwrap_or(LENGTH_LETTERS[0])
    }

    /// `s₁, …, sₙ` for a sequence.
    fn terms(&self, name: Name, separator: &str) -> String {
        let text = self.name(name);
        match self.0.length(name) {
            Some(length) => {
                let (_, last) = self.letter(length);
                format!("{text}₁{separator}…{separator}{text}{last}")
            }
            None => text,
        }
    }

    fn shape(&self, shape: &Shape) -> String {
        let arguments = |separator| {
            let each = shape.arguments.iter();
            let written = each.map(|&name| self.terms(name, separator));
            written.collect::<Vec<_>>().join(separator)
        };
        let head = self.terms(shape.head, ", ");
        match shape.notation {
            Notation::Bare => head,
            Notation::Root => format!("{head}({})", arguments(", ")),
            Notation::Spine => format!("{head} {}", arguments(" ")),
        }
    }

    fn form(&self, form: &Form) -> String {
        let sign = match (form.either_way, form.kind) {
            (true, Kind::EQUAL) => "≃".to_owned(),
            (true, kind) => format!("{}˜", kind.printed()),
            (false, kind) => kind.printed().to_owned(),
        };
        let Some(length) = self.0.length(form.left.head) else {
            let left = self.shape(&form.left);
            return format!("{left} {sign} {}", self.shape(&form.right));
        };
        let s = self.name(form.left.head);
        let t = self.name(form.right.head);
        let (_, last) = self.letter(length);
        format!("{s}₁ {sign} {t}₁, …, {s}{last} {sign} {t}{last}")
    }

    fn conditions(&self, conditions: &[SideCondition]) -> String {
        let written = conditions.iter().map(|condition| {
            let literals = condition.literals.iter().map(|it| self.literal(it));
            let alternatives = literals.collect::<Vec<_>>().join(" or ");
            if condition.literals.len() > 1 && conditions.len() > 1 {
                format!("({alternatives})")
            } else {
                alternatives
            }
        });
        written.collect::<Vec<_>>().join(" and ")
    }

    fn literal(&self, literal: &Literal) -> String {
        let either = |plain, negated| if literal.is_negated { negated } else { plain };
        let number = |number: &Number| match *number {
            Number::Length(length) => self.letter(length).0.to_string(),
            Number::Literal(value) => value.to_string(),
        };
        match &literal.test {
            Test::Occurs(x, term) => {
                let x = self.name(*x);
                format!("{x} {} V({})", either("∈", "∉"), self.shape(term))
            }
            Test::Has(term, Quality::Variable) => {
                format!("{} {} V", self.shape(term), either("∈", "∉"))
            }
            Test::Has(term, quality) => {
                let words = QUALITIES.iter().find(|(_, it)| it == quality);
                let words = words.map_or("", |(words, _)| words);
                format!("{} {} {words}", self.shape(term), either("is", "is not"))
            }
            Test::Same(s, t) => format!("{} {} {}", self.shape(s), either("=", "≠"), self.shape(t)),
            Test::Greater(m, n) => format!("{} {} {}", number(m), either(">", "≤"), number(n)),
            Test::Equal(m, n) => format!("{} {} {}", number(m), either("=", "≠"), number(n)),
            Test::Marked(_, mark) => {
                format!("the equation {} marked {mark}", either("is", "is not"))
            }
        }
    }
}
