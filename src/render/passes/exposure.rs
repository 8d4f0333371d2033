//! The light meter. The exposure stays on the device, so no frame waits for it.

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use crate::gpu::{Buffer, Gpu, Image, Memory, Recorder, Result, Usage};
use crate::maps::Ground;
use crate::physics::interpolation::{lerp, smoothstep};
use crate::render::history::History;
use crate::render::lighting::Lighting;
use crate::render::shaders::{self, BURNT_FRACTION};
use crate::render::viewpoint::Viewpoint;

const ADAPTATION_SECONDS: f64 = 0.6;

pub struct Meter {
    pub exposure: Buffer,
}

impl Meter {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        Ok(Self { exposure: Buffer::new(gpu, "exposure", size_of::<f32>(), Memory::Upload)? })
    }

    /// The caller has waited for the last frame.
    pub fn reading(&self) -> f32 {
        bytemuck::pod_read_unaligned(self.exposure.bytes())
    }

    pub fn record(&self, cmd: &mut Recorder, settings: &shaders::Meter, reduced_picture: &Image) {
        cmd.bind("exposure", &self.exposure).bind("reduced_picture", reduced_picture).push(settings);
        cmd.barriers(&[self.exposure.barrier(Usage::COMPUTE_MODIFY, Usage::COMPUTE_MODIFY)]);
        cmd.dispatch(&shaders::EXPOSURE_METER_COMP, [1, 1, 1]);
        cmd.barriers(&[
            self.exposure.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_READ),
            self.exposure.barrier(Usage::COMPUTE_WRITE, Usage::HOST_READ),
        ]);
    }
}

/// How much more exposure the night side gets: see `exposure/graduation.glsl`. It is for cities, seen from orbit.
pub fn graduation_stops(view: &Viewpoint, sun_elevation_deg: f64) -> f64 {
    const MOST_STOPS: f64 = 13.0;
    let night = &view.body.maps.night;
    let is_wanted = view.scene.exposure.ev.is_none() && night.path.is_some() && night.scale > 0.0;
    // A map that a scene has exaggerated already needs so much less.
    let stops = if is_wanted { (MOST_STOPS - night.scale.log2().max(0.0)).max(0.0) } else { 0.0 };
    // Where only the limb is in twilight there is no night to show, and the gain would draw a bright line there.
    let sun_below_limb_deg = view.dip().to_degrees() - sun_elevation_deg;
    stops * smoothstep(0.1, 0.3, view.dip()) * smoothstep(7.0, 15.0, sun_below_limb_deg)
}

/// The fraction of the picture that another body covers, if that is enough to make it a night picture's subject.
fn moon_coverage(view: &Viewpoint) -> Option<f64> {
    const LEAST: f64 = 0.003;
    let coverage = |body: usize| {
        let (centre, radius) =
            (view.surroundings.placements[body].translation - view.eye(), view.scene.body(body).radius_m);
        view.rectangle(centre, radius)?;
        Some(FRAC_PI_4 * (radius / centre.length()).powi(2) / view.window.half_extent.element_product())
    };
    let others = (0..view.surroundings.placements.len()).filter(|body| *body != view.shot.body);
    others.filter_map(coverage).find(|coverage| *coverage > LEAST)
}

/// `elapsed` is the viewer's time since the last frame; without it the meter jumps to its reading.
pub fn settings(
    view: &Viewpoint,
    lighting: &Lighting,
    history: &History,
    elapsed: Option<f64>,
    held: Option<f32>,
) -> shaders::Meter {
    // The usual camera equation, at ISO 100, scaled so that a metered scene comes out as middle grey.
    let fixed = view.scene.exposure.ev.map(|ev| (1.5 / 2f64.powf(ev)) as f32);
    // While sunlit things can be in view, an empty sky must not open the lens so far that they burn out.
    let sunlight = view.scene.sun.illuminance_lux * lighting.uncovered;
    let is_night = lighting.depression > 0.0 || lighting.uncovered == 0.0;
    let (from_space, is_regolith) = (lighting.from_space, view.body.terrain.ground == Ground::Regolith);
    let (moon, sun_sine) = (moon_coverage(view).filter(|_| is_night), view.surroundings.sun.dot(view.up));
    let are_lamps = lighting.lamplit * f64::from(moon.is_none());
    shaders::Meter {
        adaptation: elapsed
            .filter(|_| !history.is_cut())
            .map_or(1.0, |seconds| 1.0 - (-seconds / ADAPTATION_SECONDS).exp()) as f32,
        darkest: (if is_night { 1e-9 } else { 2e-4 * sunlight }).log2() as f32,
        // Dark sea and forest stay dark, and from space the exposure is the incident meter's. On the Moon nothing is
        // lighter than the ground, nor on a world without clouds, so a photographer opens up.
        least_reflectance: match view.body.terrain.ground {
            Ground::Regolith => lerp(0.008, 0.02, from_space),
            Ground::Desert if !view.body.clouds.enabled => lerp(0.075, 0.05, from_space),
            _ => lerp(0.075, 0.165, from_space),
        } as f32,
        daylight: smoothstep(-0.03, 0.05, sun_sine).max(from_space * f64::from(!is_night)) as f32,
        burnt_fraction: moon.map_or(BURNT_FRACTION, |it| (0.15 * it).min(BURNT_FRACTION)) as f32,
        // From the ground the highlights are glare, which the tone map can hold; from space they are clouds, and on the
        // Moon by day they are the ground itself. Lamps may be the brightest of all.
        headroom: (if is_regolith && !is_night { 1.6 } else { lerp(lerp(4.7, 2.7, from_space), 6.0, are_lamps) })
            as f32,
        haziness: lighting.haziness as f32,
        backlight: lighting.under_daylit_air as f32,
        hard_shadows: lighting.hard_shadows as f32,
        fixed_exposure: held.or(fixed).unwrap_or(0.0),
    }
}
