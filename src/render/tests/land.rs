//! Seasons, towns, rivers, dunes and banks.

use glam::{Vec2, Vec4};

use super::{Rig, luminance, mean_luminance, rig};
use crate::reference::statistics::percentile;
use crate::render::shaders::PROBES_CATCHMENTS_COMP;
use crate::render::{Layer, Picture};

const BARE: [&str; 2] = ["clouds.enabled=false", "atmosphere.enabled=false"];

/// Of 200 km of ground, with the sun out of the sea's glint.
fn reflectance(rig: &mut Rig, lat: f64, lon: f64, date: &str) -> f64 {
    let shot = rig.shot(&format!("lat={lat} lon={lon} alt=4e5 pitch=-90 fov=28 time='2025-{date}' sun_elevation=30"));
    std::f64::consts::PI * mean_luminance(&rig.color(&shot, [16, 16])) / (0.5 * 133_100.0)
}

#[test]
fn snow_and_sea_ice_come_and_go_with_the_date() {
    let mut rig = rig("earth", &BARE);
    for (place, lat, lon, white_on, dark_on) in [
        ("the steppe", 50.0, 70.0, Some("01-20"), Some("08-25")),
        ("Hudson Bay", 60.0, -86.0, Some("01-20"), Some("08-25")),
        ("Taymyr", 72.0, 95.0, Some("01-20"), Some("07-25")),
        ("the sea off Antarctica", -65.0, 20.0, Some("09-15"), Some("02-20")),
        ("Tibet", 33.0, 88.0, None, Some("07-15")),
        ("the Norwegian Sea", 67.0, 3.0, None, Some("03-01")),
        ("the North Pole", 89.0, 0.0, Some("09-01"), None),
        ("Greenland", 73.0, -40.0, Some("07-25"), None),
    ] {
        let [white, dark] = [white_on, dark_on].map(|date| date.map(|date| reflectance(&mut rig, lat, lon, date)));
        assert!(white.is_none_or(|it| it > 0.5) && dark.is_none_or(|it| it < 0.3), "{place}: {white:?} {dark:?}");
    }
}

#[test]
fn the_pack_ice_ends_in_tongues_and_not_along_a_parallel() {
    let mut rig = rig("earth", &BARE);
    let shot = rig.shot("lat=-59 lon=20 alt=1e6 pitch=-90 fov=40 time='2025-10-25' sun_elevation=30");
    let white = 0.5 * 133_100.0 / std::f64::consts::PI;
    let has_both = |row: &&[[f32; 3]]| {
        row.iter().any(|it| luminance(*it) > 0.45 * white) && row.iter().any(|it| luminance(*it) < 0.1 * white)
    };
    let rows = rig.color(&shot, [48; 2]).linear.chunks(48).filter(has_both).count();
    assert!((4..30).contains(&rows), "{rows}");
}

#[test]
fn an_ice_sheet_has_a_faint_pattern_and_is_nowhere_whiter_than_white() {
    let mut rig = rig("earth", &BARE);
    let shot = rig.shot("lat=-73.5 lon=25.6 above_ground=2e4 pitch=-90 fov=60 sun_elevation=90");
    let white = 133_100.0 / std::f64::consts::PI;
    let reflectances: Vec<f64> = rig.color(&shot, [48; 2]).linear.iter().map(|it| luminance(*it) / white).collect();
    let [glaze, snow, whitest] = [0.1, 0.9, 1.0].map(|fraction| percentile(&reflectances, fraction));
    assert!((1.05..1.3).contains(&(snow / glaze)) && glaze > 0.6 && whitest < 1.0, "{glaze} {snow} {whitest}");
}

#[test]
fn a_citys_lamps_sum_to_its_glow_from_orbit() {
    let mut rig = rig("earth", &BARE);
    let shot = rig.shot("lat=48.85 lon=2.35 alt=4e5 pitch=-90 fov=4 time='2024-10-02T23:00Z'");
    let [far, near] = [2, 256].map(|side| rig.color(&shot, [side; 2]));
    let ratio = mean_luminance(&near) / mean_luminance(&far);
    assert!((0.75..1.35).contains(&ratio), "{ratio}");

    let shot = rig.shot("lat=48.85 lon=2.35 above_ground=2000 pitch=-90 fov=30 time='2024-10-02T23:00Z'");
    let [blurred, streets] = [4, 256].map(|side| rig.take(&shot, [side; 2], 4, Layer::Color));
    let (mean, brightest) =
        (mean_luminance(&streets), streets.linear.iter().map(|it| luminance(*it)).fold(0.0, f64::max));
    assert!(brightest > 15.0 * mean && (0.7..1.4).contains(&(mean / mean_luminance(&blurred))), "{mean} {brightest}");
}

