//! From a scene's clouds to the layer that the shaders read.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3, Vec2};

use super::weather_lut;
use crate::physics::interpolation::{lerp, smoothstep};
use crate::render::history::History;
use crate::render::shaders::{self, BASE_CLEARANCE_M, CUMULUS_ROW, STRATOCUMULUS_ROW, STRATUS_ROW, UNIFORM_ROW};
use crate::render::viewpoint::Viewpoint;
use crate::scene::body::{Body, CloudKind, Clouds};
use crate::scene::methods::Method;

/// A deeper layer has taller towers, but its other clouds stay as they are on the Earth.
const LARGEST_SIZE_M: f64 = 4200.0;
/// The noise slides through the weather, each tiling its own way, so clouds change as well as move.
/// Velocities are over the wind's, and an artist's choice.
const DRIFTS: [(f64, DVec3); 3] = [
    (shaders::FINE_TILE, DVec3::new(0.03, 0.02, 0.05)),
    (shaders::BILLOW_TILE, DVec3::new(-0.09, 0.05, -0.04)),
    (shaders::WISP_TILE, DVec3::new(0.04, -0.11, 0.06)),
];

/// The unit of `glsl/clouds/kinds.glsl`.
pub fn size_m(clouds: &Clouds) -> f64 {
    clouds.thickness_m.min(LARGEST_SIZE_M)
}

pub fn extinction_per_m(clouds: &Clouds) -> f64 {
    clouds.optical_depth.map_or(clouds.extinction_per_m, |depth| depth / clouds.thickness_m)
}

pub fn has_own_map(body: &Body) -> bool {
    body.maps.clouds.path.is_some() && !body.maps.clouds.is_built_in()
}

/// The angle that the wind has turned the weather by.
pub fn wind_turn(body: &Body, seconds: f64) -> f64 {
    body.clouds.wind_m_per_s * seconds / body.radius_m
}

/// Moves the weather's threshold: past every cloud at both ends, and not at all at a cover of one half.
pub fn coverage_bias(clouds: &Clouds) -> f32 {
    let cover = clouds.cover.clamp(1e-6, 1.0 - 1e-6);
    (0.9 * (cover / (1.0 - cover)).ln()) as f32
}

/// The row of the table of kinds, and the convection.
fn one_kind(kind: CloudKind) -> DVec2 {
    match kind {
        CloudKind::Uniform => DVec2::new(UNIFORM_ROW, 0.0),
        CloudKind::Stratus => DVec2::new(STRATUS_ROW, 0.0),
        CloudKind::Stratocumulus => DVec2::new(STRATOCUMULUS_ROW, 0.0),
        CloudKind::Cumulus => DVec2::new(CUMULUS_ROW, 0.0),
        CloudKind::Congestus => DVec2::new(CUMULUS_ROW, 0.5),
        CloudKind::Cumulonimbus => DVec2::new(CUMULUS_ROW, 1.0),
    }
}

/// In a planet's own weather the larger scales hold more of the variance (Wood and Field 2011). But a scene that asks for
/// a map, one kind, an overcast or a few clouds is to have that everywhere. The numbers are an artist's choice.
fn organisation(body: &Body) -> shaders::Organisation {
    let is_prescribed = body.clouds.kind.is_some() || has_own_map(body);
    let even = if is_prescribed { 1.0 } else { smoothstep(0.3, 0.8, coverage_bias(&body.clouds).abs().into()) };
    let own_or_even = |own: f64, evened: f64| lerp(own, evened, even) as f32;
    shaders::Organisation {
        contrast: own_or_even(1.45, 1.0),
        clustering: Vec2::new(own_or_even(0.9, 0.64), own_or_even(0.9, 0.72)),
        finest_levels: Vec2::new(own_or_even(0.0, 0.5), own_or_even(1.2, 0.5)),
        broad_bias: own_or_even(-0.2, 0.45),
        variety: own_or_even(1.0, 0.0),
    }
}

/// With `measures_opacity` the view ray feels all of the extinction.
pub fn uniform(view: &Viewpoint, history: &History, measures_opacity: bool) -> shaders::Clouds {
    let (clouds, seconds, droplets) = (&view.body.clouds, view.shot.seconds, view.gpu_body.cloud_optics.constants);
    let (turn, size) = (wind_turn(view.body, seconds), size_m(clouds));
    let foot = DMat3::from_rotation_z(-turn) * view.foot;
    let [fine_origin, billow_origin, wisp_origin] = DRIFTS
        .map(|(tile, drift)| ((foot + drift * clouds.wind_m_per_s * seconds) / (tile * size)).fract_gl().as_vec3());
    let highest_base = view.gpu_body.landscape.images.highest_land_m + BASE_CLEARANCE_M;
    let top = (clouds.base_m + clouds.thickness_m.max(shaders::HIGHEST_SHEET * size)).max(highest_base + size);
    shaders::Clouds {
        fine_origin,
        billow_origin,
        wisp_origin,
        base: clouds.base_m as f32,
        thickness: clouds.thickness_m as f32,
        extinction: extinction_per_m(clouds) as f32,
        droplets,
        organisation: organisation(view.body),
        turn: DVec2::from_angle(turn).as_vec2(),
        turn_since_previous: (turn - wind_turn(view.body, history.before.shot.seconds)) as f32,
        turn_in_map: (turn / TAU).rem_euclid(1.0) as f32,
        one_kind: clouds.kind.map_or(DVec2::ZERO, one_kind).as_vec2(),
        sheet_amounts: DVec2::new(clouds.middle, clouds.cirrus).as_vec2(),
        size: size as f32,
        inverse_size: size.recip() as f32,
        top: top as f32,
        lut_reach: weather_lut::reach_m(view, size, top) as f32,
        coverage_bias: coverage_bias(clouds),
        view_scaling: if measures_opacity { 1.0 } else { 1.0 - droplets.peak },
        step_angle: view.budget.cloud_step_angle,
        // Neighbours start alike, which leaves no grain. A still picture shifts the start from round to round.
        first_step: 1.0 - 0.75 * (0.618 * (history.still_age / view.budget.cloud_block.pow(2)) as f32).fract(),
        light_samples: view.budget.cloud_light_samples,
        shaft_samples: if view.body.atmosphere.enabled { view.budget.shaft_samples } else { 0 },
        is_one_kind: clouds.kind.is_some().into(),
        has_own_map: has_own_map(view.body).into(),
        enabled: (view.body.clouds_by() == Some(Method::Karman)).into(),
    }
}
