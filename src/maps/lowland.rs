//! The ground as the weather feels it: blurred over tens of kilometres.

use std::f64::consts::TAU;

use glam::{Vec3, Vec4};

use super::radiometry::decode_srgb;
use super::{GroundMap, MapFile, Raster};

const TEXEL_M: f64 = 40e3;
const WIDEST: usize = 1024;
/// Along each side of a texel.
const SAMPLES: usize = 3;
/// Under an even sky.
pub const WATER_ALBEDO: Vec3 = Vec3::new(0.055, 0.062, 0.08);

pub struct Lowland {
    /// Albedo, and a height in metres that most of the land lies under.
    pub surface: Raster<Vec4>,
    pub land: Raster<f32>,
}

impl Lowland {
    pub fn new(ground: &GroundMap, color: &Raster<[u8; 4]>, grade: &MapFile, radius_m: f64) -> Self {
        let width = ((TAU * radius_m / TEXEL_M) as usize).min(ground.texels.width.max(color.width)).clamp(16, WIDEST);
        let linear: [f32; 256] = std::array::from_fn(|byte| {
            (decode_srgb(byte as f32 / 255.0) * grade.scale as f32 + grade.offset as f32).clamp(0.0, 1.0)
        });
        let texels = Raster::from_fn(width, width / 2, |x, y| {
            let (mut sum, mut land, mut highest) = (Vec4::ZERO, 0.0, 0f32);
            for sample in 0..SAMPLES * SAMPLES {
                let unit = |texel: isize, sample: usize| {
                    (texel as f32 + (sample as f32 + 0.5) / SAMPLES as f32) / width as f32
                };
                let (u, v) = (unit(x, sample % SAMPLES), 2.0 * unit(y, sample / SAMPLES));
                let ([red, green, blue, _], (height, dry)) = (color.nearest(u, v), ground.surface_at(u, v));
                let albedo = Vec3::new(linear[red as usize], linear[green as usize], linear[blue as usize]);
                sum += WATER_ALBEDO.lerp(albedo, dry).extend(height.max(0.0));
                (land, highest) = (land + dry, highest.max(height));
            }
            let count = (SAMPLES * SAMPLES) as f32;
            ((sum / count).with_w(0.5 * (sum.w / count + highest)), land / count)
        });
        Self { surface: texels.map(|texel| texel.0).blurred(), land: texels.map(|texel| texel.1) }
    }

    /// For the device: heights count in metres.
    pub fn texels(&self) -> Raster<[u16; 4]> {
        let scale = Vec3::splat(u16::MAX.into()).extend(1.0);
        let mut texels = self.surface.map(|texel| (texel * scale).round().as_u16vec4().to_array());
        super::poles::close(&mut texels, |mean| mean.round() as u16);
        texels
    }
}
