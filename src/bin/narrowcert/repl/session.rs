//! The program, the calculus and the goal under way, and what each command does to them.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::Ordering;

use narrowcert::Printed;
use narrowcert::calculi::{
    Answer, Fault, Input, NoAnswer, OwnedCalculus, Search, Status, Task, rule_file,
};
use narrowcert::certs::{Certificate, Export, Format, Part};
use narrowcert::constraints::Finding;
use narrowcert::flags::SearchFlags;
use narrowcert::syntax::{Goal, Program, quote};
use narrowcert::wording::{count, one_line};

use super::browse;
use super::command::{Command, help, help_on};
use super::stepping::Stepping;
use crate::Outcome;
use crate::files::protect;
use crate::input::calculus;
use crate::output::{Exit, Failure, say, tell};
use crate::process::{interrupt, is_interrupted};
use crate::search_tree::{Drawing, task_with_goals};
use crate::solve::trace_text;
use crate::warnings::Warnings;

pub struct Session {
    file: Program,
    path: Option<PathBuf>,
    symbols: Rc<[String]>,
    /// A name, or the path of a rule file, which is read again for each goal.
    calculus: String,
    flags: SearchFlags,
    /// The text of the last goal, which outlives a reload.
    goal: Option<String>,
    work: Work,
    /// The certificate of the last answer to that goal, accepted or not.
    answer: Option<Certificate>,
}

enum Work {
    None,
    Searching(Box<(Task, Search)>, u64),
    Stepping(Box<(Task, Stepping)>),
}

fn calculus_name(name: &str) -> Result<String, Failure> {
    if name == "auto" {
        return Ok(name.to_owned());
    }
    let found = calculus(name)?;
    Ok(if rule_file::is_path(name) {
        name.to_owned()
    } else {
        found.description().name.clone()
    })
}

impl Session {
    pub fn new(calculus: &str) -> Result<Session, Failure> {
        Ok(Session {
            file: Program::parse("the empty program", "")?,
            path: None,
            symbols: Rc::default(),
            calculus: calculus_name(calculus)?,
            flags: SearchFlags::from_words(&[])?,
            goal: None,
            work: Work::None,
            answer: None,
        })
    }

    pub fn symbols(&self) -> Rc<[String]> {
        self.symbols.clone()
    }

    pub fn prompt(&self) -> String {
        match &self.work {
            Work::Stepping(work) => {
                format!(
                    "{} step {}> ",
                    work.0.description().name,
                    work.1.depth() + 1
                )
            }
            _ => format!("{}> ", self.calculus),
        }
    }

    pub fn run(&mut self, command: Command<'_>) -> Outcome {
        interrupt().store(false, Ordering::Relaxed);
        match command {
            Command::Nothing | Command::Quit => {}
            Command::Number(number, _) if matches!(self.work, Work::Stepping(_)) => {
                return self.by_hand(|stepping| stepping.take(number));
            }
            Command::Solve(text) | Command::Number(_, text) => {
                return match self.file.parse_goal(text) {
                    Ok(goal) => self.solve(&goal),
                    Err(_) if text.contains("->") || text.contains('→') => {
                        self.run(Command::Add(text))
                    }
                    Err(why) => Err(why.into()),
                };
            }
            Command::More(answers) => return self.more(answers),
            Command::Goal(None) if self.file.goals().is_empty() => say("% the file has no goal"),
            Command::Goal(None) => {
                for (number, goal) in (1..).zip(self.file.goals()) {
                    say(format_args!("{number:3}  {}", one_line(goal.text())));
                }
            }
            Command::Goal(Some(number)) => {
                let goals = || format!("the file has {}", count(self.file.goals().len(), "goal"));
                return self.restate(&self.file.goals().get(number - 1).ok_or_else(goals)?.clone());
            }
            Command::Again => return self.restate(&self.last_goal()?),
            Command::Step(Some(text)) => return self.step(&self.file.parse_goal(text)?),
            Command::Step(None) => return self.step(&self.last_goal()?),
            Command::Undo(steps) => return self.by_hand(|stepping| stepping.undo(steps)),
            Command::Select(number) => return self.by_hand(|stepping| stepping.select(number)),
            Command::Trace => say(self.trace()?.trim_end()),
            Command::Export(target) => {
                return target
                    .flags
                    .export(self.last_answer()?, "the answer", Some(&target.file));
            }
            Command::Calculus(name) => {
                self.calculus = calculus_name(name.unwrap_or(&self.calculus))?;
                let title = match self.calculus.as_str() {
                    "auto" => "chosen for each goal".to_owned(),
                    name => calculus(name)?.description().title.clone(),
                };
                say(format_args!("% {}: {title}", self.calculus));
            }
            Command::Set(words) => self.flags = SearchFlags::from_words(&words)?,
            Command::Load(path) => {
                self.load(&path)?;
                self.goal = None;
            }
            Command::Reload => self.load(
                &self
                    .path
                    .clone()
                    .ok_or("no file is loaded; :load reads one")?,
            )?,
            Command::Help(None) => say(help()),
            Command::Help(Some(word)) if word.starts_with(':') => say(help_on(word)?),
            Command::Help(Some(label)) => self.explain(label)?,
            Command::Forced => return self.by_hand(Stepping::take_forced),
            Command::Tree(path) => self.tree(path.as_deref())?,
            Command::Type(term) => say(format_args!("{term} : {}", self.file.type_of(term)?)),
            Command::List(name) => match &self.work {
                // The steps on offer go by the numbers of the lowered rules.
                Work::Stepping(work) if name.is_none() && work.0.lowering.is_some() => {
                    browse::list_lowered(&self.file, &work.0);
                }
                _ => browse::list(&self.file, name)?,
            },
            Command::Add(clauses) => {
                let file = self.file.with_clauses(clauses)?;
                self.adopt(file)?;
                say(format_args!(
                    "% added; the program has {}",
                    count(self.file.rule_count(), "rule")
                ));
            }
        }
        Ok(Exit::Success)
    }

