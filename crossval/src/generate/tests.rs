use super::*;
use crate::oracle::Truth;

#[test]
fn every_class_gives_readable_cases_that_are_mostly_solved() {
    let operators = [
        Operator::Equal,
        Operator::Strict,
        Operator::Reduces,
        Operator::StrictlyReduces,
    ];
    for dialect in [
        Dialect::FirstOrder,
        Dialect::Applicative,
        Dialect::HigherOrder,
    ] {
        let classes = Class::all(dialect);
        let mut solved = 0;
        for (seed, &class) in (0..3000).zip(classes.iter().cycle()) {
            let case = generate(
                Recipe {
                    class,
                    operators: &operators,
                    kind: Kind::Normalised,
                    size: 1,
                },
                seed,
            );
            let look = |subject: &mut crate::Subject<'_>| {
                (
                    subject.oracle.solves(&subject.given),
                    subject.oracle.system.is_orthogonal(),
                )
            };
            let (truth, orthogonal) = case
                .with_subject(dialect, Logic::Rewriting, look)
                .unwrap_or_else(|error| panic!("{}{error}", case.text));
            solved += usize::from(truth == Truth::Yes);
            if matches!(class.patterns, Patterns::Orthogonal | Patterns::Sequential)
                && class.conditions == Conditions::None
            {
                assert!(orthogonal, "{}", case.text);
            }
        }
        assert!(solved > 2400, "{dialect:?}: {solved}");
    }
}
