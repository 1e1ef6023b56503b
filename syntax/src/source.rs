//! Source text: decoding it, and places in it.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::Diagnostic;
use crate::limits::MAX_SOURCE_BYTES;

/// A range of bytes of [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The span as an index into the text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end,
        }
    }
}

/// A line of a file. It prints as `file:line`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The name of the source.
    pub file: String,
    /// Counted from 1. It is 0 for a rule of a Curry program, and `file` then names its function.
    pub line: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => f.write_str(&self.file),
            line => write!(f, "{}:{line}", self.file),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}

/// Decoded text, with the name that messages give it.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    byte_order_mark: bool,
    line_starts: OnceLock<Vec<u32>>,
}

fn with_latin_1(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

impl Source {
    /// Text that is already in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        Source::decoded(name.into(), text.into(), Encoding::Utf8)
    }

    fn decoded(name: String, mut text: String, encoding: Encoding) -> Arc<Source> {
        let byte_order_mark = text.starts_with('\u{feff}');
        if byte_order_mark {
            text.remove(0);
        }
        Arc::new(Source {
            name,
            text,
            encoding,
            byte_order_mark,
            line_starts: OnceLock::new(),
        })
    }

    /// Reads a file, or standard input if the path is `-`.
    pub fn read(path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let from_stdin = path == Path::new("-");
        let name = if from_stdin {
            "<stdin>".to_owned()
        } else {
            path.display().to_string()
        };
        let mut bytes = Vec::new();
        let mut fill = |reader: &mut dyn Read| {
            reader
                .take(MAX_SOURCE_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
        };
        let read = match from_stdin {
            true => fill(&mut std::io::stdin()),
            false => std::fs::File::open(path).and_then(|mut file| fill(&mut file)),
        };
        read.map_err(|error| Diagnostic::new(format!("cannot read {name}: {error}")))?;
        Source::from_bytes(name, bytes)
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte-order mark. A byte that is no UTF-8 is read as Latin-1.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Arc<Source>, Diagnostic> {
        let name = name.into();
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::new(format!(
                "{name} is larger than {} MiB",
                MAX_SOURCE_BYTES >> 20
            )));
        }
        let encoding = match bytes[..] {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Encoding::Utf16Little,
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Encoding::Utf16Big,
            _ => Encoding::Utf8,
        };
        let text = if encoding == Encoding::Utf8 {
            String::from_utf8(bytes).unwrap_or_else(|error| with_latin_1(error.as_bytes()))
        } else {
            let unit = if encoding == Encoding::Utf16Big {
                u16::from_be_bytes
            } else {
                u16::from_le_bytes
            };
            let units: Vec<u16> = bytes
                .chunks_exact(2)
                .map(|pair| unit([pair[0], pair[1]]))
                .collect();
            let text = String::from_utf16(&units)
                .ok()
                .filter(|_| bytes.len().is_multiple_of(2));
            text.ok_or_else(|| {
                Diagnostic::new(format!("{name} starts like UTF-16 text but is not"))
            })?
        };
        Ok(Source::decoded(name, text, encoding))
    }

    /// The bytes of `text` in this source's own encoding, for writing an edited file back.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = if self.byte_order_mark {
            format!("\u{feff}{text}")
        } else {
            text.to_owned()
        };
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// The name in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, without a byte-order mark and with its own line ends.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line on which a span starts.
    pub fn location(&self, span: Span) -> Location {
        Location {
            file: self.name.clone(),
            line: self.line_at(span.start).0,
        }
    }

    /// The number of the line that holds a byte, and its span without the line end.
    pub(crate) fn line_at(&self, offset: u32) -> (usize, Span) {
        let starts = self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&i: &usize| {
                bytes[i] == b'\n' || bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n')
            };
            std::iter::once(0)
                .chain((0..bytes.len()).filter(ends_line).map(|i| i as u32 + 1))
                .collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        let start = starts[line - 1];
        let end = starts
            .get(line)
            .map_or(self.text.len(), |&next| next as usize);
        let length = self.text[start as usize..end]
            .trim_end_matches(['\r', '\n'])
            .len();
        (
            line,
            Span {
                start,
                end: start + length as u32,
            },
        )
    }
}
