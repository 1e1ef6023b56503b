//! `narrowcert repl`: reads lines from a terminal or a pipe, and gives them to a session.

mod browse;
mod command;
mod complete;
mod session;
mod stepping;

use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::Outcome;
use crate::output::{Exit, Failure, say, tell};
use command::Command;
use complete::Words;
use session::Session;

/// Solve goals one answer at a time, or step through a derivation by hand
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert repl papers-examples/crwl/merge.nar --calculus clnc"
)]
pub struct Repl {
    /// The program to start with
    file: Option<PathBuf>,
    /// The calculus to start with; `narrowcert calculi` lists them
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
}

impl Repl {
    pub fn run(&self) -> Outcome {
        let mut session = Session::new(&self.calculus)?;
        self.file
            .as_deref()
            .map(|path| session.load(path))
            .transpose()?;
        if std::io::stdin().is_terminal() {
            converse(&mut session)
        } else {
            follow_script(&mut session)
        }
    }
}

/// Runs a line, and reports what goes wrong. `None` ends the session.
fn obey(session: &mut Session, line: &str) -> Option<Exit> {
    let outcome = match Command::parse(line) {
        Ok(Command::Quit) => return None,
        command => command.and_then(|command| session.run(command)),
    };
    Some(outcome.unwrap_or_else(Failure::report))
}

/// Without a terminal there is no prompt and no history, and the exit code tells whether a line went wrong.
fn follow_script(session: &mut Session) -> Outcome {
    let mut exit = Exit::Success;
    for line in std::io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| format!("cannot read standard input: {error}"))?;
        let Some(own) = obey(session, &String::from_utf8_lossy(&line)) else {
            break;
        };
        exit = exit.max(own);
        if crate::output::is_closed() {
            return Ok(exit.max(Exit::Limit));
        }
    }
    Ok(exit)
}

fn converse(session: &mut Session) -> Outcome {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(1000)?
        .build();
    let mut editor = Editor::<Words, DefaultHistory>::with_config(config)?;
    let mut history = history_file();
    // The first session has none.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    say("Type a goal, or :help.");
    loop {
        editor.set_helper(Some(Words(session.symbols())));
        let line = match editor.readline(&session.prompt()) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Exit::Success),
            Err(error) => return Err(error.into()),
        };
        editor.add_history_entry(&line)?;
        if let Some(path) = &history
            && let Err(error) = editor.append_history(path)
        {
            tell(
                "warning",
                format_args!("cannot keep the history in {}: {error}", path.display()),
            );
            history = None;
        }
        // A paste may have several lines.
        if line.lines().any(|line| obey(session, line).is_none()) {
            return Ok(Exit::Success);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .filter(|folder| !folder.is_empty())
        .map(PathBuf::from);
    let folder = state
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
        .join("narrowcert");
    // Writing the history reports a folder that could not be made.
    let _ = std::fs::create_dir_all(&folder);
    Some(folder.join("history"))
}
