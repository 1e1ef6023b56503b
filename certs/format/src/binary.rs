//! The binary encoding: a signature, the version, the length of the rest, and the document in Postcard.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::read::ReadError;

/// As in PNG, the first byte is no text, and the line ends show a transfer that changed them.
const SIGNATURE: &[u8; 8] = b"\x89NAR\r\n\x1a\n";
const HEADER: usize = 24;

pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    bytes.first() == SIGNATURE.first()
        && bytes
            .iter()
            .zip(&SIGNATURE[..4])
            .all(|(found, wanted)| found == wanted)
}

pub(crate) fn write(document: &impl Serialize, version: u64) -> Vec<u8> {
    let header = [*SIGNATURE, version.to_le_bytes(), [0; 8]].concat();
    let mut bytes =
        postcard::to_extend(document, header).expect("every variant has a word, and memory grows");
    let length = (bytes.len() - HEADER) as u64;
    bytes[HEADER - 8..HEADER].copy_from_slice(&length.to_le_bytes());
    bytes
}

pub(crate) fn read<D: DeserializeOwned>(bytes: &[u8], expected: u64) -> Result<D, ReadError> {
    let malformed = |at: usize, cause: &str| ReadError::Malformed {
        place: format!("byte {at}"),
        cause: cause.into(),
    };
    let [signature, version, length, ..] = *bytes.as_chunks::<8>().0 else {
        return Err(ReadError::Truncated {
            place: format!("byte {}, inside the header", bytes.len()),
        });
    };
    let version = u64::from_le_bytes(version);
    let length = u64::from_le_bytes(length);
    let body = &bytes[HEADER..];
    if signature != *SIGNATURE {
        return Err(malformed(
            4,
            "the signature is damaged, as by a transfer in text mode",
        ));
    } else if version != expected {
        return Err(ReadError::UnknownVersion(version));
    } else if length > body.len() as u64 {
        let place = format!(
            "byte {} of {}",
            bytes.len(),
            length.saturating_add(HEADER as u64)
        );
        return Err(ReadError::Truncated { place });
    }
    // No table is allocated at its claimed size: each grows as its entries are read.
    let mut deserializer = postcard::Deserializer::from_bytes(&body[..length as usize]);
    let document = D::deserialize(&mut deserializer);
    let at = HEADER + length as usize - deserializer.finalize().map_or(0, <[u8]>::len);
    match document {
        Ok(document) if at == bytes.len() => Ok(document),
        Ok(_) => Err(malformed(at, "the file goes on after the certificate")),
        Err(postcard::Error::DeserializeUnexpectedEnd) => {
            Err(malformed(at, "a table claims more than the file holds"))
        }
        Err(postcard::Error::DeserializeBadVarint) => Err(malformed(at, "a number is too large")),
        Err(postcard::Error::DeserializeBadUtf8) => Err(malformed(at, "a name is not UTF-8")),
        Err(_) => Err(malformed(
            at,
            "an unknown tag, or an entry or table of the wrong length",
        )),
    }
}
