//! Linear systems over the rationals, by Dixon's method: eliminate once modulo a prime, lift the solution to a
//! power of that prime, and read the fractions off. No number grows during the elimination.

use dashu_base::{BitTest, DivRem, RemEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;

const PRIME: u64 = (1 << 31) - 1;

/// That a sum of multiples of columns is 0.
pub(super) type Row = Vec<(usize, IBig)>;

/// A row that is used up, and the value that its column gets: a sum of multiples of columns that are no pivots.
pub(super) struct Pivot {
    pub row: usize,
    pub column: usize,
    pub value: Vec<(usize, RBig)>,
}

fn residue(number: &IBig) -> u64 {
    u64::try_from(number.rem_euclid(IBig::from(PRIME))).unwrap_or(0)
}

/// By Fermat's little theorem.
fn inverse(number: u64) -> u64 {
    (0..31).rev().fold(1, |power, bit| {
        power * power % PRIME * [1, number][((PRIME - 2) >> bit & 1) as usize] % PRIME
    })
}

/// One row of the LU decomposition modulo the prime.
struct Step {
    row: usize,
    column: usize,
    /// The multiples of earlier steps that were added to the row.
    lower: Vec<(usize, u64)>,
    /// What it was then multiplied by.
    scale: u64,
    /// What it came to, without the 1 in its column.
    upper: Vec<(usize, u64)>,
}

fn decompose(rows: &[Row], unknowns: usize, is_late: &dyn Fn() -> bool) -> Option<Vec<Step>> {
    let mut steps: Vec<Step> = Vec::new();
    for (row, entries) in rows.iter().enumerate() {
        let mut dense = (!is_late()).then(|| vec![0; unknowns])?;
        let mut lower = Vec::new();
        entries
            .iter()
            .filter(|entry| entry.0 < unknowns)
            .for_each(|(column, c)| dense[*column] = residue(c));
        for (position, step) in steps.iter().enumerate() {
            let times = (PRIME - std::mem::take(&mut dense[step.column])) % PRIME;
            if times != 0 {
                step.upper
                    .iter()
                    .for_each(|&(column, c)| dense[column] = (dense[column] + times * c) % PRIME);
                lower.push((position, times));
            }
        }
        let mut left = dense.into_iter().enumerate().filter(|entry| entry.1 != 0);
        if let Some((column, pivot)) = left.next() {
            let scale = inverse(pivot);
            let upper = left
                .map(|(column, c)| (column, c * scale % PRIME))
                .collect();
            steps.push(Step {
                row,
                column,
                lower,
                scale,
                upper,
            });
        }
    }
    Some(steps)
}

/// The solution modulo the prime, by column, for a right-hand side by step.
fn substitute(steps: &[Step], unknowns: usize, right: &[IBig]) -> Vec<u64> {
    let dot = |row: &[(usize, u64)], values: &[u64]| {
        row.iter().map(|&(i, c)| c * values[i] % PRIME).sum::<u64>() % PRIME
    };
    let mut forward = Vec::with_capacity(steps.len());
    let mut solution = vec![0; unknowns];
    for (step, right) in steps.iter().zip(right) {
        forward.push((residue(right) + dot(&step.lower, &forward)) * step.scale % PRIME);
    }
    for (step, value) in steps.iter().zip(forward).rev() {
        solution[step.column] = (value + PRIME - dot(&step.upper, &solution)) % PRIME;
    }
    solution
}

/// The fraction with a numerator of at most `bits` bits that is congruent to a number (Wang's algorithm).
fn fraction(number: IBig, modulus: &IBig, bits: usize) -> (IBig, IBig) {
    let mut earlier = (modulus.clone(), IBig::ZERO);
    let mut later = (number % modulus, IBig::ONE);
    while later.0.bit_len() > bits {
        let (quotient, remainder) = (&earlier.0).div_rem(&later.0);
        let next = (remainder, &earlier.1 - quotient * &later.1);
        earlier = std::mem::replace(&mut later, next);
    }
    later
}

/// Solves as many rows as are independent modulo the prime, for the leftmost of the first `unknowns` columns.
pub(super) fn solve(
    rows: &[Row],
    unknowns: usize,
    is_late: &dyn Fn() -> bool,
) -> Option<Vec<Pivot>> {
    let steps = decompose(rows, unknowns, is_late)?;
    let rows: Vec<&Row> = steps.iter().map(|step| &rows[step.row]).collect();
    // By Hadamard's inequality no minor has more bits.
    let length = |row: &&Row| {
        row.iter()
            .map(|(_, c)| c * c)
            .sum::<IBig>()
            .bit_len()
            .div_ceil(2)
    };
    let bits = rows.iter().map(length).sum::<usize>() + 1;
    let mut others: std::collections::BTreeSet<usize> = rows
        .iter()
        .copied()
        .flatten()
        .map(|entry| entry.0)
        .collect();
    let mut pivots = Vec::new();
    for &Step { row, column, .. } in &steps {
        others.remove(&column);
        pivots.push(Pivot {
            row,
            column,
            value: Vec::new(),
        });
    }
    for other in others {
        let entry = |row: &&Row| {
            row.iter()
                .find(|entry| entry.0 == other)
                .map_or(IBig::ZERO, |entry| -&entry.1)
        };
        let mut right: Vec<IBig> = rows.iter().map(entry).collect();
        let mut lifted = vec![IBig::ZERO; steps.len()];
        let mut modulus = IBig::ONE;
        while modulus.bit_len() <= 2 * bits + 2 {
            let digits = (!is_late()).then(|| substitute(&steps, unknowns, &right))?;
            for ((right, row), (lifted, step)) in right
                .iter_mut()
                .zip(&rows)
                .zip(lifted.iter_mut().zip(&steps))
            {
                let known = row.iter().filter(|entry| entry.0 < unknowns);
                *right =
                    (&*right - known.map(|(column, c)| c * digits[*column]).sum::<IBig>()) / PRIME;
                *lifted += &modulus * digits[step.column];
            }
            modulus *= PRIME;
        }
        // The values share their denominator, so most are integers once it is known.
        let mut common = IBig::ONE;
        for (pivot, lifted) in pivots.iter_mut().zip(lifted) {
            let (numerator, denominator) = fraction(
                (lifted * &common).rem_euclid(&modulus).into(),
                &modulus,
                bits,
            );
            common *= denominator;
            let value = RBig::from_parts_signed(numerator, common.clone());
            if !value.is_zero() {
                pivot.value.push((other, value));
            }
        }
    }
    Some(pivots)
}
