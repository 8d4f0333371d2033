//! Scattering by spheres: exact Mie theory, and van de Hulst's approximation to it.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64 as Complex;

use super::phase::{Phase, lut_angle};

/// Cross-sections over the sphere's shadow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Efficiencies {
    pub extinction: f64,
    pub scattering: f64,
}

pub fn size_parameter(radius_m: f64, nm: f64) -> f64 {
    TAU * radius_m / (nm * 1e-9)
}

/// The series of one homogeneous sphere.
pub struct Sphere {
    size: f64,
    /// `(a_n, b_n)` from n = 1.
    coefficients: Vec<(Complex, Complex)>,
}

impl Sphere {
    /// The imaginary part of `index` is positive where the sphere absorbs.
    pub fn new(size: f64, index: Complex) -> Self {
        let terms = (size + 4.0 * size.cbrt() + 2.0) as usize;
        // The logarithmic derivative inside the sphere is only stable downwards.
        let inner = index * size;
        let mut log_derivative = vec![Complex::ZERO; terms.max((1.1 * inner.norm()) as usize) + 32];
        for n in (1..log_derivative.len()).rev() {
            let ratio = n as f64 / inner;
            log_derivative[n - 1] = ratio - (log_derivative[n] + ratio).inv();
        }
        // The Riccati-Bessel function xi = psi - i chi, upwards from orders -1 and 0.
        let (mut before, mut xi) = (Complex::new(size.cos(), size.sin()), Complex::new(size.sin(), -size.cos()));
        let term = |n: usize| {
            (before, xi) = (xi, xi * (2 * n - 1) as f64 / size - before);
            let coefficient = |scaled: Complex| {
                let factor = scaled + n as f64 / size;
                (factor * xi.re - before.re) / (factor * xi - before)
            };
            (coefficient(log_derivative[n] / index), coefficient(log_derivative[n] * index))
        };
        Self { size, coefficients: (1..=terms).map(term).collect() }
    }

    pub fn efficiencies(&self) -> Efficiencies {
        let mut sum = Efficiencies::default();
        for (n, (a, b)) in (1u32..).zip(&self.coefficients) {
            let weight = 2.0 * f64::from(2 * n + 1) / (self.size * self.size);
            sum.extinction += weight * (a + b).re;
            sum.scattering += weight * (a.norm_sqr() + b.norm_sqr());
        }
        sum
    }

    /// The scattering efficiency per steradian, for unpolarised light.
    pub fn scattering_towards(&self, cos: f64) -> f64 {
        self.scattering_by(&angular_functions(cos, self.coefficients.len()))
    }

    fn scattering_by(&self, angular: &[(f64, f64)]) -> f64 {
        let (mut perpendicular, mut parallel) = (Complex::ZERO, Complex::ZERO);
        for ((a, b), (pi, tau)) in self.coefficients.iter().zip(angular) {
            perpendicular += a * pi + b * tau;
            parallel += a * tau + b * pi;
        }
        (perpendicular.norm_sqr() + parallel.norm_sqr()) / (TAU * self.size * self.size)
    }
}

/// `(pi_n, tau_n)` from n = 1, with their weights in the series. They are the same for every sphere.
fn angular_functions(cos: f64, terms: usize) -> Vec<(f64, f64)> {
    let (mut pi_before, mut pi) = (0.0, 1.0);
    let term = |n: f64| {
        let (tau, weight) = (n * cos * pi - (n + 1.0) * pi_before, (2.0 * n + 1.0) / (n * (n + 1.0)));
        (pi_before, pi) = (pi, ((2.0 * n + 1.0) * cos * pi - (n + 1.0) * pi_before) / n);
        (weight * pi_before, weight * tau)
    };
    (1u32..).map(f64::from).take(terms).map(term).collect()
}