#[test]
fn dunes_have_long_backs_and_short_steep_faces() {
    let mut rig = rig("earth", &BARE);
    let shot = rig.shot("lat=25 lon=13.2 above_ground=1500 pitch=-90");
    let normals = rig.take(&shot, [128, 128], 1, Layer::Normal).linear;
    let upwind = crate::physics::geometry::from_horizontal(shot.camera.position, 0.0, 53.0).as_vec3();
    let mut leans: Vec<f32> = normals.iter().map(|normal| upwind.dot((*normal).into())).collect();
    leans.sort_by(f32::total_cmp);
    let [lee, median, back] = [2, 50, 98].map(|percent| leans[leans.len() * percent / 100]);
    assert!(median > 0.0 && -lee > 1.4 * back && -lee > 0.25, "{lee} {median} {back}");
}

#[test]
fn a_plains_streams_form_one_tree_that_carries_all_of_the_rain() {
    const SIDE: usize = 64;
    let mut rig = rig("earth", &BARE);
    let centre = |index: usize| (Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5) / SIDE as f32;
    let squares: Vec<Vec4> = (0..SIDE * SIDE).map(|it| centre(it).extend(SIDE.ilog2() as f32).extend(0.0)).collect();
    let shot = rig.shot("alt=100");
    let outflows = rig.probe(&PROBES_CATCHMENTS_COMP, &shot, &squares);
    for (index, own) in outflows.iter().enumerate() {
        // Its own rain and all that flows in leave by one outlet, so no water can run in a circle.
        assert!(own.element_sum() == 1.0 && own.cmpgt(Vec4::ZERO).bitmask().count_ones() == 1, "{index}: {own}");
        assert!(index % SIDE == SIDE - 1 || own.x == -outflows[index + 1].z, "{index}");
        assert!(index / SIDE == SIDE - 1 || own.y == -outflows[index + SIDE].w, "{index}");
    }
    assert_eq!(outflows.iter().map(|it| it.max_element()).fold(0.0, f32::max), (SIDE * SIDE) as f32);
}

#[test]
fn a_coral_bank_is_turquoise_from_orbit() {
    let mut rig = rig("earth", &BARE);
    let [bank, deep] = [(23.8, -78.5), (24.5, -73.0)].map(|(lat, lon)| {
        let shot = rig.shot(&format!("lat={lat} lon={lon} alt=4e5 pitch=-90 fov=3 sun_elevation=25"));
        rig.color(&shot, [1, 1]).linear[0]
    });
    assert!(bank[1] > 5.0 * deep[1] && bank[1] > 3.0 * bank[0] && bank[2] > 0.8 * bank[1], "{bank:?} {deep:?}");
}

#[test]
fn a_great_river_glints_where_it_runs_and_only_on_the_earths_own_ground() {
    for (place, elevation, expected) in [
        ("lat=-1.9 lon=22.8", "built-in:earth/elevation.png", 0.0..0.001),
        ("lat=2.1 lon=22.3", "built-in:earth/elevation.png", 0.02..0.25),
        ("lat=2.1 lon=22.3", "built-in:moon/elevation.png", 0.0..0.001),
    ] {
        let mut rig = rig("earth", &[BARE[0], BARE[1], &format!("maps.elevation.path='{elevation}'")]);
        let shot = rig.shot(&format!("{place} alt=4e5 pitch=-90 fov=4 sun_elevation=89"));
        let pixels = rig.color(&shot, [48, 48]).linear;
        let glinting = pixels.iter().filter(|it| std::f64::consts::PI * luminance(**it) > 0.22 * 133_100.0).count();
        assert!(expected.contains(&(glinting as f64 / pixels.len() as f64)), "{place} on {elevation}: {glinting}");
    }
}

#[test]
fn a_wet_plain_has_lesser_rivers_and_a_dry_one_has_none() {
    let mut rig = rig("earth", &BARE);
    for (place, expected) in [("lat=-1.9 lon=22.8", 0.0005..0.05), ("lat=-25 lon=128", 0.0..0.0001)] {
        let shot = rig.shot(&format!("{place} alt=4e5 pitch=-90 fov=3 sun_elevation=89"));
        let pixels = rig.color(&shot, [384, 216]).linear;
        // No land there is as bright in blue.
        let glinting = pixels.iter().filter(|it| std::f32::consts::PI * it[2] > 0.22 * 133_100.0).count();
        assert!(expected.contains(&(glinting as f64 / pixels.len() as f64)), "{place}: {glinting}");
    }
}

#[test]
fn the_tundra_is_green_in_july_and_fades_in_august() {
    let mut rig = rig("earth", &BARE);
    let [july, august] = ["07-25", "08-25"].map(|date| {
        let shot = rig.shot(&format!("lat=68 lon=56 alt=4e5 pitch=-90 fov=8 time='2025-{date}' sun_elevation=30"));
        let greenness: Vec<f64> = rig.color(&shot, [32, 32]).linear.iter().map(|it| f64::from(it[1] / it[0])).collect();
        percentile(&greenness, 0.5)
    });
    assert!(july > 1.08 * august, "{july} {august}");
}

