//! A lazy graph machine that replays what a certificate says, in the logic `gorc`.
//!
//! A [`Run`] follows one branch of a search, and proves that its answer is a solution. A [`RunTree`]
//! follows every branch, and proves that some answers cover all solutions. Either leaves out the
//! steps that are forced, so its size does not grow with the length of a computation. `docs/runs.md`
//! lists the moves and argues that they are right.
//!
//! Read the files in this order:
//!
//! | files | what they hold |
//! |---|---|
//! | `input`, `output` | what goes in and what comes out |
//! | `check` | the two judgements |
//! | `compile`, `template` | the side conditions of decision trees, and the code that they become |
//! | `state`, `heap`, `stack` | the machine, and going back to an earlier state |
//! | `evaluate`, `equate`, `shell` | the moves |
//! | `guide`, `answer`, `pending` | what closes a branch: an answer, or a model |
//! | `meter`, `collect` | fuel and memory |

mod answer;
mod check;
mod collect;
mod compile;
mod equate;
mod evaluate;
mod guide;
mod heap;
mod input;
mod meter;
mod output;
mod pending;
mod shell;
mod stack;
mod state;
mod template;

pub use answer::Leaf;
pub use check::{Machine, check_run, check_tree, grow_tree};
pub use guide::Guide;
pub use input::{AllSolutions, Bindings, Decision, DecisionTree, End, Run, RunTree};
pub use meter::GoOn;
pub use output::{AllSolutionsVerdict, Stop};
pub use pending::Pending;
