//! Where clouds stand, how large they are, and how much of the planet they cover.

use std::f64::consts::PI;

use glam::{DVec2, Vec2, Vec4};

use super::{Rig, luminance, mean_luminance, pixel, rig};
use crate::physics::geometry::direction_of;
use crate::reference::statistics::percentile;
use crate::render::shaders::{CUMULUS_ROW, PROBES_CLOUD_NOISE_COMP, PROBES_WEATHER_COMP, PROBES_WEATHER_LUT_COMP};
use crate::render::{Layer, Picture, Quality};

const RADIUS: f64 = 6_371_000.0;
const BARE: [&str; 2] = ["clouds.middle=0", "clouds.cirrus=0"];

fn opacity(rig: &mut Rig, keys: &str, side: u32) -> Picture {
    rig.use_quality(Quality::Paper);
    let shot = rig.shot(&format!("{keys} sun_elevation=90"));
    rig.take(&shot, [side; 2], 1, Layer::CloudOpacity)
}

/// Keys for a picture that the whole disc fills this fraction of.
fn whole_disc(lon: f64, altitude: f64) -> (String, f64) {
    let fov = 2.0 * (1.05 * (RADIUS / (RADIUS + altitude)).asin().tan()).atan().to_degrees();
    (format!("lat=0 lon={lon} alt={altitude} pitch=-90 fov={fov}"), PI / (2.0 * 1.05f64).powi(2))
}

#[test]
fn the_earth_has_its_cover_and_its_geometric_albedo() {
    let mut rig = rig("earth", &[]);
    let (mut cover, mut albedo) = (0.0, 0.0);
    for lon in [0.0, 90.0, 180.0, -90.0] {
        let (keys, disc) = whole_disc(lon, 1e9);
        cover += 0.25 * mean_luminance(&opacity(&mut rig, &keys, 64)) / disc;
        let shot = rig.shot(&format!("{keys} sun_elevation=90"));
        let sunlight = rig.renderer.world().scene.sun.illuminance_lux;
        albedo += 0.25 * PI * mean_luminance(&rig.color(&shot, [64; 2])) / disc / sunlight;
    }
    println!("cover {cover:.3}, albedo {albedo:.3}");
    assert!((0.5..0.7).contains(&cover) && (0.22..0.28).contains(&albedo), "cover {cover}, albedo {albedo}");
}

#[test]
fn s7_the_cover_is_the_same_from_beyond_the_moon() {
    let mut rig = rig("earth", &[]);
    let covers =
        [1e8, 1e10, 1e11].map(|altitude| mean_luminance(&opacity(&mut rig, &whole_disc(-40.0, altitude).0, 48)));
    assert!(covers.iter().all(|cover| (cover / covers[0] - 1.0).abs() < 0.05), "{covers:?}");
}

#[test]
fn the_dark_limb_of_a_nearly_full_disc_has_no_bright_line() {
    let mut rig = rig("earth", &["clouds.enabled=false"]);
    let shot = rig.shot("lat=0 lon=-140 alt=1437e6 pitch=-89.748 fov=0.03 sun_elevation=83 sun_azimuth=180");
    let blues: Vec<u8> = rig.color(&shot, [1, 64]).srgb.iter().map(|pixel| pixel[2]).collect();
    // From space down to the lit side.
    assert!(blues[63] > 80 && blues.windows(2).all(|pair| pair[0] <= pair[1].saturating_add(3)), "{blues:?}");
}

/// The areas of the connected patches that stop over half of the light, in pixels.
fn cloud_areas(picture: &Picture) -> Vec<usize> {
    let width = picture.size.x as usize;
    let mut is_left: Vec<bool> = picture.linear.iter().map(|pixel| pixel[0] > 0.5).collect();
    let flood = |start: usize| {
        let (mut area, mut open) = (0, vec![start]);
        while let Some(at) = open.pop() {
            if is_left.get_mut(at).is_some_and(std::mem::take) {
                area += 1;
                open.extend([at + width, at.wrapping_sub(width)]);
                open.extend([at.wrapping_sub(1), at + 1].into_iter().filter(|beside| beside / width == at / width));
            }
        }
        area
    };
    (0..picture.linear.len()).map(flood).filter(|area| *area > 0).collect()
}

