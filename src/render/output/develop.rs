//! Bloom and tone mapping for a picture that was put together on the CPU, by the passes that a frame uses.

use glam::{UVec2, Vec3, Vec4};

use super::projection::{LARGEST_PANEL, Projection};
use crate::gpu::{Buffer, Commands, Format, Image, ImageDesc, Memory, Result, Sampling, Usage};
use crate::render::passes::bloom::{self, Bloom};
use crate::render::passes::display;
use crate::render::passes::local_exposure::LocalExposure;
use crate::render::{Picture, Renderer, shaders};
use crate::scene::camera::Shot;

/// The bloom is found from a copy with at most so many pixels along a side.
const LARGEST_FOR_BLOOM: u32 = 2048;

/// The mean of each block of pixels, pre-exposed, with the graduated filter applied.
fn reduced(picture: &Picture, pre_exposure: f32) -> (UVec2, Vec<Vec4>) {
    let side = picture.size.max_element().div_ceil(LARGEST_FOR_BLOOM);
    let size = (picture.size + side - 1) / side;
    let mut sums = vec![Vec4::ZERO; size.element_product() as usize];
    for (index, (light, gain)) in (0u32..).zip(picture.linear.iter().zip(&picture.graduation)) {
        let block = UVec2::new(index % picture.size.x, index / picture.size.x) / side;
        sums[(block.y * size.x + block.x) as usize] += (Vec3::from(*light) * *gain * pre_exposure).extend(1.0);
    }
    (size, sums.into_iter().map(|sum| sum / sum.w).collect())
}

impl Renderer {
    /// Makes the picture's sRGB from its linear light. It goes through the device in bands, which bounds the memory.
    pub(super) fn develop(
        &self,
        picture: &mut Picture,
        shot: &Shot,
        exposure: f32,
        projection: Projection,
    ) -> Result<()> {
        let (gpu, lighting) = (self.gpu(), self.lighting(shot));
        let upload = |name: &str, size: UVec2, texels: &[Vec4]| {
            let desc = ImageDesc::flat(Format::R32G32B32A32_SFLOAT, size);
            Image::upload(gpu, name, desc, bytemuck::cast_slice(texels), Usage::COMPUTE_SAMPLE)
        };
        let pre_exposure = lighting.pre_exposure as f32;
        let (size, texels) = reduced(picture, pre_exposure);
        let sampling = if projection == Projection::Panorama { Sampling::RepeatX } else { Sampling::Linear };
        let (small, bloom) = (upload("reduced picture", size, &texels)?, Bloom::new(gpu, size, sampling)?);
        let mut held = Buffer::new(gpu, "held exposure", size_of::<f32>(), Memory::Upload)?;
        held.bytes_mut()[..size_of::<f32>()].copy_from_slice(&exposure.to_ne_bytes());
        let local = LocalExposure::new(gpu, size, sampling)?;
        Commands::run_once(gpu, "bloom", |cmd| {
            bloom.record(cmd, bloom::brightest(&lighting), &small);
            local.record(cmd, &self.world().scene, &lighting, bloom.reduced_picture(), &held);
        })?;

        let [width, height] = picture.size();
        let tone = display::settings(&self.world().scene, &lighting, height);
        let band_rows = LARGEST_PANEL.pow(2) / width;
        for first_row in (0..height).step_by(band_rows as usize) {
            let size = UVec2::new(width, band_rows.min(height - first_row));
            let pixels = (first_row * width) as usize..((first_row + size.y) * width) as usize;
            let texel =
                |index: usize| (Vec3::from(picture.linear[index]) * pre_exposure).extend(picture.graduation[index]);
            let band = upload("band", size, &pixels.clone().map(texel).collect::<Vec<_>>())?;
            let (shown, tone) = (display::target(gpu, size)?, shaders::Display { first_row: first_row as i32, ..tone });
            Commands::run_once(gpu, "display", |cmd| {
                display::record(cmd, &tone, &band, &bloom, &held, &local, &shown)
            })?;
            picture.srgb[pixels].copy_from_slice(&display::download(gpu, &shown)?);
        }
        Ok(())
    }
}
