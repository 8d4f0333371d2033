//! From linear light to the 8-bit sRGB that a window or a PNG shows.

use std::sync::Arc;

use glam::UVec2;

use super::shaders;
use crate::gpu::{Buffer, Format, Gpu, Image, ImageDesc, Recorder, Result, Usage};
use crate::scene::Exposure;

/// Where the display image rests between frames: the window reads it.
pub const SHOWN: Usage = Usage::FRAGMENT_SAMPLE;

pub fn target(gpu: &Arc<Gpu>, size: UVec2) -> Result<Image> {
    Image::new(gpu, "display", ImageDesc::flat(Format::R8G8B8A8_UNORM, size).storage())
}

pub fn settings(exposure: &Exposure, with_bloom: bool) -> shaders::Display {
    shaders::Display {
        gain: exposure.compensation.exp2() as f32,
        bloom: if with_bloom { exposure.bloom as f32 } else { 0.0 },
        tone_map: exposure.tone_map as i32,
    }
}

pub fn record(
    cmd: &mut Recorder,
    settings: &shaders::Display,
    picture: &Image,
    glow: &Image,
    exposure: &Buffer,
    display: &Image,
) {
    cmd.bind("picture", picture).bind("glow", glow).bind("exposure", exposure).bind("display_out", display);
    cmd.barriers(&[display.barrier(SHOWN.discarded(), Usage::COMPUTE_WRITE)]);
    cmd.push(settings).dispatch(&shaders::DISPLAY_DISPLAY_COMP, display.size());
    cmd.barriers(&[display.barrier(Usage::COMPUTE_WRITE, SHOWN)]);
}
