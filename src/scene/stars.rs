//! The Bright Star Catalogue.

use glam::DVec3;

use crate::physics::color::star_color;
use crate::physics::geometry::direction_of;

/// Of a star of magnitude 0, above the air.
const ZERO_MAGNITUDE_LUX: f64 = 2.54e-6;

pub struct Star {
    pub direction_j2000: DVec3,
    pub illuminance_lux: DVec3,
}

pub fn catalogue() -> Vec<Star> {
    let star = |line: &str| {
        let mut fields = line.split(',').map(|field| field.parse::<f64>().ok());
        let (right_ascension, declination, magnitude) = (fields.next()??, fields.next()??, fields.next()??);
        let color_index = fields.next()?.unwrap_or(0.6);
        // Ballesteros (2012).
        let temperature_k = 4600.0 * (1.0 / (0.92 * color_index + 1.7) + 1.0 / (0.92 * color_index + 0.62));
        let lux = ZERO_MAGNITUDE_LUX * 10f64.powf(-0.4 * magnitude);
        Some(Star {
            direction_j2000: direction_of(declination, right_ascension),
            illuminance_lux: star_color(temperature_k) * lux,
        })
    };
    include_str!("../../assets/sky/stars.csv").lines().filter_map(star).collect()
}
