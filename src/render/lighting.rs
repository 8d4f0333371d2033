//! The frame's lights, and the pre-exposure that keeps them within half floats.

use glam::{DVec2, DVec3, Vec3};

use super::passes::{eclipse, exposure};
use super::shaders;
use super::viewpoint::Viewpoint;
use crate::maps::Ground;
use crate::physics::color::star_color;
use crate::physics::geometry::angle_between;
use crate::physics::interpolation::smoothstep;
use crate::scene::{ColorModel, stars};

/// Starlight and airglow on level ground.
const NIGHT_SKY_LUX: f64 = 0.002;
/// The sun's depression, in degrees, at which the moon takes over the shadows and then the sky volume's axis.
const MOON_CASTS_SHADOWS: f64 = 7.5;
const MOON_LEADS_SKY: f64 = 18.0;

/// The pre-exposure follows the sky down through twilight, as far as a starlit night.
const TWILIGHT_STOPS_PER_DEGREE: f64 = 1.3;
const STARLIGHT_STOPS: f64 = 19.0;
const MOST_STOPS: f64 = 52.0;
/// The most that still leaves room for sunlit ground and cloud, though not for the sun.
const SUNLIT_STOPS: f64 = 9.0;

pub struct Lighting {
    pub uniform: shaders::Lights,
    pub key: DVec3,
    /// What the frame's radiances are multiplied by.
    pub pre_exposure: f64,
    /// How far the sun is below the camera's horizon, in degrees; negative by day.
    pub depression: f64,
    /// 1 near the ground by day, and 0 from high up, in a vacuum, or from sunset on.
    pub under_daylit_air: f64,
    /// 1 near the ground, at dusk and at night.
    pub under_air_after_sunset: f64,
    /// The same while twilight lights that air.
    pub blue_hour: f64,
    /// 1 above the haze, under a low sun.
    pub golden_hour: f64,
    /// From 0 on the ground to 1 where the body is a ball.
    pub from_space: f64,
    /// 1 near sunlit regolith, where no sky fills the shadows.
    pub hard_shadows: f64,
    /// From 0 on the ground to 1 where the camera looks down through all of the sunlit air.
    pub haziness: f64,
    /// 1 on a desert world that has air.
    pub dustiness: f64,
    /// 1 where lit haze flattens all that lies below: from orbit, and around sunset from an airliner too.
    pub over_sunlit_air: f64,
    /// 1 where it is night below, on a body that has lamps.
    pub lamplit: f64,
    /// Of the sun's disc, at the camera.
    pub uncovered: f64,
    /// Whether an exposure that could show stars is possible here. In sunlight they are a million times too faint.
    pub shows_stars: bool,
    /// The light that the sky volume is symmetric about, and how far the moon's glow is in its true place.
    pub sky_light: DVec3,
    pub moon_alignment: f64,
}

impl Lighting {
    pub fn new(view: &Viewpoint) -> Self {
        let (star, sky) = (&view.scene.sun, &view.surroundings);
        let lux = star.illuminance_lux / sky.sun_distance.powi(2);
        let color = if star.color == ColorModel::Spectral { star_color(star.temperature_k) } else { DVec3::ONE };
        let sun_radius = view.sun_radius();

        // From high up, ground that is still sunlit stays in view for a further dip.
        let elevation = 90.0 - angle_between(sky.sun, view.up).to_degrees();
        let depression = -elevation - view.dip().to_degrees();
        let night = depression - view.dip().to_degrees() - sun_radius.to_degrees();
        let twilight_stops = TWILIGHT_STOPS_PER_DEGREE * (night - 1.0);
        let stops = match twilight_stops - STARLIGHT_STOPS {
            // With nothing else to shine, twilight is the picture however faint it gets, and it fades faster now.
            beyond if beyond > 0.0 && has_only_twilight(view) => (STARLIGHT_STOPS + 1.5 * beyond).min(MOST_STOPS),
            _ => twilight_stops.clamp(0.0, STARLIGHT_STOPS),
        };
        // Over the night side, and in the umbra, faint lights share the picture with sunlit ones.
        let night_side_stops = TWILIGHT_STOPS_PER_DEGREE * (-elevation - sun_radius.to_degrees() - 1.0);
        // A cube's faces must agree, so a field of 90 degrees is taken to face the sun.
        let is_facing_sun = depression < 3.0
            && (view.window.half_extent.y > 1.0 || view.rectangle(sky.sun, (sun_radius + 0.1).min(0.9)).is_some());
        let uncovered = eclipse::sunlit_fraction(view, view.shot.body, view.eye());
        let umbra_stops = -uncovered.max(1e-9).log2() - 4.0;
        let faint_stops = if is_facing_sun { umbra_stops } else { umbra_stops.max(night_side_stops) };
        let pre_exposure = stops.max(faint_stops.min(SUNLIT_STOPS)).exp2() / lux;

        let others = (0..sky.placements.len()).filter(|&body| body != view.shot.body);
        let brightest = others.map(|body| reflected_light(view, body, view.eye())).max_by(|a, b| a.1.total_cmp(&b.1));
        let (moon, moon_fraction) = brightest.unwrap_or((view.up, 0.0));
        let moon_fraction = moon_fraction * smoothstep(MOON_CASTS_SHADOWS, MOON_CASTS_SHADOWS + 2.0, night);
        let (key, key_fraction) = if moon_fraction > 0.0 { (moon, moon_fraction) } else { (sky.sun, 1.0) };
        let moon_alignment =
            if moon_fraction > 0.0 { smoothstep(MOON_LEADS_SKY, MOON_LEADS_SKY + 2.0, night) } else { 0.0 };
        let stars = &view.scene.stars;
        let is_dark = night > 1.0 || night_side_stops.max(umbra_stops) > 5.0;
        let shows_stars =
            stars.enabled && (is_dark || stars.brightness > 10.0 || view.scene.exposure.ev.is_some_and(|ev| ev < 6.0));

        let uniform = shaders::Lights {
            sun: sky.sun.as_vec3(),
            sun_radius: sun_radius as f32,
            sunlight: (color * lux * pre_exposure).as_vec3(),
            moon_fraction: moon_fraction as f32,
            moon: moon.as_vec3(),
            star_fraction: if stars.enabled { (NIGHT_SKY_LUX / lux) as f32 } else { 0.0 },
            key: key.as_vec3(),
            key_fraction: key_fraction as f32,
            graduation_stops: exposure::graduation_stops(view, elevation) as f32,
            eclipses: std::array::from_fn(|row| eclipse::uniform(view, row)),
            planets: planets(view, shows_stars),
        };
        let daylight = f64::from(view.body.atmosphere.enabled) * smoothstep(-3.0, 8.0, elevation);
        let (above_haze, from_space) = (smoothstep(0.0, 1e4, view.clearance), smoothstep(0.05, 0.5, view.dip()));
        let under_air_after_sunset =
            f64::from(view.body.atmosphere.enabled) * smoothstep(0.0, 5.0, -elevation) * (1.0 - from_space);
        Self {
            uniform,
            key,
            pre_exposure,
            depression: night,
            under_daylit_air: smoothstep(0.2, 0.6, daylight) * (1.0 - above_haze) * uncovered,
            hard_shadows: f64::from(view.body.terrain.ground == Ground::Regolith && night <= 0.0)
                * uncovered
                * (1.0 - from_space),
            under_air_after_sunset,
            blue_hour: under_air_after_sunset * (1.0 - smoothstep(10.0, 16.0, -elevation)),
            golden_hour: f64::from(view.body.clouds.enabled)
                * above_haze.sqrt()
                * (smoothstep(-3.0, 0.0, elevation) - smoothstep(8.0, 25.0, elevation)),
            from_space,
            haziness: daylight * above_haze.sqrt(),
            dustiness: f64::from(view.body.atmosphere.enabled && view.body.terrain.ground == Ground::Desert),
            over_sunlit_air: f64::from(view.body.atmosphere.enabled)
                * smoothstep(-7.0, -2.0, elevation)
                * smoothstep(2e4, 1.5e5, view.clearance)
                    .max(smoothstep(2e3, 8e3, view.clearance) * (1.0 - smoothstep(4.0, 10.0, elevation))),
            lamplit: smoothstep(0.15, 0.3, -sky.sun.dot(view.up)) * f64::from(view.body.maps.night.path.is_some()),
            uncovered,
            shows_stars,
            sky_light: if moon_alignment > 0.0 { moon } else { sky.sun },
            moon_alignment,
        }
    }
}