/// The fraction of the ground below the camera whose slope lies in each range.
fn slopes<const N: usize>(rig: &mut Rig, keys: &str, ranges: [std::ops::Range<f32>; N]) -> [f64; N] {
    let shot = rig.shot(&format!("{keys} pitch=-90 fov=3"));
    let up = shot.camera.position.normalize().as_vec3();
    let normals = rig.take(&shot, [96, 96], 1, Layer::Normal).linear;
    let slope = |normal: &[f32; 3]| up.cross((*normal).into()).length() / up.dot((*normal).into());
    ranges.map(|range| normals.iter().filter(|it| range.contains(&slope(it))).count() as f64 / normals.len() as f64)
}

#[test]
fn a_dry_plateau_wears_into_benches_and_a_green_one_does_not() {
    let [dry, green] = [1.0, 0.3].map(|scale| {
        let mut rig = rig("earth", &[BARE[0], BARE[1], "terrain.scatter=false", &format!("maps.color.scale={scale}")]);
        slopes(&mut rig, "lat=37.1 lon=-110.6 above_ground=3e4", [0.0..0.03, 0.9..9.0])
    });
    assert!(dry[0] > 2.0 * green[0] && dry[1] > 1.5 * green[1], "{dry:?} {green:?}");
}

#[test]
fn a_lava_plain_is_smoother_than_the_highlands() {
    let mut rig = rig("mars", &["atmosphere.enabled=false"]);
    let [plain, highlands] = ["lat=25 lon=-160", "lat=-20 lon=20"]
        .map(|place| slopes(&mut rig, &format!("{place} alt=2e6"), [0.02..9.0])[0]);
    assert!(plain > 0.0 && plain < 0.5 * highlands, "{plain} {highlands}");
}

#[test]
fn each_biome_keeps_the_maps_mean_colour_on_the_way_down() {
    let mut rig = rig("earth", &[BARE[0], BARE[1], "terrain.seasons=false", "ocean.enabled=false"]);
    for (lat, lon) in [(-4.0, -66.0), (61.0, 100.0), (-14.0, 22.0), (49.0, 66.0), (43.0, 105.0), (-25.0, 128.0)] {
        let shot = rig.shot(&format!("lat={lat} lon={lon} alt=1e6 pitch=-90 fov=2 sun_elevation=80"));
        let [far, near] = [2, 96].map(|side| mean_luminance(&rig.color(&shot, [side; 2])));
        assert!((near / far - 1.0).abs() < 0.15, "{lat} {lon}: {near} for {far}");
    }
}

/// The RMS difference between a pixel and the one `step` further on, over the mean.
fn contrast(picture: &Picture, step: usize) -> f64 {
    let light: Vec<f64> = picture.linear.iter().map(|it| luminance(*it)).collect();
    let squares = light.windows(step + 1).map(|pair| (pair[0] - pair[step]).powi(2));
    (squares.sum::<f64>() / light.len() as f64).sqrt() / mean_luminance(picture)
}

#[test]
fn a_far_forest_is_not_foreshortened_into_streaks() {
    let mut rig = rig("earth", &[BARE[0], BARE[1], "terrain.scatter=false"]);
    let shot = rig.shot("lat=-4 lon=-65 above_ground=300 pitch=-7 fov=4 sun_elevation=50 sun_azimuth=90");
    let picture = rig.take(&shot, [32, 32], 2, Layer::Color);
    let (across, down) = (contrast(&picture, 1), contrast(&picture, 32));
    assert!(across > 0.15 && across > 0.55 * down, "{across} {down}");
}

#[test]
fn under_a_high_sun_craters_show_by_their_ejecta() {
    let mut rig = rig("earth", &BARE);
    let shot = rig.shot("body='moon' lat=28 lon=17 above_ground=2e4 pitch=-90 fov=20 sun_elevation=85");
    let picture = rig.color(&shot, [48, 48]);
    let brightest = picture.linear.iter().map(|it| luminance(*it)).fold(0.0, f64::max);
    assert!(brightest > 1.5 * mean_luminance(&picture), "{brightest} {}", mean_luminance(&picture));
}

#[test]
fn sastrugi_show_under_a_low_sun_and_keep_the_snows_brightness() {
    let mut rig = rig("earth", &BARE);
    let [near, near_at_noon, far] = [(20.0, 15), (20.0, 80), (2e4, 15)].map(|(height, sun)| {
        let shot = rig.shot(&format!("lat=-78 lon=93 above_ground={height} pitch=-90 fov=50 sun_elevation={sun}"));
        rig.color(&shot, [64, 64])
    });
    let (low, high) = (contrast(&near, 2), contrast(&near_at_noon, 2));
    let kept = mean_luminance(&near) / mean_luminance(&far);
    assert!(low > 0.1 && low > 3.0 * high && (kept - 1.0).abs() < 0.15, "{low} {high} {kept}");
}

