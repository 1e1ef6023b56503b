//! The one escaping of characters that a terminal, a browser or an editor would obey or hide, and not show.

use std::borrow::Cow;

/// Whether a character is a control, a format character such as U+202E, a space other than U+0020, or unassigned.
/// These are what the kernel's printer escapes.
pub fn is_unprintable(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    // After a letter, since an accent at the start of a text is escaped too.
    let mut bytes = [b'a'; 5];
    let length = 1 + c.encode_utf8(&mut bytes[1..]).len();
    str::from_utf8(&bytes[..length]).is_ok_and(|text| text.escape_debug().nth(1) != Some(c))
}

fn escaped(text: &str, escape: impl Fn(char) -> String) -> Cow<'_, str> {
    let is_escaped = |c: char| c != '\n' && c != '\t' && is_unprintable(c);
    if !text.contains(is_escaped) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_escaped(c) {
            shown += &escape(c);
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// A text with each [unprintable](is_unprintable) character but line feed and tab spelled as in a quoted symbol.
///
/// ```
/// assert_eq!(narrowcert_syntax::printable("é\u{1b}[2J\u{202e}\n"), "é\\u{1b}[2J\\u{202e}\n");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    escaped(text, |c| c.escape_unicode().to_string())
}

/// The same for JSON, with its own escapes, so that the value stays the same.
pub fn printable_json(json: &str) -> Cow<'_, str> {
    escaped(json, |c| {
        let mut units = [0; 2];
        let units = c.encode_utf16(&mut units).iter();
        units.map(|unit| format!("\\u{unit:04x}")).collect()
    })
}
