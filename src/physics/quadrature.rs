//! Numerical integration, and the Legendre polynomials behind it.

use std::f64::consts::PI;

/// Earthviewer's midpoint sum.
pub fn midpoint_sum(from: f64, to: f64, steps: u32, f: impl Fn(f64) -> f64) -> f64 {
    let width = (to - from) / f64::from(steps);
    (0..steps).map(|step| f(from + (f64::from(step) + 0.5) * width)).sum::<f64>() * width
}

/// P_0(x), P_1(x), and so on without end.
pub fn legendre(x: f64) -> impl Iterator<Item = f64> {
    (0u32..).scan((0.0, 1.0), move |(previous, current): &mut (f64, f64), degree| {
        let n = f64::from(degree);
        (*previous, *current) = (*current, ((2.0 * n + 1.0) * x * *current - n * *previous) / (n + 1.0));
        Some(*previous)
    })
}

/// Gauss-Legendre `(node, weight)` pairs on [0, 1], in rising order.
pub fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let n = count as f64;
    let root = |index: usize| {
        let mut x = (PI * (index as f64 + 0.75) / (n + 0.5)).cos();
        let mut slope = 1.0;
        for _ in 0..8 {
            let pair: Vec<f64> = legendre(x).skip(count - 1).take(2).collect();
            slope = n * (x * pair[1] - pair[0]) / (x * x - 1.0);
            x -= pair[1] / slope;
        }
        (0.5 - 0.5 * x, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..count).map(root).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_midpoint_sum_gives_earthviewers_table() {
        for (steps, expected) in [(3, 0.231471043380907), (10, 0.232447292788817), (500, 0.232544119177475)] {
            assert!((midpoint_sum(1.0, 2.0, steps, |x| (-x).exp()) - expected).abs() < 1e-14);
        }
    }

    #[test]
    fn eight_nodes_integrate_degree_fifteen_exactly() {
        let sum: f64 = gauss_legendre(8).iter().map(|(x, weight)| weight * x.powi(15)).sum();
        assert!((sum - 1.0 / 16.0).abs() < 1e-14);
    }
}
