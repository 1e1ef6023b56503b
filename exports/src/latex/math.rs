//! Lines as LaTeX formulas. All of the user's text passes through [`text`].

use std::fmt::Write;

use crate::line::{Kind, Line};

/// A formula may break at a comma, and anywhere after this many characters without one.
const RUN: usize = 30;

const GREEK: &str = "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu \
    ν nu ξ xi π pi ρ rho ς varsigma σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta \
    Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega";
const SIGNS: &str = "→ rightarrow ← leftarrow ↔ leftrightarrow ↓ downarrow ⇒ Rightarrow ⇐ Leftarrow ↦ mapsto \
    ≈ approx ≃ simeq ≅ cong ≐ doteq ≫ gg ⋈ bowtie ▷ vartriangleright ▶ blacktriangleright □ square ⊥ bot ⊤ top \
    … ldots ≠ neq ≤ leq ≥ geq ∈ in ∉ notin ∧ wedge ∨ vee ¬ neg ∘ circ ∀ forall ∃ exists ∞ infty ∅ emptyset \
    · cdot ∥ parallel ⊗ otimes";

/// The command for a character that mathematics has.
pub(super) fn command(c: char) -> Option<&'static str> {
    [SIGNS, GREEK]
        .into_iter()
        .find_map(|table| table.split_once(c)?.1.split_whitespace().next())
}

/// Any text, for text mode.
pub(crate) fn text(text: &str) -> String {
    let mut tex = String::new();
    for c in text.chars() {
        let _ = match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' | ' ' => write!(tex, "\\{c}"),
            '\\' => write!(tex, "\\textbackslash{{}}"),
            '^' => write!(tex, "\\textasciicircum{{}}"),
            '~' => write!(tex, "\\textasciitilde{{}}"),
            '<' => write!(tex, "\\textless{{}}"),
            '>' => write!(tex, "\\textgreater{{}}"),
            '|' => write!(tex, "\\textbar{{}}"),
            '`' => write!(tex, "\\textasciigrave{{}}"),
            '\'' => write!(tex, "\\textquotesingle{{}}"),
            '"' => write!(tex, "\\UseTextSymbol{{T1}}{{\\textquotedbl}}"),
            // These would form ligatures, or end an optional argument.
            '-' | ',' | '[' | ']' => write!(tex, "{{{c}}}"),
            ' '..='~' => write!(tex, "{c}"),
            'ˢ' => write!(tex, "\\textsuperscript{{s}}"),
            'ₛ' => write!(tex, "\\textsubscript{{s}}"),
            '₀'..='₉' => write!(tex, "\\textsubscript{{{}}}", c as u32 - '₀' as u32),
            '\n' | '\t' => write!(tex, "\\ "),
            _ if narrowcert_syntax::is_unprintable(c) => {
                write!(tex, "{}", self::text(&c.escape_unicode().to_string()))
            }
            _ => match command(c) {
                Some(command) => write!(tex, "\\ensuremath{{\\{command}}}"),
                None => {
                    let encoding = if ('\u{400}'..='\u{4ff}').contains(&c) {
                        "T2A"
                    } else {
                        "T1"
                    };
                    write!(tex, "\\ncchar{{{encoding}}}{{{:04X}}}{{{c}}}", c as u32)
                }
            },
        };
    }
    tex
}

/// Brackets, signs and digits, for math mode.
fn notation(notation: &str) -> String {
    let symbol = |c: char| match c {
        '{' | '}' | '&' => format!("\\{c}"),
        '|' => "\\mid ".to_owned(),
        '.' => ".\\,".to_owned(),
        'ₛ' => "_s".to_owned(),
        '0'..='9'
        | '('
        | ')'
        | '['
        | ']'
        | ','
        | '='
        | '+'
        | '-'
        | '*'
        | '/'
        | '<'
        | '>'
        | ':'
        | '?' => c.into(),
        _ => command(c).filter(|_| !c.is_ascii()).map_or_else(
            || format!("\\ncword{{{}}}", text(&c.to_string())),
            |command| format!("\\{command} "),
        ),
    };
    notation.chars().map(symbol).collect()
}

fn sign(sign: &str) -> String {
    match sign {
        "→*" => "\\rightarrow^{*}".to_owned(),
        "↔*" => "\\leftrightarrow^{*}".to_owned(),
        "→?" => "\\rightarrow^{?}".to_owned(),
        "≈ₛ" => "\\approx_s ".to_owned(),
        _ if sign.chars().count() == 1 => notation(sign),
        _ => format!("\\mathrel{{{}}}", notation(sign)),
    }
}

