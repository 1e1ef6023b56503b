//! How a calculus is run.

use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use narrowcert_constraints::{Pool, Scheduler, Strategy};
use narrowcert_kernel::{Problem, TermId, VariableId};

use crate::{Host, Property, Refusal};

/// The word before the text of a rule file among the options of a derivation.
pub(crate) const RULE_FILE: &str = "rule-file";

/// The order in which the search tree is explored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Every refutation is reached in finite time, and those with few choices early.
    #[default]
    Fair,
    /// In the order of the rules. An infinite branch hides all that follows it.
    DepthFirst,
    /// Shortest derivation first.
    BreadthFirst,
}

/// Which equation of a goal is selected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The calculus's own choice.
    #[default]
    Default,
    /// The leftmost that the calculus's strategy allows.
    Leftmost,
    /// The rightmost that the calculus's strategy allows.
    Rightmost,
    /// Any that the calculus's strategy allows, by this seed.
    Random(u64),
    /// For each step in turn a position, counted from 1, whatever the strategy says; then the default.
    Positions(Vec<usize>),
    /// One of [`Description::strategies`](crate::Description::strategies).
    Named(String),
}

impl FromStr for Selection {
    type Err = String;

    fn from_str(text: &str) -> Result<Selection, String> {
        let position = |word: &str| word.trim().parse().ok().filter(|&n: &usize| n > 0);
        let text = text
            .to_lowercase()
            .replace('₀', "0")
            .replace('ₙ', "n")
            .replace('_', "");
        Ok(match text.as_str() {
            "default" => Selection::Default,
            "leftmost" => Selection::Leftmost,
            "rightmost" => Selection::Rightmost,
            "random" => Selection::Random(0),
            text if text.starts_with("random:") => Selection::Random(
                text["random:".len()..]
                    .parse()
                    .map_err(|_| "the seed must be a number")?,
            ),
            text if text.starts_with(|c: char| c.is_ascii_digit()) => {
                let positions = text.split(',').map(position).collect::<Option<_>>();
                Selection::Positions(
                    positions.ok_or("positions are numbers from 1, separated by commas")?,
                )
            }
            text => Selection::Named(text.to_owned()),
        })
    }
}

/// A substitution that the search should head for: it cuts every branch that can no longer cover it.
#[derive(Clone, Debug)]
pub struct Target {
    /// The problem under search, with whatever terms and variables the bindings need added to its tables.
    pub problem: Problem,
    /// A variable of the goal that is not listed may become anything.
    pub bindings: Vec<(VariableId, TermId)>,
}

/// How to search. The default is a fair search with no limit, whose every answer is checked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The order of the search.
    pub order: Order,
    /// The selection of equations.
    pub selection: Selection,
    /// Run the rules as the paper prints them, without repairs.
    pub as_printed: bool,
    /// Values from [`Description::extensions`](crate::Description::extensions).
    pub with: Vec<String>,
    /// The simple types of an applicative problem, for `--with types`.
    pub simple_types: Option<narrowcert_syntax::SimpleTypes>,
    /// The file's declarations. An answer that does not keep to them is left out.
    pub declarations: Option<Arc<narrowcert_syntax::Declarations>>,
    /// Whether the file says `assume confluent.` A program is then taken to be so, unless that is refuted.
    pub assumes_confluence: bool,
    /// Properties that the calculus requires, or that its claim needs, and that the problem may lack.
    pub dropped: Vec<Property>,
    /// Leave a goal alone if the search has met it before, up to renaming and with the same partial
    /// answer. No answer is lost, and a search that only repeats itself ends. The engine `demand` ignores it.
    pub skips_repeats: bool,
    /// Labels of rules to take out.
    pub without: Vec<String>,
    /// Give an answer again for each further derivation of it.
    pub duplicates: bool,
    /// Variables of the goal whose values do not tell two answers apart.
    pub anonymous: Vec<VariableId>,
    /// Neither prove nor check the answers.
    pub no_check: bool,
    /// With `no_check`, still build each answer's derivation and proof.
    pub keep_derivations: bool,
    /// Only the proof of an answer is wanted, so an engine may leave its derivation out.
    pub proof_only: bool,
    /// No explicit proof is wanted, so an engine that can has its answers checked as runs. That is faster, and needs
    /// no memory for each step. Such an answer has a [run](crate::Answer::run_certificate) and no proof.
    pub runs: bool,
    /// Stop after this many rule applications.
    pub max_steps: Option<u64>,
    /// Stop after this long.
    pub timeout: Option<Duration>,
    /// Stop when the whole process takes this many bytes.
    pub max_memory: Option<u64>,
    /// The clock and the memory that the limits go by, in place of the system's.
    pub host: Option<Arc<dyn Host>>,
    /// Stop when this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Search only towards this substitution.
    pub towards: Option<Target>,
    /// The processes that solve constraints.
    pub pool: Pool,
    /// How the solvers cooperate, whatever the file says.
    pub strategy: Option<Strategy>,
    /// The names of the goal's constraint variables.
    pub(crate) constraint_variables: Vec<String>,
    /// The scheduler of a task.
    pub(crate) scheduler: Option<Scheduler>,
    /// In a replay, what the solvers said at each step that called them.
    pub(crate) told: Option<Vec<String>>,
}

