//! What a line of the REPL can say.

use std::path::PathBuf;

use clap::Parser;

use crate::export::ExportFlags;
use crate::output::Failure;

/// Each command, its argument, and what it does. A prefix means the first command that it fits.
pub const COMMANDS: &[(&str, &str, &str)] = &[
    (
        ":more",
        "[N]",
        "give the next answer, or the next N; `;` does too",
    ),
    (":goal", "[N]", "solve the file's goal N, or list its goals"),
    (":again", "", "solve the last goal from the start"),
    (
        ":step",
        "[GOAL]",
        "derive GOAL, or the last goal, by hand: a number then takes that step",
    ),
    (":undo", "[N]", "take back the last step, or the last N"),
    (":forced", "", "take steps for as long as there is just one"),
    (":select", "N", "offer the steps on equation N of the goal"),
    (
        ":trace",
        "",
        "print the derivation so far, or that of the last answer",
    ),
    (
        ":tree",
        "[FILE]",
        "show the search tree of the last goal, or draw it in a .dot, .html or .tex file",
    ),
    (":type", "TERM", "show the type of a term"),
    (
        ":export",
        "FILE [FLAGS]",
        "write the last answer as `export` does; FILE.json is its certificate",
    ),
    (
        ":calculus",
        "[NAME]",
        "switch to a calculus, or show which one is in use",
    ),
    (
        ":set",
        "[FLAGS]",
        "search with these flags of `solve`, such as --search dfs; none resets them",
    ),
    (":load", "FILE", "read a program"),
    (":reload", "", "read it again"),
    (
        ":list",
        "[NAME]",
        "list the rules with their numbers, or those of one function",
    ),
    (
        ":add",
        "CLAUSE",
        "add a rule or a declaration, until :reload; a rule needs no :add",
    ),
    (
        ":help",
        "[RULE]",
        "show this list, or an inference rule such as [o]",
    ),
    (
        ":quit",
        "",
        "leave; Ctrl-D does too, and Ctrl-C stops a search",
    ),
];

pub enum Command<'a> {
    Nothing,
    Solve(&'a str),
    /// The number of a step, or a goal that is a number.
    Number(usize, &'a str),
    More(usize),
    Goal(Option<usize>),
    Again,
    Step(Option<&'a str>),
    Undo(usize),
    Select(usize),
    Trace,
    Export(Target),
    Calculus(Option<&'a str>),
    Set(Vec<String>),
    Load(PathBuf),
    Reload,
    Help(Option<&'a str>),
    Forced,
    Tree(Option<PathBuf>),
    Type(&'a str),
    List(Option<&'a str>),
    Add(&'a str),
    Quit,
}

/// Write the last answer's derivation, proof or certificate
#[derive(Parser)]
#[command(name = ":export", no_binary_name = true)]
pub struct Target {
    /// The file to write, or - for the screen
    pub file: PathBuf,
    #[command(flatten)]
    pub flags: ExportFlags,
}

pub fn help() -> String {
    let row = |(name, argument, about): &(_, _, _)| {
        format!("\n{:22}{about}", format!("{name} {argument}"))
    };
    format!("{:22}solve it, and give its first answer", "GOAL")
        + &COMMANDS.iter().map(row).collect::<String>()
}

/// The line of `help` on one command.
pub fn help_on(word: &str) -> Result<String, Failure> {
    let start = named(word).map(|name| format!("{name} "));
    let line = start.and_then(|start| {
        help()
            .lines()
            .find(|it| it.starts_with(&start))
            .map(str::to_owned)
    });
    line.ok_or_else(|| Failure(format!("there is no command `{word}`")))
}

/// The command that a word stands for.
pub fn named(word: &str) -> Option<&'static str> {
    COMMANDS
        .iter()
        .map(|command| command.0)
        .find(|name| word.len() > 1 && name.starts_with(word))
}

fn words(text: &str) -> Result<Vec<String>, Failure> {
    shlex::split(text).ok_or_else(|| "a quote is not closed".into())
}

/// Completion quotes a name with spaces, and a person may not.
fn path(text: &str) -> PathBuf {
    match shlex::split(text).as_deref() {
        Some([file]) if !PathBuf::from(text).exists() => file.into(),
        _ => text.into(),
    }
}

impl Command<'_> {
    pub fn parse(line: &str) -> Result<Command<'_>, Failure> {
        let line = line.trim_start_matches('\u{feff}').trim();
        if !line.starts_with(':') {
            return Ok(match line {
                _ if line.is_empty() || line.starts_with('%') => Command::Nothing,
                ";" => Command::More(1),
                _ => line
                    .parse()
                    .map_or(Command::Solve(line), |number| Command::Number(number, line)),
            });
        }
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let name =
            named(word).ok_or_else(|| format!("there is no command `{word}`; :help lists them"))?;
        let rest = rest.trim();
        let argument = Some(rest).filter(|rest| !rest.is_empty());
        let positive = |text: &str| text.parse().ok().filter(|&number| number > 0);
        let wrong = || Failure(format!("{name} takes a number from 1 on"));
        let number = || {
            argument
                .map(|text| positive(text).ok_or_else(wrong))
                .transpose()
        };
        Ok(match (name, argument) {
            (":more", _) => Command::More(number()?.unwrap_or(1)),
            (":goal", _) => Command::Goal(number()?),
            (":step", _) => Command::Step(argument),
            (":undo", _) => Command::Undo(number()?.unwrap_or(1)),
            (":select", _) => Command::Select(number()?.ok_or_else(wrong)?),
            (":calculus", _) => Command::Calculus(argument),
            (":set", _) => Command::Set(words(rest)?),
            (":export", _) => {
                let message =
                    |error: clap::Error| error.to_string().trim_end().replacen("error: ", "", 1);
                Command::Export(Target::try_parse_from(words(rest)?).map_err(message)?)
            }
            (":load", None) => return Err(":load takes the name of a file".into()),
            (":load", _) => Command::Load(path(rest)),
            (":tree", _) => Command::Tree(argument.map(path)),
            (":type", _) => Command::Type(argument.ok_or(":type takes a term")?),
            (":list", _) => Command::List(argument),
            (":add", _) => Command::Add(argument.ok_or(":add takes a clause")?),
            (":help", _) => Command::Help(argument),
            (_, Some(_)) => return Err(Failure(format!("{name} takes no argument"))),
            (":again", _) => Command::Again,
            (":trace", _) => Command::Trace,
            (":reload", _) => Command::Reload,
            (":forced", _) => Command::Forced,
            _ => Command::Quit,
        })
    }
}
