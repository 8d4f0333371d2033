//! Trees, grass and rocks.

use super::{Rig, mean_luminance, rig};
use crate::render::{Layer, Picture};

const SIZE: [u32; 2] = [64, 64];

/// With them, and without.
fn pair(scene: &str, take: impl Fn(&mut Rig) -> Picture) -> [Picture; 2] {
    [true, false].map(|is_on| take(&mut rig(scene, &["clouds.enabled=false", &format!("terrain.scatter={is_on}")])))
}

/// How much nearer each pixel is than the ground, looking down.
fn heights(scene: &str, keys: &str) -> Vec<f32> {
    let [with, without] = pair(scene, |rig| rig.distances(&rig.shot(&format!("pitch=-90 {keys}")), SIZE));
    with.linear.iter().zip(without.linear).map(|(with, without)| without[0] - with[0]).collect()
}

fn coverage(heights: &[f32], least_m: f32) -> f64 {
    heights.iter().filter(|height| **height > least_m).count() as f64 / heights.len() as f64
}

#[test]
fn each_place_has_what_belongs_there() {
    for (scene, place, least_m, most_m, expected) in [
        ("earth", "lat=-4 lon=-65 above_ground=200 fov=30", 8.0, 45.0, 0.5..1.0),
        ("earth", "lat=61 lon=100 above_ground=200 fov=30", 4.0, 35.0, 0.15..0.9),
        ("earth", "lat=47.2 lon=2.6 above_ground=3 fov=20", 0.05, 0.8, 0.1..1.0),
        ("earth", "lat=25 lon=13.2 above_ground=30 fov=30", 0.01, 0.01, 0.0..0.001),
        ("earth", "lat=-75 lon=60 above_ground=30 fov=30", 0.01, 0.01, 0.0..0.001),
        ("earth", "lat=0 lon=-30 above_ground=30 fov=30", 0.01, 0.01, 0.0..0.001),
        // The Sahel's parkland, which the map shows as bare.
        ("earth", "lat=15.5 lon=-2 above_ground=300 fov=40", 2.0, 20.0, 0.005..0.15),
        // A bare face of the Tian Shan, with outcrops.
        ("earth", "lat=42.873 lon=87.794 above_ground=150 fov=40", 4.0, 40.0, 0.02..0.6),
        ("mars", "lat=-5 lon=137.6 above_ground=12 fov=30", 0.02, 2.0, 0.005..0.3),
    ] {
        let heights = heights(scene, place);
        let found = [least_m, most_m].map(|height| coverage(&heights, height));
        assert!(expected.contains(&found[0]) && found[1] == 0.0, "{place}: {found:?}");
    }
}

#[test]
fn a_forests_floor_has_fallen_leaves_between_its_plants() {
    let keys = "lat=-4 lon=-65 above_ground=2 pitch=-90 fov=60 sun_elevation=60";
    // Under the blue sky of the shade, brown has less red than green; green leaves have far less.
    let is_brown = |pixel: &&[f32; 3]| pixel[0] > 0.7 * pixel[1];
    let [floor, canopy] = pair("earth", |rig| rig.take(&rig.shot(keys), SIZE, 2, Layer::Color))
        .map(|picture| picture.linear.iter().filter(is_brown).count() as f64 / picture.linear.len() as f64);
    assert!((0.1..0.9).contains(&floor) && floor > 4.0 * canopy, "brown: {floor} of the floor, {canopy} of the canopy");
}

#[test]
fn a_forest_goes_on_across_an_edge_of_the_cube() {
    // Facing east, the edge at 135 E lies across the picture.
    let heights = heights("earth", "lat=-3.9 lon=135 heading=90 above_ground=200 fov=30");
    let halves: Vec<f64> = heights.chunks(heights.len() / 2).map(|half| coverage(half, 5.0)).collect();
    assert!(halves.iter().all(|half| *half > 0.35), "{halves:?}");
}