impl Options {
    /// Whether `--with name` is given.
    pub fn has(&self, name: &str) -> bool {
        self.with.iter().any(|with| with == name)
    }

    /// Has the searches with these options share a scheduler, and names the goal's constraint variables.
    pub fn set_solvers(&mut self, scheduler: Scheduler, constraint_variables: Vec<String>) {
        self.scheduler = Some(scheduler);
        self.constraint_variables = constraint_variables;
    }

    /// The names of the goal's constraint variables.
    pub fn constraint_variables(&self) -> &[String] {
        &self.constraint_variables
    }

    /// In a replay, what the solvers said at each step that called them.
    pub fn told(&self) -> Option<&[String]> {
        self.told.as_deref()
    }

    /// The scheduler that has been set, or else a new one.
    pub fn scheduler(&self) -> Result<Scheduler, Refusal> {
        let new = || Scheduler::new(self.pool.clone(), self.strategy.clone().unwrap_or_default());
        self.scheduler
            .clone()
            .map_or_else(new, Ok)
            .map_err(Refusal::usage)
    }

    /// The options that change the rules, as a derivation records them.
    pub fn recorded(&self) -> Vec<String> {
        let mut recorded = Vec::new();
        if self.as_printed {
            recorded.push("as-printed".to_owned());
        }
        recorded.extend_from_slice(&self.with);
        for label in &self.without {
            recorded.push(format!("without {label}"));
        }
        for property in &self.dropped {
            recorded.push(format!("drop {}", property.name()));
        }
        for name in &self.constraint_variables {
            recorded.push(format!("constraint {name}"));
        }
        recorded
    }

    /// The texts of the [rule files](crate::OwnedDescription::rule_files) among the options that a derivation has recorded.
    pub fn recorded_rule_files(recorded: &[String]) -> impl Iterator<Item = &str> {
        recorded
            .iter()
            .filter_map(|option| option.strip_prefix(RULE_FILE)?.strip_prefix(' '))
    }

    /// The options with which to replay a derivation that has recorded these.
    pub fn from_recorded(recorded: &[String]) -> Options {
        let mut options = Options::default();
        let mut told = Vec::new();
        for option in recorded {
            match option.split_once(' ') {
                Some(("without", label)) => options.without.push(label.to_owned()),
                Some(("drop", property)) => options.dropped.extend(property.parse::<Property>()),
                Some(("constraint", name)) => options.constraint_variables.push(name.to_owned()),
                Some(("tell", branch)) => told.push(branch.to_owned()),
                Some((RULE_FILE, _)) => {}
                _ if option == "as-printed" => options.as_printed = true,
                _ => options.with.push(option.clone()),
            }
        }
        Options {
            told: Some(told),
            ..options
        }
    }
}