#[test]
fn whitecaps_cover_about_as_much_of_the_sea_as_monahan_found() {
    let mut rig = rig("earth", &BARE);
    for wind in [10.0_f64, 15.0] {
        rig.open("earth", &[BARE[0], BARE[1], &format!("ocean.wind_m_per_s={wind}")]);
        // With the sun behind the eye, and out of the glint.
        let shot = rig.shot("lat=-30 lon=-120 alt=300 pitch=-60 fov=40 heading=0 sun_azimuth=180 sun_elevation=30");
        let picture = rig.color(&shot, [160, 160]);
        let white = 0.5 * rig.renderer.world().scene.sun.illuminance_lux / std::f64::consts::PI;
        // Old foam reflects about a tenth (Koepke 1984), and water next to no red.
        let coverage = picture.linear.iter().filter(|it| f64::from(it[0]) > 0.1 * white).count() as f64 / 25_600.0;
        let expected = 3.84e-6 * wind.powf(3.41);
        assert!((0.5..2.0).contains(&(coverage / expected)), "at {wind} m/s: {coverage} for {expected}");
    }
}

#[test]
fn a_town_from_the_side_is_points_of_light() {
    let mut rig = rig("earth", &BARE);
    let shot = rig.shot("lat=48.65 lon=2.35 above_ground=3000 pitch=-8 fov=4 time='2024-10-02T23:00Z'");
    let picture = rig.color(&shot, [32, 32]);
    let lit = picture.linear.iter().filter(|it| luminance(**it) > mean_luminance(&picture)).count();
    assert!((50..330).contains(&lit), "{lit} of 1024");
}

#[test]
fn savanna_is_green_in_its_own_hemispheres_rains_and_lasting_snow_does_not_turn_with_the_leaves() {
    let mut rig = rig("earth", &BARE);
    let mut green_over_red = |place: &str, date: &str| {
        let shot = rig.shot(&format!("{place} alt=4e5 pitch=-90 fov=5 time='2025-{date}' sun_elevation=60"));
        let [red, green, _] = rig.color(&shot, [1, 1]).linear[0];
        green / red
    };
    for (place, wet, dry) in [("lat=12 lon=-1", "08-20", "02-20"), ("lat=-14 lon=27", "02-20", "08-20")] {
        let [wet, dry] = [wet, dry].map(|date| green_over_red(place, date));
        assert!(wet > 1.2 * dry, "{place}: {wet} {dry}");
    }
    let [summer, winter] = ["07-15", "01-15"].map(|date| green_over_red("lat=64 lon=-46", date));
    assert!((summer / winter - 1.0).abs() < 0.02, "{summer} {winter}");
}

#[test]
fn the_far_norths_plains_have_level_lakes_and_the_steppe_has_none() {
    const SIZE: [u32; 2] = [64; 2];
    let mut rig = rig("earth", &BARE);
    for (place, expected) in [("lat=68 lon=75", 0.05..0.3), ("lat=47 lon=45", 0.0..0.001)] {
        // Under a sun overhead, only water that is level mirrors it.
        let shot = rig.shot(&format!("{place} alt=4e5 pitch=-90 fov=3 time='2025-07-28' sun_elevation=90"));
        let (colors, normals) = (rig.color(&shot, SIZE).linear, rig.take(&shot, SIZE, 1, Layer::Normal).linear);
        let mut lakes = colors.iter().zip(normals).filter(|(color, _)| luminance(**color) > 1e4);
        let coverage = lakes.clone().count() as f64 / colors.len() as f64;
        assert!(expected.contains(&coverage), "{place}: {coverage}");
        let up = shot.camera.position.normalize().as_vec3();
        assert!(lakes.all(|(_, normal)| up.dot(normal.into()) > 0.999), "{place}");
    }
}

#[test]
fn a_crowded_dry_plain_has_fields_and_an_empty_one_has_none() {
    let mut rig = rig("earth", &BARE);
    // Crops differ in hue far more than wild land does.
    let [ganges, outback] = ["lat=26.6 lon=80.6", "lat=-22 lon=137"].map(|place| {
        let shot = rig.shot(&format!("{place} above_ground=5e3 pitch=-90 fov=30 time='2025-03-28' sun_elevation=60"));
        let hues: Vec<f64> = rig.color(&shot, [48; 2]).linear.iter().map(|it| f64::from(it[0] / it[1])).collect();
        percentile(&hues, 0.9) / percentile(&hues, 0.1)
    });
    assert!(ganges > 1.5 && outback < 1.3, "{ganges} {outback}");
}
