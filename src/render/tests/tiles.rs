//! The tile cache, and real data in it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::Path;

use glam::{DVec3, UVec2};

use super::{Rig, pixel, psnr, rig};
use crate::physics::geometry::{direction_of, from_horizontal};
use crate::reference::statistics::root_mean_square;
use crate::render::{Layer, Quality};
use crate::scene::framing::Additions;

const CLEAR: &str = "clouds.enabled=false";
const INPUTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inputs");
/// Samples to a degree, in an SRTM file.
const PER_DEGREE: f64 = 1200.0;

fn height(rig: &Rig, lat: f64, lon: f64) -> f64 {
    rig.renderer.world().surface_height(0, direction_of(lat, lon))
}

/// Writes an SRTM file whose heights go by the sample's column and its row from the south, and returns its setting.
fn srtm(folder: &Path, name: &str, metres: impl Fn(f64, f64) -> f64) -> String {
    let sample =
        |index: u32| (metres((index % 1201).into(), (1200 - index / 1201).into()).round() as i16).to_be_bytes();
    std::fs::write(folder.join(name), (0..1201 * 1201).flat_map(sample).collect::<Vec<u8>>()).unwrap();
    format!("elevation=[{{source='{}'}}]", folder.join(name).display())
}

/// Ridges some hundred metres apart in the west, and a plain in the east.
fn ridges(x: f64, y: f64) -> f64 {
    1500.0 + if x < 600.0 { 60.0 * (0.9 * x).sin() * (0.7 * y).cos() } else { 0.0 }
}

#[test]
fn no_step_lies_along_a_tile_a_face_the_date_line_or_a_pole() {
    // A place, and the heading across the line there. The second and third are an edge and a corner of the cube, and
    // its edge runs on through a stony desert and a sand sea.
    let lines = [
        (0.0, 36.9, 0.0),
        (38.0, 45.0, 90.0),
        (35.264_389_68, 45.0, 60.0),
        (33.0, 45.0, 90.0),
        (30.0, 45.0, 90.0),
        (26.6, 45.0, 90.0),
        (17.8, 45.0, 90.0),
        (42.7, 0.0, 90.0),
        (67.0, 180.0, 90.0),
        (-90.0, 0.0, 0.0),
    ];
    for scene in ["earth", "mars"] {
        let rig = rig(scene, &[]);
        for (lat, lon, heading) in lines {
            let (up, world) = (direction_of(lat, lon), rig.renderer.world());
            let at = |metres: f64| {
                world.surface_height(0, (up * 6.371e6 + from_horizontal(up, 0.0, heading) * metres).normalize())
            };
            let [before, after] = [-0.002, 0.002].map(at);
            assert!((before - after).abs() < 0.02, "{scene} {lat} {lon}: {before} and {after}");
        }
    }
}

#[test]
fn m7_a_level_map_stays_level_and_a_rough_one_keeps_its_heights() {
    let map = format!("maps.elevation={{path='{INPUTS}/uint16.tif',offset=0}}");
    let mut rig = rig("earth", &[&map, "maps.water.path=auto", "terrain.roughness=0"]);
    let level = [(-40.3, -100.7), (61.0, 13.3), (2.2, 170.0)].map(|(lat, lon)| height(&rig, lat, lon));
    let half_step = 0.5 * rig.renderer.world().maps[0].ground.step_m;
    assert!(level.iter().all(|it| (it - level[0]).abs() < 0.01 && (it - 200.0).abs() <= half_step), "{level:?}");
    // A texel of the map is the mean of the ground in it.
    let folder = tempfile::tempdir().unwrap();
    let stored = |x: u32, y: u32| 3000.0 + 900.0 * (2.1 * f64::from(x)).sin() * (1.7 * f64::from(y)).cos();
    let path = folder.path().join("rough.png");
    image::ImageBuffer::from_fn(512, 256, |x, y| image::Luma([stored(x, y) as u16])).save(&path).unwrap();
    let map = format!("maps.elevation={{path='{}',offset=0}}", path.display());
    let [smooth, rough] = [0, 3].map(|roughness| {
        rig.open("earth", &[&map, "maps.water.path=auto", CLEAR, &format!("terrain.roughness={roughness}")]);
        // 4 x 4 texels, of 32 x 32 pixels each.
        let shot = rig.shot("alt=2e6 pitch=-90 fov=8.95");
        rig.distances(&shot, [128, 128]).linear.iter().map(|it| f64::from(it[0])).collect::<Vec<_>>()
    });
    let detail: Vec<f64> = smooth.iter().zip(rough).map(|(smooth, rough)| smooth - rough).collect();
    let mean = |texel: usize| {
        (0..1024).map(|it| detail[(texel / 4 * 32 + it / 32) * 128 + texel % 4 * 32 + it % 32]).sum::<f64>() / 1024.0
    };
    let (invented, shift) = (root_mean_square(&detail), root_mean_square(&(0..16).map(mean).collect::<Vec<_>>()));
    assert!(invented > 200.0 && shift < 0.3 * invented, "texels move by {shift} m under {invented} m of detail");
}

