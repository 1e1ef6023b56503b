//! The one reader, which recognises either encoding by content, and why it may refuse a file.

use std::fmt;

use crate::document::Document;
use crate::{Certificate, binary, json};

pub(crate) const FORMAT: &str = "narrowcert-certificate";

/// The version of the format that is written, and the only one so far.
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
            ReadError::UnknownVersion(version) => {
                write!(
                    f,
                    "unknown format version {version}: this narrowcert reads version {VERSION}"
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
    pub fn read(bytes: &[u8]) -> Result<Certificate, ReadError> {
        if bytes.len() > MAX_BYTES {
            return Err(ReadError::TooLarge);
        }
        let document = if binary::is_binary(bytes) {
            binary::read(bytes)?
        } else {
            json::read(bytes)?
        };
        check_header(Some(&document.format), Some(document.version))?;
        Ok(document.into())
    }

    /// The JSON form, with a line for each entry of a table. Equal certificates give equal bytes.
    pub fn to_json(&self) -> Vec<u8> {
        json::write(&Document::from(self))
    }

    /// The binary form of the same data.
    pub fn to_binary(&self) -> Vec<u8> {
        binary::write(&Document::from(self))
    }
}

/// Refuses another format or version. A missing version is left for the full reader to report.
pub(crate) fn check_header(format: Option<&str>, version: Option<u64>) -> Result<(), ReadError> {
    if format != Some(FORMAT) {
        return Err(ReadError::NotACertificate(format!(
            "its \"format\" is not \"{FORMAT}\""
        )));
    }
    version
        .filter(|&version| version != VERSION)
        .map_or(Ok(()), |other| Err(ReadError::UnknownVersion(other)))
}