    /// A file with an error leaves the program as it was, and is the one that `:reload` reads.
    pub fn load(&mut self, path: &Path) -> Result<(), Failure> {
        if path.as_os_str() == "-" {
            return Err("standard input has the commands, so it cannot have the program".into());
        }
        if path.is_file() {
            self.path = Some(path.to_owned());
        }
        protect(path);
        let file = Program::load(path)?;
        Warnings::default().review(&file, file.goals())?;
        let rules = count(file.rule_count(), "rule");
        let goals = count(file.goals().len(), "goal");
        self.adopt(file)?;
        say(format_args!("% {}: {rules}, {goals}", path.display()));
        Ok(())
    }

    /// Makes a file the program, unless it is at fault.
    fn adopt(&mut self, file: Program) -> Result<(), Failure> {
        Input::new(&file, None)?;
        self.symbols = file
            .names()
            .into_iter()
            .map(|name| quote(name).into_owned())
            .collect();
        self.file = file;
        self.work = Work::None;
        self.answer = None;
        Ok(())
    }

    /// Explains a rule of the calculus at work, or else of the one that is chosen, or else of any.
    fn explain(&self, label: &str) -> Result<(), Failure> {
        let own = match &self.work {
            Work::Stepping(work) => Some(work.0.owned_calculus()),
            _ if self.calculus != "auto" => Some(calculus(&self.calculus)?),
            _ => None,
        };
        let all = narrowcert::calculi::all().filter(|it| !it.description().planted);
        let calculi = own.map_or_else(|| all.map(OwnedCalculus::from).collect(), |own| vec![own]);
        browse::explain(
            label,
            &Vec::from_iter(calculi.iter().map(OwnedCalculus::description)),
        )
    }

    fn tree(&self, path: Option<&Path>) -> Result<(), Failure> {
        /// As many as `solve` gives.
        const ANSWERS: u64 = 10;
        let mut options = crate::process::options(&self.flags);
        // Without a limit of the user's, the search stops where the picture is full.
        let room = match path {
            Some(path) => Drawing::parse(&path.to_string_lossy())?.limit() as u64,
            None => browse::SHOWN_GOALS,
        };
        options.max_steps = options.max_steps.or(Some(room - 1));
        let goal = self.last_goal()?;
        let task = task_with_goals(
            &mut Input::new(&self.file, Some(&goal))?,
            &self.calculus,
            &options,
        )?;
        let answers = usize::try_from(self.flags.answers().unwrap_or(ANSWERS))?;
        browse::tree(&self.file, &task, answers, path)
    }

    fn last_goal(&self) -> Result<Goal, Failure> {
        match &self.goal {
            Some(text) => Ok(self.file.parse_goal(text)?),
            None => self
                .file
                .goals()
                .first()
                .cloned()
                .ok_or_else(|| "there is no goal yet".into()),
        }
    }

    fn last_answer(&self) -> Result<&Certificate, Failure> {
        self.answer
            .as_ref()
            .ok_or_else(|| "there is no checked answer yet".into())
    }

    fn task(&self, goal: &Goal, needs_goals: bool) -> Result<Task, Failure> {
        let mut input = Input::new(&self.file, Some(goal))?;
        let options = crate::process::options(&self.flags);
        let task = match needs_goals {
            true => task_with_goals(&mut input, &self.calculus, &options)?,
            false => input.task(&self.calculus, &options)?,
        };
        let name = task.description().name.clone();
        task.reason
            .inspect(|reason| tell("note", format_args!("auto takes {name}: {reason}")));
        task.warnings
            .iter()
            .for_each(|warning| tell("warning", warning));
        Ok(task)
    }

    fn start(&mut self, goal: &Goal, work: Work) {
        self.goal = Some(goal.text().to_owned());
        self.work = work;
        self.answer = None;
    }

    /// Solves a goal that the user has not just typed.
    fn restate(&mut self, goal: &Goal) -> Outcome {
        say(format_args!("?- {}.", one_line(goal.text())));
        self.solve(goal)
    }