/// How deep the water stands on each sample of a square once every hollow has filled (Barnes et al. 2014).
fn pools(heights: &[f64], side: usize) -> Vec<f64> {
    let is_edge = |at: &usize| [at % side, at / side].iter().any(|it| *it == 0 || *it == side - 1);
    let key = |level: f64| Reverse((1e3 * level) as i64);
    let mut shore: BinaryHeap<_> = (0..heights.len()).filter(is_edge).map(|at| (key(heights[at]), at)).collect();
    let mut depths = vec![f64::NAN; heights.len()];
    while let Some((Reverse(level), at)) = shore.pop() {
        if depths[at].is_nan() {
            depths[at] = (1e-3 * level as f64 - heights[at]).max(0.0);
            let around = (0..9).map(|place| (at + place / 3 * side + place % 3).wrapping_sub(side + 1));
            let inland = around.filter(|next| *next < heights.len() && !is_edge(next));
            shore.extend(inland.map(|next| (key(heights[next].max(heights[at] + depths[at])), next)));
        }
    }
    depths
}

#[test]
fn invented_valleys_drain() {
    // An even slope has no hollow of its own. This one's detail is about twice as steep as it.
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("slope.png");
    image::ImageBuffer::from_fn(4096, 2048, |x, _| image::Luma([(200 + 150 * (x as i32 - 2036).clamp(0, 24)) as u16]))
        .save(&path)
        .unwrap();
    let map = format!("maps.elevation={{path='{}',offset=0}}", path.display());
    let mut rig = rig("earth", &[]);
    rig.use_quality(Quality::Ultra);
    let [sphere, ground] = ["terrain.enabled=false", "terrain.roughness=3"].map(|setting| {
        rig.open("earth", &[&map, "maps.water.path=auto", CLEAR, setting]);
        let shot = rig.shot("alt=1e6 pitch=-90 fov=1");
        rig.distances(&shot, [256, 256]).linear
    });
    let heights: Vec<f64> =
        sphere.iter().zip(ground).map(|(sphere, ground)| f64::from(sphere[0] - ground[0])).collect();
    let flooded = pools(&heights, 256).iter().filter(|depth| **depth > 1.0).count() as f64 / heights.len() as f64;
    let across =
        root_mean_square(&heights.iter().zip(&heights[256..]).map(|(a, b)| (a - b) / 68.0).collect::<Vec<_>>());
    println!("{flooded:.4} flooded, with slopes of {across:.3} across one of 0.015");
    assert!(flooded < 0.03 && across > 0.025, "{flooded} flooded, with slopes of {across}");
}

#[test]
fn m5_a_regional_map_lies_where_it_says() {
    let rig = rig(
        "earth",
        &[
            &format!("maps.elevation={{path='{INPUTS}/regional.tif',offset=0}}"),
            "maps.water.path=auto",
            "terrain.octaves=0",
        ],
    );
    for (lat, lon, expected) in [(20.0, 40.0, 3000.0), (-20.0, -140.0, 0.0), (0.0, 0.0, 0.0)] {
        assert!((height(&rig, lat, lon) - expected).abs() < 2.0, "{lat} {lon}: {}", height(&rig, lat, lon));
    }
}

