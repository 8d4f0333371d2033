//! An atmosphere at one wavelength, reduced to coefficients. The GPU's tables and the path tracer both start here.

use super::interpolation::monotone_spline;
use super::phase::Phase;
use super::quadrature::midpoint_sum;

/// Density against height above the datum.
#[derive(Clone, Debug)]
pub enum Profile {
    Exponential {
        scale_height_m: f64,
    },
    /// Hydrostatic gas that cools by `cooling_per_m` of its ground temperature up to the tropopause, and no further.
    Troposphere {
        scale_height_m: f64,
        cooling_per_m: f64,
        tropopause_m: f64,
    },
    Tent {
        peak_m: f64,
        half_width_m: f64,
    },
    /// Through `[height, density]` points.
    Spline(Vec<[f64; 2]>),
}

impl Profile {
    pub fn density(&self, height_m: f64) -> f64 {
        match self {
            // Capped, so that a thin layer over a deep floor stays finite.
            Self::Exponential { scale_height_m } => (-height_m / scale_height_m).min(8.0).exp(),
            Self::Troposphere { scale_height_m, cooling_per_m, tropopause_m } => {
                let top_m = tropopause_m.min(0.8 / cooling_per_m);
                let temperature = 1.0 - cooling_per_m * height_m.min(top_m);
                let below = (1.0 / (cooling_per_m * scale_height_m) - 1.0) * temperature.ln();
                (below - (height_m - top_m).max(0.0) / (scale_height_m * temperature)).min(8.0).exp()
            }
            Self::Tent { peak_m, half_width_m } => (1.0 - (height_m - peak_m).abs() / half_width_m).max(0.0),
            Self::Spline(points) => monotone_spline(points, height_m),
        }
    }

    /// The integral of the density from the datum up.
    pub fn column_m(&self, top_m: f64) -> f64 {
        midpoint_sum(0.0, top_m.sqrt(), 1000, |root| 2.0 * root * self.density(root * root))
    }
}

/// Coefficients are per metre, where the profile is 1.
#[derive(Clone, Debug)]
pub struct Constituent {
    pub profile: Profile,
    pub scattering: f64,
    pub extinction: f64,
    pub phase: Phase,
}

#[derive(Clone, Debug)]
pub struct Medium {
    /// The radius of the datum.
    pub radius_m: f64,
    /// The height of the Lambertian ground, at or below the datum.
    pub floor_m: f64,
    pub top_m: f64,
    pub ground_albedo: f64,
    pub constituents: Vec<Constituent>,
}

impl Medium {
    pub fn extinction(&self, height_m: f64) -> f64 {
        self.constituents.iter().map(|it| it.extinction * it.profile.density(height_m)).sum()
    }
}
