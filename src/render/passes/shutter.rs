//! A film's history, and its motion blur: the mean of the frames that are drawn while the shutter is open.

use std::sync::Arc;

use glam::UVec2;

use super::taa;
use crate::gpu::{Format, Gpu, Image, ImageDesc, Recorder, Result};
use crate::render::history::PingPong;
use crate::render::shaders;

/// A history loses a little sharpness whenever it is resampled, and far less with this many texels along a pixel.
const SUPERSAMPLING: u32 = 2;

/// One frame's part in an exposure.
#[derive(Clone, Copy)]
pub struct Shutter {
    pub index: u32,
    pub count: u32,
    /// The time that this frame stands for, over the time since the frame before.
    pub reach: f32,
}

pub struct FilmImages {
    /// The TAA upscales into these, in place of the pictures.
    pub history: PingPong<Image>,
    /// What the shutter has let in.
    pub exposed: Image,
}

impl FilmImages {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2) -> Result<Self> {
        let supersampled = (SUPERSAMPLING * size).min(UVec2::splat(gpu.info.largest_image()));
        Ok(Self {
            history: taa::pictures(gpu, supersampled, false)?,
            exposed: Image::blank(gpu, "exposed", ImageDesc::flat(Format::R32G32B32A32_SFLOAT, size))?,
        })
    }

    pub fn expose(&self, cmd: &mut Recorder, shutter: Shutter, scene: &Image) {
        cmd.push(&shaders::ShutterSlice { weight: 1.0 / (shutter.index + 1) as f32, reach: shutter.reach });
        cmd.bind("scene", scene).bind("picture", &self.history.current);
        cmd.amend(&shaders::SHUTTER_EXPOSE_COMP, [("exposed", &self.exposed)], self.exposed.size());
    }
}
