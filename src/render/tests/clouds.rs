//! The cloud march, its reprojection and its shadows.

use glam::{DVec3, UVec2, Vec4};

use super::{Rig, luminance, mean_luminance, pixel, psnr, rig};
use crate::physics::geometry::{direction_of, from_horizontal, local_frame, ray_sphere};
use crate::reference::statistics::percentile;
use crate::render::shaders::{CLOUD_CASCADES, PROBES_CLOUD_SHADOW_COMP, PROBES_SLAB_COMP};
use crate::render::{Layer, Quality};
use crate::scene::camera::{Camera, Shot};

/// With a field of 8 degrees, a crop of a 720p picture.
const SIZE: [u32; 2] = [192, 108];
const RADIUS: f64 = 6_371_000.0;
/// The cloud layer, and nothing else.
const BARE: [&str; 5] =
    ["clouds.middle=0", "clouds.cirrus=0", "atmosphere.enabled=false", "terrain.enabled=false", "ocean.enabled=false"];
/// Breaks up the deck of `above-clouds`, so that there is ground in the sun as well as in the shade.
const BROKEN: &str = "clouds.cover=0.25";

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
    for (extinction, crossings) in [(2.5e-5, &crossings[..]), (1.5e-3, &crossings[..5])] {
        let mut rig = rig(
            "cloud-slab",
            &[
                "clouds.base_m=1300",
                "clouds.thickness_m=4200",
                &format!("clouds.optical_depth={}", 4200.0 * extinction),
            ],
        );
        // The view ray lets the forward peak through.
        let extinction = extinction * f64::from(1.0 - rig.renderer.gpu_world().bodies[0].cloud_optics.constants.peak);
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
    for edge in [1300.0, 15_300.0] {
        let [under, over] = [-1.0, 1.0].map(|side| {
            let shot = rig.named("cumulus", &format!("alt={} pitch=-60 fov=90 sun_elevation=-30", edge + side));
            rig.color(&shot, [64, 36])
        });
        assert!(mean_luminance(&under) > 0.0 && (mean_luminance(&over) / mean_luminance(&under) - 1.0).abs() < 0.02);
        assert!(psnr(&under, &over) > 38.0, "{} dB at {edge} m", psnr(&under, &over));
    }
}

/// Points spread evenly over a square about `up`.
fn square(up: DVec3, side_m: f64, count: u32) -> Vec<DVec3> {
    let place = |index: u32| {
        let across = (UVec2::new(index % count, index / count).as_dvec2() + 0.5) / f64::from(count) - 0.5;
        (local_frame(up) * (across * side_m).extend(RADIUS)).normalize()
    };
    (0..count * count).map(place).collect()
}

/// For each point: the shadow as a frame of this shot has it, its cascade, and with `truth` the true transmittances
/// of its beam and of all light.
fn shadows_at(rig: &mut Rig, shot: &Shot, points: &[DVec3], truth: bool) -> Vec<Vec4> {
    let steps = if truth { 400.0 } else { 0.0 };
    let up = shot.camera.position.normalize();
    let offsets: Vec<Vec4> = points.iter().map(|point| ((*point - up) * RADIUS).as_vec3().extend(steps)).collect();
    // The shadow maps and the pixels of a 1080p picture.
    rig.renderer.configure(UVec2::new(4, 1080), Quality::High).unwrap();
    rig.renderer.reset();
    rig.probe(&PROBES_CLOUD_SHADOW_COMP, shot, &offsets)
}