#[test]
fn each_doubling_of_width_keeps_about_a_third_of_the_clouds() {
    let mut rig = rig("earth", &["atmosphere.enabled=false", "ocean.enabled=false", "terrain.enabled=false"]);
    // Pixels of 75 m, 600 m and 5 km, for clouds of 4 to 32 of them. The widest are few, and take more places to count.
    for (altitude, fov, places) in [(3e6, 0.55, 8), (3e6, 4.4, 8), (2e7, 5.5, 24)] {
        let mut counts = [0.0f64; 3];
        for (lat, lon) in (0..places).map(|place| (-49 + 14 * (place % 8), 87 * place % 360 - 180)) {
            let picture = opacity(&mut rig, &format!("lat={lat} lon={lon} alt={altitude} pitch=-90 fov={fov}"), 384);
            for doublings in cloud_areas(&picture).into_iter().filter_map(|area| (area / 16).checked_ilog(4)) {
                counts.get_mut(doublings as usize).into_iter().for_each(|count| *count += 1.0);
            }
        }
        println!("{fov}: {counts:?}");
        assert!(counts.windows(2).all(|pair| (0.2..0.5).contains(&(pair[1] / pair[0]))), "{fov}: {counts:?}");
    }
}

#[test]
fn in_the_storm_tracks_the_wind_draws_clouds_out_into_streaks() {
    const SIDE: usize = 48;
    let mut rig =
        rig("earth", &["atmosphere.enabled=false", "ocean.enabled=false", BARE[0], BARE[1], "clouds.cover=0.2"]);
    // The coherence of the structure tensor: near 0 for blobs, and 1 for stripes.
    let coherence = |lon: i32| {
        let picture = opacity(&mut rig, &format!("lat=-48 lon={lon} alt=6e6 pitch=-90 fov=6"), SIDE as u32);
        let at = |index: usize| f64::from(picture.linear[index][0]);
        let inner = (SIDE..SIDE * (SIDE - 1)).filter(|index| (1..SIDE - 1).contains(&(index % SIDE)));
        let gradients =
            inner.map(|index| DVec2::new(at(index + 1) - at(index - 1), at(index + SIDE) - at(index - SIDE)));
        let (doubled, energy) = gradients
            .fold((DVec2::ZERO, 1e-9), |(doubled, energy), it| (doubled + it.rotate(it), energy + it.length_squared()));
        doubled.length() / energy
    };
    let mean = (-150..180).step_by(45).map(coherence).sum::<f64>() / 8.0;
    println!("coherence {mean}");
    assert!(mean > 0.2, "{mean}");
}

#[test]
fn the_base_follows_the_land() {
    let mut rig = rig("earth", &[BARE[0], BARE[1], "clouds.cover=0.95"]);
    // Tibet, the Altiplano, the Great Plains and the sea.
    for place in ["lat=33 lon=88", "lat=-19 lon=-67.5", "lat=40 lon=-103", "lat=40 lon=-40"] {
        let overhead = mean_luminance(&opacity(&mut rig, &format!("{place} above_ground=2 pitch=90 fov=100"), 16));
        let underfoot = mean_luminance(&opacity(&mut rig, &format!("{place} above_ground=400 pitch=-90 fov=100"), 16));
        assert!(overhead > 0.5 && underfoot == 0.0, "{place}: {overhead} overhead and {underfoot} underfoot");
    }
}

#[test]
fn a_desert_stays_clear_while_the_wind_carries_the_weather_over_it() {
    let mut rig = rig("earth", &[]);
    let [sahara, sea] = ["lat=24 lon=12", "lat=24 lon=-40"].map(|place| {
        let on = |day: u32| format!("{place} alt=2e6 pitch=-90 fov=25 seconds={}", 86_400 * day);
        [0, 9, 18, 27, 36].map(|day| 0.2 * mean_luminance(&opacity(&mut rig, &on(day), 16))).iter().sum::<f64>()
    });
    assert!(sahara < 0.1 && sea > 0.3, "{sahara} {sea}");
}

