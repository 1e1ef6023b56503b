//! The limits of `check` and `export` on time and memory.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use clap::Args;
use narrowcert::calculi::{Budget, Options, Status};
use narrowcert::flags::seconds;

/// What a run may take, unless a flag says otherwise. These are the limits of `solve`.
const RUN_TIME: Duration = Duration::from_secs(60);
const RUN_MEBIBYTES: u64 = 4096;

/// How often the watchdog looks at the clock and the memory.
const TICK: Duration = Duration::from_millis(10);
/// How long it gives the machine to stop by itself.
const GRACE: Duration = Duration::from_millis(250);

#[derive(Args, Clone, Default)]
#[command(about = None, long_about = None)]
pub struct Limits {
    /// Stop a certificate after this long [default: 60 for a run or a tree of runs]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Stop when the process takes this much memory [default: 4096 for a run or a tree of runs]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..))]
    max_memory: Option<u64>,
}

/// Answers the machine's question whether to go on.
pub struct Patience {
    budget: Budget,
    reached: Option<Status>,
}

/// Watches until it is dropped.
pub struct Watchdog {
    _alive: Sender<()>,
}

fn budget(timeout: Option<Duration>, mebibytes: Option<u64>) -> Budget {
    let mut options = Options::default();
    options.timeout = timeout;
    options.max_memory = mebibytes.map(|count| count.saturating_mul(1 << 20));
    Budget::new(&options)
}

impl Limits {
    /// The clock starts now.
    pub fn patience(&self) -> Patience {
        let timeout = self.timeout.unwrap_or(RUN_TIME);
        let mebibytes = self.max_memory.unwrap_or(RUN_MEBIBYTES);
        Patience {
            budget: budget(Some(timeout), Some(mebibytes)),
            reached: None,
        }
    }

    /// Reading a file and checking an explicit proof cannot be stopped from inside. If a limit that the
    /// user has named passes during those, `give_up` is called on another thread, and must end the process.
    pub fn watch(&self, give_up: impl FnOnce(Status) + Send + 'static) -> Option<Watchdog> {
        if self.timeout.is_none() && self.max_memory.is_none() {
            return None;
        }
        let (alive, ended) = channel();
        let limits = self.clone();
        thread::spawn(move || {
            let mut budget = budget(limits.timeout, limits.max_memory);
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            while goes_on(TICK) {
                if let Err(status) = budget.poll() {
                    if goes_on(GRACE) {
                        give_up(status);
                    }
                    return;
                }
            }
        });
        Some(Watchdog { _alive: alive })
    }
}

impl Patience {
    pub fn goes_on(&mut self) -> bool {
        self.reached = self.budget.poll().err();
        self.reached.is_none()
    }

    /// The limit at which the machine has stopped. If none of ours, it has run out of addresses.
    pub fn limit(&self) -> Status {
        self.reached.unwrap_or(Status::MemoryLimit)
    }
}
