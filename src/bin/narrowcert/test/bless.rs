//! `narrowcert test --bless`: records what each goal gives now as its expectations.
//!
//! It changes only `expect` clauses, and leaves those that are still right as they are written.

use std::ops::Range;
use std::path::Path;

use narrowcert::calculi::{Input, Status};
use narrowcert::expectations::{Found, Observed, is_external, observe, prepare};
use narrowcert::syntax::{
    Expectation, Expected, Format, Goal, Program, Scope, Source, Span, Using,
};
use narrowcert::wording::count;

use crate::output::{Failure, tell};
use crate::process::{self, is_interrupted};

/// How many answers are recorded beyond those that were expected before, unless a flag says otherwise.
const MORE_ANSWERS: u64 = 10;

pub fn bless_file(path: &Path) -> Result<(), Failure> {
    if path == Path::new("-") {
        return Err("--bless cannot write to standard input".into());
    }
    let file = Program::load(path)?;
    if Format::of(file.source().text()) != Format::Nar {
        let name = path.display();
        return Err(Failure(format!(
            "{name} is no .nar file, so it can hold no expectations\n  help: `narrowcert convert` makes one"
        )));
    }
    let mut blessing = Blessing::new(&file);
    for goal in file.goals() {
        let mut input = Input::new(&file, Some(goal))?;
        if goal.scopes().is_empty() {
            blessing.run(goal, &mut input, None)?;
        }
        for scope in goal.scopes() {
            // What an external command gives is under test, and no standard.
            if !is_external(&scope.using) {
                blessing.run(goal, &mut input, Some(scope))?;
            }
        }
    }
    if !is_interrupted() && blessing.write(path)? {
        tell("note", format_args!("blessed {}", path.display()));
    }
    Ok(())
}

/// The answers to look for.
fn wanted_answers(expectations: &[Expectation]) -> u64 {
    let listed = expectations
        .iter()
        .filter(|old| matches!(old.expected, Expected::Answer(..)))
        .count() as u64;
    let counted = expectations.iter().find_map(|old| {
        if let Expected::Count(count) = old.expected {
            Some(count)
        } else {
            None
        }
    });
    // A search that was cut short last time is cut at the same place again.
    let had_end = expectations.iter().any(|old| {
        matches!(
            old.expected,
            Expected::NoMore | Expected::NoMoreProved | Expected::Limit(_) | Expected::Count(_)
        )
    });
    if had_end {
        counted.unwrap_or(listed).saturating_add(MORE_ANSWERS)
    } else {
        listed.max(MORE_ANSWERS)
    }
}

/// What all calculi of a `using` clause agree on. `None` stands for a refusal.
fn agreed(results: &[Option<Observed>]) -> (Vec<(&Found, Option<u64>)>, Option<String>) {
    let Some(all) = results
        .iter()
        .map(Option::as_ref)
        .collect::<Option<Vec<&Observed>>>()
    else {
        return (
            Vec::new(),
            results
                .iter()
                .all(Option::is_none)
                .then(|| "refused".to_owned()),
        );
    };
    let mut answers = Vec::new();
    for found in &all[0].answers {
        let same = |other: &Found| other.answer.equals(&found.answer);
        if all.iter().all(|observed| observed.answers.iter().any(same)) {
            let steps_agree = all.iter().all(|observed| {
                observed
                    .answers
                    .iter()
                    .any(|other| same(other) && other.steps == found.steps)
            });
            answers.push((found, steps_agree.then_some(found.steps)));
        }
    }
    let are_all = all
        .iter()
        .all(|observed| observed.answers.len() == answers.len());
    let ending = match all[0].status {
        status if all.iter().any(|observed| observed.status != status) => None,
        Status::Exhausted if are_all => Some(if answers.is_empty() {
            "none"
        } else {
            "no more"
        }),
        Status::StepLimit => Some(Status::StepLimit.name()),
        // Waiting for such a limit again is worth it only if there is nothing else to expect.
        status @ (Status::Timeout | Status::MemoryLimit) if answers.is_empty() => {
            Some(status.name())
        }
        _ => None,
    };
    (answers, ending.map(str::to_owned))
}

