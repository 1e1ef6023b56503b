//! The strategies by which solvers cooperate (Marin 2000, §6.2.3), and their syntax.

use std::str::FromStr;

use crate::solvers::{BUILT_IN, remote::STANDARD};

/// The thesis's `fp(Abs); fp(CS₁; …; CSₙ)`, with the built-in solvers run to their own fixed point first.
const DEFAULT: &str = "fp(abs); fp(fp(terms; linear; decide); polynomial; invertible; ode; pde)";
const MAX_NESTING: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Plan {
    Solver(String),
    /// `;`, Def. 66.
    Sequential(Vec<Plan>),
    /// `||`, Def. 67.
    Parallel(Vec<Plan>),
    /// `?`, Def. 68.
    Concurrent(Vec<Plan>),
    /// `fp`.
    FixedPoint(Box<Plan>),
}

/// An expression over the names of solvers, with `;`, `||`, `?` and `fp`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strategy(pub(crate) Plan);

impl Default for Strategy {
    fn default() -> Strategy {
        DEFAULT.parse().expect("the default is well formed")
    }
}

impl FromStr for Strategy {
    type Err = String;

    fn from_str(text: &str) -> Result<Strategy, String> {
        let lines: Vec<&str> = text
            .lines()
            .map(|line| line.split('%').next().unwrap_or(line))
            .collect();
        let text = lines.join(" ").replace('∥', "||");
        let mut parser = Parser { rest: &text };
        let plan = parser.combination(0, 0)?;
        if parser.rest.trim().is_empty() {
            Ok(Strategy(plan))
        } else {
            Err(parser.expected("`;`, `||` or `?`"))
        }
    }
}

impl Strategy {
    /// Requires that each solver is built in or comes with the SymPy worker.
    pub(crate) fn check_names(&self) -> Result<(), String> {
        let known: Vec<&str> = BUILT_IN
            .iter()
            .map(|solver| solver.0)
            .chain(STANDARD)
            .collect();
        let mut pending = vec![&self.0];
        while let Some(plan) = pending.pop() {
            match plan {
                Plan::Solver(name) if known.contains(&name.as_str()) => {}
                Plan::Solver(name) => {
                    let known = known.join(", ");
                    return Err(format!(
                        "there is no solver `{name}` without --solver-command; there are {known}"
                    ));
                }
                Plan::Sequential(parts) | Plan::Parallel(parts) | Plan::Concurrent(parts) => {
                    pending.extend(parts)
                }
                Plan::FixedPoint(body) => pending.push(body),
            }
        }
        Ok(())
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(sign)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.trim().chars().take(20).collect::<String>() {
            found if found.is_empty() => format!("expected {what}, but the strategy ends"),
            found => format!(
                "expected {what} in the strategy, found `{}`",
                found.escape_debug()
            ),
        }
    }

    /// The combinators, the loosest first.
    fn combination(&mut self, level: usize, nesting: usize) -> Result<Plan, String> {
        let (sign, combine): (_, fn(Vec<Plan>) -> Plan) = match level {
            0 => (";", Plan::Sequential),
            1 => ("||", Plan::Parallel),
            2 => ("?", Plan::Concurrent),
            _ => return self.atom(nesting),
        };
        let mut parts = vec![self.combination(level + 1, nesting)?];
        while self.eat(sign) {
            parts.push(self.combination(level + 1, nesting)?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            combine(parts)
        })
    }

    fn atom(&mut self, nesting: usize) -> Result<Plan, String> {
        let start = self.rest.trim_start();
        self.rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let name = &start[..start.len() - self.rest.len()];
        if !matches!(name, "" | "fp") {
            return Ok(Plan::Solver(name.to_owned()));
        } else if !self.eat("(") {
            return Err(self.expected(if name.is_empty() { "a solver" } else { "`(`" }));
        } else if nesting == MAX_NESTING {
            return Err(format!(
                "the strategy has more than {MAX_NESTING} brackets inside one another"
            ));
        }
        let inner = self.combination(0, nesting + 1)?;
        match self.eat(")") {
            true => Ok(if name.is_empty() {
                inner
            } else {
                Plan::FixedPoint(Box::new(inner))
            }),
            false => Err(self.expected("`)`")),
        }
    }
}