fn infix(name: &str) -> String {
    match name {
        "+" | "-" | "*" | "/" | "<" | ">" => name.to_owned(),
        "<=" => "\\leq ".to_owned(),
        ">=" => "\\geq ".to_owned(),
        "/=" => "\\neq ".to_owned(),
        "++" => "\\mathbin{{+}\\!{+}}".to_owned(),
        _ => format!("\\mathbin{{\\ncsym{{{}}}}}", text(name)),
    }
}

/// `X1` is `X₁`.
fn variable(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match &name[stem.len()..] {
        digits if digits.is_empty() || stem.is_empty() => format!("\\ncvar{{{}}}", text(name)),
        digits => format!("\\ncvar{{{}}}_{{{digits}}}", text(stem)),
    }
}

/// A formula under way, which TeX can break into lines.
#[derive(Default)]
struct Formula {
    tex: String,
    /// The characters since the last place to break.
    run: usize,
    is_selected: bool,
}

impl Formula {
    fn push(&mut self, tex: &str, width: usize) {
        if self.run + width > 2 * RUN {
            self.allow_break();
        }
        self.tex.push_str(tex);
        self.run += width;
    }

    /// An underline does not break, so it ends and starts again.
    fn allow_break(&mut self) {
        self.tex.push_str(if self.is_selected {
            "}\\penalty300\n\\ncsel{"
        } else {
            "\\penalty300 "
        });
        // TeX reads lines of limited length.
        if self.run > RUN && !self.is_selected {
            self.tex.push('\n');
        }
        self.run = 0;
    }

    /// Words keep their spaces, and mathematics sets its own.
    fn notation(&mut self, mut rest: &str, depth: &mut usize) {
        let is_word = |c: char| c.is_ascii_alphabetic() || c == ' ';
        while let Some(c) = rest.chars().next() {
            let word = &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())];
            if !word.trim().is_empty() {
                self.push(&format!("\\ncword{{{}}}", text(word)), word.len());
                rest = &rest[word.len()..];
                continue;
            }
            rest = &rest[c.len_utf8()..];
            match c {
                ' ' => continue,
                ',' => rest = rest.trim_start(),
                '(' | '[' => *depth += 1,
                ')' | ']' => *depth = depth.saturating_sub(1),
                _ => {}
            }
            self.tex.push_str(&notation(&c.to_string()));
            self.run += 1;
            if c == ',' && *depth == 0 {
                self.tex.push_str("\\;\\penalty20\n");
                self.run = 0;
            } else if c == ',' && self.run > RUN / 2 || self.run > 2 * RUN {
                self.tex.push_str(if c == ',' && self.is_selected {
                    "\\,"
                } else {
                    ""
                });
                self.allow_break();
            }
        }
    }
}

/// A line, for math mode.
pub(super) fn formula(line: &Line) -> String {
    let mut formula = Formula::default();
    let mut depth = 0;
    let mut last = Kind::Notation;
    for (kind, part) in line.parts() {
        let width = part.chars().count();
        match kind {
            Kind::Symbol if part == "[]" => formula.push("[\\,]", 2),
            Kind::Symbol if part.bytes().all(|byte| byte.is_ascii_digit()) => {
                formula.push(part, width)
            }
            Kind::Symbol if part == "…" || part == "'…'" => formula.push("\\ldots ", 2),
            Kind::Symbol => {
                for piece in part.chars().collect::<Vec<char>>().chunks(RUN) {
                    formula.push(
                        &format!("\\ncsym{{{}}}", text(&String::from_iter(piece))),
                        piece.len(),
                    );
                }
            }
            Kind::Variable => {
                // The binders of one λ.
                formula
                    .tex
                    .push_str(if last == Kind::Variable { "\\," } else { "" });
                formula.push(&variable(part), width);
            }
            Kind::Infix => formula.push(&infix(part), width),
            Kind::Abbreviation => {
                let digit =
                    |c: char| char::from_digit((c as u32).wrapping_sub('₀' as u32).min(10), 10);
                let stem: String = part.chars().filter(char::is_ascii).collect();
                let number: String = part.chars().filter_map(digit).collect();
                formula.push(&format!("\\mathbf{{{stem}}}_{{{number}}}"), width);
            }
            Kind::Power => formula
                .tex
                .push_str(&format!("^{{{}}}", notation(part.trim_start_matches('^')))),
            Kind::Lambda => formula.push("\\lambda ", 1),
            Kind::Sign => formula.push(&sign(part), width),
            Kind::Notation if part == " " => continue,
            Kind::Notation if last == Kind::Sign => formula.notation(part.trim_start(), &mut depth),
            Kind::Notation => formula.notation(part, &mut depth),
            Kind::Select | Kind::Deselect => {
                formula.is_selected = kind == Kind::Select;
                formula
                    .tex
                    .push_str(if formula.is_selected { "\\ncsel{" } else { "}" });
                depth = usize::from(formula.is_selected);
            }
        }
        last = kind;
    }
    formula.tex
}
