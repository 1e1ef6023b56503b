//! The one reader, which recognises either encoding by content, and why it may refuse a file.

use std::fmt;

use crate::document::Document;
use crate::replay_document::REPLAY_VERSION;
use crate::{Certificate, binary, json};

pub(crate) const FORMAT: &str = "narrowcert-certificate";

/// The version of the format in which a [`Certificate`] is written. Runs, trees of runs and refutations have version 2.
pub const VERSION: u64 = 1;

/// The size of the largest file that is read: 2 GiB, which keeps every table within 32-bit positions.
pub const MAX_BYTES: usize = 1 << 31;

/// Why a file could not be read as a certificate. Whether a certificate is *right* is for the kernel to say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    /// The file is something else, for this reason.
    NotACertificate(String),
    /// The file has this version of the format, which is not known.
    UnknownVersion(u64),
    /// The file ends too early.
    Truncated {
        /// Where it ends.
        place: String,
    },
    /// The file breaks the format.
    Malformed {
        /// A line and column, or a byte.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// The file is larger than [`MAX_BYTES`].
    TooLarge,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::NotACertificate(why) => write!(f, "not a certificate: {why}"),
            ReadError::UnknownVersion(REPLAY_VERSION) => f.write_str(
                "format version 2 holds a run, a tree of runs or a refutation, and here an explicit proof is needed",
            ),
            ReadError::UnknownVersion(version) => {
                write!(
                    f,
                    "unknown format version {version}: this narrowcert reads versions {VERSION} and {REPLAY_VERSION}"
                )
            }
            ReadError::Truncated { place } => {
                write!(f, "the certificate is truncated: it ends at {place}")
            }
            ReadError::Malformed { place, cause } => {
                write!(f, "malformed certificate at {place}: {cause}")
            }
            ReadError::TooLarge => write!(f, "the certificate is larger than the limit of 2 GiB"),
        }
    }
}

impl std::error::Error for ReadError {}

impl Certificate {
    /// Reads the binary form, or JSON in UTF-8 or UTF-16, with or without a byte-order mark.
    /// [`AnyCertificate::read`](crate::AnyCertificate::read) takes version 2 as well.
    pub fn read(bytes: &[u8]) -> Result<Certificate, ReadError> {
        if bytes.len() > MAX_BYTES {
            return Err(ReadError::TooLarge);
        }
        let document: Document = if binary::is_binary(bytes) {
            binary::read(bytes, VERSION)?
        } else {
            json::read(bytes, VERSION)?
        };
        check_header(Some(&document.format), Some(document.version), VERSION)?;
        Ok(document.into())
    }

    /// The JSON form, with a line for each entry of a table. Equal certificates give equal bytes.
    pub fn to_json(&self) -> Vec<u8> {
        json::write(&Document::from(self))
    }

    /// The binary form of the same data.
    pub fn to_binary(&self) -> Vec<u8> {
        binary::write(&Document::from(self), VERSION)
    }
}

/// Refuses another format or version. A missing version is left for the full reader to report.
pub(crate) fn check_header(
    format: Option<&str>,
    version: Option<u64>,
    expected: u64,
) -> Result<(), ReadError> {
    check_format(format)?;
    match version {
        Some(other) if other != expected => Err(ReadError::UnknownVersion(other)),
        _ => Ok(()),
    }
}

pub(crate) fn check_format(format: Option<&str>) -> Result<(), ReadError> {
    if format != Some(FORMAT) {
        return Err(ReadError::NotACertificate(format!(
            "its \"format\" is not \"{FORMAT}\""
        )));
    }
    Ok(())
}
