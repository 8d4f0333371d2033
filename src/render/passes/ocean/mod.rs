//! The water: its own grid displaced by waves, the sky that it mirrors, and its light per pixel.

pub mod profiles;

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DMat3, DVec2, DVec3, UVec2};

use super::grid::{Grid, Surface};
use super::work_list::WorkList;
use crate::gpu::{Format, Gpu, GraphicsDesc, Image, ImageDesc, Load, Primitive, Recorder, Result, Usage};
use crate::physics::geometry::angle_between;
use crate::physics::interpolation::smoothstep;
use crate::physics::waves::mean_square_slope;
use crate::render::history::History;
use crate::render::shaders::{self, GRID_CONTROL_TESC, OCEAN_GRID_FRAG, OCEAN_GRID_TESE, OCEAN_GRID_VERT};
use crate::render::viewpoint::Viewpoint;
use profiles::Profiles;

const ENVIRONMENT_TEXELS: u32 = 128;
/// The environment map is refreshed over this many frames.
const ENVIRONMENT_PARTS: u32 = 8;

pub static PIPELINE: GraphicsDesc = GraphicsDesc {
    name: "ocean",
    stages: &[&OCEAN_GRID_VERT, &GRID_CONTROL_TESC, &OCEAN_GRID_TESE, &OCEAN_GRID_FRAG],
    primitive: Primitive::Patches,
    colors: &[Format::R16G16B16A16_SFLOAT],
    depth: true,
};

/// The level of the water under or near the camera.
pub fn level(view: &Viewpoint) -> f64 {
    if view.body.terrain.enabled { view.maps.ground.levels_at(view.up)[1] } else { 0.0 }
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

/// Streaks follow the meridians about the fullest train's origin. Returns their noise's gradients and its place at the foot.
fn streaks(view: &Viewpoint) -> (DMat3, DVec3) {
    // The noise's tile, across the wind and along it, and how long it takes to renew itself. An artist's choice.
    const TILE: DVec3 = DVec3::new(60.0, 700.0, 400.0);
    let pole = view.gpu_body.sea.trains.first().map_or(DVec3::Z, |train| train.origin);
    let ((x, y), parallel) = (pole.any_orthonormal_pair(), pole.cross(view.up));
    let across = parallel / parallel.length_squared().max(0.01);
    let angles = DVec2::new(view.up.dot(y).atan2(view.up.dot(x)), angle_between(pole, view.up));
    let axes = DMat3::from_cols(across / TILE.x, across.cross(view.up).normalize_or_zero() / TILE.y, DVec3::ZERO);
    (axes, (angles * view.body.radius_m).extend(view.shot.seconds) / TILE)
}

pub struct OceanPass {
    pub profiles: Profiles,
    pub environment_map: Image,
}

impl OceanPass {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2) -> Result<Self> {
        Ok(Self {
            profiles: Profiles::new(gpu, size)?,
            environment_map: Image::blank(
                gpu,
                "sky dome",
                ImageDesc::flat(Format::R32G32B32A32_SFLOAT, [ENVIRONMENT_TEXELS; 2]),
            )?,
        })
    }

    /// Plans the table of profiles for this view, and returns the water's uniform block.
    pub fn prepare(&mut self, view: &Viewpoint) -> shaders::Ocean {
        self.profiles.follow(view, view.altitude - level(view));
        let (sea, plan, wind) = (&view.gpu_body.sea, self.profiles.plan, view.body.ocean.wind_m_per_s);
        let kept = |row: usize| sea.slope_variances.get(row).copied().unwrap_or(0.0);
        // Ripples shorter than any wave make up the measured total.
        let total = mean_square_slope(wind).max(kept(0) + 0.002);
        let (streak_axes, streak_origin) = streaks(view);
        shaders::Ocean {
            has_land: view.body.terrain.enabled.into(),
            wave_height: sea.height_m as f32,
            squeeze: sea.squeeze as f32,
            // Monahan and O'Muircheartaigh (1980).
            whitecap_coverage: (3.84e-6 * wind.powf(3.41)) as f32,
            // On the Beaufort scale, streaks begin at force 7, and the sea is white at 10.
            storminess: smoothstep(12.0, 26.0, wind) as f32,
            streak_axes: streak_axes.as_mat3(),
            streak_origin: streak_origin.fract_gl().as_vec3(),
            swash_phase: (0.9 * view.shot.seconds).rem_euclid(TAU) as f32,
            train_count: sea.trains.len() as i32,
            levels: DVec2::from(sea.levels).as_vec2(),
            profile_size: self.profiles.table.size().as_vec3(),
            first_level: plan.first_level as f32,
            profile_reach: plan.reach.as_vec3(),
            level_count: plan.level_count as f32,
            roughness: std::array::from_fn(|row| (total - DVec2::new(kept(row), kept(row + 1))).as_vec2()),
        }
    }

    /// Draws over the land's `depth`, and leaves it as a target. `backdrop` gets the water's drift, and zero elsewhere.
    pub fn draw(cmd: &mut Recorder, pipeline: &GraphicsDesc, grid: &Grid, depth: &Image, backdrop: &Image) {
        cmd.barriers(&[
            depth.barrier(Usage::DEPTH_TARGET, Usage::DEPTH_TARGET),
            backdrop.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COLOR_TARGET),
        ]);
        cmd.render(&[(backdrop, Load::Clear)], (depth, Load::Keep), |cmd| grid.draw(cmd, pipeline));
        cmd.barriers(&[backdrop.barrier(Usage::COLOR_TARGET, Usage::COMPUTE_SAMPLE)]);
    }

    pub fn fill_environment_map(&self, cmd: &mut Recorder, history: &History, view: &Viewpoint) {
        // The margin lets a descent fill it before it counts.
        const MARGIN: f64 = 1.5;
        if view.clearance > MARGIN * shaders::ENVIRONMENT_REACH_M {
            return;
        }
        let rows = if history.is_cut() { ENVIRONMENT_TEXELS } else { ENVIRONMENT_TEXELS / ENVIRONMENT_PARTS };
        let first = history.index % (ENVIRONMENT_TEXELS / rows) * rows;
        cmd.push(&shaders::EnvironmentRows { first: first as i32, water_level: level(view) as f32 });
        cmd.amend(
            &shaders::OCEAN_ENVIRONMENT_MAP_COMP,
            [("environment_out", &self.environment_map)],
            [ENVIRONMENT_TEXELS, rows, 1],
        );
    }

    pub fn shade(&self, cmd: &mut Recorder, tiles: &WorkList, shading: &shaders::Shading, backdrop: &Image) {
        cmd.bind("environment_map", &self.environment_map);
        tiles.run(cmd.push(shading), &shaders::OCEAN_SHADE_COMP, [("backdrop", backdrop)]);
    }
}
