//! Maps for worlds that have none: continents and their colours.

use glam::{DVec3, FloatExt, Vec3};
use noise::{Fbm, MultiFractal, NoiseFn, Perlin};
use serde::{Deserialize, Serialize};

use super::decode::encode_srgb;
use super::raster::{Raster, direction_of};

const WIDTH: usize = 768;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ground {
    Living,
    Desert,
    Regolith,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Continents {
    pub seed: u32,
    pub peak_m: f64,
    pub land_share: f64,
}

pub fn fractal(seed: u32, frequency: f64, octaves: usize) -> impl Fn(DVec3) -> f64 + Sync {
    // The crate adds each octave's number to the seed, which must not overflow.
    let noise = Fbm::<Perlin>::new(seed.wrapping_mul(0x9e37_79b1) >> 1).set_frequency(frequency).set_octaves(octaves);
    move |point| noise.get((point + 7.31).to_array())
}

pub fn heights(Continents { seed, peak_m, land_share }: Continents) -> Raster<f32> {
    let (plates, belts, ranges) = (fractal(seed, 1.1, 7), fractal(seed ^ 0x100, 1.9, 3), fractal(seed ^ 0x200, 9.0, 4));
    // The shore is the level that leaves the wanted fraction of the sphere dry.
    let mut random = fastrand::Rng::with_seed(0);
    let mut anywhere = || direction_of((2.0 * random.f64() - 1.0).asin().to_degrees(), 360.0 * random.f64());
    let mut samples: Vec<f64> = (0..4000).map(|_| plates(anywhere())).collect();
    samples.sort_by(f64::total_cmp);
    let shore = samples[((1.0 - land_share) * 3999.0) as usize];

    Raster::from_directions(WIDTH, |point| {
        let above = plates(point) - shore;
        // Mountains stand in belts, as they do along the edges of plates.
        let belt = 1.0 - belts(point).abs().smoothstep(0.0, 0.3);
        let crest = (1.0 - 1.6 * ranges(point).abs()).max(0.0).powi(2);
        let mountains = (0.12 + 0.75 * belt) * (0.25 + 0.75 * crest) * above.smoothstep(0.0, 0.07);
        (peak_m * (0.3 * above + mountains)) as f32
    })
}

pub fn colors(heights: &Raster<f32>, ground: Ground, continents: Option<Continents>) -> Raster<[u8; 4]> {
    let Some(Continents { seed, peak_m, .. }) = continents else { return Raster::filled([255; 4]) };
    let rain = fractal(seed ^ 0x300, 2.3, 6);
    let climate = Raster::from_directions(WIDTH, |point| (rain(point), point.z.abs()));
    let heights = heights.resampled(climate.width, climate.height);
    let (dry, middling, wet) = match ground {
        Ground::Living => (Vec3::new(0.38, 0.28, 0.15), Vec3::new(0.11, 0.12, 0.04), Vec3::new(0.025, 0.055, 0.018)),
        Ground::Desert => (Vec3::new(0.42, 0.26, 0.14), Vec3::new(0.27, 0.15, 0.08), Vec3::new(0.11, 0.075, 0.055)),
        Ground::Regolith => (Vec3::splat(0.19), Vec3::splat(0.13), Vec3::splat(0.07)),
    };
    Raster::from_fn(climate.width, climate.height, |x, y| {
        let (rain, polar) = climate.at(x, y);
        let moisture =
            rain + 0.25 - 0.35 * (-((polar - 0.42) / 0.16).powi(2)).exp() - 0.3 * f64::from(heights.at(x, y)) / peak_m;
        let ice = if ground == Ground::Regolith { 0.0 } else { (polar + 0.08 * rain).smoothstep(0.93, 0.95) };
        let soil =
            dry.lerp(middling, moisture.smoothstep(-0.4, -0.1) as f32).lerp(wet, moisture.smoothstep(-0.1, 0.3) as f32);
        encode_srgb(soil.lerp(Vec3::splat(0.85), ice as f32))
    })
}
