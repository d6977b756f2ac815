//! Fitting a law of growth to measured sizes.

use std::fmt;

/// The highest degree that finite differences are asked about.
const MAX_EXACT_DEGREE: u8 = 6;
/// A slower exponential cannot be told from a polynomial over the ranges that are feasible.
const MIN_BASE: f64 = 1.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Polynomial { degree: f64 },
    Exponential { base: f64 },
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Law::Polynomial { degree } => write!(f, "a polynomial of degree {degree}"),
            Law::Exponential { base } => write!(f, "an exponential of base {base}"),
        }
    }
}

/// The law that the larger half of the sizes follows, for consecutive `n`; `None` if they are few.
pub fn law(sizes: &[(u32, usize)]) -> Option<Law> {
    let tail = &sizes[(sizes.len() / 2).min(sizes.len().checked_sub(4)?)..];
    if let Some(degree) = exact_degree(tail) {
        return Some(Law::Polynomial { degree: degree.into() });
    }
    let against = |x: fn(f64) -> f64| {
        line(
            &tail
                .iter()
                .map(|&(n, size)| (x(n.max(1).into()), (size.max(1) as f64).ln()))
                .collect::<Vec<_>>(),
        )
    };
    let ((degree, polynomial_error), (rate, exponential_error)) =
        (against(f64::ln), against(|n| n));
    let rounded = |value: f64, unit: f64| (value * unit).round() / unit;
    Some(if exponential_error < polynomial_error && rate.exp() >= MIN_BASE {
        Law::Exponential { base: rounded(rate.exp(), 100.0) }
    } else {
        Law::Polynomial { degree: rounded(degree.max(0.0), 10.0) }
    })
}

/// The order of the first finite differences that are constant, three times over at least.
fn exact_degree(sizes: &[(u32, usize)]) -> Option<u8> {
    let mut differences: Vec<i64> = sizes.iter().map(|&(_, size)| size as i64).collect();
    (0..=MAX_EXACT_DEGREE).find(|_| {
        let is_constant =
            differences.len() >= 3 && differences.iter().all(|&it| it == differences[0]);
        differences = differences.windows(2).map(|pair| pair[1] - pair[0]).collect();
        is_constant
    })
}

/// The slope of the least-squares line, and its squared error.
fn line(points: &[(f64, f64)]) -> (f64, f64) {
    let mean =
        |of: &dyn Fn(&(f64, f64)) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    let (x0, y0) = (mean(&|it| it.0), mean(&|it| it.1));
    let slope = mean(&|(x, y)| (x - x0) * (y - y0)) / mean(&|(x, _)| (x - x0).powi(2));
    (slope, mean(&|(x, y)| (y - y0 - slope * (x - x0)).powi(2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(size: impl Fn(f64) -> f64) -> Option<Law> {
        law(&(1..=20).map(|n| (n, size(n.into()) as usize)).collect::<Vec<_>>())
    }

    #[test]
    fn laws_are_recovered() {
        assert_eq!(fitted(|_| 7.0), Some(Law::Polynomial { degree: 0.0 }));
        assert_eq!(
            fitted(|n| 3.0 * n * n + 50.0 * n + 900.0),
            Some(Law::Polynomial { degree: 2.0 })
        );
        assert_eq!(fitted(|n| 100.0 * n.powf(2.5)), Some(Law::Polynomial { degree: 2.5 }));
        assert_eq!(fitted(|n| 40.0 * 1.5f64.powf(n) + n), Some(Law::Exponential { base: 1.5 }));
        assert_eq!(law(&[(1, 1), (2, 4), (3, 9)]), None);
    }
}