/// The changes to one file.
struct Blessing<'a> {
    file: &'a Program,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Blessing<'a> {
    fn new(file: &'a Program) -> Blessing<'a> {
        Blessing {
            file,
            edits: Vec::new(),
        }
    }

    /// Runs a `using` clause, or `auto` for a goal that has neither such a clause nor expectations.
    fn run(
        &mut self,
        goal: &Goal,
        input: &mut Input<'_>,
        scope: Option<&Scope>,
    ) -> Result<(), Failure> {
        let heading = scope.and_then(|scope| scope.span).unwrap_or(goal.span());
        let using = scope.map_or(&Using::Auto, |scope| &scope.using);
        let words = scope.map_or(&[][..], |scope| &scope.flags);
        let old = scope.map_or(&[][..], |scope| &scope.expectations);
        let prepared = prepare(self.file, input, heading, using, words, &process::options)?;
        let wanted = prepared.flags.answers().unwrap_or(wanted_answers(old));

        let mut results = Vec::new();
        for (_, task) in prepared.tasks {
            let Ok(task) = task else {
                results.push(None);
                continue;
            };
            let observed = observe(self.file, goal, &task, wanted, false, |_| false)?;
            for failure in &observed.troubles.failures {
                tell("warning", failure);
            }
            let fault = observed.unexpected_fault(old).map(|fault| &fault.message);
            if let Some(why) = observed.troubles.missing.as_ref().or(fault) {
                let place = self.file.source().location(heading);
                return Err(Failure(format!(
                    "{place}: nothing is recorded, since {why}"
                )));
            }
            results.push(Some(observed));
        }
        self.record(heading, old, &results);
        Ok(())
    }

    /// Brings the expectations after `heading`, a goal or a `using` clause, in line with the results.
    fn record(&mut self, heading: Span, old: &[Expectation], results: &[Option<Observed>]) {
        let (mut answers, mut ending) = agreed(results);
        let total = answers.len() as u64;
        let is_counted = ending.as_deref().is_some_and(|ending| ending != "refused")
            && results
                .iter()
                .flatten()
                .all(|observed| observed.answers.len() as u64 == total);
        let clause = |(found, steps): (&Found, Option<u64>)| match steps {
            Some(steps) => format!("expect {} in {}.", found.text, count(steps, "step")),
            None => format!("expect {}.", found.text),
        };
        // New answers go before the first clause that says how the search ends.
        let mut last_before_ending = heading;
        let mut has_ending = false;
        for Expectation { expected, span, .. } in old {
            let word = match expected {
                Expected::NoMore | Expected::NoMoreProved => Some("no more"),
                Expected::None | Expected::NoneProved => Some("none"),
                Expected::Refused => Some("refused"),
                Expected::Limit(name) if *name != Status::AnswerLimit.name() => Some(*name),
                _ => None,
            };
            match expected {
                Expected::Answer(answer, steps) => {
                    let mut same =
                        (0..answers.len()).filter(|&at| answers[at].0.answer.equals(answer));
                    match same
                        .clone()
                        .find(|&at| answers[at].1 == *steps)
                        .or(same.next())
                        .map(|at| answers.remove(at))
                    {
                        Some(now) if now.1 == *steps => {}
                        Some(now) => self.edits.push((span.range(), clause(now))),
                        None => self.remove(*span),
                    }
                }
                Expected::Count(old) if is_counted && *old != total => self
                    .edits
                    .push((span.range(), format!("expect {}.", count(total, "answer")))),
                Expected::Count(_) if !is_counted => self.remove(*span),
                _ if word.is_some() && word == ending.as_deref() => {
                    (ending, has_ending) = (None, true)
                }
                // A proof that was asked for is still asked for.
                Expected::NoneProved | Expected::NoMoreProved
                    if matches!(ending.as_deref(), Some("none" | "no more")) =>
                {
                    self.remove(*span);
                    ending = ending.map(|words| format!("{words} proved"));
                }
                _ if word.is_some() => self.remove(*span),
                _ => {}
            }
            last_before_ending = if has_ending {
                last_before_ending
            } else {
                *span
            };
        }
        let added = answers
            .into_iter()
            .map(clause)
            .chain(ending.map(|ending| format!("expect {ending}.")));
        self.insert_after(last_before_ending, added.collect());
    }

    /// The part of its line before a span, and the part after it, without the line end.
    fn around(&self, span: Span) -> (&'a str, &'a str) {
        let text = self.file.source().text();
        let ends = ['\n', '\r'];
        let before = &text[..span.range().start];
        let after = &text[span.range().end..];
        (
            before.rsplit(ends).next().unwrap_or(before),
            after.split(ends).next().unwrap_or(after),
        )
    }

    /// Removes a clause, and its line too if nothing else is on it. A clause that can be removed is never first in
    /// its file, so the line end before it goes with it.
    fn remove(&mut self, span: Span) {
        let (before, after) = self.around(span);
        let mut range = span.range();
        if before.trim().is_empty() && after.trim().is_empty() {
            let earlier = &self.file.source().text()[..range.start - before.len()];
            range = earlier.len() - if earlier.ends_with("\r\n") { 2 } else { 1 }
                ..range.end + after.len();
        }
        self.edits.push((range, String::new()));
    }

    fn insert_after(&mut self, span: Span, clauses: Vec<String>) {
        let after = self.around(span).1;
        let ends_line = after.trim().is_empty() || after.trim_start().starts_with('%');
        let line_end = if self.file.source().text().contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        let (at, gap) = if ends_line {
            (span.range().end + after.len(), line_end)
        } else {
            (span.range().end, " ")
        };
        self.edits.extend(
            clauses
                .into_iter()
                .map(|clause| (at..at, format!("{gap}{clause}"))),
        );
    }

    /// Writes the file back in its own encoding, and says whether that changed it.
    fn write(mut self, path: &Path) -> Result<bool, Failure> {
        let source = self.file.source();
        let mut text = String::new();
        let mut done = 0;
        self.edits.sort_by_key(|edit| (edit.0.start, edit.0.end));
        for (range, new) in &self.edits {
            text.extend([&source.text()[done..range.start], new]);
            done = range.end;
        }
        text.push_str(&source.text()[done..]);
        if text == source.text() {
            return Ok(false);
        }
        let refuse = |why: String| Failure(format!("{} is left as it is: {why}", path.display()));
        let again = Program::parse(source.name(), &text)
            .map_err(|error| refuse(format!("the new text would not be read: {error}")))?;
        if again.rule_count() != self.file.rule_count()
            || !again
                .goals()
                .iter()
                .map(Goal::text)
                .eq(self.file.goals().iter().map(Goal::text))
        {
            return Err(refuse(
                "the new text would have other rules or goals".to_owned(),
            ));
        }
        if Source::read(path)?.text() != source.text() {
            return Err(refuse("it has changed meanwhile".to_owned()));
        }
        crate::files::rewrite_file(path, &source.encode(&text)).map(|()| true)
    }
}
