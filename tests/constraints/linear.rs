//! Generated linear problems, against solvers that share no code with the built-in one.

use quickcheck::{Arbitrary, Gen, QuickCheck};
use serde_json::Value;

use crate::{file, without_python};

/// Each row has its coefficients, and then its right side.
type System = Vec<Vec<i64>>;

/// A system of at most `MOST` unknowns.
#[derive(Clone, Debug)]
struct Generated<const MOST: i64>(System);

fn within(random: &mut Gen, low: i64, high: i64) -> i64 {
    *random.choose(&Vec::from_iter(low..=high)).unwrap()
}

impl<const MOST: i64> Arbitrary for Generated<MOST> {
    /// Some rows are sums of others, and some of those have another right side.
    fn arbitrary(random: &mut Gen) -> Self {
        let unknowns = within(random, 1, MOST);
        let mut rows = System::new();
        for _ in 0..(unknowns + within(random, -2, 2)).max(1) {
            let mut row: Vec<i64> = (0..=unknowns).map(|_| within(random, -4, 4)).collect();
            if rows.len() > 1 && within(random, 0, 6) == 0 {
                let pairs = rows[0].iter().zip(&rows[rows.len() - 1]);
                row = pairs.map(|(a, b)| a + b).collect();
                row[unknowns as usize] += i64::from(within(random, 0, 3) == 0);
            }
            rows.push(row);
        }
        Generated(rows)
    }

    /// The systems with a row less, an unknown less, or a coefficient nearer to 0.
    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let rows = &self.0;
        let mut smaller = Vec::new();
        for row in (0..rows.len()).filter(|_| rows.len() > 1) {
            smaller.push([&rows[..row], &rows[row + 1..]].concat());
        }
        for unknown in (0..rows[0].len() - 1).filter(|_| rows[0].len() > 2) {
            let without = |row: &Vec<i64>| [&row[..unknown], &row[unknown + 1..]].concat();
            smaller.push(rows.iter().map(without).collect());
        }
        for (row, numbers) in rows.iter().enumerate() {
            for (column, number) in numbers.iter().enumerate().filter(|it| *it.1 != 0) {
                let mut changed = rows.clone();
                changed[row][column] = number / 2;
                smaller.push(changed);
            }
        }
        Box::new(smaller.into_iter().map(Generated))
    }
}

fn goal(system: &System) -> String {
    let equation = |row: &Vec<i64>| {
        let (right, left) = row.split_last().unwrap();
        let terms: Vec<String> = left
            .iter()
            .enumerate()
            .map(|(i, c)| format!("{c} * X{i}"))
            .collect();
        format!("{} = {right}", terms.join(" + "))
    };
    format!(
        "?- {}.\n",
        system.iter().map(equation).collect::<Vec<_>>().join(", ")
    )
}

/// By Bareiss's elimination: `None` if there is no solution, else the number of free unknowns, and if that is 0,
/// the solution as fractions.
fn bareiss(system: &System) -> Option<(usize, Vec<(i128, i128)>)> {
    let mut rows: Vec<Vec<i128>> = system
        .iter()
        .map(|row| row.iter().map(|&c| c.into()).collect())
        .collect();
    let unknowns = rows[0].len() - 1;
    let mut rank = 0;
    let mut previous = 1;
    for column in 0..unknowns {
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else {
            continue;
        };
        rows.swap(rank, found);
        let pivot = rows[rank].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|row| row.0 != rank) {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(a, b)| (a * pivot[column] - b * row[column]) / previous)
                .collect();
        }
        rank += 1;
        previous = pivot[column];
    }
    let values = (0..if rank == unknowns { rank } else { 0 })
        .map(|i| (rows[i][unknowns], rows[i][i]))
        .collect();
    rows[rank..]
        .iter()
        .all(|row| row[unknowns] == 0)
        .then_some((unknowns - rank, values))
}

/// The one answer of a goal, if it has one. It must be proved.
fn solution(lines: Vec<Value>) -> Option<Value> {
    match &lines[..] {
        [_] => None,
        [answer, _] if answer["checked"] == true && answer["conditional"] == false => {
            Some(answer["answer"].clone())
        }
        _ => panic!("{lines:?}"),
    }
}

fn agrees_with_bareiss(system: &System, answer: Option<Value>) -> bool {
    let (free, values, answer) = match (bareiss(system), answer) {
        (Some((free, values)), Some(answer)) => (free, values, answer),
        (expected, answer) => return expected.is_none() && answer.is_none(),
    };
    let bindings = answer.as_object().unwrap().iter();
    let unbound = bindings.filter(|(name, value)| value == name).count();
    let is_right = |(i, (above, below)): (usize, (i128, i128))| {
        let text = answer[format!("X{i}")].as_str().unwrap();
        let (p, q) = text.split_once(" / ").unwrap_or((text, "1"));
        p.parse::<i128>().unwrap() * below == q.parse::<i128>().unwrap() * above
    };
    unbound == free && values.into_iter().enumerate().all(is_right)
}

fn seeded(tests: u64) -> QuickCheck {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(1, 1))
        .tests(tests)
}

#[test]
fn the_systems_have_no_solution_or_one_or_many() {
    let random = &mut Gen::from_size_and_seed(1, 1);
    let mut kinds = [0; 3];
    for _ in 0..300 {
        match bareiss(&Generated::<13>::arbitrary(random).0) {
            None => kinds[0] += 1,
            Some((0, _)) => kinds[1] += 1,
            Some(_) => kinds[2] += 1,
        }
    }
    assert!(kinds.iter().all(|&count| count >= 30), "{kinds:?}");
}

#[test]
fn the_built_in_solver_agrees_with_bareiss() {
    fn property(Generated(system): Generated<13>) -> bool {
        let output = without_python(&file(&goal(&system)), &["solve", "p.nar", "--json"]);
        agrees_with_bareiss(&system, solution(output.lines()))
    }
    seeded(300).quickcheck(property as fn(_) -> bool);
}

#[test]
#[ignore = "needs SymPy"]
fn sympy_agrees_with_bareiss() {
    fn property(Generated(system): Generated<5>) -> bool {
        let strategy = ["--solver-strategy", "fp(decide; polynomial)"];
        let arguments = [&["solve", "p.nar", "--json"], &strategy[..]].concat();
        let output = file(&goal(&system)).run(&arguments);
        agrees_with_bareiss(&system, solution(output.lines()))
    }
    seeded(40).quickcheck(property as fn(_) -> bool);
}

#[test]
fn two_hundred_dense_equations() {
    let random = &mut Gen::from_size_and_seed(1, 2);
    let planted: Vec<i64> = (0..200).map(|_| within(random, -50, 50)).collect();
    let row = |_| {
        let row: Vec<i64> = (0..200).map(|_| 7 * within(random, -9, 9)).collect();
        let right = row.iter().zip(&planted).map(|(c, x)| c * x / 7).sum();
        row.into_iter().chain([right]).collect()
    };
    let output = without_python(
        &file(&goal(&(0..200).map(row).collect())),
        &["solve", "p.nar", "--json"],
    );
    let answer = solution(output.lines()).unwrap();
    for (i, x) in planted.into_iter().enumerate() {
        assert_eq!(
            answer[format!("X{i}")],
            if x % 7 == 0 {
                (x / 7).to_string()
            } else {
                format!("{x} / 7")
            }
        );
    }
}
