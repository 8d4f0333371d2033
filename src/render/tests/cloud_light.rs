//! Light in clouds and in thick air. `karman validate` holds the slabs to DISORT, and a product test runs that.

use glam::{UVec2, Vec4};

use super::{Rig, luminance, mean_luminance, pixel, rig};
use crate::reference::path_tracer::PathTracer;
use crate::render::shaders::PROBES_STEP_CLOUD_COMP;
use crate::render::{Layer, Options, Picture, Quality, Recipe, Still, Tracing, sample_rays};
use crate::scene::camera::Shot;
use crate::scene::rays::Ray;

fn traced(rig: &mut Rig, shot: &Shot, size: [u32; 2], paths: u32) -> Picture {
    let still = Still { size, frames: Some(paths), is_path_traced: true, ..Still::default() };
    rig.renderer.take(shot, &still, |_| ()).unwrap()
}

#[test]
fn the_path_tracer_gives_the_i3rc_step_clouds_albedos() {
    const COLUMNS: u32 = 65_536;
    let mut rig = rig("cloud-slab", &[]);
    // The consensus of Cahalan et al. 2005, for the thin half and the thick one. The light travels east.
    for (elevation, consensus) in [(90, [0.2463, 0.4089]), (30, [0.3905, 0.7704])] {
        let shot = rig.shot(&format!("alt=1500 sun_elevation={elevation} sun_azimuth=270"));
        let column = |index: u32| Vec4::new(500.0 * (index as f32 + 0.5) / COLUMNS as f32, index as f32, 0.0, 0.0);
        let albedos = rig.probe(&PROBES_STEP_CLOUD_COMP, &shot, &(0..COLUMNS).map(column).collect::<Vec<_>>());
        let halves =
            albedos.chunks(albedos.len() / 2).map(|half| half.iter().map(|it| it.y).sum::<f32>() / half.len() as f32);
        for (found, expected) in halves.zip(consensus) {
            println!("sun {elevation}: {found} for {expected}");
            // Three standard errors of the noisiest.
            assert!((found / expected - 1.0).abs() < 0.03, "sun {elevation}: {found} for {expected}");
        }
    }
}

#[test]
fn the_path_tracer_agrees_with_the_frame_in_clear_air_and_over_land() {
    // The path tracer's sea has no whitecaps.
    let mut rig = rig("earth", &["clouds.enabled=false", "ocean.wind_m_per_s=4"]);
    for keys in [
        "lat=53.8 lon=34.1 above_ground=300 pitch=30",
        "lat=24 lon=12 alt=3e4 pitch=-60",
        "lat=0 lon=-30 alt=4e5 pitch=-90",
    ] {
        let shot = rig.shot(&format!("{keys} fov=30 sun_elevation=35 sun_azimuth=120"));
        let ratio =
            mean_luminance(&traced(&mut rig, &shot, [24, 24], 64)) / mean_luminance(&rig.color(&shot, [24, 24]));
        println!("{keys}: {ratio}");
        assert!((ratio - 1.0).abs() < 0.1, "{keys}: {ratio}");
    }
}

#[test]
fn the_low_sky_has_the_light_of_the_ground_under_it() {
    let mut rig = rig("earth", &["clouds.enabled=false"]);
    // Sand, an ice sheet and rain forest.
    for place in ["lat=25 lon=27", "lat=-80 lon=30", "lat=-3 lon=-63"] {
        let shot = rig.shot(&format!("{place} above_ground=300 pitch=4 fov=6 sun_elevation=50 sun_azimuth=130"));
        let ratio =
            mean_luminance(&traced(&mut rig, &shot, [24, 24], 64)) / mean_luminance(&rig.color(&shot, [24, 24]));
        println!("{place}: {ratio}");
        assert!((ratio - 1.0).abs() < 0.05, "{place}: {ratio}");
    }
}

