//! Each property that `analyze` reports, against a naive definition on the oracle's own terms, on generated
//! programs of all three dialects.

use narrowcert_calculi::{
    Confluence, Criterion, Options, Program, Property, confluence, termination,
};
use narrowcert_kernel::{Dialect, Head, Logic, Operator, VariableId};

use crate::Subject;
use crate::generate::{Class, Recipe, generate};
use crate::oracle::{Kind, Oracle, Substitution, System, Term, Truth};

const DIALECTS: [Dialect; 3] = [
    Dialect::FirstOrder,
    Dialect::Applicative,
    Dialect::HigherOrder,
];

/// Calls `test` on so many programs of a dialect, with the text of each.
fn each_program(
    dialect: Dialect,
    count: u64,
    mut test: impl FnMut(&Program, &mut Subject<'_>, &str),
) {
    let relations: [&[Operator]; 3] = [
        &[Operator::Equal],
        &[Operator::Reduces],
        &[Operator::Strict, Operator::Reduces],
    ];
    for (seed, &class) in (0..count).zip(Class::all(dialect).iter().cycle()) {
        let recipe = Recipe {
            class,
            operators: relations[seed as usize / 7 % 3],
            kind: Kind::Normalised,
            size: 1,
        };
        let case = generate(recipe, seed);
        let look = |subject: &mut Subject<'_>| {
            let program = Program::new(subject.problem.clone(), &Options::default());
            test(&program, subject, &case.text);
        };
        case.with_subject(dialect, Logic::Rewriting, look).unwrap();
    }
}

/// Every subterm with the number of binders above it. In an applicative term, `f a` is one of `f a b`.
fn subterms(system: &mut System, term: Term, binders: usize) -> Vec<(Term, usize)> {
    let (head, arguments) = system.pool.open(term);
    let mut found = vec![(term, binders)];
    if system.dialect() == Dialect::Applicative {
        found.extend(
            (0..arguments.len()).map(|count| (system.pool.make(head, &arguments[..count]), 0)),
        );
    }
    if !matches!(head, Head::Variable(_)) || system.dialect() == Dialect::Applicative {
        for argument in arguments {
            found.extend(subterms(
                system,
                argument,
                binders + usize::from(matches!(head, Head::Lambda(_))),
            ));
        }
    }
    found
}

fn is_variable(system: &System, term: Term) -> bool {
    let is_applied =
        system.dialect() == Dialect::Applicative && !system.pool.arguments(term).is_empty();
    matches!(system.pool.head(term), Head::Variable(_)) && !is_applied
}

fn is_linear(system: &mut System, left: Term) -> bool {
    let parts = subterms(system, left, 0);
    let occurrences = parts
        .iter()
        .filter(|part| is_variable(system, part.0))
        .count();
    occurrences == system.variables_of([left]).len()
}

fn is_constructor_based(system: &mut System, left: Term) -> bool {
    let is_call = |system: &System, part: Term| matches!(system.pool.head(part), Head::Symbol(f) if system.is_defined(f) && system.pool.arguments(part).len() >= system.arities[f.index()]);
    let patterns = system.pool.open(left).1;
    patterns.into_iter().all(|pattern| {
        subterms(system, pattern, 0)
            .iter()
            .all(|part| !is_call(system, part.0))
    })
}

fn is_fully_extended(system: &mut System, left: Term) -> bool {
    let parts = subterms(system, left, 0);
    parts.iter().all(|&(part, binders)| {
        !is_variable(system, part) || system.pool.arguments(part).len() >= binders
    })
}

/// Robinson's algorithm, for terms without binders. `F s` unifies with `g t₁ t₂` by `F = g t₁`.
fn unifies(system: &mut System, mut pairs: Vec<(Term, Term)>) -> bool {
    while let Some((s, t)) = pairs.pop() {
        let (s, t) = if is_variable(system, t) {
            (t, s)
        } else {
            (s, t)
        };
        if s == t {
            continue;
        }
        let (head, mut lefts) = system.pool.open(s);
        let (other, mut rights) = system.pool.open(t);
        if let (Head::Variable(variable), true) = (head, is_variable(system, s)) {
            if system.variables_of([t]).contains(&variable) {
                return false;
            }
            for pair in &mut pairs {
                *pair = (
                    system.pool.instance(pair.0, &[(variable, t)]),
                    system.pool.instance(pair.1, &[(variable, t)]),
                );
            }
        } else if let (Some(left), Some(right)) = (lefts.pop(), rights.pop()) {
            pairs.extend([
                (left, right),
                (
                    system.pool.make(head, &lefts),
                    system.pool.make(other, &rights),
                ),
            ]);
        } else {
            return false;
        }
    }
    true
}

