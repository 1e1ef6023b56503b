//! The clauses that restrict rules, whether those of a file or of a built-in calculus: `drop`, `guard`, `prefer`, `mark`
//! and `select`.

use narrowcert_syntax::Span;

use super::Reader;
use super::scope::Scope;
use super::tokens::{Class, Parsed};
use super::written::WrittenForm;
use crate::Selecting;
use crate::rule_file::definition::{Guard, Marking, Preference, Strategy};
use crate::rule_file::rule::{Filter, Role};
use crate::rule_file::signs::Kind;
use crate::rule_file::statement;

/// The new equations of a step that can be marked.
const PARTS: [(&str, Option<Role>); 7] = [
    ("a parameter", Some(Role::Parameters)),
    ("the parameters", Some(Role::Parameters)),
    ("a condition", Some(Role::Conditions)),
    ("the conditions", Some(Role::Conditions)),
    ("the body", Some(Role::Body)),
    ("an equation", None),
    ("the equations", None),
];

/// The value of `--select` for a file's own strategy.
const OWN_STRATEGY: &str = "own";

/// The words for the equations that have a mark of this name.
pub(super) fn marked(name: &str) -> String {
    format!("equations marked {name}")
}

impl Reader<'_> {
    pub fn drop_rules(&mut self) -> Parsed<()> {
        for label in self.labels()? {
            self.remove(&label);
        }
        Ok(())
    }

    /// Takes a rule out, whoever has defined it.
    pub fn remove(&mut self, label: &str) {
        let definition = &mut self.definition;
        definition.rules.retain(|rule| rule.label != label);
        definition.removed.push(label.to_owned());
        let description = &mut definition.description;
        description.inferences.retain(|it| it.label() != label);
        description.redundant.retain(|(known, _)| known != label);
    }

    pub fn guard(&mut self) -> Parsed<()> {
        let labels = self.labels()?;
        let filter = self.filter()?;
        if filter.conditions.is_empty() {
            return Err(self.cursor.unexpected("`if` and a side condition"));
        }
        let place = statement::of_filter(&filter, &self.definition.marks, "only if");
        self.note(format!("Use {}{place}.", labels.join(", ")));
        self.definition.guards.push(Guard { labels, filter });
        Ok(())
    }

    pub fn prefer(&mut self) -> Parsed<()> {
        let preferred = self.labels()?;
        let mut over = None;
        if self.cursor.eat("to") {
            over = Some(self.labels()?);
        }
        let filter = self.filter()?;
        self.note(format!(
            "Prefer {} to {}{}.",
            preferred.join(", "),
            over.as_ref()
                .map_or("all other rules".to_owned(), |it| it.join(", ")),
            statement::of_filter(&filter, &self.definition.marks, "if")
        ));
        self.definition.preferences.push(Preference {
            preferred,
            over,
            filter,
        });
        Ok(())
    }

    /// `mark the parameters of [o] as NAME`.
    pub fn mark(&mut self) -> Parsed<()> {
        let (role, labels, words) = self.parts_of_steps()?;
        self.cursor.expect("as")?;
        let name = self.cursor.take(Class::Word, "a name for the mark")?;
        let mark = self.mark_called(marked(name.text), name.span)?;
        self.note(format!("The {words} are marked {}.", name.text));
        self.definition
            .markings
            .push(Marking { labels, role, mark });
        Ok(())
    }

    /// `the parameters of [o]`: their role, the labels, and the words for them with their descendants.
    fn parts_of_steps(&mut self) -> Parsed<(Option<Role>, Vec<String>, String)> {
        let role = self.cursor.one_of("some new equations of a rule", &PARTS)?;
        self.cursor.expect("of")?;
        let labels = self.labels()?;
        let part = PARTS.iter().find(|(_, it)| *it == role);
        let part = part.map_or("", |(words, _)| words);
        let words = format!("descendants of {part} of {}", labels.join(", "));
        Ok((role, labels, words))
    }

    /// The bit of a mark, which is added if it is new.
    fn mark_called(&mut self, words: String, span: Span) -> Parsed<u16> {
        let marks = &mut self.definition.marks;
        let position = marks.iter().position(|known| *known == words);
        let position = position.unwrap_or_else(|| {
            marks.push(words);
            marks.len() - 1
        });
        let too_many = format!("a calculus has at most {} marks", u16::BITS);
        let mark = 1u16.checked_shl(position as u32);
        mark.ok_or_else(|| self.cursor.error(too_many, span))
    }

    /// `select leftmost`, `select rightmost`, and before that any number of `first on FILTER, then`.
    pub fn select(&mut self) -> Parsed<()> {
        let start = self.cursor.peek().span;
        let mut filters = Vec::new();
        let mut note = "Select".to_owned();
        while self.cursor.eat("first") {
            let filter = self.filter()?;
            let place = statement::of_filter(&filter, &self.definition.marks, "if");
            note += &format!(" first{place}, then");
            filters.push(filter);
            self.cursor.eat(",");
            self.cursor.expect("then")?;
        }
        let ends = [("leftmost", false), ("rightmost", true)];
        let from_the_right = self.cursor.one_of("an end of the goal", &ends)?;
        let is_leftmost = filters.is_empty() && !from_the_right;
        let is_fixed = is_leftmost && self.cursor.eat("only");

        let base = self.definition.base.as_ref().map(|base| base.description());
        if let Some(base) = base.filter(|base| base.selecting == Selecting::Fixed) {
            let message = format!(
                "the rules of {} apply only to the equation that it selects itself",
                base.name
            );
            return Err(self.cursor.error(message, self.cursor.since(start)));
        }
        let description = &mut self.definition.description;
        description.notes.retain(|it| !it.starts_with("Select "));
        description.strategies.clear();
        description.also_complete_within.clear();
        description.selecting = if is_fixed {
            Selecting::Fixed
        } else if is_leftmost {
            Selecting::Leftmost
        } else {
            description.strategies.push(OWN_STRATEGY.to_owned());
            let end = if from_the_right { "right" } else { "left" };
            description
                .notes
                .push(format!("{note} the {end}most equation."));
            Selecting::WithinStrategy
        };
        self.definition.strategy = Some(Strategy {
            from_the_right,
            filters,
        });
        Ok(())
    }

    /// Rules of the calculus, by their labels as its description spells them.
    pub fn labels(&mut self) -> Parsed<Vec<String>> {
        let mut labels = vec![self.label()?];
        while self.cursor.ahead(1).class == Class::Label && self.cursor.eat(",") {
            labels.push(self.label()?);
        }
        Ok(labels)
    }

    fn label(&mut self) -> Parsed<String> {
        let token = self.cursor.take(Class::Label, "a label, such as [o]")?;
        let rules = &self.definition.description.inferences;
        if let Some(rule) = rules.iter().find(|rule| rule.is_called(token.text)) {
            return Ok(rule.label().to_owned());
        }
        let known: Vec<&str> = rules.iter().map(|rule| rule.label()).collect();
        let message = format!("there is no rule {}", token.text);
        let help = format!("the rules so far are: {}", known.join(", "));
        Err(self.cursor.error(message, token.span).note(help))
    }

    /// `on S ~ T`, `on descendants of the parameters of [o]` and `if CONDITIONS`, each of which may be missing.
    fn filter(&mut self) -> Parsed<Filter> {
        let mut filter = Filter::default();
        let mut form = None;
        while self.cursor.eat("on") {
            let start = self.cursor.peek().span;
            if self.cursor.eat("descendants of") {
                let (role, labels, words) = self.parts_of_steps()?;
                let mark = self.mark_called(words, start)?;
                self.definition
                    .markings
                    .push(Marking { labels, role, mark });
                filter.marks |= mark;
            } else if form.replace(self.cursor.form()?).is_some() {
                return Err(self
                    .cursor
                    .error("a clause is on one form of equation", start));
            }
        }
        let mut conditions = Vec::new();
        if self.cursor.eat("if") {
            conditions = self.cursor.conditions()?;
        }

        let mut scope = Scope::new(&self.cursor, &self.definition);
        if let Some(form) = &form {
            self.require_sign_in_use(form)?;
            filter.takes_any_sign = form.kind.is_none();
            filter.form = Some(scope.selected(form)?);
        }
        filter.conditions = scope.conditions(&conditions)?;
        filter.names = scope.names;
        Ok(filter)
    }

    /// A clause on a sign that no rule has would silently do nothing.
    fn require_sign_in_use(&self, form: &WrittenForm<'_>) -> Parsed<()> {
        let Some(kind) = form.kind else { return Ok(()) };
        let mut rules = self.definition.description.inferences.iter();
        let has_it = |statement: &str| {
            statement.contains(kind.printed()) || (kind == Kind::EQUAL && statement.contains('≃'))
        };
        if rules.any(|rule| has_it(rule.statement())) {
            return Ok(());
        }
        let message = format!("no rule has the sign `{}`", kind.typed());
        let help = "`S ~ T` stands for an equation with any sign";
        Err(self.cursor.error(message, form.span).note(help))
    }

    fn note(&mut self, note: String) {
        self.definition.description.notes.push(note);
    }
}