    fn solve(&mut self, goal: &Goal) -> Outcome {
        let task = self.task(goal, false)?;
        let search = task.search()?;
        self.start(goal, Work::Searching(Box::new((task, search)), 0));
        let wanted = self.flags.answers().unwrap_or(1);
        self.more(usize::try_from(wanted).unwrap_or(usize::MAX))
    }

    fn more(&mut self, wanted: usize) -> Outcome {
        let Work::Searching(work, answers) = &mut self.work else {
            return Err("no search is under way; type a goal, or :again".into());
        };
        let (task, search) = &mut **work;
        let mut exit = Exit::Success;
        task.options()
            .timeout
            .inspect(|&timeout| search.renew_timeout(timeout));
        for found in search.by_ref().take(wanted) {
            *answers += u64::from(found.is_ok());
            exit = exit.max(report(task, &self.file, found, &mut self.answer));
        }
        let mut troubles = narrowcert::Troubles::default();
        crate::output::tell_notices(troubles.collect(task));
        exit = exit.max(
            troubles
                .missing
                .as_ref()
                .map_or(Exit::Success, |_| Exit::BadInput),
        );
        let ending = match (search.status(), &task.covers) {
            (Status::AnswerLimit, _) => return Ok(exit),
            (Status::Exhausted, _) if troubles.missing.is_some() => {
                "a solver is missing, so there may be more".to_owned()
            }
            (Status::Exhausted, Ok(_)) if task.confluence().as_deref() == Some("assumed") => {
                "no more, confluence assumed".to_owned()
            }
            (Status::Exhausted, Ok(_)) => "no more".to_owned(),
            (Status::Exhausted, Err(why)) => {
                format!("exhausted, but answers may be missing: {why}")
            }
            (Status::Timeout, _) if is_interrupted() => {
                "interrupted, so there may be more".to_owned()
            }
            (status, _) => {
                format!(
                    "stopped at the {}, so there may be more",
                    status.name().replace('-', " ")
                )
            }
        };
        let name = task.description().name.clone();
        let steps = count(search.steps(), "step");
        say(format_args!(
            "% {} in {steps} of {name}: {ending}",
            count(*answers, "answer")
        ));
        Ok(exit)
    }

    fn step(&mut self, goal: &Goal) -> Outcome {
        let task = self.task(goal, true)?;
        let stepping = Stepping::new(&task, self.file.numerals())?;
        self.start(goal, Work::Stepping(Box::new((task, stepping))));
        self.by_hand(|_| Ok(()))
    }

    /// Changes the derivation by hand, and shows where it stands. A solved goal goes to the kernel.
    fn by_hand(&mut self, change: impl FnOnce(&mut Stepping) -> Result<(), Failure>) -> Outcome {
        let Work::Stepping(work) = &mut self.work else {
            return Err("no derivation is under way; :step starts one".into());
        };
        let (task, stepping) = &mut **work;
        change(stepping)?;
        stepping.show();
        if !stepping.is_solved() {
            return Ok(Exit::Success);
        }
        let found = match stepping.stepper.answer(!task.options().no_check) {
            Ok(answer) => Ok(answer),
            Err(NoAnswer::Fault(fault)) => Err(fault),
            Err(none) => {
                say(format_args!("% no answer: {none}"));
                return Ok(Exit::Negative);
            }
        };
        Ok(report(task, &self.file, found, &mut self.answer))
    }

    fn trace(&mut self) -> Result<String, Failure> {
        if let Work::Stepping(work) = &mut self.work {
            return Ok(work.1.trace());
        }
        if let Work::Searching(work, _) = &self.work
            && work.0.lowering.is_some()
        {
            return trace_text(&self.file, &work.0, self.last_answer()?);
        }
        let mut export = Export::new(Format::Text);
        export.part = Part::Derivation;
        export.program = false;
        Ok(narrowcert::export(self.last_answer()?, &export)?.0)
    }
}

/// Prints an answer with its number of steps, or why the kernel rejects it, and keeps its certificate.
fn report(
    task: &Task,
    file: &Program,
    found: Result<Answer, Fault>,
    kept: &mut Option<Certificate>,
) -> Exit {
    let (mut certificate, exit) = match found {
        Ok(answer) => {
            let checked = if task.options().no_check {
                "not checked"
            } else {
                "checked"
            };
            let is_conditional = answer.findings().iter().any(Finding::is_unproved);
            let theory = if is_conditional { ", conditional" } else { "" };
            let logic = answer.claim().logic.name();
            say(format_args!(
                "{}    % {checked}{theory}, {}, logic {logic}",
                Printed::of(task, &answer, file.numerals()).text(),
                count(answer.steps(), "step")
            ));
            (answer.into_certificate(), Exit::Success)
        }
        Err(fault) => {
            let text = Printed::of_claim(task, &fault.certificate.claim, file.numerals()).text();
            tell(
                "error",
                format_args!("the answer `{}` is {fault}", one_line(&text)),
            );
            (*fault.certificate, Exit::Unsound)
        }
    };
    certificate.numerals = file
        .numerals()
        .map(|names| (names.zero.clone(), names.successor.clone()));
    *kept = Some(certificate).filter(|certificate| certificate.derivation.is_some());
    exit
}
