//! The weather's regime over a whole planet: how cloudy it is, and with which kinds of cloud.
//!
//! Air clouds over where it rises: along the tropical band, and where the flow has carried it polewards. It clears where
//! it sinks, behind fronts. The weights are an artist's choice.

use glam::{DVec3, FloatExt, Vec2, Vec4};

use super::Raster;
use super::flow::Flow;
use super::generated::fractal;
use super::lowland::Lowland;

const WIDTH: usize = 1024;
const CLIMATE_WIDTH: usize = 128;

/// The tropical band's latitude and half width, and how far it wanders.
const BAND_DEG: [f64; 3] = [5.0, 5.0, 2.5];
/// Air that has come this far polewards has risen by one unit.
const LIFT_DEG: f64 = 7.0;
/// The deviation of `fractal`.
const NOISE_DEVIATION: f64 = 0.28;

/// What a picture of the clouds leaves to the flow.
#[derive(Clone, Copy)]
pub enum Picture<'a> {
    None,
    /// The built-in one, from which the thinner clouds were taken out.
    FairWeather,
    /// A user's, which is followed.
    Whole(&'a Raster<u8>),
}

/// The built-in picture's thinner clouds were dimmed almost to black, but their shapes are still there.
pub fn with_thin_clouds(fair_weather: &Raster<u8>) -> Raster<u8> {
    const GAIN_AT_BLACK: f32 = 2.6;
    const WHITE: f32 = 230.0;
    let lifted = |grey: f32| GAIN_AT_BLACK * grey / (1.0 + (GAIN_AT_BLACK * 255.0 / WHITE - 1.0) * grey / 255.0);
    let table: [u8; 256] = std::array::from_fn(|grey| lifted(grey as f32).round() as u8);
    fair_weather.map(|grey| table[usize::from(grey)])
}

/// How far a place is land, and cold sea off a west coast, where decks of stratocumulus lie.
fn climate(lowland: &Lowland) -> Raster<Vec2> {
    let land = lowland.land.blurred().resampled(CLIMATE_WIDTH, CLIMATE_WIDTH / 2).blurred();
    Raster::from_fn(land.width, land.height, |x, y| {
        let latitude = (90.0 - (y as f64 + 0.5) * 180.0 / land.height as f64).abs();
        let eastward = (1..=11).map(|step| land.at(x + step, y) - land.at(x - step, y)).sum::<f32>() / 6.0;
        let subtropical = latitude.smoothstep(6.0, 14.0) * (1.0 - latitude.smoothstep(30.0, 42.0));
        let deck = eastward.clamp(0.0, 1.0) * (1.0 - land.at(x, y)) * subtropical as f32;
        Vec2::new(land.at(x, y), deck)
    })
}

/// Cloudiness to add to the picture's; how much of it lies in sheets; convection; and high cloud.
/// A driver may filter bytes in eight bits, and those steps would comb the edge of an anvil.
pub fn regime(seed: u32, flow: &Flow, lowland: &Lowland, picture: Picture) -> Raster<[u16; 4]> {
    let climate = climate(lowland);
    let (old_noise, new_noise) = (fractal(seed ^ 0x400, 4.5, 4), fractal(seed ^ 0x500, 14.0, 3));
    let latitude = |point: DVec3| point.z.asin().to_degrees();
    let mut regime = Raster::from_directions(WIDTH, |point| {
        let (air, poleward) = (flow.trajectory(point), latitude(point).abs());
        let [land, deck] = climate.bilinear(point).as_dvec2().to_array();
        // Old patches are drawn out into streaks, and new ones break them up.
        let [old, new] = [old_noise(air.start), new_noise(air.recent)].map(|noise| noise / NOISE_DEVIATION);
        let lift = ((poleward - latitude(air.start).abs()) / LIFT_DEG).clamp(-0.7, 1.5);
        let band = (-((latitude(air.start) - BAND_DEG[0] + BAND_DEG[2] * old) / BAND_DEG[1]).powi(2)).exp();
        let storm_track = poleward.smoothstep(22.0, 48.0);

        let rising = (0.9 - 0.3 * land) * storm_track + 1.5 * band + 1.1 * lift + 0.42 * old + 0.4 * new;
        let moist = (0.18 - 0.08 * land + 0.12 * deck) * (0.5 * old + 0.25 * new).exp();
        let cloudiness = moist.min(1.0).lerp(1.0, rising.smoothstep(-0.3, 3.8).powf(1.3));
        // Cold air over a warm sea breaks up into cumuli, and so does air over warm land.
        let sheets = (storm_track * (0.5 + 0.45 * lift + 0.15 * old - 0.35 * land)).max(0.55 * deck)
            + 0.3 * poleward.smoothstep(60.0, 75.0);
        let convection = (0.6 - 0.25 * storm_track + 0.5 * band + 0.25 * land + 0.1 * old) * (1.0 - deck);
        let high = (0.5 * storm_track + band + lift + 0.7 * old - deck).smoothstep(-1.2, 2.8);
        let (cloudiness, high) = match picture {
            Picture::None => (cloudiness, high),
            Picture::FairWeather => (0.75 * cloudiness / (1.0 + 0.6 * cloudiness), high),
            Picture::Whole(map) => (0.0, high * f64::from(map.towards(point)).smoothstep(0.0, 80.0)),
        };
        let texel = glam::DVec4::new(cloudiness, sheets, convection * (1.0 - 0.6 * sheets), high).as_vec4();
        (texel.clamp(Vec4::ZERO, Vec4::ONE) * 65535.0).round().as_u16vec4().to_array()
    });
    super::poles::close(&mut regime, |mean| mean.round() as u16);
    regime
}
