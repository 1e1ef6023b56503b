//! The scheduler (Marin 2000, §6.4.2). It takes queries from a search, which goes on while they are worked on.

mod cooperation;

use std::collections::BTreeMap;
use std::fmt;
use std::future::poll_fn;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, Weak};
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::pool::{Job, Trouble, locked};
use crate::wire::Request;
use crate::{Branch, Constraint, Pool, Strategy};
use cooperation::{Cooperation, Running};
use narrowcert_theory::algebra::Algebra;
use narrowcert_theory::judge::{Judgement, judge};

/// The most notices that one search keeps.
const NOTICES: usize = 20;

/// Something that the user should be told.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// A solver is needed and cannot be started. The text says what to install.
    Unavailable(String),
    /// A solver died, hung or broke the protocol. Its constraints stay unsolved.
    Failed(String),
    /// A constraint has no value or no solver takes it, a candidate is dropped, or solutions may be lost.
    Warning(String),
}

/// What a store comes to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reply {
    /// The disjuncts. Their bindings are of the query's variables.
    pub branches: Vec<Branch>,
    /// For each disjunct that is left out because a term has no value, the reason and the constraint.
    pub undefined: Vec<(&'static str, Constraint)>,
}

#[derive(Default)]
struct Records {
    /// Equal tasks are done once. A job lasts while a query waits for it, or from its end on.
    jobs: FxHashMap<Request, Weak<Job>>,
    finished: Vec<Arc<Job>>,
    calls: BTreeMap<String, u64>,
    notices: Vec<Notice>,
    /// How many of them have been taken.
    told: usize,
    deadline: Option<Instant>,
    /// Whether the queries have been called off since the deadline was set.
    is_cancelled: bool,
    has_candidates: bool,
    has_left_open: bool,
    interrupt: Option<Arc<AtomicBool>>,
}

/// What the queries of one search share.
struct Shared {
    pool: Pool,
    strategy: Strategy,
    records: Mutex<Records>,
}

impl Shared {
    fn is_late(&self) -> bool {
        let records = locked(&self.records);
        records.is_cancelled
            || records
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
            || records
                .interrupt
                .as_ref()
                .is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn note(&self, notice: Notice) {
        let notices = &mut locked(&self.records).notices;
        if !notices.contains(&notice)
            && (notices.len() < NOTICES || !matches!(notice, Notice::Warning(_)))
        {
            notices.push(notice);
        }
    }

    /// The job for a request: the one that is under way or done, or else a new one.
    fn job(&self, request: &Request, query: usize) -> Arc<Job> {
        let mut records = locked(&self.records);
        if let Some(job) = records.jobs.get(request).and_then(Weak::upgrade) {
            return job;
        }
        let job = self.pool.submit(request.clone(), query);
        *records.calls.entry(request.solver.clone()).or_insert(0) += 1;
        records.jobs.insert(request.clone(), Arc::downgrade(&job));
        job
    }

    /// The line with which a worker replies.
    async fn call(&self, request: &Request, query: usize) -> Result<Vec<u8>, Trouble> {
        let job = self.job(request, query);
        let result =
            poll_fn(|_| job.result.get().cloned().map_or(Poll::Pending, Poll::Ready)).await;
        locked(&self.records).finished.push(job);
        result
    }

    async fn answer(self: Arc<Shared>, store: Branch, query: usize) -> Reply {
        let plan = &self.strategy.0;
        let mut reply = Reply::default();
        for mut branch in (Cooperation {
            shared: &self,
            query,
        })
        .run(plan, store.clone())
        .await
        {
            if branch.is_unreadable() {
                self.note(Notice::Failed(
                    "the solution of some constraints is too large".to_owned(),
                ));
                return Reply {
                    branches: vec![store],
                    undefined: Vec::new(),
                };
            }
            let judgements = judge(&mut Algebra::default(), &branch.constraints);
            let undefined =
                judgements
                    .iter()
                    .zip(&branch.constraints)
                    .find_map(|(judgement, constraint)| {
                        if let Judgement::Undefined(why) = judgement {
                            Some((*why, constraint.clone()))
                        } else {
                            None
                        }
                    });
            branch
                .bindings
                .retain(|&variable, _| variable < store.fresh);
            match undefined {
                _ if judgements.contains(&Judgement::False) => {}
                Some(undefined) => reply.undefined.push(undefined),
                None => reply.branches.push(branch),
            }
        }
        reply
    }
}

type Slot = Arc<OnceLock<Reply>>;

#[derive(Default)]
struct Queries {
    known: FxHashMap<Vec<Constraint>, Slot>,
    pending: Vec<(Running<'static, Reply>, Slot)>,
}

/// Runs a query as far as it goes, and says whether it still waits.
fn advance((running, slot): &mut (Running<'static, Reply>, Slot)) -> bool {
    running
        .as_mut()
        .poll(&mut Context::from_waker(Waker::noop()))
        .map(|reply| slot.set(reply))
        .is_pending()
}

/// The scheduler of one search. Its clones are the same scheduler.
#[derive(Clone)]
pub struct Scheduler {
    shared: Arc<Shared>,
    queries: Arc<Mutex<Queries>>,
}

impl fmt::Debug for Scheduler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scheduler")
            .field("strategy", &self.shared.strategy)
            .finish_non_exhaustive()
    }
}

impl Scheduler {
    /// A scheduler with these workers, unless the strategy names a solver that they cannot have.
    pub fn new(pool: Pool, strategy: Strategy) -> Result<Scheduler, String> {
        if !pool.is_custom() {
            strategy.check_names()?;
        }
        let shared = Shared {
            pool,
            strategy,
            records: Mutex::default(),
        };
        Ok(Scheduler {
            shared: Arc::new(shared),
            queries: Arc::default(),
        })
    }

