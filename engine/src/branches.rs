//! Tells the kernel's machine what closes each branch of a tree of runs: an answer, or a model.

use narrowcert_kernel::Problem;
use narrowcert_kernel::machine::{Guide, Leaf, Pending};
use narrowcert_kernel::refutation::{Fuel, Interpretation, Model};
use narrowcert_refute::{ModelSearch, Turn};

/// The bounds on the search for a model that refutes one branch.
const LARGEST_MODEL: usize = 4;
const MOST_TURNS: usize = 12;
/// A branch with more terms is not worth a search.
const MOST_TERMS: usize = 200;
/// Models are tried at so many calls in a row, since inside a call that is being evaluated they see little.
const BURST: u64 = 4;

/// The models that have closed a branch of one goal.
#[derive(Default)]
pub(crate) struct Models {
    pub listed: Vec<Model>,
    checked: Vec<Interpretation>,
}

pub(crate) struct Closer<'a, Answers> {
    pub problem: &'a Problem,
    /// The positions of the answers that may cover a leaf.
    pub answers: Answers,
    /// Without them, only answers close branches.
    pub models: Option<&'a mut Models>,
    /// Whether the last of the models is one that the machine was not given, so that it has stopped.
    pub has_new_model: bool,
    /// How often models have been tried in vain since one closed a branch.
    pub misses: u64,
}

impl<Answers, Positions> Guide for Closer<'_, Answers>
where
    Answers: FnMut(&Leaf) -> Positions,
    Positions: Iterator<Item = u32>,
{
    fn answers(&mut self, leaf: &Leaf) -> impl Iterator<Item = u32> {
        (self.answers)(leaf)
    }

    /// The pause doubles from burst to burst, so a long computation is seldom disturbed.
    fn calls_before_model(&mut self) -> Option<u64> {
        self.models.as_ref()?;
        Some(match self.misses {
            0 => 0,
            misses if misses % BURST == 0 => 1 << (misses / BURST).min(40),
            _ => 1,
        })
    }

    fn model(&mut self, pending: &Pending) -> Option<u32> {
        let models = self.models.as_mut()?;
        self.misses += 1;
        if pending.terms.len() > MOST_TERMS {
            return None;
        }
        let fuel = &mut Fuel::default();
        let refutes =
            |model: &Interpretation| model.refutes(&pending.terms, &pending.goal, fuel) == Ok(true);
        if let Some(position) = models.checked.iter().position(refutes) {
            self.misses = 0;
            return Some(position as u32);
        }

        let mut search =
            ModelSearch::new(self.problem, &pending.terms, &pending.goal, LARGEST_MODEL);
        let mut turns = (0..MOST_TURNS).map(|_| search.turn());
        let Turn::Found(model) = turns.find(|turn| *turn != Turn::Unfinished)? else {
            return None;
        };
        let checked = Interpretation::new(self.problem, &model, &mut Fuel::default()).ok()?;
        models.checked.push(checked);
        models.listed.push(model);
        self.has_new_model = true;
        Some(models.listed.len() as u32 - 1)
    }
}
