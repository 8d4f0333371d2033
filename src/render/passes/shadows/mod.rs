//! The shadows of mountains and of clouds: nested maps around the camera, of which a frame refreshes one.

mod cascades;

use std::sync::Arc;

use glam::{DVec3, UVec2};

use self::cascades::{CascadePlacement, Levels, Wanted};
use super::clouds::layer;
use super::tiles::TileCache;
use crate::gpu::{Format, Gpu, Image, ImageDesc, Inputs, Recorder, Result, Shader};
use crate::physics::geometry::angle_between;
use crate::physics::interpolation::smoothstep;
use crate::render::history::History;
use crate::render::shaders::{self, CascadeFill};
use crate::render::viewpoint::Viewpoint;
use crate::scene::methods::Method;

const TERRAIN_LEVELS: usize = shaders::TERRAIN_CASCADES as usize;
const CLOUD_LEVELS: usize = shaders::CLOUD_CASCADES as usize;
/// How far the light may turn before a map is made anew, in radians. The first is a twentieth of a mountain's penumbra.
const TERRAIN_LIGHT_SLACK: f64 = 1.6e-3;
const CLOUD_LIGHT_SLACK: f64 = 3e-4;
/// The side of the clouds' last cascade, with a margin for filtering.
const WHOLE_BODY_RADII: f64 = 2.04;

/// How far the camera may move, over a map's side, before that is made anew; and before that is urgent.
const CAMERA_SLACK: f64 = 0.04;
const MOST_CAMERA_SLACK: f64 = 0.15;

/// The frames over which a level of the clouds' is filled, so that none is slow: once its shadows are out of place or
/// the camera nears its edge, and otherwise.
const SOON: u32 = 2;
const AT_LEISURE: u32 = 4;

/// How far mountains shade the haze, from 0 to 1. Few slopes are steeper than a light that stands higher than this, so
/// little air is in their shadow.
pub fn ridge_shafts(view: &Viewpoint, light: DVec3) -> f64 {
    const FADING_DEG: [f64; 2] = [18.0, 25.0];
    let lowest_in_sight = (light.dot(view.up).clamp(-1.0, 1.0).asin() - view.dip()).to_degrees();
    1.0 - smoothstep(FADING_DEG[0], FADING_DEG[1], lowest_in_sight)
}

/// The finest level that is large enough to see from the camera's height, or else `otherwise`.
fn first_in_sight(view: &Viewpoint, levels: &[CascadePlacement], otherwise: usize) -> usize {
    levels.iter().position(|it| it.sides[0].length() > 2.0 * view.clearance).unwrap_or(otherwise)
}

/// A small picture cannot show what a large map holds.
fn terrain_texels(picture_height: u32, most_texels: u32) -> u32 {
    picture_height.next_multiple_of(32).clamp(64, most_texels)
}

fn terrain_extent_m(radius_m: f64, level: usize) -> f64 {
    radius_m.min(700e3) / shaders::TERRAIN_CASCADE_RATIO.powi((TERRAIN_LEVELS - 1 - level) as i32)
}

/// The cells that ground outside the picture needs to cast its shadows: over their distance, and the finest.
pub fn ground_cells(view: &Viewpoint) -> (f64, f64) {
    // Those are three texels of a cascade at its rim.
    let texels = f64::from(terrain_texels(view.picture_size.y, view.budget.shadow_texels));
    (if view.body.terrain.enabled { 6.0 / texels } else { 1.0 }, terrain_extent_m(view.body.radius_m, 0) / texels)
}

pub struct Shadows {
    pub heights: Image,
    pub horizon: Image,
    pub clouds: Image,
    terrain_levels: Levels<TERRAIN_LEVELS>,
    cloud_levels: Levels<CLOUD_LEVELS>,
}