#[test]
fn a_wide_cirrus_sheet_shades_the_air_from_a_low_sun() {
    let mut rig = rig("earth", &["clouds.extinction_per_m=1e-5", "clouds.cirrus=1", "clouds.middle=0"]);
    let shot = rig.shot("lat=50 lon=-40 alt=6000 pitch=-10 fov=20 heading=90 sun_elevation=3 sun_azimuth=0");
    let ratio = mean_luminance(&rig.color(&shot, [48, 48])) / mean_luminance(&traced(&mut rig, &shot, [24, 24], 192));
    println!("{ratio}");
    // Unshaded, the air is over twice too bright.
    assert!((ratio - 1.0).abs() < 0.3, "{ratio}");
}

#[test]
fn a_split_picture_keeps_the_frame_on_its_left() {
    let mut rig = rig("cloud-slab", &[]);
    let shot = rig.named("above", "fov=2");
    let [plain, split] = [None, Some(Tracing { split: 0.5, paths: 4 })].map(|tracing| {
        rig.renderer.configure(UVec2::new(16, 8), Quality::Paper).unwrap();
        rig.renderer.reset();
        rig.renderer.draw(&shot, &Options { tracing, ..Options::default() }).unwrap();
        rig.renderer.snapshot().unwrap()
    });
    assert!((0..16).all(|x| (pixel(&plain, x, 4) == pixel(&split, x, 4)) == (x < 8)));
    assert!((mean_luminance(&split) / mean_luminance(&plain) - 1.0).abs() < 0.2);
}

#[test]
fn an_overcast_makes_no_light_and_the_ground_gets_what_its_base_sends_down() {
    // Droplets, where the stored slabs have a lobe.
    let mut rig = rig("cloud-slab", &["clouds.g=auto"]);
    rig.use_quality(Quality::Paper);
    let still = Still { frames: Some(1), ..Still::default() };
    for (depth, elevation) in [(12, 60.0), (12, 20.0), (60, 40.0)] {
        let settings = ["clouds.g=auto", &format!("clouds.optical_depth={depth}"), "maps.color.scale=0.01"];
        rig.open("cloud-slab", &settings);
        let [above, below] =
            [2001, 999].map(|alt| rig.shot(&format!("alt={alt} pitch=-90 sun_elevation={elevation} sun_azimuth=0")));
        let sun = crate::physics::geometry::from_horizontal(above.camera.position, elevation, 0.0);
        let [reflected, transmitted] = [(above, false), (below, true)].map(|(shot, faces_up)| {
            rig.renderer.irradiance(&shot, faces_up, sun, &still).unwrap() / elevation.to_radians().sin()
        });
        let on_ground =
            mean_luminance(&rig.color(&below, [4, 4])) * std::f64::consts::PI / 0.01 / elevation.to_radians().sin();
        println!("depth {depth}, sun {elevation}: {reflected:.3} + {transmitted:.3}; {on_ground:.3} on the ground");
        assert!((reflected + transmitted - 1.0).abs() < 0.04 && (on_ground - transmitted).abs() < 0.04);
    }
}

#[test]
fn s5_venus_has_an_orange_overcast_of_some_thousand_candelas() {
    let mut rig = rig("venus", &[]);
    let shot = rig.named("ground", "pitch=60 fov=20");
    let sky = pixel(&rig.take(&shot, [4, 4], 1, Layer::Color), 2, 2);
    assert!((1500.0..8000.0).contains(&luminance(sky)) && sky[0] > 1.3 * sky[1] && sky[1] > 2.0 * sky[2], "{sky:?}");
}

