//! Temporal anti-aliasing. Its result is the picture, in linear light.

use std::sync::Arc;

use glam::UVec2;

use super::history::{History, Pair};
use super::shaders;
use crate::gpu::{Format, Gpu, Image, ImageDesc, Recorder, Result, Usage};

/// Full floats: a long mean would drift in half floats, and EXR files come from here.
pub fn pictures(gpu: &Arc<Gpu>, size: UVec2) -> Result<Pair<Image>> {
    Pair::try_new("picture", |name| Image::blank(gpu, name, ImageDesc::flat(Format::R32G32B32A32_SFLOAT, size)))
}

/// The clouds take `cloud_cycle` frames to reach every pixel. The mean starts anew then, leaving the blur behind.
pub fn record(cmd: &mut Recorder, history: &History, cloud_cycle: u32, scene: &Image, pictures: &Pair<Image>) {
    let frames = history.still_age + 1;
    let still_weight =
        if frames <= cloud_cycle { (1.0 / frames as f32).max(0.45) } else { 1.0 / (frames - cloud_cycle + 1) as f32 };
    let picture = &pictures.current;
    cmd.bind("scene", scene).bind("previous_picture", &pictures.previous).bind("picture_out", picture);
    cmd.push(&shaders::Antialias { still_weight });
    cmd.barriers(&[picture.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COMPUTE_WRITE)]);
    cmd.dispatch(&shaders::ANTIALIAS_ANTIALIAS_COMP, picture.size());
    cmd.barriers(&[picture.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
}
