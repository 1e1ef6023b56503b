//! What is legal in a file, but is most likely not what its author meant.

use narrowcert_kernel::{Logic, Operator, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Clause, NodeId, Place};
use crate::diagnostic::code;
use crate::forms::Form;
use crate::{Diagnostic, Format, Goal, Program, lexer, prelude};

/// After so many, the rest would not be read.
const MOST: usize = 20;
/// The lengths of the names that are held against each other. Most short ones are one letter apart.
const NAME_LENGTHS: std::ops::RangeInclusive<usize> = 2..=40;
/// From this length on, a name without arguments is also held against those of functions, which it may stand for.
const TELLING_LENGTH: usize = 4;

/// A symbol that has a declaration or a rule.
struct Known {
    arity: usize,
    is_function: bool,
    has_rules: bool,
}

/// A node with a symbol at its head.
struct Occurrence<'a> {
    clause: &'a Clause,
    node: NodeId,
    name: &'a str,
}

impl<'a> Occurrence<'a> {
    fn place(&self) -> Place<'a> {
        self.clause.place(self.node)
    }

    fn arguments(&self) -> &'a [NodeId] {
        self.clause.arguments(self.node)
    }
}

struct Review<'a> {
    program: &'a Program,
    goals: &'a [Goal],
    known: FxHashMap<&'a str, Known>,
    /// The known names, by what is left of each when at most one letter is dropped.
    by_remainder: FxHashMap<String, Vec<&'a str>>,
    /// Those below the head of a left side, each with the symbol above it and its position there.
    in_patterns: Vec<(Occurrence<'a>, &'a str, usize)>,
    /// All that are not part of a left side.
    in_terms: Vec<Occurrence<'a>>,
}

impl Program {
    /// Warnings of likely mistakes in the rules and in these goals, each with its place.
    ///
    /// ```
    /// use narrowcert_syntax::Program;
    ///
    /// let program = Program::parse("f.nar", "double(X) -> X.  ?- duoble(a) == R.")?;
    /// let mistakes = program.mistakes(program.goals());
    /// assert!(mistakes[0].to_string().contains("did you mean `double`?"));
    /// # Ok::<(), narrowcert_syntax::Diagnostic>(())
    /// ```
    pub fn mistakes(&self, goals: &[Goal]) -> Vec<Diagnostic> {
        if self.is_curry() || Format::of(self.source.text()) != Format::Nar {
            return self.skipped.iter().take(MOST).cloned().collect();
        }
        let review = Review::new(self, goals);
        let mut mistakes = review.of_names();
        mistakes.extend(review.calls_in_patterns());
        mistakes.extend(review.small_variables());
        mistakes.extend(review.otherwise_as_condition());
        mistakes.truncate(MOST);
        mistakes
    }
}

