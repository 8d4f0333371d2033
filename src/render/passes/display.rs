//! From linear light to the 8-bit sRGB that a window or a PNG shows.

use std::sync::Arc;

use glam::{DVec3, UVec2};

use super::bloom::Bloom;
use super::local_exposure::LocalExposure;
use crate::gpu::{Buffer, Format, Gpu, Image, ImageDesc, Recorder, Result, Usage};
use crate::physics::color::{SUN_TEMPERATURE_K, star_color};
use crate::render::lighting::Lighting;
use crate::render::shaders;
use crate::scene::{ColorModel, Scene, Sun, ToneMap};

/// Where the display image rests between frames: the window reads it.
pub const SHOWN: Usage = Usage::FRAGMENT_SAMPLE;

pub fn target(gpu: &Arc<Gpu>, size: UVec2) -> Result<Image> {
    Image::new(gpu, "display", ImageDesc::flat(Format::R8G8B8A8_UNORM, size).storage())
}

/// A camera's daylight setting, moved half of the way to another star's colour, as an eye would adapt.
/// In the blue hour it is the camera's setting for shade. Over clouds under a low sun it leans towards that sun's
/// yellow, or their shade in the blue haze would be green. Both are an artist's choice.
fn white(sun: &Sun, blue_hour: f64, golden_hour: f64) -> DVec3 {
    const SHADE_OVER_DAYLIGHT: DVec3 = DVec3::new(0.87, 1.01, 1.3);
    const LOW_SUN_OVER_DAYLIGHT: DVec3 = DVec3::new(0.99, 1.012, 0.92);
    let adapted =
        (star_color(SUN_TEMPERATURE_K) * star_color(sun.temperature_k)).powf(0.5) * DVec3::new(1.02, 1.0, 0.96);
    let by_hour = SHADE_OVER_DAYLIGHT.powf(blue_hour) * LOW_SUN_OVER_DAYLIGHT.powf(golden_hour);
    if sun.color == ColorModel::Spectral { adapted * by_hour } else { DVec3::ONE }
}

pub fn settings(Scene { exposure, sun, .. }: &Scene, lighting: &Lighting, rows: u32) -> shaders::Display {
    let is_filmic = exposure.tone_map == ToneMap::Filmic;
    let is_automatic = f64::from(exposure.is_automatic_and_filmic());
    shaders::Display {
        gain: (exposure.compensation.exp2()
            / white(sun, is_automatic * lighting.blue_hour, is_automatic * lighting.golden_hour))
        .as_vec3(),
        bloom: exposure.bloom as f32,
        pre_exposure: lighting.pre_exposure as f32,
        haziness: (is_automatic * lighting.haziness) as f32,
        dustiness: (is_automatic * lighting.dustiness) as f32,
        first_row: 0,
        rows: rows as i32,
        is_filmic: is_filmic.into(),
        // Three bare wavelengths have no luminance.
        has_night_vision: (is_filmic && sun.color == ColorModel::Spectral).into(),
    }
}

pub fn record(
    cmd: &mut Recorder,
    settings: &shaders::Display,
    picture: &Image,
    bloom: &Bloom,
    exposure: &Buffer,
    local: &LocalExposure,
    display: &Image,
) {
    cmd.bind("picture", picture).bind("glow", bloom.glow()).bind("display_out", display);
    cmd.bind("exposure", exposure).bind("local_gains", &local.gains);
    cmd.barriers(&[display.barrier(SHOWN.discarded(), Usage::COMPUTE_WRITE)]);
    cmd.push(settings).dispatch(&shaders::DISPLAY_DISPLAY_COMP, display.size());
    cmd.barriers(&[display.barrier(Usage::COMPUTE_WRITE, SHOWN)]);
}

pub fn download(gpu: &Arc<Gpu>, display: &Image) -> Result<Vec<[u8; 3]>> {
    let texels: Vec<[u8; 4]> = display.download(gpu, SHOWN)?;
    Ok(texels.into_iter().map(|[red, green, blue, _]| [red, green, blue]).collect())
}
