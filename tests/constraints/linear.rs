//! Generated linear problems, against solvers that share no code with the built-in one.

use serde_json::Value;

use crate::{file, without_python};

/// Each row has its coefficients, and then its right side.
type System = Vec<Vec<i64>>;

struct Random(u64);

impl Random {
    fn within(&mut self, low: i64, high: i64) -> i64 {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        low + (self.0 >> 33) as i64 % (high - low + 1)
    }

    /// Some rows are sums of others, and some of those have another right side.
    fn system(&mut self, most: i64) -> System {
        let unknowns = self.within(1, most);
        let mut rows = System::new();
        for _ in 0..(unknowns + self.within(-2, 2)).max(1) {
            let mut row: Vec<i64> = (0..=unknowns).map(|_| self.within(-4, 4)).collect();
            if rows.len() > 1 && self.within(0, 6) == 0 {
                row = rows[0]
                    .iter()
                    .zip(&rows[rows.len() - 1])
                    .map(|(a, b)| a + b)
                    .collect();
                row[unknowns as usize] += i64::from(self.within(0, 3) == 0);
            }
            rows.push(row);
        }
        rows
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
        rank = rank + 1;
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

/// For each goal, its one answer if it has one. It must be proved.
fn solutions(lines: Vec<Value>) -> Vec<Option<Value>> {
    let goals = lines.split_inclusive(|line| line.get("status").is_some());
    let only = |lines: &[Value]| match lines {
        [_] => None,
        [answer, _] if answer["checked"] == true && answer["conditional"] == false => {
            Some(answer["answer"].clone())
        }
        _ => panic!("{lines:?}"),
    };
    goals.map(only).collect()
}

fn agree(systems: &[System], found: Vec<Option<Value>>) {
    assert_eq!(systems.len(), found.len());
    let mut kinds = [0; 3];
    for (system, answer) in systems.iter().zip(found) {
        let expected = bareiss(system);
        assert_eq!(expected.is_some(), answer.is_some(), "{}", goal(system));
        kinds[expected
            .as_ref()
            .map_or(0, |(free, _)| 1 + usize::from(*free > 0))] += 1;
        let Some(((free, values), answer)) = expected.zip(answer) else {
            continue;
        };
        let unbound = answer
            .as_object()
            .unwrap()
            .iter()
            .filter(|(name, value)| value == name)
            .count();
        assert_eq!(unbound, free, "{}{answer}", goal(system));
        for (i, (above, below)) in values.into_iter().enumerate() {
            let text = answer[format!("X{i}")].as_str().unwrap();
            let (p, q) = text.split_once(" / ").unwrap_or((text, "1"));
            assert_eq!(
                p.parse::<i128>().unwrap() * below,
                q.parse::<i128>().unwrap() * above,
                "{}",
                goal(system)
            );
        }
    }
    assert!(
        kinds.iter().all(|&count| count * 10 >= systems.len()),
        "none, one and many solutions: {kinds:?}"
    );
}

fn systems(count: usize, most: i64) -> (Vec<System>, String) {
    let mut random = Random(1);
    let systems: Vec<System> = (0..count).map(|_| random.system(most)).collect();
    let goals = systems.iter().map(goal).collect();
    (systems, goals)
}

#[test]
fn the_built_in_solver_agrees_with_bareiss() {
    let (systems, goals) = systems(300, 13);
    agree(
        &systems,
        solutions(without_python(&file(&goals), &["solve", "p.nar", "--json"]).lines()),
    );
}

#[test]
#[ignore = "needs SymPy"]
fn sympy_agrees_with_bareiss() {
    let (systems, goals) = systems(60, 5);
    let output = file(&goals).run(&[
        "solve",
        "p.nar",
        "--json",
        "--solver-strategy",
        "fp(decide; polynomial)",
    ]);
    agree(&systems, solutions(output.lines()));
}

#[test]
fn two_hundred_dense_equations() {
    let mut random = Random(2);
    let planted: Vec<i64> = (0..200).map(|_| random.within(-50, 50)).collect();
    let row = |_| {
        let row: Vec<i64> = (0..200).map(|_| 7 * random.within(-9, 9)).collect();
        let right = row.iter().zip(&planted).map(|(c, x)| c * x / 7).sum();
        row.into_iter().chain([right]).collect()
    };
    let output = without_python(
        &file(&goal(&(0..200).map(row).collect())),
        &["solve", "p.nar", "--json"],
    );
    let answer = solutions(output.lines()).remove(0).unwrap();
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
