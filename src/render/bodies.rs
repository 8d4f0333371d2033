//! The other bodies of the scene, each over its own rectangle of the picture, from far to near.

use glam::{DQuat, DVec2, DVec3, DVec4, UVec2};

use super::atmosphere::{Air, Tables};
use super::lighting::{Lighting, occluder, reflected_light};
use super::viewpoint::Viewpoint;
use super::{clouds, shaders, terrain};
use crate::gpu::{Image, Recorder, Usage};
use crate::scene::body::Ground;

/// Refraction lifts a body by no more than this, in radians.
const BENDING_MARGIN: f64 = 0.025;

/// Which bodies a call draws: those beyond the focused one, or those between it and the camera.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Behind,
    InFront,
}

pub fn record(cmd: &mut Recorder, view: &Viewpoint, lighting: &Lighting, airs: &[Air], side: Side, target: &Image) {
    let range = |body: usize| view.surroundings.placements[body].translation.distance(view.eye());
    let is_on_side =
        |body: &usize| *body != view.shot.body && (range(*body) > range(view.shot.body)) == (side == Side::Behind);
    let mut order: Vec<usize> = (0..view.stage.bodies.len()).filter(is_on_side).collect();
    order.sort_by(|a, b| range(*b).total_cmp(&range(*a)));

    for body in order {
        let Some(tables) = &airs[body].tables else { continue };
        let centre_ws = view.surroundings.placements[body].translation - view.eye();
        let Some((corner, size)) =
            rectangle(view, centre_ws, f64::from(tables.constants.radius + tables.constants.thickness))
        else {
            continue;
        };
        cmd.pass("body", |cmd| {
            tables.bind(cmd);
            view.stage.bodies[body].images.bind(cmd);
            cmd.bind("backdrop", target).push(&constants(view, lighting, body, tables, corner, side));
            cmd.barriers(&[target.barrier(Usage::COMPUTE_SAMPLE, Usage::COMPUTE_MODIFY)]);
            cmd.dispatch(&shaders::BODIES_BODY_COMP, size.extend(1));
            cmd.barriers(&[target.barrier(Usage::COMPUTE_MODIFY, Usage::COMPUTE_SAMPLE)]);
        });
    }
}

/// The corner and size of the pixels that a sphere can cover; `None` for none.
fn rectangle(view: &Viewpoint, centre_ws: DVec3, radius: f64) -> Option<(UVec2, UVec2)> {
    let centre = view.shot.camera.axes.transpose() * centre_ws;
    let radius = radius + centre.length() * (BENDING_MARGIN + view.pixel_angle());
    // In the plane of one picture axis and the view direction, the sphere is a circle with two tangents.
    let tangents = |across: f64| {
        let (towards, range) = (across.atan2(-centre.z), across.hypot(centre.z));
        let half = if range > radius { (radius / range).asin() } else { 7.0 };
        [towards - half, towards + half].map(|angle| angle.clamp(-1.57, 1.57).tan())
    };
    let ([left, right], [bottom, top]) = (tangents(centre.x), tangents(centre.y));
    let to_pixel = |point: DVec2| {
        let ndc = (point - view.window.centre) / view.window.half_extent * DVec2::new(1.0, -1.0);
        (0.5 + 0.5 * ndc).clamp(DVec2::ZERO, DVec2::ONE) * view.size.as_dvec2()
    };
    let (first, last) =
        (to_pixel(DVec2::new(left, top)).floor().as_uvec2(), to_pixel(DVec2::new(right, bottom)).ceil().as_uvec2());
    last.cmpgt(first).all().then(|| (first, last - first))
}

fn constants(
    view: &Viewpoint,
    lighting: &Lighting,
    index: usize,
    tables: &Tables,
    corner: UVec2,
    side: Side,
) -> shaders::FarBody {
    let (body, placement) = (view.scene.body(index), view.surroundings.placements[index]);
    let to_eye = view.eye() - placement.translation;
    shaders::FarBody {
        rotation: DVec4::from(DQuat::from_mat3(&placement.matrix3).inverse()).as_vec4(),
        up: to_eye.normalize_or(DVec3::Z).as_vec3(),
        height: (to_eye.length() - f64::from(tables.constants.radius)).max(0.1) as f32,
        occluder: occluder(view, index, placement.translation).as_vec4(),
        corner: corner.as_ivec2(),
        color_grade: terrain::color_grade(&body.maps.color),
        step_m: view.stage.world.maps[index].ground.step_m as f32,
        cover_bias: clouds::cover_bias(body),
        cloud_turn: clouds::wind_turn(body, view.shot.seconds).rem_euclid(std::f64::consts::TAU) as f32,
        night_radiance: (body.maps.night.scale.max(0.0) * lighting.pre_exposure) as f32,
        planetshine: reflected_light(view, view.shot.body, placement.translation).1 as f32,
        air_steps: if tables.recipe.atmosphere.enabled { 16 } else { 0 },
        is_regolith: (body.terrain.ground == Ground::Regolith).into(),
        has_ocean: body.ocean.enabled.into(),
        has_clouds: body.clouds.enabled.into(),
        is_behind: (side == Side::Behind).into(),
    }
}
