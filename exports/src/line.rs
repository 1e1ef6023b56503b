//! A line of mathematics that knows what its parts are, so that each format can set them in its own way.

use narrowcert_syntax::is_unprintable;

/// A name is cut after this many characters. It may be shown at every step.
const NAME: usize = 80;

/// What a part of a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A function symbol or a constructor.
    Symbol,
    /// A symbol between its arguments.
    Infix,
    /// A free or bound variable.
    Variable,
    /// The name of a large shared term: letters, then subscript digits.
    Abbreviation,
    /// The `^40` of `s^40(0)`.
    Power,
    /// The `\` of an abstraction.
    Lambda,
    /// A relation, without the spaces around it.
    Sign,
    /// Brackets, digits, spaces and words.
    Notation,
    /// The start of the selected equation.
    Select,
    /// Its end.
    Deselect,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    text: String,
    /// The kind of each part, and where it ends.
    parts: Vec<(Kind, usize)>,
}

impl Line {
    pub(crate) fn of(text: &str) -> Line {
        let mut line = Line::default();
        line.notation(text);
        line
    }

    /// Adds a part. Unprintable characters are spelled out.
    pub(crate) fn push(&mut self, kind: Kind, text: &str) {
        let limit = if kind == Kind::Notation {
            usize::MAX
        } else {
            NAME
        };
        for (position, c) in text.chars().enumerate() {
            match c {
                _ if position == limit => {
                    self.text.push('…');
                    break;
                }
                _ if is_unprintable(c) => {
                    self.text.extend(c.escape_unicode());
                }
                _ => self.text.push(c),
            }
        }
        match self.parts.last_mut() {
            Some((Kind::Notation, end)) if kind == Kind::Notation => *end = self.text.len(),
            _ => self.parts.push((kind, self.text.len())),
        }
    }

    pub(crate) fn notation(&mut self, text: &str) {
        self.push(Kind::Notation, text);
    }

    /// Adds a relation with a space on either side.
    pub(crate) fn sign(&mut self, sign: &str) {
        self.notation(" ");
        self.push(Kind::Sign, sign);
        self.notation(" ");
    }

    pub(crate) fn append(&mut self, other: &Line) {
        other.parts().for_each(|(kind, text)| self.push(kind, text));
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = (Kind, &str)> {
        let starts = std::iter::once(0).chain(self.parts.iter().map(|part| part.1));
        self.parts
            .iter()
            .zip(starts)
            .map(|(&(kind, end), start)| (kind, &self.text[start..end]))
    }

    /// The line in rows of about this width. A row ends between two equations if it can, and else at a comma.
    pub(crate) fn rows(&self, width: usize) -> Vec<Line> {
        // The pieces between commas, each with the depth of the brackets at its end.
        let mut pieces = vec![(Line::default(), 0)];
        let mut depth = 0_usize;
        for (kind, text) in self.parts() {
            let parts = if kind == Kind::Notation {
                text.split_inclusive(", ").collect()
            } else {
                vec![text]
            };
            for part in parts {
                if matches!(kind, Kind::Notation | Kind::Select | Kind::Deselect) {
                    depth += part.matches(['(', '[', '⟦']).count();
                    depth = depth.saturating_sub(part.matches([')', ']', '⟧']).count());
                }
                if let Some(last) = pieces.last_mut() {
                    last.0.push(kind, part);
                    last.1 = depth;
                }
                if kind == Kind::Notation && part.ends_with(", ") {
                    pieces.push((Line::default(), 0));
                }
            }
        }
        let mut rows: Vec<Line> = Vec::new();
        for equation in pieces.split_inclusive(|piece| piece.1 == 0) {
            let whole: usize = equation.iter().map(|piece| piece.0.width()).sum();
            for (position, (piece, _)) in equation.iter().enumerate() {
                let needed = if position == 0 { whole } else { piece.width() };
                match rows.last_mut() {
                    Some(row) if row.width() + needed <= width => row.append(piece),
                    _ => rows.push(piece.clone()),
                }
            }
        }
        rows.retain(|row| !row.is_empty());
        // A selection that goes on in the next row ends with each, and starts again.
        let mut is_selected = false;
        for row in &mut rows {
            let mut marked = Line::default();
            if is_selected {
                marked.push(Kind::Select, "⟦");
            }
            marked.append(row);
            let marks = row
                .parts()
                .filter(|part| matches!(part.0, Kind::Select | Kind::Deselect));
            is_selected = marks
                .last()
                .map_or(is_selected, |mark| mark.0 == Kind::Select);
            if is_selected {
                marked.push(Kind::Deselect, "⟧");
            }
            *row = marked;
        }
        rows
    }

    /// The line in the syntax of `.nar` files, with the selected equation between `⟦` and `⟧`.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The number of characters.
    pub(crate) fn width(&self) -> usize {
        self.text.chars().count()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}