fn planets(view: &Viewpoint, are_shown: bool) -> [shaders::CatalogueStar; shaders::PLANETS as usize] {
    let mut planets = stars::planets(view.scene.main.ephemeris, view.shot.days);
    std::array::from_fn(|_| match are_shown.then(|| planets.next()).flatten() {
        Some(planet) => shaders::CatalogueStar {
            direction: (view.surroundings.from_j2000 * planet.direction_j2000).as_vec3(),
            illuminance: planet.illuminance_lux.as_vec3(),
        },
        None => shaders::CatalogueStar { direction: Vec3::Z, illuminance: Vec3::ZERO },
    })
}

fn has_only_twilight(view: &Viewpoint) -> bool {
    let has_other_light =
        view.scene.stars.enabled || !view.scene.bodies.is_empty() || view.body.maps.night.path.is_some();
    view.body.atmosphere.enabled && !has_other_light
}

/// The direction of a body from `point`, and the light that it sends there as a fraction of sunlight.
pub fn reflected_light(view: &Viewpoint, body: usize, point: DVec3) -> (DVec3, f64) {
    let to_body = view.surroundings.placements[body].translation - point;
    let description = view.scene.body(body);
    let phase = angle_between(-to_body, view.surroundings.sun);
    let brightness = if description.terrain.ground == Ground::Regolith {
        // The Moon's geometric albedo, and Allen's law for its phases.
        0.12 * 10f64.powf(-0.4 * (0.026 * phase.to_degrees() + 4e-9 * phase.to_degrees().powi(4)))
    } else {
        // A Lambertian sphere.
        0.3 * (phase.sin() / std::f64::consts::PI + (1.0 - phase / std::f64::consts::PI) * phase.cos())
    };
    let brightness = brightness * mean_sunlit_fraction(view, body);
    (to_body.normalize_or(DVec3::Z), brightness * (description.radius_m / to_body.length()).min(1.0).powi(2))
}

/// The fraction of a body's sunlight that an eclipse leaves, over its disc.
fn mean_sunlit_fraction(view: &Viewpoint, body: usize) -> f64 {
    /// What the Earth's air bends into its shadow (Keen 1983).
    const IN_UMBRA: f64 = 1e-4;
    const POINTS: u32 = 16;
    let (x, y) = view.surroundings.sun.any_orthonormal_pair();
    let at = |index: u32| {
        // Vogel's spiral covers a disc evenly.
        let aside = DVec2::from_angle(2.4 * f64::from(index)) * ((f64::from(index) + 0.5) / f64::from(POINTS)).sqrt();
        view.surroundings.placements[body].translation + (x * aside.x + y * aside.y) * view.scene.body(body).radius_m
    };
    let sum: f64 = (0..POINTS).map(|index| eclipse::sunlit_fraction(view, body, at(index))).sum();
    (sum / f64::from(POINTS)).max(IN_UMBRA)
}
