//! The constraint solving resources of Marin 2000, §6.4: worker processes that are started when there is work for
//! them, and replaced when they die or hang.

mod launch;
mod process;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};
use std::time::{Duration, Instant};

pub use launch::Settings;
use process::{Event, Process};

use crate::wire::{Envelope, Excuse, Greeting, Order, Request};

const PROTOCOL: &str = "narrowcert-solver";
const PROTOCOL_VERSION: u64 = 1;
/// The most tasks that one worker is given at once.
const MAX_CAPACITY: u64 = 4096;
/// The least time that a worker gets to greet.
const START: Duration = Duration::from_secs(30);
/// How long a worker gets to exit by itself.
const FAREWELL: Duration = Duration::from_secs(3);

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The start of what a worker wrote, fit for a terminal.
pub(crate) fn excerpt(line: &[u8]) -> String {
    String::from_utf8_lossy(line)
        .trim()
        .chars()
        .take(300)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}

#[derive(Clone, Debug)]
pub(crate) enum Trouble {
    Unavailable(String),
    Failed(String),
}

/// A task. The pool works on it only as long as someone else holds it.
pub(crate) struct Job {
    request: Request,
    /// The line with which a worker has replied.
    pub result: OnceLock<Result<Vec<u8>, Trouble>>,
}

/// The number of the query and that of the task, which is its `id`.
type Key = (usize, u64);

struct Entry {
    job: Weak<Job>,
    is_retry: bool,
}

impl Entry {
    fn finish(&self, result: Result<Vec<u8>, Trouble>) {
        let _ = self.job.upgrade().map(|job| job.result.set(result));
    }
}

struct Worker {
    process: Process,
    started: Instant,
    /// Once it has greeted: its solvers, and how many tasks it takes at once.
    offer: Option<(Vec<String>, usize)>,
    running: BTreeMap<Key, (Entry, Instant)>,
    /// If it takes cancellations, the tasks for which it has had one. It still replies to those.
    cancelled: Option<BTreeSet<Key>>,
}

impl Worker {
    fn cancel_unwanted(&mut self) {
        let Some(cancelled) = &mut self.cancelled else {
            return;
        };
        for (&key, (entry, _)) in &self.running {
            if entry.job.strong_count() == 0 && cancelled.insert(key) {
                self.process
                    .send(serde_json::json!({"cancel": key.1}).to_string());
            }
        }
    }
}

struct State {
    settings: Settings,
    workers: BTreeMap<u64, Worker>,
    queue: BTreeMap<Key, Entry>,
    events: (Sender<Event>, Receiver<Event>),
    serial: u64,
    /// Whether the last worker ended before it greeted.
    had_false_start: bool,
    unavailable: Option<String>,
    /// Whether a job has ended since this was last looked at.
    has_news: bool,
}

/// Workers, which several searches may use one after the other. Its clones are the same pool.
#[derive(Clone)]
pub struct Pool(Arc<Mutex<State>>);

impl Default for Pool {
    fn default() -> Pool {
        Pool::new(Settings::default())
    }
}

impl fmt::Debug for Pool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pool")
            .field(&locked(&self.0).settings)
            .finish()
    }
}

impl Pool {
    /// A pool that starts no process until it has a task.
    pub fn new(settings: Settings) -> Pool {
        let state = State {
            settings,
            workers: BTreeMap::new(),
            queue: BTreeMap::new(),
            events: channel(),
            serial: 0,
            had_false_start: false,
            unavailable: None,
            has_news: false,
        };
        Pool(Arc::new(Mutex::new(state)))
    }

    /// Ends every worker, as dropping the last clone does.
    pub fn shut_down(&self) {
        locked(&self.0).shut_down();
    }

    pub(crate) fn is_custom(&self) -> bool {
        locked(&self.0).settings.command.is_some()
    }

    pub(crate) fn submit(&self, request: Request, query: usize) -> Arc<Job> {
        let state = &mut *locked(&self.0);
        let job = Arc::new(Job {
            request,
            result: OnceLock::new(),
        });
        state.serial += 1;
        state.queue.insert(
            (query, state.serial),
            Entry {
                job: Arc::downgrade(&job),
                is_retry: false,
            },
        );
        state.dispatch();
        job
    }

    /// Takes in what has happened, waiting at most this long for it, and says whether a job has ended.
    pub(crate) fn work(&self, mut patience: Duration) -> bool {
        let state = &mut *locked(&self.0);
        // Without a worker nothing can happen, and the clock is not read.
        while !state.workers.is_empty()
            && let Ok((number, line)) = state.events.1.recv_timeout(std::mem::take(&mut patience))
        {
            state.receive(number, line);
        }
        state.watch();
        state.dispatch();
        std::mem::take(&mut state.has_news)
    }
}

