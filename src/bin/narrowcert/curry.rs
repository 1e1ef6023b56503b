//! What the commands say and read in their own way for a Curry program.

use narrowcert::calculi::{Search, Task};
use narrowcert::records::AnswerRecord;
use narrowcert::wording::count;

/// An answer as PAKCS prints it: the bindings of the free variables in braces, and then the value.
pub fn answer_text(record: &AnswerRecord) -> String {
    let mut bindings: Vec<_> = record.answer.iter().collect();
    let value = bindings.pop().map_or("", |(_, value)| value);
    let bindings = bindings.iter().map(|(name, term)| format!("{name}={term}"));
    match bindings.collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => value.to_owned(),
        bindings => format!("{{{bindings}}} {value}"),
    }
}

/// The answer on a line of a Curry system's output, or of ours, unless it is one of their messages.
pub fn answer_on(line: &str) -> Option<&str> {
    const MESSAGES: [&str; 4] = ["*** No value found", "No more values", "%", "?-"];
    let line = line.trim();
    if line.is_empty() || MESSAGES.iter().any(|message| line.starts_with(message)) {
        return None;
    }
    match line.rsplit_once("    % ") {
        Some((answer, remarks)) if remarks.contains("checked, ") && !remarks.contains('"') => {
            Some(answer)
        }
        _ => Some(line),
    }
}

/// How a search has differed from that of a Curry system.
pub fn differences(task: &Task, search: &Search) -> Vec<String> {
    let lowering = task.lowering.iter();
    let narrowed_in = search.narrowed_in();
    let mut warnings: Vec<String> = lowering
        .flat_map(|it| it.differences(&narrowed_in))
        .collect();
    if search.duplicates() > 0 {
        let duplicates = count(search.duplicates(), "duplicate");
        warnings.push(format!(
            "this leaves out {duplicates}, which a Curry system prints: so does --duplicates"
        ));
    }
    warnings
}
