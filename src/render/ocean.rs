//! The water: its own grid displaced by waves, the sky that it mirrors, and its light per pixel.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DVec2, UVec2};

use super::grid::{Grid, Surface};
use super::history::History;
use super::shaders::{self, OCEAN_GRID_FRAG, OCEAN_GRID_TESC, OCEAN_GRID_TESE, OCEAN_GRID_VERT};
use super::viewpoint::Viewpoint;
use crate::gpu::{Format, Gpu, GraphicsDesc, Image, ImageDesc, Load, Primitive, Recorder, Result, Sampling, Usage};
use crate::physics::waves::{Wave, mean_square_slope};

const FORMAT: Format = Format::R16G16B16A16_SFLOAT;
const DOME_TEXELS: u32 = 128;
/// The dome is refreshed over this many frames.
const DOME_PARTS: u32 = 8;

pub static PIPELINE: GraphicsDesc = GraphicsDesc {
    name: "ocean",
    stages: &[&OCEAN_GRID_VERT, &OCEAN_GRID_TESC, &OCEAN_GRID_TESE, &OCEAN_GRID_FRAG],
    primitive: Primitive::Patches,
    colors: &[FORMAT, FORMAT],
    depth: true,
};

/// The level of the water under or near the camera.
pub fn level(view: &Viewpoint) -> f64 {
    if view.body.terrain.enabled { view.maps.ground.sample(view.up).water_level_m } else { 0.0 }
}

/// Lakes can lie at any height that the land has.
pub fn surface(view: &Viewpoint, land: Surface, ocean: &shaders::Ocean) -> Surface {
    let clearance = (view.altitude - level(view)).max(view.clearance);
    Surface {
        patches: view.patches(view.budget.grids[1]),
        clearance,
        even_range: 25.0 * f64::from(ocean.wave_height),
        ..land
    }
}

pub fn uniform(view: &Viewpoint) -> shaders::Ocean {
    let (waves, wind) = (&view.staged.waves, view.body.ocean.wind_m_per_s);
    let variance = |waves: &[Wave]| waves.iter().map(|wave| 0.5 * wave.slope().powi(2)).sum::<f64>();
    // Ripples shorter than any wave make up the measured total.
    let mut left = variance(waves) + (mean_square_slope(wind) - variance(waves)).max(0.002);
    let mut first = 0;
    let band = |index: usize| {
        let end = waves.partition_point(|wave| wave.wavelength_m > 2f64.powf(13.0 - 0.5 * index as f64));
        left -= variance(&waves[std::mem::replace(&mut first, end)..end]);
        DVec2::new(end as f64, left).as_vec2()
    };
    shaders::Ocean {
        enabled: view.body.ocean.enabled.into(),
        // The significant height.
        wave_height: 4.0 * waves.iter().map(|wave| 0.5 * wave.amplitude_m.powi(2)).sum::<f64>().sqrt() as f32,
        // Monahan and O'Muircheartaigh (1980).
        whitecap_share: (3.84e-6 * wind.powf(3.41)) as f32,
        swash_phase: (0.9 * view.shot.seconds).rem_euclid(TAU) as f32,
        bands: std::array::from_fn(band),
    }
}

/// Each wave as seen from the point under the camera, with its phase there taken in f64.
pub fn waves(view: &Viewpoint) -> Vec<shaders::Wave> {
    let body = view.body;
    let local = |wave: &Wave| {
        let side = if wave.origin.dot(view.up) < 0.0 { -1.0 } else { 1.0 };
        let pole = (wave.origin * side * body.radius_m - view.foot).as_vec3();
        shaders::Wave {
            pole,
            chord: pole.length(),
            wavenumber: (side * wave.wavenumber()) as f32,
            phase: wave.phase_at(view.up, body.radius_m, body.gravity_m_per_s2, view.shot.seconds) as f32,
            amplitude: wave.amplitude_m as f32,
            steepness: wave.steepness as f32,
        }
    };
    view.staged.waves.iter().map(local).collect()
}

pub struct OceanPass {
    displacement: Image,
    slope: Image,
    pub dome: Image,
    pub water: Image,
}

impl OceanPass {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2) -> Result<Self> {
        let desc = ImageDesc::flat(FORMAT, size).sampling(Sampling::Nearest);
        Ok(Self {
            displacement: Image::new(gpu, "swell displacement", desc.target())?,
            slope: Image::new(gpu, "swell slope", desc.target())?,
            dome: Image::blank(gpu, "sky dome", ImageDesc::flat(Format::R32G32B32A32_SFLOAT, [DOME_TEXELS; 2]))?,
            water: Image::blank(gpu, "water", desc)?,
        })
    }

    /// Draws over the land's `depth`, and leaves it as a target.
    pub fn draw(&self, cmd: &mut Recorder, grid: &Grid, depth: &Image) {
        let swell = [&self.displacement, &self.slope];
        cmd.barriers(&[depth.barrier(Usage::DEPTH_TARGET, Usage::DEPTH_TARGET)]);
        cmd.barriers(&swell.map(|image| image.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COLOR_TARGET)));
        cmd.render(&swell.map(|image| (image, Load::Clear)), (depth, Load::Keep), |cmd| {
            cmd.draw(&PIPELINE, grid.draws())
        });
        cmd.barriers(&swell.map(|image| image.barrier(Usage::COLOR_TARGET, Usage::COMPUTE_SAMPLE)));
    }

    pub fn mirror_sky(&self, cmd: &mut Recorder, history: &History, water_level: f64) {
        let rows = if history.is_cut() { DOME_TEXELS } else { DOME_TEXELS / DOME_PARTS };
        let first = history.index % (DOME_TEXELS / rows) * rows;
        cmd.barriers(&[self.dome.barrier(Usage::COMPUTE_SAMPLE, Usage::COMPUTE_WRITE)]);
        cmd.bind("dome_out", &self.dome)
            .push(&shaders::DomeRows { first: first as i32, water_level: water_level as f32 });
        cmd.dispatch(&shaders::OCEAN_DOME_COMP, [DOME_TEXELS, rows, 1]);
        cmd.barriers(&[self.dome.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
    }

    pub fn shade(&self, cmd: &mut Recorder, shading: &shaders::Shading) {
        cmd.bind("swell_displacement", &self.displacement)
            .bind("swell_slope", &self.slope)
            .bind("sky_dome", &self.dome);
        cmd.barriers(&[self.water.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COMPUTE_WRITE)]);
        cmd.bind("water_out", &self.water).push(shading).dispatch(&shaders::OCEAN_SHADE_COMP, self.water.size());
        cmd.barriers(&[self.water.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE)]);
    }
}
