//! Looking at a program, and adding to it, as a session does.

use narrowcert_kernel::{Dialect, Head};

use crate::{Diagnostic, Format, Printer, Program, Source};

impl Program {
    /// The function that the rule at a position defines, and the rule as `.nar` text.
    pub fn rule_text(&self, position: usize) -> Option<(&str, String)> {
        let rule = self.rules.get(position)?;
        let source = &rule.clause.source;
        let text = match Format::of(source.text()) {
            Format::Nar => source.text()[rule.clause.span.range()].to_owned(),
            _ => crate::import::rule_text(rule),
        };
        Some((rule.clause.name_at(rule.left), text))
    }

    /// The program with more clauses at its end. The last one needs no dot.
    pub fn with_clauses(&self, clauses: &str) -> Result<Program, Diagnostic> {
        self.require_no_curry("take `.nar` clauses")?;
        let extended = |end: &str| {
            let text = format!("{}\n{clauses}{end}\n", self.to_nar().trim_end());
            Program::from_source(&Source::new(self.source.name(), text))
        };
        extended("").or_else(|_| extended(if clauses.ends_with('.') { "" } else { "." }))
    }

    /// The type of a term, as a declaration would have it. What has no declared sort is of the sort `term`.
    ///
    /// ```
    /// let program = narrowcert_syntax::Program::parse("p.nar", "data nat = 0 | s(nat).  twice F X -> F (F X).")?;
    /// assert_eq!(program.type_of("twice")?, "(A -> A) -> A -> A");
    /// assert_eq!(program.type_of("twice s")?, "nat -> nat");
    /// # Ok::<(), narrowcert_syntax::Diagnostic>(())
    /// ```
    pub fn type_of(&self, term: &str) -> Result<String, Diagnostic> {
        self.require_no_curry("say its types")?;
        let goal = self.parse_goal(term)?;
        // The parser equates a bare term with a variable that is written in the same place.
        let span = |node| goal.clause.node(node).span;
        if !matches!(goal.equations[..], [only] if span(only.left) == span(only.right)) {
            // In brackets, `==` is the prelude's comparison.
            if self.has_prelude && goal.equations.len() == 1 && !term.starts_with("((") {
                return self.type_of(&format!("(({term}))"));
            }
            return Err(Diagnostic::new("expected one term, and not a goal"));
        }
        if self.has_prelude {
            return self.polymorphic_type(&goal);
        }
        if !self.has_constraints()
            && let Ok(ty) = self.polymorphic_type(&goal)
        {
            return Ok(ty);
        }
        let problem = self
            .elaborate(Some(&goal), Some(Dialect::HigherOrder))?
            .problem;
        let mut value = problem.goal[0].right;
        while let Some((head, arguments)) = problem.terms.get(value) {
            match (head, arguments) {
                (Head::Variable(x), _) => {
                    return Ok(Printer::new(&problem).ty(problem.variables[x.index()].ty));
                }
                (_, [body]) => value = *body,
                _ => break,
            }
        }
        Err(Diagnostic::new("the term has no type"))
    }

    fn require_no_curry(&self, what: &str) -> Result<(), Diagnostic> {
        if self.is_curry() {
            return Err(Diagnostic::new(format!(
                "a Curry program cannot {what} here"
            )));
        }
        Ok(())
    }
}
