//! What all the searches of this process share: Ctrl-C, and the solvers' workers.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use narrowcert::calculi::Options;
use narrowcert::constraints::{Pool, Settings};
use narrowcert::flags::SearchFlags;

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
        });
        flag
    })
}

pub fn is_interrupted() -> bool {
    interrupt().load(Ordering::Relaxed)
}