impl<'a> Review<'a> {
    fn new(program: &'a Program, goals: &'a [Goal]) -> Review<'a> {
        let mut review = Review {
            program,
            goals,
            known: FxHashMap::default(),
            by_remainder: FxHashMap::default(),
            in_patterns: Vec::new(),
            in_terms: Vec::new(),
        };
        if program.has_prelude {
            review.learn(prelude::public());
        }
        review.learn(program);
        for &name in review.known.keys() {
            for remainder in remainders(name) {
                review.by_remainder.entry(remainder).or_default().push(name);
            }
        }
        for rule in &program.rules {
            review.read(&rule.clause, Some(rule.left));
        }
        for goal in goals {
            review.read(&goal.clause, None);
        }
        review
    }

    fn learn(&mut self, program: &'a Program) {
        for declaration in &program.declarations {
            let known = Known {
                arity: declaration.scheme.arity(),
                is_function: declaration.role == Role::Defined,
                // The prelude derives some of its rules.
                has_rules: !std::ptr::eq(program, self.program) && &*declaration.name != "failed",
            };
            self.known.insert(&declaration.name, known);
        }
        for rule in &program.rules {
            if let Some(name) = rule.clause.symbol_at(rule.left) {
                let known = Known {
                    arity: rule.clause.arguments(rule.left).len(),
                    is_function: true,
                    has_rules: true,
                };
                self.known.insert(name, known);
            }
        }
    }

    /// Takes down the symbols of a clause, but for those that it binds itself.
    fn read(&mut self, clause: &'a Clause, left: Option<NodeId>) {
        let mut local = FxHashSet::default();
        for (node, _, arguments) in clause.iter() {
            if clause.form(node) == Some(Form::Let) {
                let named = arguments[1..].iter().map(|&it| clause.arguments(it)[0]);
                local.extend(named.filter_map(|left| clause.symbol_at(left)));
            }
        }
        let occurrence = |node| {
            let name = clause.symbol_at(node).filter(|it| !local.contains(it))?;
            Some(Occurrence { clause, node, name })
        };
        let mut is_left = vec![false; clause.nodes.len()];
        let mut pending = Vec::from_iter(left);
        while let Some(node) = pending.pop() {
            is_left[node as usize] = true;
            for (position, &argument) in clause.arguments(node).iter().enumerate() {
                pending.push(argument);
                let below = occurrence(argument).map(|it| (it, clause.name_at(node), position));
                self.in_patterns.extend(below);
            }
        }
        let others = (0..clause.nodes.len() as NodeId).filter(|&node| !is_left[node as usize]);
        self.in_terms.extend(others.filter_map(occurrence));
    }

    /// At most one warning for each name.
    fn of_names(&self) -> Vec<Diagnostic> {
        let matched: FxHashSet<&str> = self.in_patterns.iter().map(|it| it.0.name).collect();
        let mut seen = FxHashSet::default();
        let mut mistakes = Vec::new();
        let in_patterns = self.in_patterns.iter().map(|it| &it.0);
        for occurrence in self.in_terms.iter().chain(in_patterns) {
            let name = occurrence.name;
            if !seen.insert(name) {
                continue;
            }
            let known = self.known.get(name);
            let lacks_rules = known.is_none_or(|it| it.is_function && !it.has_rules);
            if lexer::is_operator(name) && lacks_rules && !matched.contains(name) {
                mistakes.push(self.idle_operator(occurrence));
            } else if name == "if" && known.is_none() && !matched.contains(name) {
                mistakes.push(
                    Diagnostic::new("`if` is read as data here")
                        .on(occurrence.place(), "")
                        .note("`if … then … else` needs the clause `import prelude.`"),
                );
            } else if known.is_none() {
                mistakes.extend(self.misspelling(occurrence));
            }
        }
        mistakes
    }

    fn idle_operator(&self, occurrence: &Occurrence<'a>) -> Diagnostic {
        let name = occurrence.name;
        let warning = Diagnostic::new(format!("the operator {} has no rules", code(name)))
            .on(occurrence.place(), "so this is not evaluated");
        let mut declared = prelude::public().declarations.iter();
        if !self.program.has_prelude && declared.any(|it| &*it.name == name) {
            return warning.note("the clause `import prelude.` defines it");
        }
        warning.note("give it rules, or declare it as a constructor")
    }

    fn misspelling(&self, occurrence: &Occurrence<'a>) -> Option<Diagnostic> {
        let name = occurrence.name;
        let given = occurrence.arguments().len();
        let may_be_partial = name.chars().count() >= TELLING_LENGTH;
        let fits = |other: &str| {
            let arity = self.known[other].arity;
            is_one_letter_from(name, other) && (given == arity || given < arity && may_be_partial)
        };
        let near = remainders(name).into_iter();
        let near = near.filter_map(|remainder| self.by_remainder.get(&remainder));
        let meant = near.flatten().copied().filter(|other| fits(other)).min()?;
        let message = format!(
            "{} has no rule and no declaration, so it is a constructor",
            code(name)
        );
        let label = format!("did you mean {}?", code(meant));
        Some(Diagnostic::new(message).on(occurrence.place(), label))
    }

    fn calls_in_patterns(&self) -> Vec<Diagnostic> {
        let program = self.program;
        // Where terms are rewritten for their own sake, such a pattern is nothing unusual.
        let mut relations = self.goals.iter().flat_map(Goal::operators);
        let asks_for_values = program.semantics.is_none_or(|logic| logic == Logic::Gorc)
            && !self.goals.is_empty()
            && relations.all(|relation| relation == Operator::Strict);
        let mut mistakes = Vec::new();
        for (call, above, position) in &self.in_patterns {
            let Some(known) = self.known.get(call.name) else {
                continue;
            };
            if !known.is_function || call.arguments().len() < known.arity || mistakes.len() > MOST {
                continue;
            }
            let name = code(call.name);
            let message = format!("this pattern calls {name}, and can never match a value");
            let warning = Diagnostic::new(message);
            if program.has_prelude && !known.has_rules {
                mistakes.push(warning.on(call.place(), format!("{name} has no rules")));
            } else if !program.has_prelude
                && asks_for_values
                && !self.is_passed(call.name, above, *position)
            {
                mistakes.push(warning.on(call.place(), "").note(
                    "after `import prelude.` it is a functional pattern, which matches the values of the call",
                ));
            }
        }
        mistakes
    }

    /// The `x` of `f(x) -> x + 1`, as a Curry programmer would write it: a short name that nothing declares, and that
    /// only the rules that match it use.
    fn small_variables(&self) -> Vec<Diagnostic> {
        if !self.program.has_prelude {
            return Vec::new();
        }
        let key = |it: &Occurrence<'a>| (it.name, std::ptr::from_ref(it.clause));
        let matched: FxHashSet<_> = self.in_patterns.iter().map(|it| key(&it.0)).collect();
        let used: FxHashSet<_> = self.in_terms.iter().map(key).collect();
        // The names that are built somewhere, and then those that have had their warning.
        let mut settled: FxHashSet<&str> = used.difference(&matched).map(|it| it.0).collect();
        let mut mistakes = Vec::new();
        for (pattern, ..) in &self.in_patterns {
            let name = pattern.name;
            let is_short = name.len() <= 2 && name.chars().all(|it| it.is_ascii_lowercase());
            if is_short
                && pattern.arguments().is_empty()
                && !self.known.contains_key(name)
                && used.contains(&key(pattern))
                && settled.insert(name)
            {
                let message = format!("{} is a constructor here, and not a variable", code(name));
                mistakes.push(
                    Diagnostic::new(message)
                        .on(pattern.place(), "a variable starts with a capital letter"),
                );
            }
        }
        mistakes
    }

    /// Whether some term has the symbol `inner` as this argument of `outer`.
    fn is_passed(&self, inner: &str, outer: &str, position: usize) -> bool {
        self.in_terms.iter().any(|term| {
            let argument = term.arguments().get(position);
            term.name == outer && argument.and_then(|&it| term.clause.symbol_at(it)) == Some(inner)
        })
    }

    fn otherwise_as_condition(&self) -> Vec<Diagnostic> {
        let mut mistakes = Vec::new();
        for term in &self.in_terms {
            if term.clause.form(term.node) != Some(Form::Conditional) {
                continue;
            }
            for &side in &term.arguments()[1..] {
                if term.clause.symbol_at(side) == Some("otherwise") {
                    mistakes.push(
                        Diagnostic::new("this condition always holds, whatever other rules apply")
                            .on(term.clause.place(side), "")
                            .note(
                                "guards are tried in order: `f(X) | X > 0 -> a | otherwise -> b.`",
                            ),
                    );
                }
            }
        }
        mistakes
    }
}