/// Whether a left side has a common instance with a part of one. For λ-terms the two are laid over each
/// other, which is exact if they are linear and fully extended.
fn has_overlap(system: &mut System) -> bool {
    let lefts: Vec<Term> = system.rules.iter().map(|rule| rule.left).collect();
    for (inner, &left) in lefts.iter().enumerate() {
        let mut renaming = Substitution::new();
        for variable in system.variables_of([left]) {
            let fresh = system.fresh("V", system.type_of(Head::Variable(variable)));
            renaming.push((variable, system.atom(Head::Variable(fresh))));
        }
        let variant = system.pool.instance(left, &renaming);
        for (outer, &other) in lefts.iter().enumerate() {
            for (position, (part, _)) in subterms(system, other, 0).into_iter().enumerate() {
                let overlaps = match system.dialect() {
                    _ if is_variable(system, part) || (position == 0 && inner == outer) => false,
                    Dialect::HigherOrder => system.pool.overlay(part, variant).is_some(),
                    _ => unifies(system, vec![(part, variant)]),
                };
                if overlaps {
                    return true;
                }
            }
        }
    }
    false
}

/// Whether rows of patterns have a definitional tree, by trying every column.
fn has_tree(system: &System, rows: &[Vec<Term>], may_share_leaf: bool) -> bool {
    let body = |mut term: Term| {
        while let Head::Lambda(_) = system.pool.head(term) {
            term = system.pool.arguments(term)[0];
        }
        term
    };
    let is_open = |term: Term| matches!(system.pool.head(body(term)), Head::Variable(_));
    if rows.iter().flatten().all(|&term| is_open(term)) {
        return rows.len() <= 1 || may_share_leaf;
    }
    let root = |term: Term| {
        (
            system.pool.head(body(term)),
            system.pool.arguments(body(term)).len(),
        )
    };
    let splits_well = |column: usize| {
        rows.iter().all(|first| {
            let alike = rows
                .iter()
                .filter(|row| root(row[column]) == root(first[column]));
            let refined = alike.map(|row| {
                [
                    &row[..column],
                    system.pool.arguments(body(row[column])),
                    &row[column + 1..],
                ]
                .concat()
            });
            has_tree(system, &refined.collect::<Vec<_>>(), may_share_leaf)
        })
    };
    (0..rows[0].len())
        .any(|column| rows.iter().all(|row| !is_open(row[column])) && splits_well(column))
}

/// What the definition says of a property, where the naive one is exact.
fn naively(property: Property, system: &mut System) -> Option<bool> {
    let rules = system.rules.clone();
    let mut each_left =
        |test: fn(&mut System, Term) -> bool| rules.iter().all(|rule| test(system, rule.left));
    let linear = each_left(is_linear);
    let extended = each_left(is_fully_extended);
    let constructors = each_left(is_constructor_based);
    let applies_variable = system.dialect() == Dialect::Applicative
        && rules.iter().any(|rule| {
            let parts = subterms(system, rule.left, 0);
            parts.iter().any(|part| {
                matches!(system.pool.head(part.0), Head::Variable(_))
                    && !is_variable(system, part.0)
            })
        });
    Some(match property {
        Property::Unconditional => rules.iter().all(|rule| rule.conditions.is_empty()),
        Property::LeftLinear => linear,
        Property::ConstructorBased => constructors,
        Property::FullyExtended => extended,
        Property::NoAppliedPatternVariables => !applies_variable,
        Property::NoExtraVariables => rules
            .iter()
            .all(|rule| system.variables_of(rule.terms()) == system.variables_of([rule.left])),
        Property::NonOverlapping
            if system.dialect() == Dialect::HigherOrder && !(linear && extended) =>
        {
            return None;
        }
        Property::NonOverlapping => !has_overlap(system),
        Property::InductivelySequential | Property::OverlappingSequential
            if system.dialect() == Dialect::Applicative =>
        {
            false
        }
        Property::InductivelySequential | Property::OverlappingSequential => {
            let has_trees = system.symbols().all(|symbol| {
                let own = rules
                    .iter()
                    .filter(|rule| system.pool.head(rule.left) == Head::Symbol(symbol));
                let rows: Vec<Vec<Term>> = own
                    .map(|rule| system.pool.arguments(rule.left).to_vec())
                    .collect();
                has_tree(system, &rows, property == Property::OverlappingSequential)
            });
            linear && extended && constructors && has_trees
        }
        _ => return None,
    })
}

