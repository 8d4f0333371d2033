//! The cloud march, its reprojection and its shadows.

use glam::Vec4;

use super::{luminance, mean_luminance, pixel, psnr, rig};
use crate::physics::geometry::{from_horizontal, ray_sphere};
use crate::reference::statistics::percentile;
use crate::render::shaders::PROBES_SLAB_COMP;
use crate::render::{Layer, Quality};
use crate::scene::camera::{Camera, Shot};

/// With a field of 8 degrees, a crop of a 720p picture.
const SIZE: [u32; 2] = [192, 108];

#[test]
fn the_march_with_no_cloud_equals_the_clear_sky() {
    let views = ["alt=3 pitch=10", "alt=3000 pitch=0", "alt=12e3 pitch=-20", "alt=400e3 pitch=-25", "alt=2e7 fov=30"];
    let [marched, clear] = [&["clouds.cover=0", "clouds.cirrus=0"][..], &["clouds.enabled=false"]].map(|settings| {
        // Without terrain, a frame that has no clouds has no march at all.
        let mut rig = rig("earth", &[settings, &["terrain.enabled=false"]].concat());
        views.map(|keys| {
            let shot = rig.shot(&format!("lat=4 lon=8 {keys} sun_elevation=25 sun_azimuth=60"));
            rig.take(&shot, [64, 36], 1, Layer::Color)
        })
    });
    for ((marched, clear), keys) in marched.iter().zip(&clear).zip(views) {
        let pairs = marched.linear.concat().into_iter().zip(clear.linear.concat());
        assert!(pairs.into_iter().all(|(a, b)| (a - b).abs() <= 2e-3 * b), "{keys}");
        assert!(mean_luminance(clear) > 100.0);
    }
}

#[test]
fn a_uniform_slab_obeys_beers_law_on_every_way_through_and_at_any_step() {
    // Michelic's Fig. 12: from below, from above, from inside, grazing the layer, and through it twice.
    let crossings = [(100.0, 60.0), (100.0, 10.0), (2e4, -70.0), (3e3, 30.0), (3e3, -30.0), (2e4, -4.0), (2e4, -4.47)];
    for (extinction, crossings) in [(1e-5, &crossings[..]), (6e-4, &crossings[..5])] {
        let mut rig = rig("earth", &[&format!("clouds.extinction_per_m={extinction}"), "terrain.enabled=false"]);
        rig.renderer.configure(glam::UVec2::new(8, 2000), Quality::High).unwrap();
        let (radius, clouds) =
            (rig.renderer.world().scene.main.radius_m, rig.renderer.world().scene.main.clouds.clone());
        for &(altitude, pitch) in crossings {
            let shot = rig.shot(&format!("alt={altitude} fov=1 sun_elevation=40 sun_azimuth=100"));
            let direction = from_horizontal(shot.camera.position, pitch, 0.0);
            let end = ray_sphere(shot.camera.position, direction, radius)
                .filter(|hits| hits.0 > 0.0)
                .map_or(1e12, |hits| hits.0);
            let within = |height: f64| {
                ray_sphere(shot.camera.position, direction, radius + height)
                    .map_or(0.0, |(near, far)| (far.min(end) - near.max(0.0)).max(0.0))
            };
            let expected = (-extinction * (within(clouds.base_m + clouds.thickness_m) - within(clouds.base_m))).exp();

            let step = Quality::High.budget().cloud_step_angle;
            let found =
                rig.probe(&PROBES_SLAB_COMP, &shot, &[step, 0.5 * step].map(|step| direction.as_vec3().extend(step)));
            let [whole, half]: [Vec4; 2] = found.try_into().unwrap();
            // A march ends once 0.8 % is left.
            assert!(
                (whole.w as f64 - expected).abs() < if expected > 0.008 { 0.003 } else { 0.008 },
                "{altitude} m, {pitch}: {whole} for {expected}"
            );
            assert!(
                whole.y > 0.0 && (half.y / whole.y - 1.0).abs() < 0.03,
                "{altitude} m, {pitch}: {whole} and {half}"
            );
        }
    }
}

#[test]
fn c1_nothing_flashes_at_the_layers_edges_by_night() {
    let mut rig = rig("earth", &["maps.night.scale=0"]);
    rig.use_quality(Quality::Paper);
    for edge in [1300.0, 5500.0] {
        let [under, over] = [-1.0, 1.0].map(|side| {
            let shot = rig.named("cumulus", &format!("alt={} pitch=-60 fov=90 sun_elevation=-30", edge + side));
            rig.color(&shot, [64, 36])
        });
        assert!(mean_luminance(&under) > 0.0 && (mean_luminance(&over) / mean_luminance(&under) - 1.0).abs() < 0.02);
        assert!(psnr(&under, &over) > 38.0, "{} dB at {edge} m", psnr(&under, &over));
    }
}