#[test]
fn each_kind_reaches_its_own_height_and_only_storms_the_tropopause() {
    let mut rig = rig("earth", &[]);
    // An altitude that some of it stands above, and one that none does.
    let kinds =
        [("stratus", 1400, 3000), ("cumulus", 1900, 3500), ("congestus", 3500, 9000), ("cumulonimbus", 13_000, 15_400)];
    for (kind, reached, clear) in kinds {
        rig.open("earth", &[BARE[0], BARE[1], "clouds.cover=0.7", &format!("clouds.kind={kind}")]);
        let [lower, upper] = [reached, clear].map(|altitude| {
            let around = [0, 120, 240]
                .map(|heading| format!("lat=-20.6 lon=86.7 alt={altitude} heading={heading} pitch=30 fov=60"));
            around.iter().map(|keys| mean_luminance(&opacity(&mut rig, keys, 48))).sum::<f64>()
        });
        assert!(lower > 0.0 && upper == 0.0, "{kind}: {lower} and {upper}");
    }
}

#[test]
fn a_users_cloud_map_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("clouds.png");
    image::GrayImage::from_fn(256, 128, |x, _| image::Luma([[255, 0, 60, 0][x as usize / 64]])).save(&path).unwrap();
    let mut rig = rig("procedural", &["clouds.cover=0.5", &format!("maps.clouds.path='{}'", path.display())]);
    let [white, black, grey] = [-135, -45, 45]
        .map(|lon| mean_luminance(&opacity(&mut rig, &format!("lat=10 lon={lon} alt=1e6 pitch=-90 fov=15"), 32)));
    assert!(white > 0.95 && black < 0.02 && (0.15..0.85).contains(&grey), "{white} {black} {grey}");
}

#[test]
fn a_closed_deck_has_mounds_unless_one_kind_is_asked_for() {
    let [own, even] = [&[][..], &["clouds.kind=stratus"]].map(|kind| {
        let mut rig = rig("earth", &[&BARE[..], &["clouds.cover=1", "atmosphere.enabled=false"], kind].concat());
        rig.use_quality(Quality::Paper);
        // Each block is 3 km wide, and holds many lumps.
        let shot = rig.shot("lat=-50 lon=0 alt=2.5e4 fov=55 pitch=-90 sun_elevation=20");
        let picture = rig.color(&shot, [64; 2]);
        let block =
            |at: u32| (0..64).map(|it| luminance(pixel(&picture, at % 8 * 8 + it % 8, at / 8 * 8 + it / 8))).sum();
        let blocks: Vec<f64> = (0..64).map(block).collect();
        let steps: Vec<f64> = blocks.windows(2).map(|pair| (pair[0] / pair[1]).ln().abs()).collect();
        percentile(&steps, 0.5)
    });
    assert!(own > 2.0 * even, "{own} {even}");
}

#[test]
fn cirrus_casts_a_shadow() {
    let mut rig = rig("cloud-slab", &[]);
    let [clear, veiled] = [0, 1].map(|cirrus| {
        rig.open("cloud-slab", &["clouds.cover=0", "maps.color.scale=0.1", &format!("clouds.cirrus={cirrus}")]);
        let shot = rig.shot("lat=5 alt=500 pitch=-90 sun_elevation=20");
        mean_luminance(&rig.color(&shot, [8, 8]))
    });
    assert!((0.6..0.97).contains(&(veiled / clear)), "{veiled} of {clear}");
}