#[test]
fn each_syntactic_property_agrees_with_its_definition() {
    for dialect in DIALECTS {
        let mut seen = std::collections::HashSet::new();
        each_program(dialect, 2500, |program, subject, text| {
            for &property in Property::ALL {
                if let Some(expected) = naively(property, &mut subject.oracle.system) {
                    let found = property.check(program);
                    assert_eq!(
                        found.is_ok(),
                        expected,
                        "{}: {found:?} of\n{text}",
                        property.name()
                    );
                    seen.insert((property, expected));
                }
            }
        });
        // Each of the nine has held and failed, but for those that the dialect settles.
        let settled = match dialect {
            Dialect::HigherOrder => 1,
            Dialect::Applicative => 3,
            _ => 2,
        };
        assert_eq!(seen.len(), 18 - settled, "{dialect:?}: {seen:?}");
    }
}

/// Small terms in which the rules overlap: instances of the left sides.
fn redexes(oracle: &mut Oracle) -> Vec<Term> {
    let mut found = Vec::new();
    for rule in oracle.system.rules.clone() {
        let variables: Vec<VariableId> = oracle.system.variables_of([rule.left]);
        for substitution in oracle.substitutions(&variables, Kind::Normalised, 16) {
            found.push(oracle.system.pool.instance(rule.left, &substitution));
        }
    }
    found
}

/// A term with two reducts that certainly do not join.
fn peak(oracle: &mut Oracle) -> Option<Term> {
    redexes(oracle).into_iter().find(|&term| {
        let next = oracle.successors(term);
        let diverge = |&other: &Term| oracle.joins(next[0], other) == Truth::No;
        next.iter().skip(1).take(4).any(diverge) || oracle.normal_forms(term, 2).len() == 2
    })
}

#[test]
fn bounded_rewriting_agrees_with_each_verdict_on_confluence() {
    let mut criteria = Vec::new();
    let mut refuted = 0;
    let mut reproduced = 0;
    for dialect in DIALECTS {
        each_program(dialect, 2500, |program, subject, text| {
            match confluence(program) {
                Confluence::Shown(criterion) => {
                    assert!(
                        peak(&mut subject.oracle).is_none(),
                        "{criterion} is said of\n{text}"
                    );
                    criteria.push(criterion);
                }
                Confluence::Refuted(why) => {
                    refuted += 1;
                    // The peak and its two reducts stand between backquotes.
                    let [_, peak, _, s, _, t, _] = why.message.split('`').collect::<Vec<_>>()[..]
                    else {
                        panic!("{why}");
                    };
                    for (goal, wrong) in [
                        (format!("{peak} |> {s}, {peak} |> {t}"), Truth::No),
                        (format!("{s} = {t}"), Truth::Yes),
                    ] {
                        let goal = subject.program.parse_goal(&goal).unwrap();
                        let bounds = subject.oracle.bounds;
                        let program = subject.program;
                        let asked =
                            Subject::new(program, &goal, None, dialect, Logic::Rewriting, bounds);
                        // Applicative rewriting ignores types, so a peak may be no term of the typed file.
                        if asked.is_err() && dialect == Dialect::Applicative {
                            continue;
                        }
                        let mut asked = asked.unwrap();
                        let truth = asked.oracle.solves(&[]);
                        assert_ne!(truth, wrong, "{why}\n{text}");
                        reproduced += usize::from(truth == Truth::Yes);
                    }
                }
                _ => {}
            }
        });
    }
    assert!(
        refuted > 500 && 10 * reproduced > 9 * refuted,
        "{reproduced} of {refuted}"
    );
    for criterion in [
        Criterion::Orthogonality,
        Criterion::WeakOrthogonality,
        Criterion::TerminationAndJoinability,
        Criterion::ParallelClosedPairs,
        Criterion::StronglyClosedPairs,
        Criterion::RedundantRules,
    ] {
        assert!(criteria.contains(&criterion), "{criterion} never applies");
    }
}

#[test]
fn no_reduction_comes_round_where_an_order_is_found() {
    let mut shown = 0;
    for dialect in DIALECTS {
        each_program(dialect, 1500, |program, subject, text| {
            if termination(program).is_err() {
                return;
            }
            shown += 1;
            let oracle = &mut subject.oracle;
            let mut random = fastrand::Rng::with_seed(0);
            for start in redexes(oracle) {
                let mut path = vec![start];
                while let Some(next) = random.choice(oracle.successors(path[path.len() - 1])) {
                    if path.len() == 30 || oracle.system.pool.size(next) > 200 {
                        break;
                    }
                    let parts = subterms(&mut oracle.system, next, 0);
                    assert!(
                        parts.iter().all(|part| !path.contains(&part.0)),
                        "a term comes back in\n{text}"
                    );
                    path.push(next);
                }
            }
        });
    }
    assert!(shown > 1000, "{shown}");
}