#[test]
fn c2_cover_and_brightness_hold_on_the_way_up() {
    let mut rig = rig("earth", &["clouds.cirrus=0"]);
    rig.use_quality(Quality::Paper);
    for place in ["lat=53.8 lon=34.1", "lat=-20.6 lon=86.7"] {
        // The same 100 km square from ever higher, with footprints from 400 m to 12 km.
        let climb = [(3e5, 256), (1e6, 96), (4e6, 32), (2e7, 8)].map(|(altitude, side): (f64, u32)| {
            let fov = 2.0 * (5e4 / altitude).atan().to_degrees();
            let shot = rig.shot(&format!("{place} alt={altitude} pitch=-90 fov={fov} sun_elevation=45 sun_azimuth=90"));
            [Layer::CloudOpacity, Layer::Color].map(|layer| mean_luminance(&rig.take(&shot, [side; 2], 2, layer)))
        });
        for [cover, light] in climb {
            assert!(
                (cover / climb[0][0] - 1.0).abs() < 0.1 && (light / climb[0][1] - 1.0).abs() < 0.1,
                "{place}: {climb:?}"
            );
        }
    }
}

#[test]
fn c3_after_a_fast_turn_or_a_jump_sixteen_frames_leave_no_ghost() {
    let mut rig = rig("earth", &[]);
    let target = rig.named("cumulus", "pitch=6 fov=8");
    let converged = rig.take(&target, SIZE, 32, Layer::Color);
    let heading = target.camera.heading_and_pitch().0;
    let turn = (1..=8).rev().map(|frame| Shot {
        camera: Camera::level(target.camera.position, heading - 3.0 * frame as f64, 6.0, 8.0),
        ..target
    });
    let approaches = [
        turn.collect(),
        vec![rig.named("above-clouds", "")],
        vec![rig.named("cumulus", "pitch=6 fov=8 sun_elevation=2")],
    ];
    for (index, approach) in approaches.into_iter().enumerate() {
        for shot in approach.iter().chain([&target; 15]) {
            rig.renderer.draw(shot, &Default::default()).unwrap();
        }
        let found = psnr(&rig.next(&target, Layer::Color), &converged);
        assert!(found > 33.0, "approach {index}: {found} dB");
    }
}

#[test]
fn c4_no_cloud_shows_inside_a_peak_that_stands_before_it() {
    let mut rig = rig("earth", &["clouds.cover=0.8", "clouds.base_m=2500"]);
    rig.use_quality(Quality::Low);
    let shot = rig.shot("lat=-17.6 lon=-149.6 above_ground=30 heading=100 pitch=8 sun_elevation=40");
    let (opacity, distances) =
        (rig.take(&shot, [1279, 719], 2, Layer::CloudOpacity), rig.distances(&shot, [1279, 719]));
    let pixels = || {
        (0..719)
            .flat_map(|y| (0..1279).map(move |x| (x, y)))
            .map(|(x, y)| (pixel(&distances, x, y)[0], pixel(&opacity, x, y)[0]))
    };
    assert!(
        pixels().filter(|(range, _)| *range > 0.0).count() > 100_000
            && pixels().filter(|(_, cloud)| *cloud > 0.9).count() > 100_000
    );
    assert!(pixels().all(|(range, cloud)| range == 0.0 || cloud == 0.0));
}

#[test]
fn a_converged_still_matches_marching_every_pixel() {
    let mut rig = rig("earth", &[]);
    for (name, crop) in [("cumulus", "pitch=6 fov=8"), ("above-clouds", "fov=8"), ("orbit", "lat=4 fov=4.8")] {
        let shot = rig.named(name, crop);
        let [sparse, full] = [Quality::High, Quality::Paper].map(|quality| {
            rig.use_quality(quality);
            rig.take(&shot, SIZE, quality.budget().still_frames, Layer::Color)
        });
        assert!(psnr(&sparse, &full) >= 33.0, "{name}: {} dB", psnr(&sparse, &full));
    }
}

#[test]
fn shadows_fall_under_the_clouds() {
    let mut rig =
        rig("earth", &["clouds.cirrus=0", "atmosphere.enabled=false", "terrain.enabled=false", "ocean.enabled=false"]);
    rig.use_quality(Quality::Paper);
    // The finest map, from under the base and from far above. With the sun overhead, shadows match clouds.
    let [below, above] = [1250.0, 3e5].map(|altitude: f64| {
        let fov = 2.0 * (2800.0 / altitude).atan().to_degrees();
        rig.shot(&format!("lat=53.8 lon=34.1 alt={altitude} fov={fov} pitch=-90 sun_elevation=90"))
    });
    let (light, opacity) = (rig.color(&below, [96, 96]), rig.take(&above, [96, 96], 1, Layer::CloudOpacity));
    let [lit, shaded] = [0.0..0.01, 0.99..1.01].map(|wanted| {
        let pixels = light.linear.iter().zip(&opacity.linear).filter(|(_, opacity)| wanted.contains(&opacity[0]));
        pixels.map(|(light, _)| luminance(*light)).collect::<Vec<f64>>()
    });
    assert!(lit.len() > 300 && shaded.len() > 300, "{} {}", lit.len(), shaded.len());
    assert!(percentile(&shaded, 0.75) < 0.3 * percentile(&lit, 0.25));
}