/// Means over the gamma distribution of Costa Eq. 18, `N(r) ~ r^((1 - 3b) / b) exp(-r / ab)`, by shadow area.
/// `size` belongs to the effective radius `a`, and `variance` is the effective variance `b`.
pub fn over_distribution(size: f64, variance: f64, index: Complex) -> (Efficiencies, Phase) {
    const ANGLES: usize = 256;
    let (smallest, largest) = ((1.0 - 4.0 * variance.sqrt()).max(0.0), 1.0 + 6.0 * variance.sqrt());
    // A single size's pattern ripples with its size parameter, and longer steps than this would alias that into rings.
    const SIZE_STEP: f64 = 0.4;
    const RADII: (u32, u32) = (160, 1000);
    let radii =
        if variance > 0.0 { ((size * (largest - smallest) / SIZE_STEP) as u32).clamp(RADII.0, RADII.1) } else { 1 };
    let weighted_sphere = |step: u32| {
        let ratio = smallest + (largest - smallest) * (f64::from(step) + 0.5) / f64::from(radii);
        ((((1.0 - variance) * ratio.ln() - ratio + 1.0) / variance.max(1e-12)).exp(), Sphere::new(size * ratio, index))
    };
    let spheres: Vec<(f64, Sphere)> = (0..radii).map(weighted_sphere).collect();
    let total: f64 = spheres.iter().map(|(weight, _)| weight).sum();
    let mean = |of: &dyn Fn(&Sphere) -> f64| spheres.iter().map(|(weight, it)| weight * of(it)).sum::<f64>() / total;
    let terms = spheres.last().map_or(0, |(_, largest)| largest.coefficients.len());
    let towards = |column: usize| {
        let angular = angular_functions(lut_angle(column as f64 / (ANGLES - 1) as f64).cos(), terms);
        mean(&|sphere| sphere.scattering_by(&angular))
    };
    let mut table: Vec<f64> = (0..ANGLES).map(towards).collect();
    // Normalised as it will be read, so that interpolation adds no energy.
    let integral = Phase::Table(table.clone()).moments(1)[0];
    table.iter_mut().for_each(|value| *value = if integral > 0.0 { *value / integral } else { 0.25 / PI });
    let mut efficiencies = Efficiencies { extinction: 0.0, scattering: 0.0 };
    for (weight, sphere) in &spheres {
        let own = sphere.efficiencies();
        efficiencies.extinction += own.extinction * weight / total;
        efficiencies.scattering += own.scattering * weight / total;
    }
    (efficiencies, Phase::Table(table))
}

/// Costa Eq. 19, completed by van de Hulst's absorption so that scattering cannot exceed extinction.
pub fn anomalous_diffraction(size: f64, index: Complex) -> Efficiencies {
    // Eq. 19 is 4 Re K(w), written out in real terms.
    let kernel = |w: Complex| {
        if w.norm() < 1e-3 { w / 3.0 - w * w / 8.0 } else { 0.5 + (-w).exp() / w + ((-w).exp() - 1.0) / (w * w) }
    };
    let extinction = 4.0 * kernel(2.0 * size * Complex::new(index.im, index.re - 1.0)).re;
    let absorption = 2.0 * kernel(Complex::from(4.0 * size * index.im)).re;
    Efficiencies { extinction, scattering: (extinction - absorption).max(0.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn anomalous_diffraction_gives_the_figures_for_martian_dust() {
        for (nm, absorbing, extinction, albedo) in
            [(680.0, 0.001, 1.949, 0.980), (550.0, 0.006, 1.977, 0.874), (440.0, 0.013, 2.098, 0.748)]
        {
            let found = anomalous_diffraction(size_parameter(1.6e-6, nm), Complex::new(1.52, absorbing));
            assert!((found.extinction - extinction).abs() < 1e-3, "{found:?}");
            assert!((found.scattering / found.extinction - albedo).abs() < 1e-3, "{found:?}");
        }
    }

    #[test]
    fn a_clouds_droplets_draw_no_ring_beyond_their_aureole() {
        let (_, phase) = over_distribution(size_parameter(10e-6, 550.0), 0.1, Complex::new(1.333, 0.0));
        let at = |degrees: f64| phase.at(degrees.to_radians().cos());
        for degrees in (30..160).map(|halves| f64::from(halves) / 2.0) {
            let over_neighbours = at(degrees) / (at(degrees - 1.0) * at(degrees + 1.0)).sqrt();
            assert!((over_neighbours - 1.0).abs() < 0.02, "{degrees}: {over_neighbours}");
        }
    }

    #[test]
    fn the_forward_lobe_of_dust_narrows_towards_the_blue() {
        let dust = |nm, absorbing| over_distribution(size_parameter(1.5e-6, nm), 0.3, Complex::new(1.52, absorbing)).1;
        let (red, blue) = (dust(680.0, 0.001), dust(440.0, 0.013));
        assert!((blue.moments(1)[0] - 1.0).abs() < 1e-9);
        assert!(blue.at(3f64.to_radians().cos()) > 1.5 * red.at(3f64.to_radians().cos()));
        assert!(blue.at(0.5) < red.at(0.5));
    }
}