#[test]
fn real_heights_hold_get_detail_as_rough_as_they_are_and_end_in_no_cliff() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = rig("earth", &[CLEAR, "terrain.scatter=false", &srtm(folder.path(), "N48E030.hgt", ridges)]);
    let place = |x: f64, y: f64| (48.0 + y / PER_DEGREE, 30.0 + x / PER_DEGREE);
    for (x, y) in [(300.0, 500.0), (302.0, 503.0), (305.0, 498.0), (900.0, 500.0)] {
        let (lat, lon) = place(x, y);
        let altitude = ridges(x, y) + 20.0;
        let shot = rig.shot(&format!("lat={lat} lon={lon} alt={altitude} pitch=-90 fov=0.5"));
        let [asked, drawn] =
            [height(&rig, lat, lon), altitude - f64::from(pixel(&rig.distances(&shot, [5, 5]), 2, 2)[0])];
        assert!(
            (asked - ridges(x, y)).abs() < 4.0 && (drawn - asked).abs() < 0.3,
            "{asked} and {drawn} for {}",
            ridges(x, y)
        );
    }

    // Second differences over 6 m, which the data know nothing of.
    let [rough, smooth] = [300.0, 900.0].map(|x| {
        let profile: Vec<f64> = (0..40)
            .map(|step| place(x, 500.0 + 0.065 * f64::from(step)))
            .map(|(lat, lon)| {
                let shot = rig.shot(&format!("lat={lat} lon={lon} alt=1650"));
                1650.0 - rig.renderer.world().clearance(&shot)
            })
            .collect();
        root_mean_square(&profile.windows(4).map(|it| it[3] - 3.0 * (it[2] - it[1]) - it[0]).collect::<Vec<_>>())
    });
    assert!(rough > 2.0 * smooth, "{rough} {smooth}");

    // The plain stands 1300 m above the steppe around it.
    let shot = rig.shot("lat=48.5 lon=31 alt=1e5 pitch=-90 fov=0.4");
    let across = rig.distances(&shot, [600, 8]);
    let profile: Vec<f64> = (0..600)
        .map(|x| f64::from(pixel(&across, x, 4)[0]) / (1.0 + ((f64::from(x) - 299.5) * 8.727e-4).powi(2)).sqrt())
        .collect();
    let steepest = profile.windows(2).map(|pair| (pair[1] - pair[0]).abs() / 87.0).fold(0.0, f64::max);
    assert!(profile[599] - profile[0] > 1200.0 && steepest < 0.6, "a slope of {steepest}");
}

#[test]
fn wild_data_fit_in_the_cache() {
    let folder = tempfile::tempdir().unwrap();
    let spikes = srtm(folder.path(), "N48E030.hgt", |x, y| 3e4 * (x * x + 7.0 * y * y).sin());
    let mut rig = rig("earth", &[CLEAR, &spikes]);
    let shot = rig.shot("lat=48.5 lon=30.5 above_ground=2 pitch=-80");
    assert!(pixel(&rig.distances(&shot, [16, 16]), 8, 8)[0] > 0.0);
}

#[test]
fn a_flat_sea_in_real_data_is_water_and_a_pit_inland_stays_dry() {
    let folder = tempfile::tempdir().unwrap();
    // By the built-in map the coast of Libya crosses this square, at about 31 N.
    let sea = srtm(folder.path(), "N31E017.hgt", |x, y| if (x - 600.0).hypot(y - 120.0) < 20.0 { 40.0 } else { 0.0 });
    let mut rig = rig("earth", &[CLEAR, "ocean.wind_m_per_s=0", &sea]);
    let is_blue = |rig: &mut Rig, place: &str| {
        let shot = rig.shot(&format!("{place} above_ground=300 pitch=-90 fov=5 sun_elevation=40"));
        let [red, _, blue] = pixel(&rig.color(&shot, [3, 3]), 1, 1);
        blue > 2.0 * red
    };
    assert!(is_blue(&mut rig, "lat=31.1 lon=17.56") && !is_blue(&mut rig, "lat=31.1 lon=17.5"));
    assert!(height(&rig, 31.1, 17.56).abs() < 0.5 && (height(&rig, 31.1, 17.5) - 40.0).abs() < 1.0);

    rig.open("earth", &[CLEAR, &srtm(folder.path(), "N25E020.hgt", |_, _| -900.0)]);
    assert!(!is_blue(&mut rig, "lat=25.5 lon=20.5") && (height(&rig, 25.5, 20.5) + 900.0).abs() < 1.0);
}

