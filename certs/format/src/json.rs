//! The JSON encoding.

use std::borrow::Cow;
use std::io::{self, Write};

use narrowcert_syntax::{printable, printable_json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::ser::Formatter;

use crate::read::{ReadError, check_header};

pub(crate) fn write(document: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_to(&mut bytes, document)
        .expect("every variant has a word, and writing to memory cannot fail");
    bytes
}

pub(crate) fn write_to(writer: &mut impl Write, document: &impl Serialize) -> io::Result<()> {
    let mut serializer = serde_json::Serializer::with_formatter(&mut *writer, Lines::default());
    document.serialize(&mut serializer)?;
    writer.write_all(b"\n")
}

pub(crate) fn read<D: DeserializeOwned>(bytes: &[u8], expected: u64) -> Result<D, ReadError> {
    let text = decode(bytes)?;
    match text.trim_start().chars().next() {
        None => return Err(ReadError::NotACertificate("the file is empty".into())),
        Some('{') => {}
        Some(_) => {
            return Err(ReadError::NotACertificate(
                "it is neither a JSON object nor the binary form".into(),
            ));
        }
    }
    serde_json::from_str(&text).map_err(|error| diagnose(&text, &error, expected))
}

/// Another format or version is the better explanation of a failure, wherever in the file it is stated.
fn diagnose(text: &str, error: &serde_json::Error, expected: u64) -> ReadError {
    #[derive(Deserialize)]
    struct Header {
        format: Option<String>,
        version: Option<u64>,
    }
    if let Some(Ok(header)) = serde_json::Deserializer::from_str(text)
        .into_iter::<Header>()
        .next()
        && let Err(foreign) = check_header(header.format.as_deref(), header.version, expected)
    {
        return foreign;
    }
    let place = format!("line {}, column {}", error.line(), error.column());
    if error.is_eof() {
        return ReadError::Truncated { place };
    }
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    // The message may quote the file.
    let cause = printable(&String::from_iter(cause.chars().take(400))).into_owned();
    ReadError::Malformed { place, cause }
}

/// JSON starts with an ASCII character, so a zero byte beside it shows UTF-16 even without a mark.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let truncated = || ReadError::Truncated {
        place: format!("byte {}", bytes.len()),
    };
    let (units, unit): (_, fn(_) -> u16) = match bytes {
        [0xff, 0xfe, rest @ ..] | rest @ [1..=127, 0, ..] => (rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=127, ..] => (rest, u16::from_be_bytes),
        _ => {
            return match std::str::from_utf8(bytes) {
                Ok(text) => Ok(text.trim_start_matches('\u{feff}').into()),
                Err(error) if error.error_len().is_none() => Err(truncated()),
                Err(error) => Err(ReadError::NotACertificate(format!(
                    "byte {} is not UTF-8",
                    error.valid_up_to()
                ))),
            };
        }
    };
    let (pairs, odd) = units.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.map_err(|_| ReadError::NotACertificate("it is not valid UTF-16".into()))?;
    if !odd.is_empty() && text.starts_with('{') {
        Err(truncated())
    } else {
        Ok(text.into())
    }
}

/// Gives a line to each field of the document and of the derivation, and to each entry of a top-level table.
#[derive(Default)]
struct Lines {
    depth: usize,
}

impl Lines {
    fn separate<W: ?Sized + Write>(
        &self,
        writer: &mut W,
        first: bool,
        own_line: bool,
    ) -> io::Result<()> {
        writer.write_all(if first { b"" } else { b"," })?;
        writer.write_all(if own_line { &b"\n "[..self.depth] } else { b"" })
    }
}

impl Formatter for Lines {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        writer.write_all(printable_json(fragment).as_bytes())
    }

    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.separate(writer, first, self.depth == 2)
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.separate(writer, first, self.depth <= 2)
    }
}
