//! The clouds' noise textures: baked on the compute queue, and kept on disk for the next start.

use std::sync::Arc;

use glam::Vec4;

use crate::gpu::{Commands, Format, Gpu, Image, ImageDesc, Job, Result, Sampling, Usage};
use crate::render::cache::CacheEntry;
use crate::render::shaders::{CELL_TEXELS, CLOUDS_NOISE_COMP, DETAIL_TEXELS, NOISE_TEXELS, NoiseSlab};

/// Slices of the texture in one slice of the job.
const SLAB: u32 = 16;

#[derive(Clone, Copy, Debug)]
struct NoiseKind {
    name: &'static str,
    texels: u32,
    slab: NoiseSlab,
}

/// Its octaves are nearly equal, so that clouds have no favoured size (Wood and Field 2011).
const SHAPE: NoiseKind = NoiseKind {
    name: "cloud noise",
    texels: NOISE_TEXELS as u32,
    slab: NoiseSlab {
        worley_weights: Vec4::new(0.62, 0.68, 0.58, 0.38),
        worley_cells: 6,
        simplex_weight: 0.9,
        wall_width: 0.0,
        first_slice: 0,
    },
};

const DETAIL: NoiseKind = NoiseKind {
    name: "cloud detail",
    texels: DETAIL_TEXELS as u32,
    slab: NoiseSlab {
        worley_weights: Vec4::new(1.0, 0.6, 0.36, 0.12),
        worley_cells: 4,
        simplex_weight: 0.0,
        wall_width: 0.0,
        first_slice: 0,
    },
};

/// On the Earth they are 24 km wide, as a marine deck's are (Wood and Hartmann 2006). The walls are an artist's choice.
const CELLS: NoiseKind = NoiseKind {
    name: "cloud cells",
    texels: CELL_TEXELS as u32,
    slab: NoiseSlab {
        worley_weights: Vec4::ZERO,
        worley_cells: 8,
        simplex_weight: 0.0,
        wall_width: 0.16,
        first_slice: 0,
    },
};

impl NoiseKind {
    fn desc(&self) -> ImageDesc {
        ImageDesc::volume(Format::R16_SFLOAT, [self.texels; 3]).storage().mipmapped().sampling(Sampling::Repeat)
    }

    fn cache(&self, gpu: &Gpu) -> CacheEntry {
        CacheEntry::new(gpu, self.name, (format!("{self:?}"), gpu.pipelines.code(&CLOUDS_NOISE_COMP)))
    }

    fn job(self, gpu: &Arc<Gpu>) -> Result<Job<Image>> {
        let mut job = Job::new(gpu, self.name, Image::new(gpu, self.name, self.desc())?)?;
        for first in (0..self.texels).step_by(SLAB as usize) {
            job.add(move |cmd, image| {
                cmd.barriers(&[
                    image.barrier(if first == 0 { Usage::NONE } else { Usage::COMPUTE_WRITE }, Usage::COMPUTE_WRITE)
                ]);
                cmd.bind("noise_out", image).push(&NoiseSlab { first_slice: first as i32, ..self.slab });
                cmd.dispatch(&CLOUDS_NOISE_COMP, image.size().with_z(SLAB));
                if first + SLAB == self.texels {
                    cmd.barriers(&[image.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
                    cmd.release(&[image]);
                }
            });
        }
        Ok(job)
    }
}

struct Noise {
    kind: NoiseKind,
    job: Option<Job<Image>>,
    /// `None` until it is baked.
    image: Option<Image>,
}

impl Noise {
    fn new(kind: NoiseKind) -> Self {
        Self { kind, job: None, image: None }
    }

    /// `None` when it is done.
    fn progress(&self) -> Option<f32> {
        self.image.is_none().then(|| self.job.as_ref().map_or(0.0, Job::progress))
    }

    /// Takes one step. `handover` is on the graphics queue, which alone can blit the mipmaps.
    fn advance(&mut self, gpu: &Arc<Gpu>, wait: bool, handover: &mut Commands) -> Result<()> {
        let kind = self.kind;
        if self.image.is_some() {
            return Ok(());
        }
        let Some(job) = &mut self.job else {
            match kind.cache(gpu).read() {
                Some(texels) => {
                    self.image = Some(Image::upload(gpu, kind.name, kind.desc(), &texels, Usage::COMPUTE_SAMPLE)?)
                }
                None => self.job = Some(kind.job(gpu)?),
            }
            return Ok(());
        };
        let is_done = job.advance(wait)?;
        if let Some((image, release)) = self.job.take_if(|_| is_done).map(Job::finish) {
            let image = self.image.insert(image);
            handover.submit(|cmd| {
                cmd.pass("acquire noise", &[], |cmd| {
                    cmd.acquire(release, &[image]);
                    cmd.barriers(&[image.barrier(Usage::COMPUTE_SAMPLE, Usage::COPY_TO)]);
                    cmd.fill_mipmaps(image, Usage::COMPUTE_SAMPLE);
                });
            })?;
            kind.cache(gpu).write(image.download(gpu, Usage::COMPUTE_SAMPLE)?);
        }
        Ok(())
    }
}

/// The detail, which ground and foam need too; then the shape and the cells, which only clouds do.
pub struct NoiseTextures([Noise; 3]);

/// The baked ones.
#[derive(Clone, Copy)]
pub struct NoiseImages<'a> {
    pub detail: &'a Image,
    pub shape: &'a Image,
    pub cells: &'a Image,
}

impl Default for NoiseTextures {
    fn default() -> Self {
        Self([DETAIL, SHAPE, CELLS].map(Noise::new))
    }
}

impl NoiseTextures {
    fn needed(&self, has_clouds: bool) -> usize {
        if has_clouds { self.0.len() } else { 1 }
    }

    pub fn are_ready(&self, has_clouds: bool) -> bool {
        self.0[..self.needed(has_clouds)].iter().all(|noise| noise.image.is_some())
    }

    /// Takes one step with the first that is not baked, and returns how far that one is.
    pub fn advance(
        &mut self,
        gpu: &Arc<Gpu>,
        has_clouds: bool,
        wait: bool,
        handover: &mut Commands,
    ) -> Result<Option<f32>> {
        let needed = self.needed(has_clouds);
        for noise in &mut self.0[..needed] {
            if let Some(progress) = noise.progress() {
                noise.advance(gpu, wait, handover)?;
                return Ok(Some(progress));
            }
        }
        Ok(None)
    }

    /// Without clouds nothing reads their own textures, but something must be bound in their place.
    pub fn images(&self) -> Option<NoiseImages<'_>> {
        let [detail, shape, cells] = self.0.each_ref().map(|noise| noise.image.as_ref());
        detail.map(|detail| NoiseImages { detail, shape: shape.unwrap_or(detail), cells: cells.unwrap_or(detail) })
    }
}
