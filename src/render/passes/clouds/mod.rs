//! The clouds: a sparse ray march, then reprojection to full resolution.

pub mod layer;
pub mod noise;
pub mod optics;
pub mod weather_lut;

use std::sync::Arc;

use glam::{UVec2, Vec2};

use crate::gpu::{Format, Gpu, Image, ImageDesc, Inputs, Recorder, Result};
use crate::render::history::{History, PingPong};
use crate::render::shaders::{self, MarchPattern, SEGMENT_LAYERS};

/// Light with transmittance, and the guide that `gather.comp` describes.
pub struct CloudImages {
    pub light: Image,
    guide: Image,
}

impl CloudImages {
    fn new(gpu: &Arc<Gpu>, name: &str, size: UVec2) -> Result<Self> {
        let desc = ImageDesc::flat(Format::R16G16B16A16_SFLOAT, size);
        Ok(Self {
            light: Image::blank(gpu, &format!("{name} light"), desc)?,
            guide: Image::blank(gpu, &format!("{name} guide"), desc)?,
        })
    }
}

pub struct CloudPass {
    block_side: u32,
    shafts: Image,
    /// See `segment.glsl`.
    segments: Image,
    pub marched: CloudImages,
    pub resolved: PingPong<CloudImages>,
}

impl CloudPass {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2, block_side: u32) -> Result<Self> {
        let blocks = (size + block_side - 1) / block_side;
        let desc = ImageDesc::flat(Format::R16G16B16A16_SFLOAT, blocks);
        Ok(Self {
            block_side,
            shafts: Image::blank(gpu, "shafts", desc)?,
            segments: Image::blank(
                gpu,
                "cloud segments",
                ImageDesc::layers(Format::R32G32B32A32_SFLOAT, blocks.extend(SEGMENT_LAYERS)),
            )?,
            marched: CloudImages::new(gpu, "marched cloud", blocks)?,
            resolved: PingPong::try_new("cloud", |name| CloudImages::new(gpu, name, size))?,
        })
    }

    pub fn inputs(&self) -> Inputs {
        Inputs::of("cloud_light", &self.resolved.current.light).and("cloud_guide", &self.resolved.current.guide)
    }

    /// The frames in which every pixel is marched once.
    pub fn cycle(&self) -> u32 {
        self.block_side.pow(2)
    }

    /// It holds for a whole cycle, so that the samples make an even lattice. Each doubling of the cycles falls between
    /// those before, and again makes one (Hickernell et al. 2000).
    fn jitter(&self, still_age: u32) -> Vec2 {
        const GENERATOR: [u32; 2] = [1, 19];
        let cycles = if self.block_side == 1 { 0 } else { still_age / self.cycle() };
        GENERATOR.map(|it| cycles.reverse_bits().wrapping_mul(it) as i32 as f32 * (-32f32).exp2()).into()
    }

    /// Bayer's order, in which each pixel is as far as can be from those just before it. Other blocks than his powers
    /// of two go along their diagonals.
    fn pattern(&self, history: &History) -> MarchPattern {
        const QUARTERS: [UVec2; 4] = [UVec2::new(0, 0), UVec2::new(1, 1), UVec2::new(1, 0), UVec2::new(0, 1)];
        let (side, frame) = (self.block_side, history.index);
        let digit = |place: u32| QUARTERS[(frame >> (2 * place)) as usize % 4] * (side >> (place + 1));
        let pixel = match side.is_power_of_two() {
            true => (0..side.ilog2()).map(digit).sum(),
            false => UVec2::new(frame, frame % side + frame / side) % side,
        };
        MarchPattern {
            pixel: pixel.as_ivec2(),
            blocks: self.shafts.size().truncate().as_ivec2(),
            jitter: self.jitter(history.still_age),
            side: side as i32,
        }
    }

    pub fn find_shafts(&self, cmd: &mut Recorder, history: &History) {
        cmd.push(&self.pattern(history)).fill(&shaders::CLOUDS_SHAFTS_COMP, [("shafts_out", &self.shafts)]);
    }

    /// Without clouds it only smooths the shafts.
    pub fn ray_march(&self, cmd: &mut Recorder, history: &History, has_clouds: bool) {
        let CloudImages { light, guide } = &self.marched;
        cmd.push(&self.pattern(history));
        let stages = [
            ("steps", &shaders::CLOUDS_RAY_MARCH_COMP),
            ("lighting", &shaders::CLOUDS_LIGHT_COMP),
            ("middle layer", &shaders::CLOUDS_MIDDLE_LAYER_COMP),
            ("cirrus", &shaders::CLOUDS_CIRRUS_COMP),
        ];
        for (name, shader) in stages.into_iter().filter(|_| has_clouds) {
            cmd.pass(name, &[], |cmd| cmd.amend(shader, [("segments", &self.segments)], light.size()));
        }
        cmd.bind("shafts", &self.shafts).bind("lit_segments", &self.segments);
        cmd.fill(&shaders::CLOUDS_GATHER_COMP, [("light_out", light), ("guide_out", guide)]);
    }

    /// Without clouds only the shafts need resolving.
    pub fn resolve(&self, cmd: &mut Recorder, history: &History, has_clouds: bool) {
        let CloudImages { light, guide } = &self.resolved.current;
        cmd.bind("marched_light", &self.marched.light).bind("marched_guide", &self.marched.guide);
        cmd.bind("previous_light", &self.resolved.previous.light).bind("previous_guide", &self.resolved.previous.guide);
        let shader = if has_clouds { &shaders::CLOUDS_RESOLVE_COMP } else { &shaders::CLOUDS_RESOLVE_SHAFTS_COMP };
        cmd.push(&self.pattern(history)).fill_by_quads(shader, [("light_out", light), ("guide_out", guide)]);
    }
}
