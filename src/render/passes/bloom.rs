//! The lens's glare: the picture at ever smaller sizes, blurred and added up again.

use std::sync::Arc;

use glam::UVec2;

use crate::gpu::{Format, Gpu, Image, ImageDesc, Recorder, Result, Sampling};
use crate::physics::interpolation::{lerp, smoothstep};
use crate::render::lighting::Lighting;
use crate::render::shaders;

/// What the picture's size is divided by at each level.
const DIVISORS: [u32; 5] = [4, 8, 16, 32, 96];
const METERED_LEVEL: usize = 1;
/// Each level's weight over the last one's. At 1 glare would fall as the square of the angle, and at a half as its cube;
/// an eye's has both parts (CIE 146:2002).
const FALLOFF: f32 = 0.6;

pub struct Bloom {
    levels: Vec<Image>,
    /// One for each level but the coarsest, which is its own glow.
    glows: Vec<Image>,
}

/// The scale of the limit on glare, pre-exposed. All of the sun's light would burn out a disc as wide as the coarsest level, and a
/// night exposure would drown the moon's phase in its own glare, where the eye does not. An artist's choice.
pub fn brightest(lighting: &Lighting) -> f32 {
    lerp(9.0, 1.0, smoothstep(6.0, 14.0, lighting.depression)).exp2() as f32
}

impl Bloom {
    /// `sampling` says whether the glow wraps around, as a panorama's does.
    pub fn new(gpu: &Arc<Gpu>, size: UVec2, sampling: Sampling) -> Result<Self> {
        let chain = |name: &str, divisors: &[u32]| -> Result<Vec<Image>> {
            let desc = |divisor: u32| {
                ImageDesc::flat(Format::R16G16B16A16_SFLOAT, (size + divisor - 1) / divisor).sampling(sampling)
            };
            divisors.iter().map(|&divisor| Image::blank(gpu, &format!("{name} 1/{divisor}"), desc(divisor))).collect()
        };
        Ok(Self {
            levels: chain("bloom level", &DIVISORS)?,
            glows: chain("bloom glow", &DIVISORS[..DIVISORS.len() - 1])?,
        })
    }

    pub fn glow(&self) -> &Image {
        &self.glows[0]
    }

    /// Small enough to meter.
    pub fn reduced_picture(&self) -> &Image {
        &self.levels[METERED_LEVEL]
    }

    pub fn record(&self, cmd: &mut Recorder, brightest: f32, picture: &Image) {
        for (index, (finer, level)) in [picture].into_iter().chain(&self.levels).zip(&self.levels).enumerate() {
            // Up to the meter's level a box, which keeps the picture's parts apart. Then the reads overlap, since a box
            // would move the sun to the middle of its texel.
            let aside = if index <= METERED_LEVEL { 0.25 } else { 0.375 };
            cmd.push(&shaders::BloomLimit { brightest, aside, reads_picture: (index == 0).into() });
            cmd.bind("finer", finer).fill(&shaders::BLOOM_DOWN_COMP, [("level_out", level)]);
        }
        for (index, glow) in self.glows.iter().enumerate().rev() {
            let coarser = self.glows.get(index + 1).unwrap_or(&self.levels[index + 1]);
            cmd.bind("level", &self.levels[index]).bind("coarser", coarser);
            let coarser_weight = 1.0 - (1.0 - FALLOFF) / (1.0 - FALLOFF.powi((DIVISORS.len() - index) as i32));
            cmd.push(&shaders::BloomLevel { coarser_weight }).fill(&shaders::BLOOM_UP_COMP, [("glow_out", glow)]);
        }
    }
}