/// A word, and what is left of it without each of its letters. Two words that are one letter apart share one.
fn remainders(name: &str) -> Vec<String> {
    if !NAME_LENGTHS.contains(&name.chars().count()) || !name.starts_with(char::is_alphabetic) {
        return Vec::new();
    }
    let without =
        |(at, letter): (usize, char)| [&name[..at], &name[at + letter.len_utf8()..]].concat();
    let mut remainders: Vec<String> = name.char_indices().map(without).collect();
    remainders.push(name.to_owned());
    remainders
}

/// Whether one letter is added, dropped or changed, or two are swapped. A digit or a prime tells names apart on purpose.
fn is_one_letter_from(name: &str, other: &str) -> bool {
    let mut these: Vec<char> = name.chars().collect();
    let mut those: Vec<char> = other.chars().collect();
    for _ in 0..2 {
        while !these.is_empty() && these.last() == those.last() {
            these.pop();
            those.pop();
        }
        these.reverse();
        those.reverse();
    }
    let are_letters = these
        .iter()
        .chain(&those)
        .all(|it| it.is_alphabetic() || *it == '_');
    are_letters
        && match (&these[..], &those[..]) {
            ([] | [_], [] | [_]) => true,
            ([a, b], [c, d]) => a == d && b == c,
            _ => false,
        }
}
