//! All that a search needs of the world outside it: the time, and how much memory is taken.

use std::fmt::Debug;
use std::sync::Arc;
use std::time::Duration;

/// A clock and a measure of memory. With the feature `system`, which is on by default, the operating system's are used
/// unless [`Options::host`](crate::Options::host) is set. A search with no limit on time or memory needs neither.
pub trait Host: Debug + Send + Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    /// How many bytes the process takes, if that is known.
    fn memory(&self) -> Option<u64> {
        None
    }
}

/// The operating system.
#[cfg(feature = "system")]
pub(crate) fn default_host() -> Option<Arc<dyn Host>> {
    #[derive(Debug)]
    struct System(std::time::Instant);

    impl Host for System {
        fn now(&self) -> Duration {
            self.0.elapsed()
        }

        fn memory(&self) -> Option<u64> {
            Some(memory_stats::memory_stats()?.physical_mem as u64)
        }
    }

    Some(Arc::new(System(std::time::Instant::now())))
}

#[cfg(not(feature = "system"))]
pub(crate) fn default_host() -> Option<Arc<dyn Host>> {
    None
}
