//! Completes commands, calculi, file names and the program's symbols.

use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::command::{COMMANDS, named};
use crate::completions::calculus_names;

/// The symbols of the program.
pub struct Words(pub Rc<[String]>);

impl Completer for Words {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = line[..end].trim_start();
        let (word, names): (&str, Vec<&str>) = match typed
            .split_once(' ')
            .map(|(name, rest)| (named(name), rest))
        {
            None if typed.starts_with(':') => {
                (typed, COMMANDS.iter().map(|command| command.0).collect())
            }
            Some((Some(":load" | ":export" | ":tree"), _)) => {
                return FilenameCompleter::new().complete_path(line, end);
            }
            Some((Some(":calculus"), rest)) => (rest.trim_start(), calculus_names().collect()),
            _ => {
                let before =
                    typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
                (
                    &typed[before.len()..],
                    self.0.iter().map(String::as_str).collect(),
                )
            }
        };
        let pair = |name: &str| Pair {
            display: name.to_owned(),
            replacement: name.to_owned(),
        };
        Ok((
            end - word.len(),
            names
                .into_iter()
                .filter(|name| name.starts_with(word))
                .map(pair)
                .collect(),
        ))
    }
}

impl Hinter for Words {
    type Hint = String;
}

impl Highlighter for Words {}

impl Validator for Words {}

impl Helper for Words {}
