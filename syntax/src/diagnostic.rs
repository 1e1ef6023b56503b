//! Errors that show their places in the source.

use std::fmt;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Location, Source, Span};

/// The most characters that one label underlines.
const MAX_UNDERLINE: usize = 80;

/// Why input was refused. It prints as the message, without a leading `error:`, and then the source lines.
#[derive(Clone)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone)]
struct Parts {
    message: String,
    labels: Vec<(Arc<Source>, Span, String)>,
    notes: Vec<String>,
}

impl Diagnostic {
    /// A message without a place.
    pub fn new(message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Parts {
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
        }))
    }

    /// Adds a place. The first is the main one.
    pub fn at(mut self, source: &Arc<Source>, span: Span, label: impl Into<String>) -> Diagnostic {
        self.0.labels.push((source.clone(), span, label.into()));
        self
    }

    /// Adds a line below the places.
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    /// The first line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The source of the main place, and its span there.
    pub fn place(&self) -> Option<(&Source, Span)> {
        let (source, span, _) = self.0.labels.first()?;
        Some((source, *span))
    }

    /// The main place.
    pub fn location(&self) -> Option<Location> {
        self.0
            .labels
            .first()
            .map(|(source, span, _)| source.location(*span))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.message()));
        for (position, (source, span, label)) in self.0.labels.iter().enumerate() {
            let (number, line) = source.line_at(span.start);
            let text = &source.text()[line.range()];
            let start = (span.start.min(line.end) - line.start) as usize;
            let marked = &text[start..(span.end.min(line.end) - line.start) as usize];
            let length: usize = marked.chars().take(MAX_UNDERLINE).map(char::len_utf8).sum();
            let kind = if position == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let mark = kind
                .span(start..start + length)
                .label((!label.is_empty()).then_some(label.as_str()));
            group = group.element(
                Snippet::source(text)
                    .line_start(number)
                    .path(source.name())
                    .annotation(mark),
            );
        }
        let group = group.elements(self.0.notes.iter().map(|note| Level::NOTE.message(note)));
        let rendered = Renderer::plain().term_width(120).render(&[group]);
        let rendered = rendered.strip_prefix("error: ").unwrap_or(&rendered);
        f.write_str(&crate::printable(rendered))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostic {}

/// A name or a type in backquotes, cut if it is long.
pub(crate) fn code(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// "no argument", "1 argument", "2 arguments".
pub(crate) fn arguments(count: usize) -> String {
    match count {
        0 => "no argument".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}