#[test]
fn trees_are_as_bright_as_the_canopy_that_stands_for_them_from_afar() {
    for sun in ["sun_elevation=65 sun_azimuth=90", "sun_elevation=25 sun_azimuth=90"] {
        let keys = format!("lat=-4 lon=-65 above_ground=130 pitch=-35 fov=25 {sun}");
        let [trees, canopy] = pair("earth", |rig| rig.take(&rig.shot(&keys), SIZE, 2, Layer::Color));
        let ratio = mean_luminance(&trees) / mean_luminance(&canopy);
        assert!((0.75..1.33).contains(&ratio), "{sun}: {ratio}");
    }
}

#[test]
fn beyond_the_trees_the_canopy_has_their_height() {
    let heights = heights("earth", "lat=-4 lon=-65 above_ground=3000 fov=5");
    assert!(coverage(&heights, 10.0) > 0.8 && coverage(&heights, 20.0) == 0.0, "{heights:?}");
}

#[test]
fn beyond_their_range_scattered_trees_hide_the_ground_from_the_side_and_not_from_above() {
    let [side, above] = ["above_ground=300 pitch=-4", "above_ground=4300 pitch=-90"].map(|keys| {
        let keys = format!("lat=-17.7 lon=20.9 fov=3 sun_elevation=80 {keys}");
        let [with, without] = pair("earth", |rig| rig.color(&rig.shot(&keys), SIZE)).map(|it| mean_luminance(&it));
        with / without
    });
    assert!(side < 0.96 && (above - 1.0).abs() < 0.01, "{side} {above}");
}

#[test]
fn an_empty_shadow_map_shades_no_ground_however_far_down_the_light() {
    let keys = "lat=-75 lon=60 above_ground=1200 heading=0 pitch=-20 fov=50 sun_elevation=10 sun_azimuth=180";
    let [with, without] = pair("earth", |rig| rig.color(&rig.shot(keys), SIZE));
    let darkest =
        with.linear.iter().zip(&without.linear).map(|(with, without)| with[0] / without[0]).fold(1.0, f32::min);
    assert!(darkest > 0.95, "{darkest}");
}

#[test]
fn from_ten_kilometres_up_no_lens_draws_any() {
    let mut rig = rig("earth", &["clouds.enabled=false"]);
    for (height, is_drawn) in [(100, true), (10_000, false)] {
        let shot = rig.shot(&format!("lat=-4 lon=-65 above_ground={height} pitch=-90 fov=0.1"));
        rig.distances(&shot, [8, 8]);
        assert_eq!(rig.renderer.passes.targets.scatter.is_drawn(), is_drawn);
    }
}

#[test]
fn rocks_stay_put_as_the_camera_moves() {
    const STEP_PIXELS: usize = 8;
    let mut rig = rig("mars", &[]);
    let start = rig.shot("lat=-5 lon=137.6 above_ground=40 pitch=-90 fov=2");
    let pixel_m = 80.0 * 1f64.to_radians().tan() / f64::from(SIZE[1]);
    let mut moved = start;
    moved.camera.position += start.camera.axes.x_axis * pixel_m * STEP_PIXELS as f64;
    let [before, after] = [start, moved].map(|shot| rig.distances(&shot, SIZE).linear);
    let rows = before.chunks(SIZE[0] as usize).zip(after.chunks(SIZE[0] as usize));
    let changes: Vec<f32> = rows
        .flat_map(|(before, after)| before[STEP_PIXELS..].iter().zip(after).map(|(a, b)| (a[0] - b[0]).abs()))
        .collect();
    let rocks = coverage(&before.windows(2).map(|pair| pair[0][0] - pair[1][0]).collect::<Vec<_>>(), 0.02);
    assert!(rocks > 0.002 && coverage(&changes, 0.02) < 0.1 * rocks, "{rocks} {}", coverage(&changes, 0.02));
}

#[test]
fn a_still_does_not_depend_on_the_slots_that_earlier_ones_left() {
    let mut rig = rig("earth", &["clouds.enabled=false"]);
    let [first, second] = ["ground", "mountains"].map(|earlier| {
        rig.renderer.tiles.forget();
        let shots = [rig.named(earlier, ""), rig.named("ground", "")];
        shots.map(|shot| rig.color(&shot, SIZE).linear)[1].clone()
    });
    assert!(first == second);
}