impl Shadows {
    pub fn new(gpu: &Arc<Gpu>, picture_height: u32, most_texels: u32) -> Result<Self> {
        let terrain = UVec2::splat(terrain_texels(picture_height, most_texels)).extend(TERRAIN_LEVELS as u32);
        let clouds = UVec2::splat(picture_height.next_multiple_of(8).clamp(16, most_texels * 3 / 4))
            .extend(CLOUD_LEVELS as u32 + 1);
        Ok(Self {
            heights: Image::blank(gpu, "shadow heights", ImageDesc::layers(Format::R32_SFLOAT, terrain))?,
            horizon: Image::blank(gpu, "horizon map", ImageDesc::layers(Format::R16G16_SFLOAT, terrain))?,
            clouds: Image::blank(gpu, "cloud shadow map", ImageDesc::layers(Format::R16G16B16A16_SFLOAT, clouds))?,
            terrain_levels: Levels::new(),
            cloud_levels: Levels::new(),
        })
    }

    pub fn plan(
        &mut self,
        view: &Viewpoint,
        history: &History,
        was_edited: bool,
        tiles: &TileCache,
    ) -> shaders::Shadows {
        if history.is_cut() {
            (self.terrain_levels, self.cloud_levels) = (Levels::new(), Levels::new());
        } else if was_edited {
            (self.terrain_levels.edited, self.cloud_levels.edited) = ([true; TERRAIN_LEVELS], [true; CLOUD_LEVELS]);
        }
        // While both kinds are out of date, they take turns.
        let is_odd = history.age % 2 == 1;
        self.terrain_levels.waits = is_odd && self.cloud_levels.is_behind;
        self.cloud_levels.waits = !is_odd && self.terrain_levels.is_behind;
        let (body, light, seconds) = (view.body, history.now.key_light, view.shot.seconds);
        // The maps' axes change only every two degrees of travel.
        let normal = (view.up * 32.0).round().normalize();
        let has_moved = |held: &CascadePlacement, wanted: &CascadePlacement, light_slack: f64| {
            held.centre.distance(wanted.centre) > CAMERA_SLACK * wanted.sides[0].length()
                || angle_between(held.light, wanted.light) > light_slack
        };

        let (right, texels) = (normal.any_orthonormal_vector(), self.horizon.size().x);
        let terrain = std::array::from_fn(|level| {
            let extent = terrain_extent_m(body.radius_m, level);
            let mut square = CascadePlacement::snapped(
                view.foot,
                [right * extent, normal.cross(right) * extent],
                texels,
                light,
                seconds,
            );
            let across = square.centre.reject_from_normalized(normal);
            square.centre = across + normal * (body.radius_m.powi(2) - across.length_squared()).max(0.0).sqrt();
            square
        });
        if tiles.is_catching_up() {
            self.terrain_levels.edited = [true; TERRAIN_LEVELS];
        }
        let has_terrain = body.terrain_by() == Some(Method::Karman);
        let first = if has_terrain { first_in_sight(view, &terrain, TERRAIN_LEVELS) } else { TERRAIN_LEVELS };
        let wanted = Wanted { placements: terrain, first, strips: 1, texels, foot: view.foot };
        self.terrain_levels.plan(&wanted, |held, wanted| has_moved(held, wanted, TERRAIN_LIGHT_SLACK).then_some(1));

        let (right, texels) = (light.cross(normal).try_normalize().unwrap_or(right), self.clouds.size().x);
        let cloud_size = layer::size_m(&body.clouds);
        let clouds = std::array::from_fn(|level| {
            if level == CLOUD_LEVELS - 1 {
                let sides = [right, light.cross(right)].map(|axis| axis * WHOLE_BODY_RADII * body.radius_m);
                return CascadePlacement { centre: DVec3::ZERO, sides, light, seconds };
            }
            let extent = 2.0 * cloud_size * shaders::CLOUD_CASCADE_RATIO.powi(level as i32);
            // A low light sees the ground foreshortened, so the map can be too.
            let squash =
                (light.dot(normal).abs() + 1.5 * cloud_size / extent + 0.05 + 0.25 * extent / body.radius_m).min(1.0);
            let ground = view.up * (body.radius_m + view.altitude - view.clearance);
            CascadePlacement::snapped(
                ground,
                [right * extent, light.cross(right) * extent * squash],
                texels,
                light,
                seconds,
            )
        });
        let drift_texels = |held: &CascadePlacement, wanted: &CascadePlacement| {
            ((held.seconds - wanted.seconds) * body.clouds.wind_m_per_s).abs() * f64::from(texels)
                / wanted.sides[0].length()
        };
        // Most shadows are cast from this high, in cloud sizes, and the planet's curve bounds their length.
        const CASTER_HEIGHT: f64 = 0.5;
        const LOWEST_SINE: f64 = 0.03;
        const MOST_TURN: f64 = 4e-3;
        let shadow_length = CASTER_HEIGHT * cloud_size / light.dot(normal).max(LOWEST_SINE);
        let is_urgent = |held: &CascadePlacement, wanted: &CascadePlacement| {
            let half_texel = 0.5 * wanted.sides[1].length() / f64::from(texels);
            angle_between(held.light, wanted.light) > (half_texel / shadow_length).clamp(CLOUD_LIGHT_SLACK, MOST_TURN)
                || held.centre.distance(wanted.centre) > MOST_CAMERA_SLACK * wanted.sides[0].length()
        };
        let has_clouds = body.clouds_by() == Some(Method::Karman);
        let first = if has_clouds { first_in_sight(view, &clouds, CLOUD_LEVELS - 1) } else { CLOUD_LEVELS };
        let wanted = Wanted { placements: clouds, first, strips: AT_LEISURE, texels, foot: view.foot };
        self.cloud_levels.plan(&wanted, |held, wanted| match drift_texels(held, wanted) {
            // In a time lapse, strips from two frames would not meet.
            0.5.. => Some(1),
            _ if is_urgent(held, wanted) => Some(SOON),
            0.05.. => Some(AT_LEISURE),
            _ => has_moved(held, wanted, CLOUD_LIGHT_SLACK).then_some(AT_LEISURE),
        });

        shaders::Shadows {
            terrain: self.terrain_levels.cascades(view.foot),
            clouds: self.cloud_levels.cascades(view.eye()),
            cloud_side_m: clouds[0].sides[0].length() as f32,
            terrain_side_m: terrain[0].sides[0].length() as f32,
            first_terrain: self.terrain_levels.first as i32,
            first_clouds: self.cloud_levels.first as i32,
            highest_ground: tiles.height_range()[1] as f32,
            ridge_shafts: ridge_shafts(view, light) as f32,
        }
    }

