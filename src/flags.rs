//! The flags that say how to search, which the command line and a file's `using` clauses share.

use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
use narrowcert_calculi::{Options, Order, Property, Selection};
use narrowcert_constraints::{Pool, Settings, Strategy};

#[derive(Clone, Copy, ValueEnum)]
enum SearchOrder {
    /// Every answer is reached in finite time
    Fair,
    /// Depth first, in the order of the rules
    Dfs,
    /// Breadth first
    Bfs,
}

/// The flags that change the calculus or the order of its search.
#[derive(Args, Clone)]
#[command(about = None, long_about = None)]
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
    /// Do without a property that the calculus or its completeness needs, such as confluent or no-extra-variables
    #[arg(long, value_name = "PROPERTY")]
    drop: Vec<Property>,
    /// Run the rules as the paper prints them, without repairs
    #[arg(long)]
    as_printed: bool,
}

/// The flags of one variant of a calculus, as a command line without a program's name.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct VariantFlags {
    #[command(flatten)]
    flags: CalculusFlags,
}

/// The first line of clap's message, without its `error:`.
fn cause(error: clap::Error) -> String {
    let text = error.to_string();
    let first_line = text.lines().next().unwrap_or_default();
    first_line.replacen("error: ", "", 1)
}

impl CalculusFlags {
    /// Reads flags from a text, which is split into words as by a shell.
    pub fn from_text(text: &str) -> Result<CalculusFlags, String> {
        let words = shlex::split(text).ok_or("a quote is not closed")?;
        Ok(VariantFlags::try_parse_from(words).map_err(cause)?.flags)
    }

    /// Adds what they say to other options, and overrides the order and the selection if they give one.
    pub fn add_to(&self, options: &mut Options) {
        let own = self.options();
        if own.order != Order::default() {
            options.order = own.order;
        }
        if self.select.is_some() {
            options.selection = own.selection;
        }
        options.with.extend(own.with);
        options.without.extend(own.without);
        options.dropped.extend(own.dropped);
        options.as_printed |= own.as_printed;
    }

    /// The options that they stand for.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.order = match self.search {
            SearchOrder::Fair => Order::Fair,
            SearchOrder::Dfs => Order::DepthFirst,
            SearchOrder::Bfs => Order::BreadthFirst,
        };
        options.selection = self.select.clone().unwrap_or_default();
        options.with = self.with.clone();
        options.without = self.without.clone();
        options.dropped = self.drop.clone();
        options.as_printed = self.as_printed;
        options
    }
}

/// All the flags of one search.
#[derive(Args, Clone)]
#[command(next_help_heading = "Search", about = None, long_about = None)]
pub struct SearchFlags {
    /// Stop after this many answers [default: 10]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    answers: Option<u64>,
    /// Find every answer
    #[arg(long, conflicts_with = "answers")]
    all: bool,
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
    solvers: SolverFlags,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Constraint solvers")]
struct SolverFlags {
    /// Start at most this many solver processes [default: one for each core, up to 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    workers: Option<u16>,
    /// Stop a solver that takes longer than this on one task
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    solver_timeout: Duration,
    /// How the solvers cooperate, whatever the file says, as in 'fp(linear; polynomial)'
    #[arg(long, value_name = "STRATEGY")]
    solver_strategy: Option<Strategy>,
    /// Run this program in place of the SymPy worker (see docs/constraints.md)
    #[arg(long, value_name = "COMMAND", value_parser = words)]
    solver_command: Option<Words>,
    /// Send the tasks to the Dask scheduler at this address
    #[arg(long, value_name = "ADDRESS", conflicts_with_all = ["solver_command", "workers"])]
    solver_cluster: Option<String>,
}

/// By this name clap takes the list for one value.
type Words = Vec<String>;

fn words(text: &str) -> Result<Words, &'static str> {
    shlex::split(text)
        .filter(|words| !words.is_empty())
        .ok_or("expected a program and its arguments")
}

/// Reads the value of a flag that is a time.
pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse().map(Duration::try_from_secs_f64) {
        Ok(Ok(time)) if !time.is_zero() => Ok(time),
        _ => Err("expected a positive number of seconds".to_owned()),
    }
}

/// The words of a `using` clause, as a command line without a program's name.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct UsingClause {
    /// The command of `using external`.
    #[arg(long)]
    command: Option<String>,
    #[command(flatten)]
    flags: SearchFlags,
}

impl SearchFlags {
    /// Reads flags from the words of a command line.
    pub fn from_words(words: &[String]) -> Result<SearchFlags, String> {
        match SearchFlags::from_clause(words)? {
            (flags, None) => Ok(flags),
            (_, Some(_)) => Err("--command goes with `using external` in a file".to_owned()),
        }
    }

    /// Reads the words of a `using` clause: the flags, and the value of `--command` if that is among them.
    pub(crate) fn from_clause(words: &[String]) -> Result<(SearchFlags, Option<String>), String> {
        let clause = UsingClause::try_parse_from(words).map_err(cause)?;
        Ok((clause.flags, clause.command))
    }

    /// Whether they name a program to run or a machine to talk to, which a file may not.
    pub(crate) fn reach_outside(&self) -> bool {
        self.solvers.solver_command.is_some() || self.solvers.solver_cluster.is_some()
    }

    /// How many answers are asked for, if a flag says so.
    pub fn answers(&self) -> Option<u64> {
        if self.all {
            Some(u64::MAX)
        } else {
            self.answers
        }
    }

    /// The options that they stand for, with a pool of workers of their own.
    pub fn options(&self) -> Options {
        let mut options = self.calculus.options();
        options.no_check = self.no_check;
        options.duplicates = self.duplicates;
        options.timeout = Some(self.timeout);
        options.max_steps = self.max_steps;
        options.max_memory = Some(self.max_memory.saturating_mul(1 << 20));
        options.pool = Pool::new(self.workers());
        options.strategy = self.solvers.solver_strategy.clone();
        options
    }

    /// How the solvers' workers are to be started.
    pub fn workers(&self) -> Settings {
        let mut settings = Settings::default();
        settings.workers = self.solvers.workers.map(usize::from);
        settings.timeout = self.solvers.solver_timeout;
        settings.command = self.solvers.solver_command.clone();
        settings.cluster = self.solvers.solver_cluster.clone();
        settings
    }
}