impl State {
    fn dispatch(&mut self) {
        for worker in self.workers.values_mut() {
            let Some((solvers, capacity)) = &worker.offer else {
                continue;
            };
            while worker.running.len() < *capacity
                && let Some((key, entry)) = self.queue.pop_first()
            {
                let Some(job) = entry.job.upgrade() else {
                    continue;
                };
                if !solvers.contains(&job.request.solver) {
                    entry.finish(Err(Trouble::Failed(
                        "the worker does not offer it".to_owned(),
                    )));
                    self.has_news = true;
                    continue;
                }
                let order = Order {
                    request: &job.request,
                    id: key.1,
                    seconds: self.settings.timeout.as_secs_f64(),
                };
                let line = serde_json::to_string(&order).expect("every tree has a JSON form");
                worker.process.send(line);
                worker.running.insert(key, (entry, Instant::now()));
            }
        }
        self.queue.retain(|_, entry| entry.job.strong_count() > 0);
        while self.unavailable.is_none()
            && self.queue.len()
                > self
                    .workers
                    .values()
                    .filter(|worker| worker.offer.is_none())
                    .count()
            && self.workers.len() < *self.settings.workers.insert(self.settings.processes())
        {
            self.serial += 1;
            match Process::start(self.settings.launcher(), self.serial, self.events.0.clone()) {
                Ok(process) => {
                    let worker = Worker {
                        process,
                        started: Instant::now(),
                        offer: None,
                        running: BTreeMap::new(),
                        cancelled: None,
                    };
                    self.workers.insert(self.serial, worker);
                }
                Err(error) => self.unavailable = Some(self.settings.advice(&error.to_string())),
            }
        }
        if let Some(advice) = self
            .unavailable
            .as_ref()
            .filter(|_| self.workers.is_empty())
        {
            self.has_news |= !self.queue.is_empty();
            let refuse = |entry: Entry| entry.finish(Err(Trouble::Unavailable(advice.clone())));
            std::mem::take(&mut self.queue)
                .into_values()
                .for_each(refuse);
        }
    }

    fn receive(&mut self, number: u64, line: Option<Vec<u8>>) {
        let Some(worker) = self.workers.get_mut(&number) else {
            return;
        };
        let Some(line) = line else {
            return self.replace(number, None);
        };
        if worker.offer.is_some() {
            if let Ok(Envelope { id }) = serde_json::from_slice(&line)
                && let Some(&key) = worker.running.keys().find(|key| key.1 == id)
                && let Some((entry, _)) = worker.running.remove(&key)
            {
                self.has_news = true;
                entry.finish(Ok(line));
                return;
            }
        } else if let Ok(Excuse { error }) = serde_json::from_slice(&line) {
            self.unavailable = Some(excerpt(error.as_bytes()));
            self.workers.remove(&number);
            return;
        } else if let Ok(greeting) = serde_json::from_slice::<Greeting>(&line)
            && greeting.protocol == PROTOCOL
            && greeting.version == PROTOCOL_VERSION
        {
            let capacity = greeting.capacity.unwrap_or(1).clamp(1, MAX_CAPACITY);
            worker.offer = Some((greeting.solvers, capacity as usize));
            worker.cancelled = greeting.cancels.then(BTreeSet::new);
            self.had_false_start = false;
            return;
        }
        self.replace(
            number,
            Some(format!("broke the protocol with `{}`", excerpt(&line))),
        );
    }

    /// Ends a worker, whose tasks are each tried once more. Without a cause, it has died.
    fn replace(&mut self, number: u64, cause: Option<String>) {
        let Some(Worker {
            process,
            offer,
            running,
            ..
        }) = self.workers.remove(&number)
        else {
            return;
        };
        let cause = cause.unwrap_or_else(|| format!("died ({})", process.epitaph()));
        if offer.is_none() && std::mem::replace(&mut self.had_false_start, true) {
            self.unavailable = Some(self.settings.advice(&format!("it {cause}")));
        }
        for (key, (entry, _)) in running {
            if entry.is_retry {
                entry.finish(Err(Trouble::Failed(format!(
                    "its worker {cause}, on the second try too"
                ))));
                self.has_news = true;
            } else {
                self.queue.insert(
                    key,
                    Entry {
                        is_retry: true,
                        ..entry
                    },
                );
            }
        }
    }

    /// Ends the workers that hang, and those whose one task nobody waits for any more.
    fn watch(&mut self) {
        let timeout = self.settings.timeout;
        for (number, mut worker) in std::mem::take(&mut self.workers) {
            let Some((_, capacity)) = worker.offer else {
                if worker.started.elapsed() > timeout.max(START) {
                    self.unavailable = Some(self.settings.advice("it sends no greeting"));
                } else {
                    self.workers.insert(number, worker);
                }
                continue;
            };
            worker.cancel_unwanted();
            // One that takes many tasks gets the time to end a single one by itself.
            let limit = if capacity == 1 {
                timeout
            } else {
                timeout.saturating_add(START)
            };
            let is_late = |(_, since): &(Entry, Instant)| since.elapsed() > limit;
            let is_unwanted =
                |(entry, _): &(Entry, Instant)| capacity == 1 && entry.job.strong_count() == 0;
            if !worker
                .running
                .values()
                .any(|task| is_late(task) || is_unwanted(task))
            {
                self.workers.insert(number, worker);
                continue;
            }
            for (key, task) in std::mem::take(&mut worker.running) {
                if is_late(&task) {
                    let seconds = timeout.as_secs_f64();
                    task.0.finish(Err(Trouble::Failed(format!(
                        "no reply within {seconds} s (--solver-timeout)"
                    ))));
                    self.has_news = true;
                } else {
                    self.queue.insert(key, task.0);
                }
            }
        }
    }

    /// Only a worker that takes many tasks is waited for: it may have to call them off elsewhere.
    fn shut_down(&mut self) {
        if self.workers.is_empty() {
            return;
        }
        let deadline = Instant::now() + FAREWELL;
        for mut worker in std::mem::take(&mut self.workers).into_values() {
            if worker.offer.is_some_and(|offer| offer.1 > 1) || self.settings.cluster.is_some() {
                worker.process.close();
                worker.process.linger(deadline);
            }
        }
    }
}

impl Drop for State {
    fn drop(&mut self) {
        self.shut_down();
    }
}