    /// The layer of `clouds` that holds a level.
    pub fn cloud_layer(&self, level: usize) -> usize {
        self.cloud_levels.layers[level]
    }

    pub fn inputs(&self, uniform: Inputs) -> Inputs {
        uniform
            .and("shadow_heights", &self.heights)
            .and("horizon_map", &self.horizon)
            .and("cloud_shadow_map", &self.clouds)
    }

    pub fn record_terrain(&self, cmd: &mut Recorder) {
        let due = &self.terrain_levels.due;
        cmd.pass("heights", &[], |cmd| fill(cmd, due, &shaders::SHADOWS_HEIGHTS_COMP, "heights_out", &self.heights));
        cmd.pass("horizon", &[], |cmd| fill(cmd, due, &shaders::SHADOWS_HORIZON_COMP, "horizon_out", &self.horizon));
    }

    pub fn record_clouds(&self, cmd: &mut Recorder) {
        fill(cmd, &self.cloud_levels.due, &shaders::SHADOWS_CLOUDS_COMP, "cloud_shadow_out", &self.clouds);
    }
}

fn fill(cmd: &mut Recorder, squares: &[CascadeFill], shader: &'static Shader, name: &'static str, map: &Image) {
    for square in squares {
        cmd.push(square).amend(shader, [(name, map)], [map.size().x, (square.rows.y - square.rows.x) as u32, 1]);
    }
}
