//! Every small problem over one signature, by its number.
//!
//! The constructors are `a`, `b` and `s(_)`, the functions `g`, `f(_)` and `h(_, _)`, and the variables
//! `X` and `Y`. A rule has at most one condition, and the goal has one equation.

use narrowcert_kernel::Operator;

use crate::Case;

/// A kind of text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phrase {
    Term,
    Call,
    Equation,
    Rule,
    Problem,
}

/// One way to write a phrase: a text with a `{}` for each of its parts.
struct Production {
    phrase: Phrase,
    text: String,
    /// The symbols and variables of the text itself.
    symbols: usize,
    parts: Vec<Phrase>,
}

/// The problems of at most some number of symbols and variables, the smallest first.
pub(crate) struct SmallProblems {
    productions: Vec<Production>,
    /// By size and phrase, how many texts there are. It saturates.
    counts: Vec<[u64; 5]>,
}

impl SmallProblems {
    pub fn new(max_size: usize, operators: &[Operator], has_conditions: bool) -> SmallProblems {
        use Phrase::{Call, Equation, Problem, Rule, Term};
        let mut productions = Vec::new();
        let mut add = |phrase: Phrase, text: &str, symbols: usize, parts: &[Phrase]| {
            productions.push(Production {
                phrase,
                text: text.to_owned(),
                symbols,
                parts: parts.to_vec(),
            });
        };
        add(Call, "g", 1, &[]);
        add(Call, "f({})", 1, &[Term]);
        add(Call, "h({}, {})", 1, &[Term, Term]);
        for atom in ["a", "b", "X", "Y"] {
            add(Term, atom, 1, &[]);
        }
        add(Term, "s({})", 1, &[Term]);
        add(Term, "{}", 0, &[Call]);
        for operator in operators {
            add(
                Equation,
                &format!("{{}} {} {{}}", operator.symbol()),
                0,
                &[Term, Term],
            );
        }
        add(Rule, "{} -> {}.\n", 0, &[Call, Term]);
        if has_conditions {
            add(Rule, "{} -> {} if {}.\n", 0, &[Call, Term, Equation]);
        }
        add(Problem, "?- {}.\n", 0, &[Equation]);
        add(Problem, "{}{}", 0, &[Rule, Problem]);

        // A production that has no symbol of its own comes after those of its parts, or has two parts.
        let mut problems = SmallProblems {
            productions,
            counts: vec![[0; 5]; max_size + 1],
        };
        for size in 1..=max_size {
            for position in 0..problems.productions.len() {
                let production = &problems.productions[position];
                let more = problems.ways(&production.parts, size - production.symbols);
                let count = &mut problems.counts[size][production.phrase as usize];
                *count = count.saturating_add(more);
            }
        }
        problems
    }

    /// How many numbers there are. Some stand for a problem that an earlier number has given.
    pub fn count(&self) -> u64 {
        let of_each_size = self
            .counts
            .iter()
            .map(|counts| counts[Phrase::Problem as usize]);
        of_each_size.fold(0, u64::saturating_add)
    }

    /// The problem with this number, unless another differs from it only in the names of its variables or
    /// the order of its rules, and is taken instead.
    pub fn case(&self, mut number: u64) -> Option<Case> {
        for (size, counts) in self.counts.iter().enumerate() {
            let count = counts[Phrase::Problem as usize];
            if number < count {
                let text = self.phrase(Phrase::Problem, size, number);
                return is_canonical(&text).then(|| Case::of_text(text, 2));
            }
            number -= count;
        }
        None
    }

    /// How many sequences of these phrases have this size in all.
    fn ways(&self, parts: &[Phrase], size: usize) -> u64 {
        let Some((&first, rest)) = parts.split_first() else {
            return u64::from(size == 0);
        };
        let with = |own: usize| {
            self.counts[own][first as usize].saturating_mul(self.ways(rest, size - own))
        };
        (1..=size).map(with).fold(0, u64::saturating_add)
    }

    /// The text with this number among those of a phrase and a size.
    fn phrase(&self, phrase: Phrase, size: usize, mut number: u64) -> String {
        for production in self.productions.iter().filter(|it| it.phrase == phrase) {
            let rest = size - production.symbols;
            let count = self.ways(&production.parts, rest);
            if number < count {
                let mut text = production.text.clone();
                for part in self.sequence(&production.parts, rest, number) {
                    text = text.replacen("{}", &part, 1);
                }
                return text;
            }
            number -= count;
        }
        unreachable!("the number is below the count of the phrase")
    }

    fn sequence(&self, parts: &[Phrase], size: usize, mut number: u64) -> Vec<String> {
        let Some((&first, rest)) = parts.split_first() else {
            return Vec::new();
        };
        for own in 1..=size {
            let tails = self.ways(rest, size - own);
            let count = self.counts[own][first as usize].saturating_mul(tails);
            if number < count {
                let mut texts = vec![self.phrase(first, own, number / tails)];
                texts.extend(self.sequence(rest, size - own, number % tails));
                return texts;
            }
            number -= count;
        }
        unreachable!("the number is below the count of the sequence")
    }
}

/// Whether each clause has `X` before `Y`, and the rules are in strictly rising order.
fn is_canonical(text: &str) -> bool {
    let clauses: Vec<&str> = text.lines().collect();
    let rules = &clauses[..clauses.len() - 1];
    let starts_with_x = |clause: &&str| clause.chars().find(char::is_ascii_uppercase) != Some('Y');
    clauses.iter().all(starts_with_x) && rules.windows(2).all(|pair| pair[0] < pair[1])
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn each_small_problem_has_one_number() {
        // There are 5 terms of one symbol and 10 of two. With at most 4 symbols and no rule that makes
        // 25 + 100 + (450 + 100) goals; one rule `g -> t` and a goal of two symbols make 5 · 25 more.
        let problems = SmallProblems::new(4, &[Operator::Equal], false);
        assert_eq!(problems.count(), 800);
        let texts: Vec<String> = (0..800)
            .filter_map(|n| problems.case(n))
            .map(|it| it.text)
            .collect();
        assert_eq!(texts.iter().collect::<HashSet<_>>().len(), texts.len());
        for (text, is_listed) in [
            ("g -> a.\n?- g = X.\n", true),
            ("?- h(X, Y) = a.\n", true),
            ("?- Y = a.\n", false),
        ] {
            assert_eq!(texts.iter().any(|it| it == text), is_listed, "{text}");
        }
    }
}
