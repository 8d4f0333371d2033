//! Maps of the whole planet. Those in `tests/inputs` show a plain at 200 m, or blue, with a plateau at 3000 m, or red.

use tempfile::tempdir;
use tiff::tags::Tag;

use super::tiff_writer::{Field, Tiff};
use super::*;
use crate::maps::{Continents, Ground, MapFile, MapFiles, Maps, Raster, Recipe, decode};

const LARGEST: u32 = 16384;
const PLATEAU: [f64; 2] = [20.0, 40.0];

fn file(path: impl AsRef<Path>) -> MapFile {
    MapFile { path: Some(path.as_ref().to_str().unwrap().into()), ..MapFile::default() }
}

fn input(name: &str) -> MapFile {
    file(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name))
}

fn height_map(file: &MapFile) -> Raster<f32> {
    decode::heights(file, LARGEST).unwrap().unwrap().raster
}

fn texel<T: Copy + Send + Sync>(raster: &Raster<T>, [lat, lon]: [f64; 2]) -> T {
    raster.at(
        ((lon + 180.0) / 360.0 * raster.width as f64) as isize,
        ((90.0 - lat) / 180.0 * raster.height as f64) as isize,
    )
}

#[test]
fn m1_m3_m4_every_kind_of_tiff_and_exr_gives_the_same_heights_and_no_data_is_filled() {
    let expected = height_map(&input("uint16.tif"));
    assert_eq!([PLATEAU, [-47.0, -122.0]].map(|place| texel(&expected, place)), [3000.0, 200.0]);
    for name in ["int16.tif", "float32.tif", "bigtiff.tif", "zstd.tif", "one-channel.exr", "red-only.exr", "nodata.tif"]
    {
        let heights = height_map(&input(name));
        assert_eq!(heights.size(), expected.size(), "{name}");
        assert!(heights.values.iter().zip(&expected.values).all(|(a, b)| (a - b).abs() < 0.01), "{name}");
    }
}

#[test]
fn m2_m6_palettes_ycbcr_and_turned_photographs_show_red_on_blue() {
    for name in ["palette.tif", "ycbcr.tif", "turned.jpg"] {
        let colors = decode::colors(&input(name), LARGEST).unwrap().unwrap().raster;
        let [[red, _, little_blue, _], [little_red, _, blue, _]] =
            [PLATEAU, [-20.0, -40.0]].map(|it| texel(&colors, it));
        assert!(
            red.min(blue) > 150 && little_blue.max(little_red) < 100,
            "{name}: {red} {little_blue} {little_red} {blue}"
        );
    }
}

#[test]
fn orientations_turn_a_raster_as_the_image_crate_turns_a_picture() {
    for exif in 1..=8 {
        let raster = Raster::from_fn(3, 2, |x, y| (x + 3 * y) as u8);
        let mut picture = image::DynamicImage::from(image::GrayImage::from_raw(3, 2, raster.values.clone()).unwrap());
        picture.apply_orientation(image::metadata::Orientation::from_exif(exif).unwrap());
        let upright = raster.upright(exif);
        assert_eq!((upright.width as u32, &upright.values[..]), (picture.width(), picture.as_bytes()));
    }
}

#[test]
fn m5_a_regional_file_is_listed_as_a_source_with_the_datum_around_it() {
    let folder = tempdir().unwrap();
    let peak = |x, y| if (10..30).contains(&x) && (10..30).contains(&y) { 4000.0 } else { 1000.0 };
    let path = Tiff::floats(40, 40, peak).geographic([35.0, 25.0], 0.25).save(&folder);
    let elevation = MapFile { scale: 2.0, offset: -100.0, ..file(path) };
    let underlay = height_map(&elevation);
    for (place, expected) in [(PLATEAU, 7900.0), ([20.0, 44.0], 1900.0), ([20.0, 47.0], 0.0), ([-50.0, -120.0], 0.0)] {
        assert!((texel(&underlay, place) - expected).abs() < 1.0, "{place:?}: {}", texel(&underlay, place));
    }

    let regional = |elevation: MapFile| {
        let files = MapFiles { elevation, color: input("palette.tif"), ..MapFiles::default() };
        let continents = Some(Continents { seed: 1, peak_m: 1000.0, land_share: 0.3 });
        let recipe = Recipe {
            files,
            radius_m: RADIUS_M,
            ground: Ground::Desert,
            continents,
            has_water: false,
            weather_seed: None,
        };
        Maps::load(recipe, LARGEST).unwrap().regional
    };
    assert_eq!(regional(input("uint16.tif")), []);
    let [(content, file)] = &regional(MapFile { offset: 5.0, ..input("regional.tif") })[..] else { panic!("one file") };
    let source = Source::open(file, *content, RADIUS_M).unwrap();
    assert_height(spot(&source, 20.0, 40.0), 3005.0, 0.01);
    assert_eq!(spot(&source, 20.0, 47.0).w, 0.0);
}

#[test]
fn regional_fractions_lie_in_place_with_nothing_around() {
    let fractions = decode::fractions(&input("regional.tif"), 512, |it| it).unwrap().unwrap();
    assert!((texel(&fractions, PLATEAU) - 3000.0 / 65535.0).abs() < 1e-6);
    assert_eq!(texel(&fractions, [20.0, 50.0]), 0.0);
}

#[test]
fn a_global_file_is_placed_and_scaled_as_it_says() {
    let folder = tempdir().unwrap();
    // The last column repeats the first.
    let path =
        Tiff::floats(37, 18, |x, _| (x % 36) as f32).geographic([0.0, 90.0], 10.0).scaled(0.5, 10.0).save(&folder);
    let heights = height_map(&MapFile { scale: 2.0, offset: 1.0, ..file(path) });
    assert_eq!((heights.width, texel(&heights, [0.0, 5.0]), texel(&heights, [0.0, -5.0])), (36, 21.0, 56.0));
}

#[test]
fn a_plain_picture_is_graded_turned_and_reduced_as_the_scene_says() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("grey.png");
    image::GrayImage::from_fn(80, 40, |x, y| [if x < 40 { 41 + 20 * (y % 2) as u8 } else { 255 }].into())
        .save(&path)
        .unwrap();
    let file = MapFile { gamma: 2.0, scale: 10.0, offset: -2.0, left_edge_deg: 0.0, ..file(path) };
    let heights = decode::heights(&file, 40).unwrap().unwrap().raster;
    assert_eq!(heights.size(), [40, 20]);
    assert!((texel(&heights, [0.0, 90.0]) - 100.0).abs() < 1e-3 && texel(&heights, [0.0, -90.0]) == 2548.0);
}

#[test]
fn a_hole_in_a_slope_is_filled_between_the_heights_of_its_rim() {
    let folder = tempdir().unwrap();
    let slope = |x, y| if (20..40).contains(&x) && (10..30).contains(&y) { -1.0 } else { x as f32 };
    let heights =
        height_map(&file(Tiff::floats(80, 40, slope).with(Tag::GdalNodata, Field::Text("-1".into())).save(&folder)));
    let across: Vec<f32> = (19..=40).map(|x| heights.at(x, 20)).collect();
    assert!(across.windows(2).all(|pair| (0.0..4.0).contains(&(pair[1] - pair[0]))), "{across:?}");
}

#[test]
fn the_built_in_moon_has_its_highest_and_lowest_ground_in_place() {
    let heights = height_map(&MapFile { offset: -16384.0, ..file("built-in:moon/elevation.png") });
    assert!(texel(&heights, [5.41, -158.63]) > 10_500.0 && texel(&heights, [-70.37, -172.4]) < -8500.0);
}