#[test]
fn c2_cover_shadows_and_brightness_hold_from_1_km_to_20_000_km() {
    const REGION_M: f64 = 1e5;
    for (lat, lon) in [(53.8, 34.1), (-20.6, 86.7)] {
        let place = format!("lat={lat} lon={lon} sun_elevation=45 sun_azimuth=90");
        let mut rig = rig("earth", &["clouds.cirrus=0"]);
        rig.use_quality(Quality::Paper);
        // The whole region in one picture, with footprints from 400 m to 12 km.
        let above = [(3e5, 256), (1e6, 96), (4e6, 32), (2e7, 8)].map(|(altitude, side): (f64, u32)| {
            let fov = 2.0 * (0.5 * REGION_M / altitude).atan().to_degrees();
            let shot = rig.shot(&format!("{place} alt={altitude} pitch=-90 fov={fov}"));
            [Layer::CloudOpacity, Layer::Color].map(|layer| mean_luminance(&rig.take(&shot, [side; 2], 2, layer)))
        });
        assert!(above.iter().all(|[_, light]| (light / above[0][1] - 1.0).abs() < 0.1), "{place}: {above:?}");

        // From lower down it takes a camera at each of many points, looking straight through the layer. Those points
        // are only a sample, so each cover is taken over the true cover of the points that it saw.
        rig.open("earth", &BARE);
        let [few, points] = [8, 48].map(|count| square(direction_of(lat, lon), REGION_M, count));
        let overhead = rig.shot(&format!("lat={lat} lon={lon} alt=1e3 sun_elevation=90"));
        let [of_few, of_region] = [&few, &points].map(|points| {
            1.0 - shadows_at(&mut rig, &overhead, points, true).iter().map(|it| f64::from(it.w)).sum::<f64>()
                / points.len() as f64
        });
        rig.renderer.configure(UVec2::ONE, Quality::Paper).unwrap();
        let mut cover_from = |altitude: f64, pitches: &[f64]| {
            let mut through = |point: DVec3, pitch: f64| {
                let camera = Camera::level(point * (RADIUS + altitude), 0.0, pitch, 50.0 / 1080.0);
                rig.renderer.reset();
                1.0 - f64::from(rig.next(&Shot { camera, ..overhead }, Layer::CloudOpacity).linear[0][0])
            };
            let clear = few.iter().map(|point| pitches.iter().map(|it| through(*point, *it)).product::<f64>());
            (1.0 - clear.sum::<f64>() / few.len() as f64) / of_few
        };
        let below = [cover_from(1e3, &[90.0]), cover_from(2e3, &[90.0, -90.0]), cover_from(3e4, &[-90.0])];
        let covers: Vec<f64> = below.into_iter().chain(above.map(|[cover, _]| cover / of_region)).collect();

        let shadows = [1e3, 1e4, 1e5, 1e6, 2e7].map(|altitude| {
            let shot = rig.shot(&format!("{place} alt={altitude} fov=50"));
            1.0 - shadows_at(&mut rig, &shot, &points, false).iter().map(|it| it.x).sum::<f32>() / points.len() as f32
        });
        println!("{place}: cover {covers:.3?}, shadows {shadows:.3?}");
        assert!(above.iter().all(|[cover, _]| (cover / above[0][0] - 1.0).abs() < 0.1), "{place}: {above:?}");
        assert!(covers.iter().all(|cover| (cover / covers[0] - 1.0).abs() < 0.1), "{place}: {covers:?}");
        assert!(shadows.iter().all(|shadow| (shadow / shadows[0] - 1.0).abs() < 0.1), "{place}: {shadows:?}");
    }
}

