//! The shadows of mountains and of clouds: nested maps around the camera, of which a frame refreshes one.

use std::sync::Arc;

use glam::{DVec3, IVec2, UVec2, Vec4};

use super::clouds::layer;
use super::tiles::TileCache;
use crate::gpu::{Format, Gpu, Image, ImageDesc, Inputs, Recorder, Result, Shader};
use crate::physics::geometry::angle_between;
use crate::render::history::History;
use crate::render::shaders::{self, Cascade, CascadeFill};
use crate::render::viewpoint::Viewpoint;
use crate::scene::methods::Method;

const TERRAIN_LEVELS: usize = shaders::TERRAIN_CASCADES as usize;
const CLOUD_LEVELS: usize = shaders::CLOUD_CASCADES as usize;
/// How far the light may turn before a map is made anew, in radians. The first is a twentieth of a mountain's penumbra.
const TERRAIN_LIGHT_SLACK: f64 = 1.6e-3;
const CLOUD_LIGHT_SLACK: f64 = 3e-4;
/// The side of the clouds' last cascade, with a margin for filtering.
const WHOLE_BODY_RADII: f64 = 2.04;

/// A level of the clouds' that comes into sight, or that has drifted, is filled over this many frames, so that none is slow.
const CLOUD_STRIPS: u32 = 4;
/// The side of a workgroup.
const ROWS_AT_ONCE: u32 = 8;

/// One level as it was last filled, in the body's frame.
#[derive(Clone, Copy)]
struct CascadePlacement {
    centre: DVec3,
    /// From one edge to the other.
    sides: [DVec3; 2],
    light: DVec3,
    seconds: f64,
}

impl CascadePlacement {
    /// Centred near `point`, on whole texels, so that a refreshed map samples the same places.
    fn snapped(point: DVec3, sides: [DVec3; 2], texels: u32, light: DVec3, seconds: f64) -> Self {
        let snap = |side: DVec3| {
            let along = point.dot(side) / side.length_squared() * f64::from(texels);
            side * (along.round() - along) / f64::from(texels)
        };
        Self { centre: point + snap(sides[0]) + snap(sides[1]), sides, light, seconds }
    }

    /// For points measured from `origin`.
    fn cascade(&self, origin: DVec3) -> Cascade {
        let [u, v] = self
            .sides
            .map(|side| side / side.length_squared())
            .map(|axis| axis.extend(0.5 + (origin - self.centre).dot(axis)).as_vec4());
        Cascade { u, v }
    }

