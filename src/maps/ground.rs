//! The one map that the terrain reads: height, land, local relief and water level.

use std::f64::consts::PI;

use glam::DVec3;
use rayon::prelude::*;

use super::Raster;
use super::water::{Levels, find_levels};

/// The stored value of zero metres.
const ZERO: f32 = 32768.0;

pub struct GroundMap {
    /// Height, land fraction, relief and water level. Lengths count in `step_m` from `ZERO`.
    pub texels: Raster<[u16; 4]>,
    pub step_m: f64,
    /// From north to south.
    pub texel_m: f64,
    /// Of the bare ground, and of the ground with its water on.
    pub lowest_m: [f64; 2],
    pub highest_m: f64,
    pub greatest_relief_m: f64,
}

impl GroundMap {
    pub fn new(mut heights: Raster<f32>, water: &Raster<u8>, radius_m: f64) -> Self {
        let limit = 0.25 * radius_m as f32;
        heights.values.par_iter_mut().for_each(|height| *height = height.clamp(-limit, limit));
        let Levels { level, distance } = find_levels(&mut heights, water);
        let (width, height) = (heights.width, heights.height);
        let texel_m = PI * radius_m / height as f64;

        // What shows above the water: `max` ignores the NaN of dry places.
        let visible = Raster::from_fn(width, height, |x, y| heights.at(x, y).max(level.at(x, y)));
        let unevenness = Raster::from_fn(width, height, |x, y| {
            let [_, north, _, west, here, east, _, south, _] = visible.block(x, y);
            let tilt = 0.5 * ((east - west).powi(2) + (south - north).powi(2)).sqrt();
            // A bend says more of rough ground than a tilt does: an ice sheet tilts.
            0.7 * tilt + 0.8 * (north + south + east + west - 4.0 * here).abs()
        });
        let range = |raster: &Raster<f32>| {
            let widened = |(low, high): (f32, f32), other: (f32, f32)| (low.min(other.0), high.max(other.1));
            let of_row = |row: &[f32]| row.iter().fold((0.0, 0.0), |range, &it| widened(range, (it, it)));
            raster.values.par_chunks(width).map(of_row).reduce(|| (0.0, 0.0), widened)
        };
        let ((lowest, highest), greatest_relief) = (range(&heights), range(&unevenness).1.min(0.14 * texel_m as f32));
        let step = (highest.max(-lowest) + 3.0 * greatest_relief + 100.0) / (ZERO - 1.0);
        let encode = |metres: f32| (metres / step + ZERO + 0.5) as u16;

        let mut texels = Raster::from_fn(width, height, |x, y| {
            let (ground, level) = (heights.at(x, y), level.at(x, y));
            let relief = (unevenness.block(x, y).iter().sum::<f32>() / 9.0).min(greatest_relief);
            // Valleys by a shore stay above its water; elsewhere the water lies below every valley.
            let relief = if level.is_nan() { relief } else { relief.min(0.3 * relief + (ground - level).max(0.0)) };
            let level = if level.is_nan() { ground - 3.0 * relief - 50.0 } else { level };
            let land = if distance.at(x, y) > 2 { u16::MAX } else { u16::from(255 - water.at(x, y)) * 257 };
            [encode(ground), land, encode(relief), encode(level)]
        });
        super::poles::close(&mut texels, |mean| mean.round() as u16);
        Self {
            texels,
            step_m: step.into(),
            texel_m,
            lowest_m: [lowest.into(), range(&visible).0.into()],
            highest_m: highest.into(),
            greatest_relief_m: greatest_relief.into(),
        }
    }

    /// The height and the water level of the nearest texel.
    pub fn levels_at(&self, direction: DVec3) -> [f64; 2] {
        let [height, _, _, level] = self.texels.towards(direction);
        [height, level].map(|stored| self.metres(stored))
    }

    /// The bare ground's height, as a GPU's linear filter gives it.
    pub fn height_at(&self, direction: DVec3) -> f64 {
        self.texels.bilinear_of(direction, |[height, ..]| self.metres(height) as f32).into()
    }

    /// The height of the land or of the water on it, and the fraction of land.
    pub fn surface_at(&self, u: f32, v: f32) -> (f32, f32) {
        let [height, land, _, level] = self.texels.nearest(u, v);
        (self.metres(height.max(level)) as f32, f32::from(land) / f32::from(u16::MAX))
    }

    fn metres(&self, stored: u16) -> f64 {
        (f64::from(stored) - f64::from(ZERO)) * self.step_m
    }
}
