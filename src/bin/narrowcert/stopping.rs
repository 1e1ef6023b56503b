//! What `solve` says if the [watchdog](crate::watchdog) has to end it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use narrowcert::calculi::{Options, Status};
use narrowcert::records::GoalRecord;
use narrowcert::wording::count;

use crate::output::{say, say_json, tell};
use crate::process::is_interrupted;
use crate::watchdog::{Watchdog, cause};

/// How far the work on a goal has come.
#[derive(Default)]
pub struct Stage {
    /// The goal's record so far, until that is printed.
    pub record: Option<GoalRecord>,
    /// What is being done, as in "while it is searching".
    pub activity: &'static str,
}

/// A watchdog that knows the stage.
pub struct Watch {
    pub watchdog: Watchdog,
    stage: Arc<Mutex<Stage>>,
}

fn locked(stage: &Mutex<Stage>) -> MutexGuard<'_, Stage> {
    stage.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watch {
    pub fn start(options: &Options, is_json: bool, goals_left: usize) -> Watch {
        let stage = Arc::new(Mutex::new(Stage {
            record: Some(GoalRecord::default()),
            activity: "preparing the goal",
        }));
        let seen = stage.clone();
        let last_words = move |status| last_words(&mut locked(&seen), status, is_json, goals_left);
        let watchdog = Watchdog::start(options, last_words);
        Watch { watchdog, stage }
    }

    pub fn stage(&self) -> MutexGuard<'_, Stage> {
        locked(&self.stage)
    }
}

fn last_words(stage: &mut Stage, status: Status, is_json: bool, goals_left: usize) {
    let cause = cause(status);
    match stage.record.take() {
        Some(mut record) if is_json => {
            record.status = status.name().to_owned();
            record.interrupted = is_interrupted();
            say_json(&record);
        }
        Some(record) => {
            let answers = count(record.answers, "answer");
            say(format_args!("% {answers}: {cause}, so there may be more"));
        }
        None => {}
    }
    let mut note = format!("{cause} while {}", stage.activity);
    if goals_left > 0 {
        note += &format!(", with {} not tried", count(goals_left, "goal"));
    }
    tell("note", note);
}
