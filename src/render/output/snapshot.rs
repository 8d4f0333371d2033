//! Reads the last frame back from the device.

use glam::UVec2;

use super::projection::Projection;
use crate::gpu::{Image, Result, Usage};
use crate::render::passes::{display, taa};
use crate::render::{Picture, Renderer, shaders};

/// The images that hold a finished frame.
pub struct Finished<'a> {
    pub picture: &'a Image,
    pub distance: &'a Image,
    pub display: &'a Image,
    pub projection: Projection,
}

impl Renderer {
    pub fn snapshot(&self) -> Result<Picture> {
        let (gpu, finished) = (self.gpu(), self.finished());
        let Some(state) = self.last_frame() else { return Ok(Picture::black(finished.display.size().truncate())) };
        let texels = taa::download(gpu, finished.picture)?;
        let distances: Vec<f32> = finished.distance.download(gpu, Usage::COMPUTE_SAMPLE)?;
        let [size, drawn] = [finished.display, finished.distance].map(|image| image.size().truncate());
        // An upscaled frame has fewer distances than pixels.
        let distance_at = |index: u32| {
            let pixel = (2 * UVec2::new(index % size.x, index / size.x) + 1) * drawn / (2 * size);
            Some(distances[(pixel.y * drawn.x + pixel.x) as usize]).filter(|it| *it < shaders::NO_SURFACE as f32)
        };
        Ok(Picture {
            size,
            srgb: display::download(gpu, finished.display)?,
            linear: texels.iter().map(|texel| (texel.truncate() / state.picture_scale as f32).into()).collect(),
            depth: (0..size.element_product()).map(|index| distance_at(index).unwrap_or(0.0)).collect(),
            graduation: texels.iter().map(|texel| texel.w).collect(),
            caption: self.caption(&state.shot, state.layer, finished.projection),
        })
    }
}