#[test]
fn the_noise_loses_the_deviation_that_far_clouds_count_on() {
    let mut rig = rig("earth", &[]);
    let (shot, mut random) = (rig.shot("alt=100"), fastrand::Rng::with_seed(2));
    let points: Vec<Vec4> = (0..4000).map(|_| Vec4::new(random.f32(), random.f32(), random.f32(), 0.0)).collect();
    let mut variance_at = |level: f32| {
        let found =
            rig.probe(&PROBES_CLOUD_NOISE_COMP, &shot, &points.iter().map(|it| it.with_w(level)).collect::<Vec<_>>());
        (found.iter().map(|it| it.x * it.x).sum::<f32>() / found.len() as f32, found[0].y)
    };
    let whole = variance_at(0.0).0;
    assert!((whole - 1.0).abs() < 0.07, "{whole}");
    for (level, (left, lost)) in [1.0, 2.0, 3.0, 4.0, 6.0].map(|level| (level, variance_at(level))) {
        assert!(((1.0 - left / whole).sqrt() - lost).abs() < 0.04, "level {level}: {left} left, {lost} lost");
    }
}

#[test]
fn an_ice_sheet_is_clearer_than_the_sea_around_it() {
    let mut rig = rig("earth", &[]);
    let [plateau, sea] = [-80, -58]
        .map(|lat| mean_luminance(&opacity(&mut rig, &format!("lat={lat} lon=80 alt=2e6 pitch=-90 fov=25"), 16)));
    assert!(plateau < 0.5 * sea, "{plateau} {sea}");
}

#[test]
fn closed_and_open_cells_stand_over_a_cool_sea_and_not_over_a_dark_forest() {
    const SIDE: u32 = 24;
    let mut rig = rig("earth", &[]);
    // The fractions of a region that have closed cells, open ones, and the open cells' kind of cloud.
    let [sea, taiga] = [(-48.0, -130.0, 24.0), (60.0, 100.0, 6.0)].map(|(lat, lon, height): (f64, f64, f64)| {
        let offset = |index: u32| {
            let at = DVec2::new((index % SIDE).into(), (index / SIDE).into()) / f64::from(SIDE) - 0.5;
            let point = direction_of(lat + height * at.y, lon + 3.0 * height * at.x);
            ((point - direction_of(lat, lon)) * RADIUS).as_vec3().extend(0.0)
        };
        let shot = rig.shot(&format!("lat={lat} lon={lon} alt=1e3"));
        let found = rig.probe(&PROBES_WEATHER_COMP, &shot, &(0..SIDE * SIDE).map(offset).collect::<Vec<_>>());
        let fraction = |holds: fn(f64, f32) -> bool| {
            found.iter().filter(|it| holds(it.x.into(), it.y)).count() as f64 / found.len() as f64
        };
        [
            fraction(|row, cells| row < CUMULUS_ROW && cells > 0.3),
            fraction(|row, cells| row > CUMULUS_ROW && cells > 0.3),
            fraction(|row, _| row > CUMULUS_ROW + 1.5),
        ]
    });
    assert!(sea.iter().all(|fraction| *fraction > 0.02) && taiga == [0.0; 3], "{sea:?} {taiga:?}");
}

#[test]
fn the_lut_holds_the_weather_from_under_the_camera_to_the_horizon() {
    let mut rig = rig("earth", &[]);
    for (lat, lon) in [(27.0, 86.0), (-50.0, 179.9), (89.9, 0.0)] {
        let up = direction_of(lat, lon);
        let (east, north) = up.any_orthonormal_pair();
        let offset = |index: u32| {
            let (way, angle) = (DVec2::from_angle(index.into()), 200.0 * f64::from(index) / RADIUS);
            ((up * (angle.cos() - 1.0) + (east * way.x + north * way.y) * angle.sin()) * RADIUS).as_vec3().extend(0.0)
        };
        let shot = rig.shot(&format!("lat={lat} lon={lon} alt=9e3"));
        let found = rig.probe(&PROBES_WEATHER_LUT_COMP, &shot, &(0..1024).map(offset).collect::<Vec<_>>());
        let errors = found.iter().map(|it| Vec2::new(it.x - it.z, it.y - it.w).abs()).sum::<Vec2>() / 1024.0;
        // In deviations of the noise, and in metres. No error at all would mean that the LUT was not read.
        assert!(errors.x > 0.0 && errors.x < 0.05 && errors.y < 10.0, "{lat}: {errors}");
    }
}