    fn constants(&self, level: usize, foot: DVec3, texels: u32) -> CascadeFill {
        let extent = self.sides[0].length();
        CascadeFill {
            centre: (self.centre - foot).as_vec3(),
            texel_m: (extent / f64::from(texels)) as f32,
            right: (self.sides[0] / extent).as_vec3(),
            level: level as i32,
            forward: (self.sides[1] / extent).as_vec3(),
            texels: texels as i32,
            rows: IVec2::new(0, texels as i32),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Staleness {
    Fresh,
    /// Its contents have moved so little that it can be renewed in strips, with no seam between them.
    Drifted,
    Stale,
}

/// The next part of a level that is being filled over several frames.
#[derive(Clone, Copy)]
struct Strip {
    level: usize,
    placement: CascadePlacement,
    index: u32,
}

struct Levels<const N: usize, const STRIPS: u32> {
    filled: [Option<CascadePlacement>; N],
    /// An edit of the scene has outdated these.
    edited: [bool; N],
    /// Finer levels are too small to see from this height.
    first: usize,
    turn: usize,
    /// Whether a level was stale in the last frame; and whether this frame leaves such a one for the next.
    is_behind: bool,
    waits: bool,
    strip: Option<Strip>,
    /// What this frame fills, coarsest first.
    due: Vec<CascadeFill>,
}

impl<const N: usize, const STRIPS: u32> Levels<N, STRIPS> {
    fn new() -> Self {
        Self {
            filled: [None; N],
            edited: [false; N],
            first: N,
            turn: 0,
            is_behind: false,
            waits: false,
            strip: None,
            due: Vec::new(),
        }
    }

    /// Plans every level after a cut. Otherwise the next in turn of those that are out of date, and a strip of a new one.
    fn plan(
        &mut self,
        view: &Viewpoint,
        wanted: [CascadePlacement; N],
        texels: u32,
        first: usize,
        staleness: impl Fn(&CascadePlacement, &CascadePlacement) -> Staleness,
    ) {
        self.filled[..first].fill(None);
        self.first = self.filled.iter().position(Option::is_some).unwrap_or(first);
        let stalenesses: [Staleness; N] = std::array::from_fn(|level| match self.filled[level] {
            Some(_) if self.edited[level] => Staleness::Stale,
            Some(held) => staleness(&held, &wanted[level]),
            None => Staleness::Fresh,
        });
        let next = |kind: Staleness| {
            (1..=N).map(|step| (self.turn + N - step % N) % N).find(|level| stalenesses[*level] == kind)
        };
        let (stale, drifted) = (next(Staleness::Stale), next(Staleness::Drifted));
        self.is_behind = stale.is_some();
        let stale = stale.filter(|_| !self.waits);
        self.turn = stale.unwrap_or(self.turn);
        self.due.clear();
        for level in (self.first..N).rev() {
            if self.filled[level].is_none() || stale == Some(level) {
                (self.filled[level], self.edited[level]) = (Some(wanted[level]), false);
                self.due.push(wanted[level].constants(level, view.foot, texels));
            }
        }

        let start = |level: usize| {
            let placement =
                CascadePlacement { seconds: wanted[level].seconds, ..self.filled[level].unwrap_or(wanted[level]) };
            Strip { level, placement, index: 0 }
        };
        let under_way =
            self.strip.filter(|it| it.level >= first && it.level + 1 >= self.first && stale != Some(it.level));
        self.strip = under_way.or((self.first > first).then(|| self.first - 1).or(drifted).map(start));
        if !self.is_behind || self.first > first {
            self.plan_strip(view, texels);
        }
    }

    fn plan_strip(&mut self, view: &Viewpoint, texels: u32) {
        let Some(Strip { level, placement, index }) = self.strip else { return };
        let rows = (UVec2::new(index, index + 1) * texels / STRIPS / ROWS_AT_ONCE * ROWS_AT_ONCE).as_ivec2();
        self.due.push(CascadeFill { rows, ..placement.constants(level, view.foot, texels) });
        self.strip = (index + 1 < STRIPS).then_some(Strip { level, placement, index: index + 1 });
        if self.strip.is_none() {
            (self.filled[level], self.first, self.turn) = (Some(placement), self.first.min(level), level);
        }
    }

    fn cascades(&self, origin: DVec3) -> [Cascade; N] {
        self.filled
            .map(|square| square.map_or(Cascade { u: Vec4::ZERO, v: Vec4::ZERO }, |square| square.cascade(origin)))
    }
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
    terrain_levels: Levels<TERRAIN_LEVELS, 1>,
    cloud_levels: Levels<CLOUD_LEVELS, CLOUD_STRIPS>,
}

impl Shadows {
    pub fn new(gpu: &Arc<Gpu>, picture_height: u32, most_texels: u32) -> Result<Self> {
        let terrain = UVec2::splat(terrain_texels(picture_height, most_texels)).extend(TERRAIN_LEVELS as u32);
        let clouds =
            UVec2::splat(picture_height.next_multiple_of(8).clamp(16, most_texels * 3 / 4)).extend(CLOUD_LEVELS as u32);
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
            held.centre.distance(wanted.centre) > 0.04 * wanted.sides[0].length()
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
        self.terrain_levels.plan(view, terrain, texels, first, |held, wanted| {
            if has_moved(held, wanted, TERRAIN_LIGHT_SLACK) { Staleness::Stale } else { Staleness::Fresh }
        });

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
        let has_clouds = body.clouds_by() == Some(Method::Karman);
        let first = if has_clouds { first_in_sight(view, &clouds, CLOUD_LEVELS - 1) } else { CLOUD_LEVELS };
        self.cloud_levels.plan(view, clouds, texels, first, |held, wanted| match drift_texels(held, wanted) {
            _ if has_moved(held, wanted, CLOUD_LIGHT_SLACK) => Staleness::Stale,
            ..0.05 => Staleness::Fresh,
            ..0.5 => Staleness::Drifted,
            _ => Staleness::Stale,
        });

        shaders::Shadows {
            terrain: self.terrain_levels.cascades(view.foot),
            clouds: self.cloud_levels.cascades(view.eye()),
            cloud_side_m: clouds[0].sides[0].length() as f32,
            terrain_side_m: terrain[0].sides[0].length() as f32,
            first_terrain: self.terrain_levels.first as i32,
            first_clouds: self.cloud_levels.first as i32,
            highest_ground: tiles.height_range()[1] as f32,
        }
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
