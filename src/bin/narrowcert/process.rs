//! What all the searches of this process share: Ctrl-C, and the solvers' workers.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use narrowcert::calculi::Options;
use narrowcert::constraints::{Pool, Settings};
use narrowcert::flags::SearchFlags;

use crate::output::{Exit, tell};

/// How long an impatient process may go on after Ctrl-C.
const PATIENCE: std::time::Duration = std::time::Duration::from_millis(900);
static IS_IMPATIENT: AtomicBool = AtomicBool::new(false);

/// Lets Ctrl-C end the process within a second, whatever it is doing.
pub fn become_impatient() {
    IS_IMPATIENT.store(true, Ordering::Relaxed);
}

/// The goals of one run share their workers, as long as the flags stay the same.
static POOL: Mutex<Option<(Settings, Pool)>> = Mutex::new(None);

/// The options for some flags, with this process's workers and its Ctrl-C.
pub fn options(flags: &SearchFlags) -> Options {
    let mut options = flags.options();
    options.interrupt = Some(interrupt().clone());
    let settings = flags.workers();
    let mut shared = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match &*shared {
        Some((last, pool)) if *last == settings => options.pool = pool.clone(),
        _ => *shared = Some((settings, options.pool.clone())),
    }
    options
}

/// Ends the workers, before the process ends.
pub fn shut_down() {
    let shared = POOL.lock().unwrap_or_else(PoisonError::into_inner).take();
    if let Some((_, pool)) = shared {
        pool.shut_down();
    }
}

/// Ends the process at once, and its workers with it.
pub fn exit(code: i32) -> ! {
    let _no_more_files = crate::files::abandon_writing();
    shut_down();
    std::process::exit(code)
}

/// The flag that Ctrl-C sets. A second Ctrl-C ends the process at once.
pub fn interrupt() -> &'static Arc<AtomicBool> {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    FLAG.get_or_init(|| {
        let flag = Arc::new(AtomicBool::new(false));
        let set = flag.clone();
        // Without a handler Ctrl-C still ends the process, and what was printed stays.
        let _ = ctrlc::set_handler(move || {
            if set.swap(true, Ordering::Relaxed) {
                exit(130);
            }
            if IS_IMPATIENT.load(Ordering::Relaxed) {
                std::thread::spawn(|| {
                    std::thread::sleep(PATIENCE);
                    tell("note", "interrupted");
                    exit(Exit::Limit.code().into());
                });
            }
        });
        flag
    })
}

pub fn is_interrupted() -> bool {
    interrupt().load(Ordering::Relaxed)
}
