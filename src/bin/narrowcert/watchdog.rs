//! The last resort for the limits. A search looks at them between its steps. What cannot be stopped from inside, such
//! as one huge step or the printing of a trace, is stopped from another thread, by the end of the process.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use narrowcert::calculi::{Budget, Options, Status};

use crate::output::Exit;
use crate::process;

/// How often it looks at the clock and the memory.
const TICK: Duration = Duration::from_millis(5);
/// How long the work gets to stop by itself, after the time limit or Ctrl-C.
const GRACE: Duration = Duration::from_millis(700);
/// The memory that the work may take beyond its limit is a sixth of that, and at least this.
const LEAST_MARGIN: u64 = 16 << 20;

/// Watches until it is dropped.
pub struct Watchdog {
    _alive: Sender<()>,
    start: Instant,
}

impl Watchdog {
    /// Holds what follows to the limits of these options. If it must end the process, it calls `last_words` first.
    pub fn start(options: &Options, last_words: impl FnOnce(Status) + Send + 'static) -> Watchdog {
        let mut time = Options::default();
        time.timeout = options.timeout;
        time.interrupt = options.interrupt.clone();
        let mut memory = Options::default();
        memory.max_memory = options
            .max_memory
            .map(|limit| limit.saturating_add(LEAST_MARGIN.max(limit / 6)));
        let (alive, ended) = channel();
        thread::spawn(move || {
            let mut time = Budget::new(&time);
            let mut memory = Budget::new(&memory);
            let mut late_since = None;
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let is_late = time.poll().is_err()
                    && late_since.get_or_insert_with(Instant::now).elapsed() > GRACE;
                if let Some(status) = memory.poll().err().or(is_late.then_some(Status::Timeout)) {
                    // The lock keeps the other thread from adding to the output.
                    let _stdout = std::io::stdout().lock();
                    last_words(status);
                    process::exit(Exit::Limit.code().into());
                }
            }
        });
        Watchdog {
            _alive: alive,
            start: Instant::now(),
        }
    }

    /// What is left of a time limit that began when it did.
    pub fn time_left(&self, timeout: Duration) -> Duration {
        timeout.saturating_sub(self.start.elapsed())
    }
}

/// How a message names the cause of a stop.
pub fn cause(status: Status) -> String {
    if status == Status::Timeout && process::is_interrupted() {
        "interrupted".to_owned()
    } else {
        format!("stopped at the {}", status.name().replace('-', " "))
    }
}
