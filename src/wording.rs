//! Small pieces of the messages.

/// How many characters of a goal or an answer a message shows.
const LINE: usize = 160;

/// "1 answer", "2 answers".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}

/// A goal's text on one line, cut if it is long.
pub fn one_line(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(LINE).collect();
    let mut line = words.join(" ");
    if let Some((cut, _)) = line.char_indices().nth(LINE) {
        line.replace_range(cut.., " …");
    }
    line
}
