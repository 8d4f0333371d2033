//! A quantity that depends on wavelength, as a scene file gives it.

use serde::{Deserialize, Serialize};

use super::interpolation::lerp;

/// The papers' red, green and blue.
pub const RGB_NM: [f64; 3] = [680.0, 550.0, 440.0];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Spectrum {
    Flat(f64),
    /// At `RGB_NM`.
    Three([f64; 3]),
    /// `[nm, value]` in rising order, held beyond the ends.
    Table(Vec<[f64; 2]>),
}

impl Spectrum {
    /// Positive neighbours are joined by a power law, which is exact for Rayleigh's and Angstrom's laws.
    pub fn at(&self, nm: f64) -> f64 {
        match self {
            Self::Flat(value) => *value,
            Self::Three(values) => {
                let outer = if nm > RGB_NM[1] { 0 } else { 2 };
                through([RGB_NM[1], values[1]], [RGB_NM[outer], values[outer]], nm)
            }
            Self::Table(points) => match points.partition_point(|point| point[0] <= nm) {
                0 => points.first().map_or(0.0, |point| point[1]),
                right if right == points.len() => points[right - 1][1],
                right => through(points[right - 1], points[right], nm),
            },
        }
    }
}

fn through([nm_a, a]: [f64; 2], [nm_b, b]: [f64; 2], nm: f64) -> f64 {
    if a > 0.0 && b > 0.0 {
        a * (b / a).powf((nm / nm_a).ln() / (nm_b / nm_a).ln())
    } else {
        lerp(a, b, ((nm - nm_a) / (nm_b - nm_a)).clamp(0.0, 1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_values_carry_a_power_law_to_any_wavelength() {
        let rayleigh = Spectrum::Three(RGB_NM.map(|nm| nm.powi(-4)));
        for nm in [380.0f64, 440.0, 500.0, 600.0, 780.0] {
            assert!((rayleigh.at(nm) * nm.powi(4) - 1.0).abs() < 1e-12);
        }
    }
}
