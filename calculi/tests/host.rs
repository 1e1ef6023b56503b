//! Limits go by the host that the options give, so a search needs no system clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use narrowcert_calculi::{Host, Input, Options, Refusal, Search, Status};
use narrowcert_syntax::Program;

/// A day passes, and a gibibyte is taken, at each look at the clock.
#[derive(Debug, Default)]
struct Hasty(AtomicU64);

const DAY: Duration = Duration::from_secs(86_400);

impl Host for Hasty {
    fn now(&self) -> Duration {
        DAY * self.0.fetch_add(1, Ordering::Relaxed) as u32
    }

    fn memory(&self) -> Option<u64> {
        Some(self.0.load(Ordering::Relaxed) << 30)
    }
}

fn search(calculus: &str, goal: &str, options: &Options) -> Result<Search, Refusal> {
    let file = Program::parse("test.nar", "loop -> loop.  one -> s(0).").unwrap();
    let goal = file.parse_goal(goal).unwrap();
    Input::new(&file, Some(&goal))
        .unwrap()
        .task(calculus, options)
        .unwrap()
        .search()
}

/// How an endless search ends.
fn ending(calculus: &str, mut options: Options) -> Status {
    options.host = Some(Arc::new(Hasty::default()));
    options.max_steps = Some(1_000_000);
    let mut search = search(calculus, "loop == 0", &options).unwrap();
    assert!(search.next().is_none());
    search.status()
}

#[test]
fn limits_go_by_the_given_host() {
    for calculus in ["clnc", "demand"] {
        let mut timed = Options::default();
        timed.timeout = Some(10 * DAY);
        assert_eq!(ending(calculus, timed), Status::Timeout);

        let mut measured = Options::default();
        measured.max_memory = Some(10 << 30);
        assert_eq!(ending(calculus, measured), Status::MemoryLimit);
    }
}

#[test]
fn a_search_without_such_limits_needs_no_host() {
    for calculus in ["clnc", "demand"] {
        let mut search = search(calculus, "one == X", &Options::default()).unwrap();
        assert!(search.next().unwrap().unwrap().is_checked());
    }
}

#[test]
#[cfg(not(feature = "system"))]
fn a_limit_that_nothing_measures_is_refused() {
    let mut options = Options::default();
    options.timeout = Some(DAY);
    let refusal = search("clnc", "one == X", &options).err().unwrap();
    assert!(refusal.message.contains("needs `Options::host`"));
}