#[test]
fn s6_a_haze_of_depth_ten_is_within_five_per_cent_of_the_path_tracer() {
    let mut scene = crate::Scene::load("titan").unwrap();
    scene.set(&["atmosphere.particles.haze.optical_depth=10"]).unwrap();
    let (rig, recipe) = (rig("cloud-slab", &[]), Recipe::new(&scene.main, &scene.sun));
    let rays = [[2.0, 30.0, 20.0, 90.0], [2.0, 60.0, 70.0, 170.0], [1e5, 45.0, 80.0, 20.0], [7e5, 50.0, 160.0, 60.0]]
        .map(Ray::new);
    let ours = sample_rays(rig.renderer.gpu(), &recipe, Quality::High, &rays).unwrap();
    let tracer = PathTracer::new(scene.main.medium(recipe.wavelengths_nm[0]));
    for (ray, ours) in rays.iter().zip(ours) {
        let truth = tracer.radiance(ray, 30_000);
        println!("{} for {truth:?}", ours.radiance.x);
        assert!((ours.radiance.x / truth.mean - 1.0).abs() < 0.05, "{} for {truth:?}", ours.radiance.x);
    }
}

#[test]
fn cirrus_under_a_low_sun_is_as_bright_as_the_path_tracer_finds_it() {
    let mut rig = rig("cloud-slab", &["clouds.cover=0", "clouds.cirrus=1"]);
    let shot = rig.shot("lat=5 alt=500 pitch=45 fov=20 sun_elevation=4 sun_azimuth=70");
    let ratio = mean_luminance(&rig.color(&shot, [24, 24])) / mean_luminance(&traced(&mut rig, &shot, [24, 24], 64));
    println!("cirrus: {ratio}");
    // A slab's own radiances are this far off in one direction of twenty.
    assert!((ratio - 1.0).abs() < 0.27, "{ratio}");
}

#[test]
fn inside_a_deck_there_is_even_fog() {
    let mut rig = rig("earth", &["clouds.cover=0.99", "clouds.kind=stratocumulus"]);
    rig.use_quality(Quality::Paper);
    let shot = rig.shot("lat=-40 lon=0 alt=1600 pitch=0 fov=50 sun_elevation=40 sun_azimuth=100");
    let picture = rig.color(&shot, [32, 18]);
    let at = |x: u32, y: u32| luminance(pixel(&picture, x, y));
    let steepest =
        (0..31 * 18).map(|it| (at(it % 31 + 1, it / 31) / at(it % 31, it / 31)).ln().abs()).fold(0.0, f64::max);
    assert!(steepest < 0.03, "{steepest}");
}

#[test]
fn broken_altocumulus_catches_a_grazing_sun_as_the_path_tracer_finds() {
    let only_middle = ["clouds.extinction_per_m=1e-5", "clouds.cirrus=0", "clouds.middle=0.9"];
    let black = ["atmosphere.enabled=false", "ocean.enabled=false", "maps.color.scale=0", "maps.color.offset=0"];
    let mut rig = rig("earth", &[&only_middle[..], &black[..]].concat());
    let shot = rig.shot("lat=50 lon=-40 alt=1500 pitch=50 fov=60 heading=90 sun_elevation=0.3 sun_azimuth=0");
    let ratio = mean_luminance(&rig.color(&shot, [96, 54])) / mean_luminance(&traced(&mut rig, &shot, [32, 18], 96));
    // A plain slab gives 0.27.
    assert!((0.6..1.6).contains(&ratio), "{ratio}");
}

#[test]
fn an_overcast_glows_amber_over_a_city_from_below_and_from_orbit() {
    let mut rig = rig("earth", &["clouds.kind='stratus'", "clouds.cover=1"]);
    for camera in ["above_ground=100 pitch=90 fov=20", "alt=4e5 pitch=-90 fov=1"] {
        let [paris, biscay] = ["lat=48.85 lon=2.35", "lat=46 lon=-6"].map(|place| {
            let picture = rig.shot(&format!("{place} {camera} time='2024-10-02T23:00Z'"));
            pixel(&rig.color(&picture, [8, 8]), 4, 4)
        });
        // No more comes back than the lamps send up, which is 0.5 cd/m2 at the most.
        assert!((30.0 * luminance(biscay)..0.5).contains(&luminance(paris)), "{camera}: {paris:?} {biscay:?}");
        assert!(paris[0] > 3.0 * paris[2], "{camera}: {paris:?}");
    }
}