#[test]
fn g1_a_long_still_is_as_bright_as_a_short_one() {
    let mut rig = rig("earth", &["terrain.enabled=false", "ocean.enabled=false"]);
    // Beside the sun, whose disc would outweigh the clouds.
    let shot = rig.named("cumulus", "pitch=12 fov=20");
    let [short, long] = [128, 1500].map(|frames| mean_luminance(&rig.take(&shot, [32, 16], frames, Layer::Color)));
    assert!((long / short - 1.0).abs() < 0.005, "{short} {long}");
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
    let mut rig = rig("earth", &["clouds.cover=0.8", "clouds.base_m=3600"]);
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
    assert_eq!(pixels().find(|(range, cloud)| *range > 0.0 && *cloud > 0.0), None);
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
    let mut rig = rig("earth", &[&BARE[..], &[BROKEN]].concat());
    rig.use_quality(Quality::Paper);
    // The same 9 km of ground from under the base and from far above. With the sun overhead, shadows match clouds.
    let shot = |rig: &super::Rig, altitude: f64, seconds: u32| {
        let fov = 2.0 * (4500.0 / altitude).atan().to_degrees();
        rig.shot(&format!("lat=53.8 lon=34.1 alt={altitude} fov={fov} pitch=-90 sun_elevation=90 seconds={seconds}"))
    };
    // It waits for the wind to bring a broken sky.
    let is_broken = |seconds: &u32| {
        let above = shot(&rig, 3e5, *seconds);
        (0.2..0.7).contains(&mean_luminance(&rig.take(&above, [16, 16], 1, Layer::CloudOpacity)))
    };
    let seconds = (0..100_000).step_by(1000).find(is_broken).unwrap();
    let [below, above] = [1250.0, 3e5].map(|altitude| shot(&rig, altitude, seconds));
    let (light, opacity) = (rig.color(&below, [96, 96]), rig.take(&above, [96, 96], 1, Layer::CloudOpacity));
    let [lit, shaded] = [0.0..0.01, 0.99..1.01].map(|wanted| {
        let pixels = light.linear.iter().zip(&opacity.linear).filter(|(_, opacity)| wanted.contains(&opacity[0]));
        pixels.map(|(light, _)| luminance(*light)).collect::<Vec<f64>>()
    });
    assert!(lit.len() > 300 && shaded.len() > 300, "{} {}", lit.len(), shaded.len());
    let ratio = percentile(&shaded, 0.75) / percentile(&lit, 0.25);
    assert!(ratio < 0.3, "{ratio}");
}

#[test]
fn every_shadow_cascade_is_dark_where_clouds_stand_before_the_sun() {
    let mut rig = rig("earth", &[&BARE[..], &[BROKEN]].concat());
    for elevation in [90, 25] {
        let shot = rig.shot(&format!("lat=53.8 lon=34.1 alt=1000 fov=50 sun_elevation={elevation} sun_azimuth=200"));
        let points = [8e3, 3e4, 1.3e5, 5e5].map(|side| square(shot.camera.position, side, 32)).concat();
        let found = shadows_at(&mut rig, &shot, &points, true);
        // The last two are too coarse to hold single clouds. C2 checks their mean.
        for cascade in 0..CLOUD_CASCADES - 2 {
            let [lit, shaded] = [0.99..1.01, 0.0..0.01].map(|wanted| {
                let served = found.iter().filter(|it| it.y == cascade as f32 && wanted.contains(&it.z));
                served.map(|it| f64::from(it.x)).collect::<Vec<f64>>()
            });
            let (dark, bright) = (percentile(&shaded, 0.5), percentile(&lit, 0.5));
            println!("{elevation}, cascade {cascade}: {} at {dark:.3}, {} at {bright:.3}", shaded.len(), lit.len());
            assert!(lit.len() > 20 && shaded.len() > 20 && dark < 0.2 * bright);
        }
    }
}

#[test]
fn no_bright_specks_lie_on_a_twilit_limb() {
    let mut rig = rig("earth", &[]);
    let shot = rig.shot("lat=56.2 lon=-94.9 alt=1876e3 pitch=-40 fov=6 sun_elevation=23 sun_azimuth=180");
    let [sparse, full] = [Quality::High, Quality::Paper].map(|quality| {
        rig.use_quality(quality);
        rig.take(&shot, [64, 32], quality.budget().still_frames, Layer::Color)
    });
    let excesses = sparse.srgb.iter().zip(&full.srgb).map(|(ours, all)| ours[2].saturating_sub(all[2]));
    let (speck, brightest) = (excesses.max().unwrap(), full.srgb.iter().map(|pixel| pixel[2]).max().unwrap());
    assert!(speck < 25 && brightest > 100, "{speck} {brightest}");
}
