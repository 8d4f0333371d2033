//! Pixels of real frames against the path tracer, at angles that no table was made for.

use glam::{DVec2, UVec2};
use rayon::prelude::*;

use super::checks::{DUST_AND_ORBIT, SUN_UP, TWILIGHT, Validation, percent_off, scene_with};
use crate::physics::geometry::{angle_between, ray_sphere, to_horizontal};
use crate::physics::spectrum::RGB_NM;
use crate::reference::path_tracer::PathTracer;
use crate::render::Renderer;
use crate::scene::rays::Ray;
use crate::{Result, Scene, Still, View};

const SIZE: UVec2 = UVec2::new(128, 96);
const PIXELS_PER_FRAME: usize = 24;

/// Altitude, pitch, field of view, and the sun's elevation and azimuth.
type Setting = [f64; 5];

const SUN_UP_FRAMES: [Setting; 4] = [
    [2.0, 38.0, 80.0, 47.0, 15.0],
    [700.0, 15.0, 50.0, 17.0, 140.0],
    [5200.0, 10.0, 70.0, 7.0, 25.0],
    [23e3, 0.0, 40.0, 2.0, 75.0],
];
const TWILIGHT_FRAMES: [Setting; 4] = [
    [2.0, 22.0, 45.0, -1.3, 10.0],
    [2.0, 22.0, 45.0, -2.6, 165.0],
    [1800.0, 30.0, 65.0, -4.2, 60.0],
    [9e3, 15.0, 35.0, -5.6, 20.0],
];

/// The limb from 400 km with a high and a low sun, the ground under it, and the whole disc.
fn orbit_frames(radius_m: f64) -> [Setting; 4] {
    let limb = -(radius_m / (radius_m + 400e3)).acos().to_degrees() + 0.6;
    [
        [400e3, limb, 1.6, 50.0, 100.0],
        [400e3, limb, 1.6, -9.0, 20.0],
        [400e3, -55.0, 65.0, 28.0, 40.0],
        [3.0 * radius_m, -90.0, 22.0, 52.0, 70.0],
    ]
}

impl Validation {
    pub fn earth_pixels(&mut self) -> Result<()> {
        let scene = Scene::load("bruneton-2017")?;
        let orbit = orbit_frames(scene.main.radius_m);
        self.pixels(
            scene,
            &[
                ("Pixels, sun up", &SUN_UP_FRAMES, SUN_UP),
                ("Pixels, sun 0 to 6 deg down", &TWILIGHT_FRAMES, TWILIGHT),
                ("Pixels, limb and ground from orbit", &orbit, DUST_AND_ORBIT),
            ],
        )
    }

    /// On the smooth grey sphere, with straight rays, that the path tracer knows.
    pub fn mars_pixels(&mut self) -> Result<()> {
        let smooth =
            ["terrain.enabled=false", "maps.color.scale=0", "maps.color.offset=0.2", "atmosphere.ground_albedo=0.2"];
        let plain = [
            "atmosphere.refraction=false",
            "sun.color=three-wavelengths",
            "sun.illuminance_lux=1",
            "stars.enabled=false",
            "ephemeris=fixed",
        ];
        let scene = scene_with("mars", &[&smooth[..], &plain].concat())?;
        let orbit = orbit_frames(scene.main.radius_m);
        self.pixels(
            scene,
            &[
                ("Pixels of Mars, sky", &SUN_UP_FRAMES, DUST_AND_ORBIT),
                ("Pixels of Mars, limb and ground from orbit", &orbit, DUST_AND_ORBIT),
            ],
        )
    }

    fn pixels(&mut self, scene: Scene, groups: &[(&str, &[Setting], [f64; 2])]) -> Result<()> {
        let tracers = RGB_NM.map(|nm| PathTracer::new(scene.main.medium(nm)));
        let mut renderer = Renderer::load(&self.gpu, scene, self.quality, SIZE)?;
        renderer.build_all(|_, _| ())?;
        for (name, settings, bounds) in groups {
            let pixels = settings
                .iter()
                .map(|setting| some_pixels(&mut renderer, setting))
                .collect::<Result<Vec<_>>>()?
                .concat();
            // Each pixel in one wavelength, in turn.
            let error = |(index, (ray, found)): (usize, &(Ray, [f32; 3]))| {
                percent_off(found[index % 3].into(), tracers[index % 3].radiance(ray, self.samples).mean)
            };
            self.add_spread(name, &pixels.par_iter().enumerate().map(error).collect::<Vec<_>>(), *bounds);
        }
        Ok(())
    }
}

/// Pixels drawn at random from one frame, with their rays: any that looks through air, but not at the sun's disc.
fn some_pixels(
    renderer: &mut Renderer,
    &[alt, pitch, fov, elevation, azimuth]: &Setting,
) -> Result<Vec<(Ray, [f32; 3])>> {
    let [alt, pitch, fov, sun_elevation, sun_azimuth] = [alt, pitch, fov, elevation, azimuth].map(Some);
    let shot = renderer.world().shot(&View { alt, pitch, fov, sun_elevation, sun_azimuth, ..View::default() })?;
    // One frame has no jitter, so each pixel is its central ray.
    let picture = renderer.take(&shot, &Still { size: SIZE.into(), frames: Some(1), ..Still::default() }, |_| ())?;
    let (body, camera) = (&renderer.world().scene.main, shot.camera);

    let mut random = fastrand::Rng::with_seed(elevation.to_bits());
    let candidates =
        std::iter::repeat_with(|| UVec2::new(random.u32(..SIZE.x), random.u32(..SIZE.y))).filter_map(|pixel| {
            let across = (pixel.as_dvec2() + 0.5 - 0.5 * SIZE.as_dvec2()) * DVec2::new(2.0, -2.0) / f64::from(SIZE.y);
            let direction =
                (camera.axes * (across * (0.5 * camera.fov_deg).to_radians().tan()).extend(-1.0)).normalize();
            let (view_elevation, view_azimuth) = to_horizontal(camera.position, direction);
            let ray = Ray::new([
                camera.position.length() - body.radius_m,
                90.0 - elevation,
                90.0 - view_elevation,
                view_azimuth - azimuth,
            ]);
            let is_in_air =
                ray_sphere(camera.position, direction, body.radius_m + 0.9 * body.atmosphere.height_m).is_some();
            (is_in_air && angle_between(ray.view(), ray.sun()) > 0.02)
                .then(|| (ray, picture.linear()[(pixel.y * SIZE.x + pixel.x) as usize]))
        });
    Ok(candidates.take(PIXELS_PER_FRAME).collect())
}
