//! Dodging and burning in: see `glsl/exposure/local.comp`.

use std::sync::Arc;

use glam::UVec2;

use crate::gpu::{Buffer, Format, Gpu, Image, ImageDesc, Recorder, Result, Sampling};
use crate::render::lighting::Lighting;
use crate::render::shaders::{self, LOCAL_SLICES};
use crate::scene::Scene;

/// Along the picture's longer side. An artist's choice.
const CELLS: u32 = 10;

pub struct LocalExposure {
    pub gains: Image,
}

impl LocalExposure {
    /// `sampling` says whether the picture wraps around, as a panorama does.
    pub fn new(gpu: &Arc<Gpu>, size: UVec2, sampling: Sampling) -> Result<Self> {
        let cells = size.map(|side| (CELLS * side).div_ceil(size.max_element()));
        let desc = ImageDesc::volume(Format::R16_SFLOAT, cells.extend(LOCAL_SLICES)).sampling(sampling);
        Ok(Self { gains: Image::blank(gpu, "local exposure", desc)? })
    }

    pub fn record(&self, cmd: &mut Recorder, scene: &Scene, lighting: &Lighting, reduced: &Image, exposure: &Buffer) {
        // In the blue hour and at night. An artist's choice.
        const DIMNESS_STOPS: (f64, f64) = (1.2, 2.3);
        // More would bring out the errors of the clouds' reprojection.
        const CLARITY: f64 = 0.06;
        // More would make the Moon's shadows glow. An artist's choice.
        const IN_HARD_SHADOWS: f64 = 0.5;
        let after_sunset = lighting.under_air_after_sunset;
        let is_automatic = f64::from(scene.exposure.is_automatic_and_filmic());
        cmd.bind("reduced_picture", reduced).bind("exposure", exposure).push(&shaders::LocalExposure {
            pre_exposure: lighting.pre_exposure as f32,
            dodging: (is_automatic
                * lighting.under_daylit_air.max(IN_HARD_SHADOWS * lighting.hard_shadows).max(after_sunset))
                as f32,
            dimness_stops: (DIMNESS_STOPS.0 * lighting.blue_hour
                + DIMNESS_STOPS.1 * (after_sunset - lighting.blue_hour)) as f32,
            clarity: (is_automatic * CLARITY) as f32,
            stretching: (is_automatic * lighting.over_sunlit_air.max(after_sunset)) as f32,
            // A city's centre is to stay brilliant.
            burning: (is_automatic * (1.0 - lighting.lamplit)) as f32,
        });
        cmd.amend(&shaders::EXPOSURE_LOCAL_COMP, [("gains_out", &self.gains)], self.gains.size());
    }
}
