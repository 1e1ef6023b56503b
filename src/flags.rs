//! The flags that say how to search, which `solve` and a file's `using` clauses share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
use narrowcert::calculi::{Options, Order, Selection};

use crate::solvers::SolverFlags;

#[derive(Clone, Copy, ValueEnum)]
enum SearchOrder {
    /// Every answer is reached in finite time
    Fair,
    /// Depth first, in the order of the rules
    Dfs,
    /// Breadth first
    Bfs,
}

// The flags that change the calculus or the order of its search.
#[derive(Args, Clone)]
pub struct CalculusFlags {
    /// The order of the search
    #[arg(long, value_enum, default_value = "fair")]
    search: SearchOrder,
    /// Which equation to select: leftmost, rightmost, random:SEED, a strategy of the calculus (s0, sn, sc), or a
    /// position for each step, as in 1,3,2
    #[arg(long, value_name = "STRATEGY|POSITIONS")]
    select: Option<Selection>,
    /// Take a rule out of the calculus
    #[arg(long, value_name = "RULE")]
    without: Vec<String>,
    /// Turn on an option of the calculus; `narrowcert calculi NAME` lists them
    #[arg(long, value_name = "OPTION", value_delimiter = ',')]
    with: Vec<String>,
    /// Run the rules as the paper prints them, without repairs
    #[arg(long)]
    as_printed: bool,
}

impl CalculusFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.order = match self.search {
            SearchOrder::Fair => Order::Fair,
            SearchOrder::Dfs => Order::DepthFirst,
            SearchOrder::Bfs => Order::BreadthFirst,
        };
        options.selection = self.select.clone().unwrap_or_default();
        (options.with, options.without) = (self.with.clone(), self.without.clone());
        options.as_printed = self.as_printed;
        options
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Search")]
pub struct SearchFlags {
    /// Stop after this many answers [default: 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub answers: Option<u64>,
    /// Find every answer
    #[arg(long, conflicts_with = "answers")]
    pub all: bool,
    /// Stop a goal after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Stop a goal after this many rule applications
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop a goal when the process takes this much memory
    #[arg(long, value_name = "MIB", default_value = "4096", value_parser = clap::value_parser!(u64).range(1..))]
    max_memory: u64,
    /// Neither prove nor check the answers
    #[arg(long)]
    no_check: bool,
    /// Give an answer again for each further derivation of it
    #[arg(long)]
    duplicates: bool,
    #[command(flatten)]
    calculus: CalculusFlags,
    #[command(flatten)]
    pub solvers: SolverFlags,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .filter(|seconds| !seconds.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".to_owned())
}

impl SearchFlags {
    /// Reads the words of a `using` clause.
    pub fn from_words(words: &[String]) -> Result<SearchFlags, String> {
        #[derive(Parser)]
        #[command(no_binary_name = true, disable_help_flag = true)]
        struct Words {
            #[command(flatten)]
            flags: SearchFlags,
        }
        let first_line = |error: clap::Error| {
            error
                .to_string()
                .lines()
                .next()
                .unwrap_or_default()
                .replacen("error: ", "", 1)
        };
        Words::try_parse_from(words)
            .map(|words| words.flags)
            .map_err(first_line)
    }

    pub fn options(&self) -> Options {
        let mut options = self.calculus.options();
        (options.no_check, options.duplicates) = (self.no_check, self.duplicates);
        (options.timeout, options.max_steps) = (Some(self.timeout), self.max_steps);
        options.max_memory = Some(self.max_memory.saturating_mul(1 << 20));
        options.interrupt = Some(interrupt().clone());
        self.solvers.apply(&mut options);
        options
    }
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
                crate::output::exit(130);
            }
        });
        flag
    })
}

pub fn is_interrupted() -> bool {
    interrupt().load(Ordering::Relaxed)
}
