//! The weather around the camera, as `glsl/clouds/weather_lut.glsl` reads it.

use std::sync::Arc;

use glam::UVec3;

use crate::gpu::{Format, Gpu, Image, ImageDesc, Recorder, Result};
use crate::render::shaders;
use crate::render::viewpoint::Viewpoint;
use crate::scene::methods::Method;

/// On the Earth a texel is then under 4 km wide at 100 km, where the weather's finest noise has texels of 5.6 km.
const TEXELS: u32 = 256;
/// From higher than this many times the clouds' size, the texels under the camera would be wider than that noise's.
const HIGHEST_CAMERA: f64 = 10.0;
/// The LUT is flat, and holds no more than this part of the body's radius.
const WIDEST: f64 = 0.25;

/// How far away a cloud that is `top_m` high can be seen; or 0 where the LUT is not used.
pub fn reach_m(view: &Viewpoint, size_m: f64, top_m: f64) -> f64 {
    let radius = view.body.radius_m;
    let to_horizon = |height: f64| (height.max(0.0) * (2.0 * radius + height)).sqrt();
    let reach = (to_horizon(view.altitude) + to_horizon(top_m)).min(WIDEST * radius);
    let is_used = view.body.clouds_by() == Some(Method::Karman) && view.altitude < HIGHEST_CAMERA * size_m;
    if is_used { reach } else { 0.0 }
}

pub struct WeatherLut {
    pub image: Image,
}

impl WeatherLut {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        let desc = ImageDesc::layers(Format::R16G16B16A16_SFLOAT, UVec3::new(TEXELS, TEXELS, 2));
        Ok(Self { image: Image::blank(gpu, "weather LUT", desc)? })
    }

    pub fn record(&self, cmd: &mut Recorder) {
        cmd.amend(&shaders::CLOUDS_WEATHER_LUT_COMP, [("weather_out", &self.image)], [TEXELS, TEXELS, 1]);
    }
}
