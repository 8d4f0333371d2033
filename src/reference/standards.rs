//! Published formulas to compare with.

use std::f64::consts::FRAC_PI_2;

use crate::physics::geometry::angle_between;
use crate::scene::rays::Ray;

/// Costa Eq. 21, after Pickering (2002).
pub fn air_mass(apparent_elevation_deg: f64) -> f64 {
    1.0 / (apparent_elevation_deg + 244.0 / (165.0 + 47.0 * apparent_elevation_deg.powf(1.1))).to_radians().sin()
}

/// The CIE standard general sky of type 12, a clear sky, relative to its zenith.
pub fn cie_clear_sky(ray: &Ray) -> f64 {
    let luminance = |zenith: f64, to_sun: f64| {
        let indicatrix = 1.0 + 10.0 * ((-3.0 * to_sun).exp() - (-3.0 * FRAC_PI_2).exp()) + 0.45 * to_sun.cos().powi(2);
        (1.0 - (-0.32 / zenith.cos()).exp()) * indicatrix
    };
    luminance(ray.view_zenith_deg.to_radians(), angle_between(ray.view(), ray.sun()))
        / luminance(0.0, ray.sun_zenith_deg.to_radians())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pickerings_formula_gives_its_known_values() {
        for (elevation, expected) in [(0.0, 38.7), (1.0, 26.6), (2.0, 19.6), (5.0, 10.3)] {
            assert!((air_mass(elevation) - expected).abs() < 0.06);
        }
    }
}
