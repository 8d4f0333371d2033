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

/// `is_sharpening` says that the clouds gain detail from frame to frame, so that later frames should count for more.
pub fn record(cmd: &mut Recorder, history: &History, is_sharpening: bool, scene: &Image, pictures: &Pair<Image>) {
    let bias = if is_sharpening { 3.0 } else { 1.0 };
    let picture = &pictures.current;
    cmd.bind("scene", scene).bind("previous_picture", &pictures.previous).bind("picture_out", picture);
    cmd.push(&shaders::Antialias { still_weight: bias / (history.still_age as f32 + bias) });
    cmd.barriers(&[picture.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COMPUTE_WRITE)]);
    cmd.dispatch(&shaders::ANTIALIAS_ANTIALIAS_COMP, picture.size());
    cmd.barriers(&[picture.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
}
