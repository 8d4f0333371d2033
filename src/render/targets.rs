//! The images whose size follows the picture's.

use std::sync::Arc;

use glam::UVec2;

use super::history::PingPong;
use super::passes::bloom::Bloom;
use super::passes::clouds::CloudPass;
use super::passes::local_exposure::LocalExposure;
use super::passes::ocean::OceanPass;
use super::passes::path_tracer::PathTracer;
use super::passes::scatter::ScatterPass;
use super::passes::shadows::Shadows;
use super::passes::shutter::FilmImages;
use super::passes::terrain::TerrainPass;
use super::passes::{composite, display, space, taa};
use super::quality::Budget;
use crate::gpu::{Gpu, Image, Result, Sampling};

/// The passes before the TAA may draw fewer pixels than the picture has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sizes {
    pub picture: UVec2,
    pub drawn: UVec2,
}

impl From<UVec2> for Sizes {
    fn from(picture: UVec2) -> Self {
        Self { picture, drawn: picture }
    }
}

pub struct Targets {
    pub shadows: Shadows,
    pub terrain: TerrainPass,
    pub scatter: ScatterPass,
    pub ocean: OceanPass,
    pub clouds: CloudPass,
    pub backdrop: Image,
    pub scene: Image,
    pub pictures: PingPong<Image>,
    pub bloom: Bloom,
    pub local_exposure: LocalExposure,
    pub display: Image,
    /// This and the next are made when they are first asked for.
    pub film: Option<FilmImages>,
    pub path_tracer: Option<PathTracer>,
}

impl Targets {
    pub fn new(gpu: &Arc<Gpu>, Sizes { picture, drawn }: Sizes, budget: &Budget) -> Result<Self> {
        // Upscaling leaves the clouds as many rays as they would have had.
        let cloud_block = (budget.cloud_block * drawn.y + picture.y / 2) / picture.y;
        Ok(Self {
            shadows: Shadows::new(gpu, picture.y, budget.shadow_texels)?,
            terrain: TerrainPass::new(gpu, drawn)?,
            scatter: ScatterPass::new(gpu, drawn, budget)?,
            ocean: OceanPass::new(gpu, drawn)?,
            clouds: CloudPass::new(gpu, drawn, cloud_block.max(1))?,
            backdrop: space::backdrop(gpu, drawn)?,
            scene: composite::target(gpu, drawn)?,
            pictures: taa::pictures(gpu, picture, false)?,
            bloom: Bloom::new(gpu, picture, Sampling::Linear)?,
            local_exposure: LocalExposure::new(gpu, picture, Sampling::Linear)?,
            display: display::target(gpu, picture)?,
            film: None,
            path_tracer: None,
        })
    }

    pub fn sizes(&self) -> Sizes {
        Sizes { picture: self.display.size().truncate(), drawn: self.scene.size().truncate() }
    }
}