#[test]
fn imagery_colours_the_ground_and_a_dropped_file_is_known_for_what_it_is() {
    let folder = tempfile::tempdir().unwrap();
    // This tile spans 22.5 to 28.1 E and 21.9 to 27.1 N. Its western half is magenta, and the rest has no data.
    std::fs::create_dir_all(folder.path().join("6/36")).unwrap();
    let tile = image::RgbaImage::from_fn(256, 256, |x, _| image::Rgba([200, 20, 200, if x < 128 { 255 } else { 0 }]));
    tile.save(folder.path().join("6/36/27.png")).unwrap();
    let scene = crate::Scene::load("earth").unwrap();
    let dropped = Additions::of_file(folder.path(), None, &scene).unwrap();
    srtm(folder.path(), "N48E030.hgt", ridges);
    assert!(
        dropped.elevation.is_empty()
            && Additions::of_file(&folder.path().join("N48E030.hgt"), None, &scene).unwrap().imagery.is_empty()
    );

    let mut rig = rig("earth", &[CLEAR, "atmosphere.enabled=false", &dropped.settings(&scene, false).unwrap()[0]]);
    for (height, (lon, is_magenta)) in
        [5.0, 3e5].into_iter().flat_map(|height| [(24, true), (27, false)].map(|it| (height, it)))
    {
        let shot = rig.shot(&format!("lat=24 lon={lon} above_ground={height} pitch=-90 fov=9 sun_elevation=60"));
        let sum: DVec3 = rig.color(&shot, [8, 8]).linear.iter().map(|it| glam::Vec3::from(*it).as_dvec3()).sum();
        assert_eq!(sum.z > 4.0 * sum.y, is_magenta, "{lon} from {height} m: {sum}");
    }
}

#[test]
fn after_a_jump_coarse_ground_shows_at_once_and_sharpens_within_its_budget_to_the_stills() {
    let mut rig = rig("earth", &[CLEAR]);
    let (shot, size) = (rig.shot("lat=46.2 lon=9.7 alt=6000 pitch=-50 sun_elevation=30"), UVec2::new(128, 96));
    rig.renderer.configure(size, Quality::High).unwrap();
    rig.renderer.tiles.forget();
    rig.renderer.reset();
    rig.renderer.stream_tiles(true);
    let mut pictures = vec![rig.next(&shot, Layer::Normal)];
    assert!(pictures[0].linear.iter().all(|normal| glam::Vec3::from(*normal).length() > 0.9));
    while rig.renderer.tiles.is_catching_up() {
        pictures.push(rig.next(&shot, Layer::Normal));
    }
    rig.renderer.stream_tiles(false);
    // It waits for every tile, and keeps the mesh's anchor.
    let still = rig.next(&shot, Layer::Normal);

    let apart = |a, b| 10f64.powf(-psnr(a, b) / 20.0);
    let (whole_way, last) = (apart(&pictures[0], &still), pictures.last().unwrap());
    assert!(pictures.len() > 45 && psnr(last, &still) > 50.0, "{} frames, {} dB", pictures.len(), psnr(last, &still));
    // No level pops in.
    let steps: Vec<f64> = pictures.windows(2).map(|pair| apart(&pair[0], &pair[1]) / whole_way).collect();
    assert!(steps.iter().all(|step| *step < 0.2), "{steps:.2?}");
}
