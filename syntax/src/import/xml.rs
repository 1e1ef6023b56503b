//! An XML document as a flat tree of elements with their places, so that no depth overflows the stack.

use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use super::Parsed;
use crate::{Diagnostic, Source, Span};

pub(super) struct Element {
    pub name: String,
    /// Its own character data.
    pub text: String,
    /// Positions in the document.
    pub children: Vec<usize>,
    /// The whole element.
    pub span: Span,
    /// What is between its tags.
    pub content: Span,
}

/// The elements in the order of their start tags, so the root comes first.
pub(super) fn elements(source: &Arc<Source>) -> Parsed<Vec<Element>> {
    let error = |cause: &dyn std::fmt::Display, span: Span| {
        Diagnostic::new(format!("this is no well-formed XML: {cause}")).at(source, span, "")
    };
    let mut reader = Reader::from_str(source.text());
    reader.config_mut().expand_empty_elements = true;
    let mut elements: Vec<Element> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    loop {
        let start = reader.buffer_position() as u32;
        let event = reader.read_event();
        let event = event.map_err(|cause| error(&cause, Span { start, end: start }))?;
        let end = reader.buffer_position() as u32;
        let span = Span { start, end };
        let written = source.text().get(span.range()).unwrap_or_default();
        match (event, open.last().copied()) {
            (Event::Start(_), None) if !elements.is_empty() => {
                return Err(error(&"there is a second root", span));
            }
            (Event::Start(tag), parent) => {
                let position = elements.len();
                if let Some(parent) = parent {
                    elements[parent].children.push(position);
                }
                open.push(position);
                elements.push(Element {
                    name: tag.local_name().into_inner().to_owned(),
                    text: String::new(),
                    children: Vec::new(),
                    span,
                    content: Span { start: end, end },
                });
            }
            (Event::End(_), Some(ended)) => {
                elements[ended].content.end = start;
                elements[ended].span.end = end;
                open.pop();
            }
            (Event::Text(_) | Event::GeneralRef(_), Some(parent)) => {
                elements[parent].text += &unescape(written).map_err(|cause| error(&cause, span))?;
            }
            (Event::CData(data), Some(parent)) => elements[parent].text += &data.into_inner(),
            (Event::Text(_), None) if !written.trim().is_empty() => {
                return Err(error(&"there is text outside the root", span));
            }
            (Event::Eof, Some(unclosed)) => {
                return Err(error(&"this is not closed", elements[unclosed].span));
            }
            (Event::Eof, None) if elements.is_empty() => {
                return Err(error(&"there is no element", span));
            }
            (Event::Eof, None) => return Ok(elements),
            _ => {}
        }
    }
}