    /// Lets the solvers stop when a flag is set.
    pub fn until(self, interrupt: Option<Arc<AtomicBool>>) -> Scheduler {
        locked(&self.shared.records).interrupt = interrupt;
        self
    }

    /// Lets the solvers stop at a deadline.
    pub fn set_deadline(&self, deadline: Option<Instant>) {
        let mut records = locked(&self.shared.records);
        records.deadline = deadline;
        records.is_cancelled = false;
    }

    /// `ask(ξ, m)`. The built-in solvers run at once. Where there is a choice, the variables with the highest
    /// numbers are solved for. A query that has been put before gets the same reply.
    pub fn ask(&self, constraints: &[Constraint]) -> Ask {
        let queries = &mut *locked(&self.queries);
        let slot = queries.known.get(constraints).cloned().unwrap_or_else(|| {
            let slot = Slot::default();
            let store = Branch::new(constraints.to_vec());
            let mut query = (
                Box::pin(self.shared.clone().answer(store, queries.known.len())) as _,
                slot.clone(),
            );
            if advance(&mut query) {
                queries.pending.push(query);
            }
            queries.known.insert(constraints.to_vec(), slot.clone());
            slot
        });
        Ask {
            scheduler: self.clone(),
            slot,
        }
    }

    /// Hands tasks to the workers and takes their replies. If there is none, it waits for one at most this long.
    fn work(&self, mut patience: Duration) {
        let pending = &mut locked(&self.queries).pending;
        if pending.is_empty() {
            return;
        }
        // The pool tells its news only once, so the last word must be that it has none.
        while self.shared.pool.work(std::mem::take(&mut patience)) {
            pending.retain_mut(advance);
        }
    }

    /// Ends the queries that are still open, each with no branch, and calls their solvers off.
    pub fn cancel(&self) {
        locked(&self.shared.records).is_cancelled = true;
        locked(&self.queries)
            .pending
            .drain(..)
            .for_each(|(_, slot)| drop(slot.set(Reply::default())));
        self.shared.pool.work(Duration::ZERO);
    }

    /// Whether a solver has given branches that it does not claim to be solutions.
    pub fn has_candidates(&self) -> bool {
        locked(&self.shared.records).has_candidates
    }

    /// Notes that no solver takes a constraint, which so stays in an answer.
    pub fn leave_open(&self, constraint: &str) {
        locked(&self.shared.records).has_left_open = true;
        let text = format!("no solver takes `{constraint}`, so it stays open");
        self.note(Notice::Warning(text));
    }

    /// Whether that has happened. An answer may then be false although no solver is wrong.
    pub fn has_left_open(&self) -> bool {
        locked(&self.shared.records).has_left_open
    }

    /// How many tasks each solver outside this process has been given.
    pub fn calls(&self) -> BTreeMap<String, u64> {
        locked(&self.shared.records).calls.clone()
    }

    /// Adds a notice, unless it is there already. A warning after the deadline is dropped: the solvers had stopped.
    pub fn note(&self, notice: Notice) {
        if !(matches!(notice, Notice::Warning(_)) && self.shared.is_late()) {
            self.shared.note(notice);
        }
    }

    /// The notices since the last call.
    pub fn notices(&self) -> Vec<Notice> {
        let Records { notices, told, .. } = &mut *locked(&self.shared.records);
        notices[std::mem::replace(told, notices.len())..].to_vec()
    }
}

/// A query that has been put to a scheduler.
#[derive(Clone)]
pub struct Ask {
    scheduler: Scheduler,
    slot: Slot,
}

impl Ask {
    /// Lets the scheduler work on this query and all others. If nothing has happened, it waits at most this long.
    pub fn work(&self, patience: Duration) {
        self.scheduler.work(patience);
    }

    /// The reply, if the work has come to it.
    pub fn reply(&self) -> Option<&Reply> {
        self.slot.get()
    }

    /// Waits for the reply, as long as the scheduler's limits allow.
    pub fn wait(&self) -> Option<&Reply> {
        while self.reply().is_none() && !self.scheduler.shared.is_late() {
            self.scheduler.work(Duration::from_millis(10));
        }
        self.reply()
    }
}
