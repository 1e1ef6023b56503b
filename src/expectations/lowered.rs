//! The expectations of a file without the prelude, where the calculus gets it lowered.
//!
//! Version 0.1.0 lowered nothing, and what was expected of it still holds of the program as it is written.

use narrowcert_calculi::{Input, Options, Task};
use narrowcert_syntax::{Diagnostic, Expected, Using};

use super::{Clause, TestRun};
use crate::flags::SearchFlags;

impl TestRun {
    pub(super) fn search_lowered(
        &mut self,
        clause: &Clause<'_>,
        flags: &SearchFlags,
        task: &Task,
        input: &mut Input<'_>,
        options: &Options,
    ) -> Result<(), Diagnostic> {
        if !clause.expects(|it| !matches!(it, Expected::Refused)) {
            return Ok(());
        }
        let blank = self.clone();
        let file = clause.file.lowered();
        let lowered = Clause {
            file: &file,
            ..*clause
        };
        self.search(&lowered, flags, task)?;

        let counts_steps = clause.expects(|it| matches!(it, Expected::Answer(_, Some(_))));
        let describes_search = clause.expects(|it| {
            matches!(
                it,
                Expected::Limit(_) | Expected::Complete(_) | Expected::Claim(_)
            )
        });
        let may_be_older = clause.scope.using == Using::Auto && (counts_steps || describes_search);
        if self.failures.is_empty() || self.is_unsound || !may_be_older {
            return Ok(());
        }
        let Ok(written) = input.auto_as_written(options) else {
            return Ok(());
        };
        let mut older = blank.clone();
        older.search(clause, flags, &written)?;
        if !older.failures.is_empty() {
            return Ok(());
        }
        // The steps are those of the other calculus, and the answers must still be today's.
        *self = blank;
        if describes_search {
            return Ok(());
        }
        let uncounted = Clause {
            counts_steps: false,
            ..lowered
        };
        self.search(&uncounted, flags, task)
    }
}
