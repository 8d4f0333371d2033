//! Exposure, films and domes.

use glam::UVec2;

use super::{Rig, luminance, pixel, psnr, rig, view};
use crate::render::{Film, Fisheye, Layer, Options, Picture, Projection, Quality, Reel, Still};
use crate::scene::flight::{Flight, Keyframe};

const CLEAR: &str = "clouds.enabled=false";

fn shown(picture: &Picture, x: u32, y: u32) -> [u8; 3] {
    picture.srgb[(y * picture.size.x + x) as usize]
}

#[test]
fn snow_is_white_the_moons_ground_is_grey_and_a_moonlit_desert_is_dim_and_pale() {
    let mut rig = rig("earth", &[CLEAR]);
    let mut ground = |keys: &str| {
        let shot = rig.shot(&format!("above_ground=300 pitch=-25 {keys}"));
        shown(&rig.color(&shot, [32, 18]), 16, 14)
    };
    let snow = ground("lat=74 lon=-40 sun_elevation=30 sun_azimuth=100");
    assert!(snow.iter().all(|value| (215..250).contains(value)), "{snow:?}");
    let regolith = ground("body='moon' lat=1 lon=23 sun_elevation=30 sun_azimuth=100");
    assert!((90..190).contains(&regolith[1]), "{regolith:?}");
    let [day, night] = ["12", "00"].map(|hour| ground(&format!("lat=24 lon=12 time='2025-03-14T{hour}:00Z'")));
    let warmth = |[red, _, blue]: [u8; 3]| f64::from(red) / f64::from(blue);
    assert!((25..day[1] / 2 + 10).contains(&night[1]) && warmth(night) < 0.9 * warmth(day), "{day:?} {night:?}");
}

#[test]
fn the_setting_sun_keeps_its_colour_and_the_sky_beside_a_high_one_its_gradient() {
    let mut rig = rig("earth", &[CLEAR]);
    let shot = rig.shot("lat=0 lon=-30 alt=30 pitch=0.4 fov=6 sun_elevation=-0.2 sun_azimuth=0");
    let [red, green, blue] = shown(&rig.color(&shot, [65, 37]), 32, 18);
    assert!(red > 240 && green < 170 && blue < green, "{red} {green} {blue}");
    let shot = rig.shot("lat=0 lon=-30 alt=30 pitch=30 fov=30 sun_elevation=30 sun_azimuth=0");
    let sky = rig.color(&shot, [129, 73]);
    let outwards = [72, 84, 100, 124].map(|x| shown(&sky, x, 36)[1]);
    assert!(outwards[0] < 253 && outwards.windows(2).all(|pair| pair[0] > pair[1] + 3), "{outwards:?}");
}

#[test]
fn ground_against_the_light_is_not_black_and_a_deck_from_above_is_not_burnt_out() {
    let mut rig = rig("mars", &[]);
    let shot = rig.shot("lat=10 lon=20 above_ground=1500 pitch=-10 fov=50 sun_elevation=5 sun_azimuth=35");
    let ground = shown(&rig.color(&shot, [160, 90]), 80, 70);
    assert!(ground[0] > 35, "{ground:?}");
    rig.open("earth", &["clouds.cover=0.99", "clouds.kind=stratocumulus"]);
    for azimuth in [0, 180] {
        let shot = rig.shot(&format!("lat=-40 lon=0 alt=20e3 pitch=-30 fov=50 sun_elevation=30 sun_azimuth={azimuth}"));
        let mut deck: Vec<u8> = rig.color(&shot, [32, 18]).srgb.iter().map(|pixel| pixel[1]).collect();
        deck.sort_unstable();
        assert!((180..235).contains(&deck[deck.len() / 2]), "{}", deck[deck.len() / 2]);
    }
}

#[test]
fn in_a_basin_under_the_airs_floor_no_dark_band_lies_on_the_horizon() {
    let mut rig = rig("mars", &[]);
    let shot = rig.shot("lat=75 lon=-166 above_ground=1900 heading=73 pitch=-1.5 fov=6 sun_elevation=4 sun_azimuth=36");
    let picture = rig.color(&shot, [4, 64]);
    let sky: Vec<f64> =
        (0..64).filter(|y| picture.depth[4 * *y as usize] == 0.0).map(|y| luminance(pixel(&picture, 0, y))).collect();
    assert!(sky.len() > 20 && sky.windows(2).all(|pair| pair[1] > 0.95 * pair[0]), "{sky:.0?}");
}

#[test]
fn under_a_low_sun_the_moons_lit_ground_is_grey_and_its_shadows_have_some_light() {
    let mut rig = rig("earth", &[CLEAR, "bodies.moon.terrain.scatter=false"]);
    let shot = rig.shot("body='moon' lat=43 lon=78 above_ground=300 pitch=-30 fov=40 sun_elevation=4 sun_azimuth=100");
    let picture = rig.color(&shot, [96, 54]);
    let mut shown: Vec<u8> = picture.srgb.iter().map(|pixel| pixel[1]).collect();
    shown.sort_unstable();
    let light: Vec<f64> = picture.linear.iter().map(|pixel| luminance(*pixel)).collect();
    let [shadow, lit] = [0.02, 0.98].map(|fraction| crate::reference::statistics::percentile(&light, fraction));
    assert!(
        (120..225).contains(&shown[shown.len() * 95 / 100]) && shadow > 1e-3 * lit,
        "{} {shadow} {lit}",
        shown[shown.len() * 95 / 100]
    );
}

#[test]
fn from_orbit_cities_and_airglow_have_their_true_radiance() {
    let mut rig = rig("earth", &[CLEAR]);
    let midnight = "time='2024-10-02T23:00Z' alt=420e3";
    let shot = rig.shot(&format!("lat=48.85 lon=2.35 pitch=-90 fov=2 {midnight}"));
    let paris = luminance(pixel(&rig.color(&shot, [5, 5]), 2, 2));
    assert!((0.1..1.5).contains(&paris), "{paris}");
    // The ray that grazes 93 km.
    let shot = rig.shot(&format!("lat=-30 lon=0 pitch=-17.85 fov=4 {midnight}"));
    let limb = rig.color(&shot, [9, 41]);
    let row = |y: u32| (0..9).map(|x| luminance(pixel(&limb, x, y))).fold(f64::MAX, f64::min);
    assert!((3e-3..1e-2).contains(&row(20)) && row(20) > 5.0 * row(5), "{} {}", row(20), row(5));
}

fn reel(rig: &Rig, from: &str, to: &str, still: &Still, film: Film) -> Reel {
    let keyframes =
        [(0.0, from), (4.0, to)].map(|(at, keys)| Keyframe { at, view: None, ease: Some(false), changes: view(keys) });
    Reel::new(&rig.renderer, Flight::new(rig.renderer.world(), &keyframes).unwrap(), still, film)
}

#[test]
fn a_films_frame_is_the_same_alone_and_a_new_run_starts_without_a_step() {
    let mut rig = rig("procedural", &[]);
    rig.use_quality(Quality::Low);
    // Runs of 12 frames.
    let still = Still { size: [32, 18], frames: Some(20), ..Still::default() };
    let from = "lat=16 lon=11 alt=9000 pitch=-20 heading=80 sun_elevation=30 sun_azimuth=200";
    let mut whole = reel(&rig, from, "heading=84", &still, Film::default());
    whole.last = 12;
    let frames: Vec<Picture> = (10..=12).map(|frame| whole.frame(&mut rig.renderer, frame).unwrap()).collect();
    let mut apart = reel(&rig, from, "heading=84", &still, Film::default());
    apart.last = 12;
    assert!(apart.frame(&mut rig.renderer, 12).unwrap() == frames[2]);
    let [within, across] = [psnr(&frames[0], &frames[1]), psnr(&frames[1], &frames[2])];
    assert!(across > within - 3.0 && across > 38.0, "{within} {across}");
}

#[test]
fn the_shutter_draws_a_moving_sun_into_an_even_streak_with_the_same_light() {
    let mut rig = rig("bruneton-2017", &["atmosphere.enabled=false", "sun.angular_radius_deg=1"]);
    rig.use_quality(Quality::Low);
    let still = Still { size: [48, 16], ..Still::default() };
    // 24 degrees a second, and 2 pixels a degree.
    let [sharp, blurred] = [0.0, 360.0].map(|shutter_deg| {
        let from = "alt=1e4 pitch=20 fov=8 heading=0 sun_elevation=20 sun_azimuth=0";
        let mut reel =
            reel(&rig, from, "heading=96", &Still { frames: Some(6), ..still.clone() }, Film { fps: 3.0, shutter_deg });
        reel.last = 0;
        // Before its first keyframe a flight stands still, so the streak is half an exposure long.
        let picture = reel.frame(&mut rig.renderer, 0).unwrap();
        (0..48).map(|x| (0..16).map(|y| luminance(pixel(&picture, x, y))).sum()).collect::<Vec<f64>>()
    });
    let total = |columns: &[f64]| columns.iter().sum::<f64>();
    assert!((total(&blurred) / total(&sharp) - 1.0).abs() < 0.1, "{sharp:?} {blurred:?}");
    assert!(total(&sharp[..21]) < 0.01 * total(&sharp));
    assert!(blurred[18..21].iter().all(|column| (0.02..0.12).contains(&(column / total(&blurred)))), "{blurred:?}");
}

#[test]
fn bloom_crosses_a_panoramas_seams() {
    let mut rig = rig("bruneton-2017", &["atmosphere.enabled=false", "sun.angular_radius_deg=3", "exposure.ev=-3"]);
    let still = Still { size: [192, 96], frames: Some(1), projection: Projection::Panorama, ..Still::default() };
    // In a face's middle, on a cube's edge, and on the picture's own.
    let glows = [0, 45, 180].map(|azimuth: u32| {
        let shot = rig.shot(&format!("alt=1e4 sun_elevation=15 sun_azimuth={azimuth}"));
        let picture = rig.renderer.take(&shot, &still, |_| ()).unwrap();
        [192 - 13, 12].map(|aside| shown(&picture, (96 + azimuth * 192 / 360 + aside) % 192, 40)[1])
    });
    assert!(glows[0][0] > 30 && glows.concat().iter().all(|glow| glow.abs_diff(glows[0][0]) < 20), "{glows:?}");
}

#[test]
fn the_suns_glare_is_round() {
    let mut rig = rig("bruneton-2017", &["atmosphere.enabled=false", "exposure.ev=-3"]);
    let shot = rig.shot("alt=1e4 heading=0 pitch=40 fov=30 sun_elevation=40 sun_azimuth=0");
    let picture = rig.color(&shot, [193, 193]);
    // All are 13 pixels from it.
    let around = [(109, 96), (83, 96), (96, 109), (96, 83), (105, 105), (87, 87), (105, 87), (87, 105)];
    let glares = around.map(|(x, y)| shown(&picture, x, y)[1]);
    assert!((30..230).contains(&glares[0]) && glares.iter().all(|it| it.abs_diff(glares[0]) < 12), "{glares:?}");
}

#[test]
fn the_live_fisheye_shows_what_a_still_does() {
    let mut rig = rig("procedural", &[]);
    rig.use_quality(Quality::Low);
    let (shot, fisheye) = (rig.named("shore", ""), Fisheye { fov_deg: 230.0, tilt_deg: Some(25.0) });
    let still = Still { size: [48, 40], frames: Some(2), projection: Projection::Fisheye, fisheye, ..Still::default() };
    let taken = rig.renderer.take(&shot, &still, |_| ()).unwrap();
    for _ in 0..2 {
        rig.renderer.draw_fisheye(&shot, fisheye, UVec2::new(48, 40), Quality::Low, None).unwrap();
    }
    let live = rig.renderer.snapshot().unwrap();
    let ratios = live.linear.iter().zip(&taken.linear).map(|(a, b)| (luminance(*a) + 1.0) / (luminance(*b) + 1.0));
    assert!(ratios.filter(|ratio| (ratio - 1.0).abs() > 0.05).count() < 48 * 40 / 20);
    assert!(live.srgb[0] == [0; 3] && taken.srgb[0] == [0; 3] && psnr(&live, &taken) > 30.0);
}

#[test]
fn a_pictures_depth_is_the_distance_layer() {
    let mut rig = rig("procedural", &[]);
    let shot = rig.named("shore", "");
    let distances = rig.take(&shot, [24, 16], 1, Layer::Distance);
    let depth = rig.color(&shot, [24, 16]).depth;
    assert!(depth[0] == 0.0 && depth[24 * 15] > 0.0);
    assert!(depth.iter().zip(&distances.linear).all(|(depth, distance)| *depth == distance[0]));
}

#[test]
fn a_bright_desert_from_an_airliner_is_not_printed_as_cloud_or_snow_would_be() {
    let mut rig = rig("earth", &[CLEAR]);
    let shot = rig.shot("lat=28.6 lon=27 above_ground=8e3 pitch=-30 fov=40 sun_elevation=70 sun_azimuth=100");
    let [red, _, blue] = shown(&rig.color(&shot, [32, 18]), 16, 12);
    assert!((170..215).contains(&red) && red > blue + 30, "{red} {blue}");
}

#[test]
fn on_the_moon_a_camera_in_a_hills_shadow_exposes_for_the_shadow() {
    let mut rig = rig("earth", &[CLEAR]);
    let place = "body='moon' lat=-44.272 lon=-170.448 above_ground=1.9 heading=123 pitch=5.6 fov=50";
    let shot = rig.shot(&format!("{place} sun_elevation=8 sun_azimuth=125"));
    let picture = rig.color(&shot, [240, 135]);
    let ground = (0..240 * 135).filter(|index| picture.depth[*index] > 0.0);
    let mut shown: Vec<u8> = ground.map(|index| picture.srgb[index][1]).collect();
    shown.sort_unstable();
    let (median, brightest) = (shown[shown.len() / 2], shown[shown.len() - 1]);
    assert!((30..110).contains(&median) && brightest > 240, "{median} {brightest}");
}

#[test]
fn an_upscaled_picture_settles_to_one_with_every_pixel_and_is_sharper_than_its_frames() {
    let mut rig = rig("procedural", &["clouds.enabled=false"]);
    let (shot, size) = (rig.named("orbit", "fov=12"), UVec2::new(64, 36));
    let whole = rig.take(&shot, size.into(), 16, Layer::Color);
    rig.renderer.configure_live(size, Quality::High, size, &Options::default()).unwrap();
    assert_eq!(rig.renderer.sizes().drawn, UVec2::new(48, 27));
    let frames: Vec<Picture> = (0..16).map(|_| rig.next(&shot, Layer::Color)).collect();
    let [first, last] = [0, 15].map(|index| psnr(&frames[index], &whole));
    assert!(last > 33.0 && last > first + 2.0, "{first} {last}");
    let has_surface = |picture: &Picture| picture.depth.iter().map(|depth| *depth > 0.0).collect::<Vec<_>>();
    assert_eq!(has_surface(&frames[15]), has_surface(&whole));
}

#[test]
fn the_glare_of_a_sunrise_from_orbit_leaves_space_dark() {
    let mut rig = rig("earth", &[]);
    let world = rig.renderer.world().clone();
    let shot = Flight::given_or_own(&world, None).unwrap().at(&world, 15.0);
    let picture = rig.color(&shot, [192, 108]);
    // The sun, and the sky a fifth of the picture to its left.
    let (sun, sky) = (shown(&picture, 120, 33), shown(&picture, 82, 33));
    assert!(sun[1] > 230 && sky[1] < 130, "{sun:?} {sky:?}");
}

#[test]
fn snow_in_the_shade_is_not_slate_grey_and_ground_under_a_twilit_horizon_is_not_black() {
    let mut rig = rig("earth", &[CLEAR]);
    let shot = rig.shot("lat=-80 lon=40 above_ground=40 pitch=0 fov=50 sun_elevation=4 sun_azimuth=20");
    let snow = shown(&rig.color(&shot, [48, 27]), 24, 22);
    assert!(snow[1] > 150, "{snow:?}");
    let shot = rig.shot("lat=24 lon=12 alt=18e3 pitch=-20 fov=50 sun_elevation=-9 sun_azimuth=30");
    let ground = shown(&rig.color(&shot, [48, 27]), 24, 18);
    assert!((12..90).contains(&ground[2]), "{ground:?}");
}

#[test]
fn beside_the_terminator_the_day_side_is_not_burnt_out_and_dusk_is_dim() {
    let mut rig = rig("earth", &[]);
    let half_earth = rig.named("orbit", "sun_elevation=-5 sun_azimuth=270");
    let greens: Vec<u8> = rig.color(&half_earth, [96, 54]).srgb.iter().map(|pixel| pixel[1]).collect();
    let [lit, burnt] = [60, 240].map(|level| greens.iter().filter(|green| **green > level).count());
    assert!(lit > 300 && 10 * burnt < lit, "{burnt} of {lit}");
    let dusk = rig.shot("lat=-66 lon=97 alt=314e3 heading=25 pitch=-23 fov=50 time='2025-01-07T19:17Z'");
    let ground = shown(&rig.color(&dusk, [48, 27]), 24, 20);
    assert!((40..125).contains(&ground[1]), "{ground:?}");
}

#[test]
fn a_film_gathers_more_of_the_land_than_its_own_frames_hold() {
    let mut rig = rig("earth", &[CLEAR, "terrain.scatter=false", "exposure.ev=14"]);
    let from = "lat=27.6 lon=86.6 alt=6000 pitch=-25 fov=36 heading=50 sun_elevation=20 sun_azimuth=165";
    let still = Still { size: [64, 36], ..Still::default() };
    // A third of a pixel from one picture to the next.
    let mut reel = reel(&rig, from, "heading=90", &still, Film { fps: 30.0, shutter_deg: 0.0 });
    reel.last = 9;
    let filmed = reel.frame(&mut rig.renderer, 9).unwrap();
    let shot = rig.named("orbit", &from.replace("heading=50", "heading=53"));
    let [four_frames, converged] = [4, 48].map(|frames| rig.take(&shot, still.size, frames, Layer::Color));
    let [ours, alone] = [&filmed, &four_frames].map(|picture| psnr(picture, &converged));
    println!("film {ours}, alone {alone}");
    assert!(ours > alone + 1.5, "{ours} {alone}");
}

#[test]
fn local_exposure_lifts_the_ground_against_the_light_and_draws_no_halo_in_the_sky() {
    let mut rig = rig("earth", &[CLEAR, "terrain.scatter=false"]);
    let shot = rig.shot("lat=53.8 lon=34.1 above_ground=50 pitch=0 fov=40 sun_elevation=3 sun_azimuth=45");
    let picture = rig.color(&shot, [96, 54]);
    // What the print multiplies a pixel's light by.
    let gain = |y: u32| (f64::from(shown(&picture, 40, y)[1]) / 255.0).powf(2.2) / f64::from(pixel(&picture, 40, y)[1]);
    assert!(gain(45) > 1.4 * gain(15), "{} {}", gain(45), gain(15));
    let sky: Vec<f64> = (12..25).map(gain).collect();
    assert!(sky.iter().all(|gain| *gain < 1.15 * sky[0]), "{sky:?}");
}

#[test]
fn a_golden_glitter_path_is_lighter_than_the_haze_beside_it() {
    let mut rig = rig("earth", &[CLEAR]);
    let shot = rig.shot("lat=-32 lon=16 alt=470 pitch=-12 fov=40 sun_elevation=4 sun_azimuth=335");
    let picture = rig.color(&shot, [64, 36]);
    let mut pixels: Vec<(f64, f64)> = (picture.linear.iter().zip(&picture.srgb))
        .map(|(light, shown)| (luminance(*light), luminance(shown.map(f32::from))))
        .collect();
    pixels.sort_by(|a, b| a.0.total_cmp(&b.0));
    let tenths: Vec<f64> = pixels.chunks_exact(230).map(|it| it.iter().map(|it| it.1).sum::<f64>() / 230.0).collect();
    assert!(tenths.windows(2).all(|pair| pair[1] > pair[0] + 2.0), "{tenths:.0?}");
}

#[test]
fn on_a_moonless_night_clouds_show_from_orbit_and_the_ground_from_near() {
    let mut rig = rig("earth", &[]);
    let mut greens = |keys: &str| {
        let shot = rig.shot(&format!("{keys} fov=40 time='2024-10-02T23:00Z'"));
        let mut greens: Vec<u8> = rig.color(&shot, [48, 27]).srgb.iter().map(|pixel| pixel[1]).collect();
        greens.sort_unstable();
        [0.2, 0.9].map(|fraction| greens[(fraction * greens.len() as f64) as usize])
    };
    let (from_orbit, from_near) = (greens("lat=-50 lon=0 alt=8e5 pitch=-70"), greens("lat=-4 lon=22 above_ground=90"));
    assert!((18..90).contains(&from_orbit[1]), "{from_orbit:?}");
    assert!(from_near[0] > 6 && from_near[1] < 100, "{from_near:?}");
}

#[test]
fn from_orbit_a_hazy_deck_is_printed_with_more_contrast_than_the_tone_curve_gives_it() {
    // How far the print rises for each stop of the picture's light, from pixel to pixel.
    let slope = |picture: &Picture| {
        let pairs = picture.srgb.windows(2).zip(picture.linear.windows(2));
        let (printed, stops) = pairs.fold((0.0, 0.0), |(printed, stops), (srgb, linear)| {
            let ratio = |a: f64, b: f64| (a / b).log2().abs();
            (
                printed + ratio(srgb[0][1].into(), srgb[1][1].into()),
                stops + ratio(linear[0][1].into(), linear[1][1].into()),
            )
        });
        printed / stops
    };
    let mut rig = rig("earth", &["clouds.cover=1"]);
    let [near, far] = [(19e3, 60), (4e5, 3)].map(|(altitude, fov)| {
        let shot = rig.shot(&format!("lat=-50 lon=0 alt={altitude} fov={fov} pitch=-90 sun_elevation=15"));
        slope(&rig.take(&shot, [48; 2], 16, Layer::Color))
    });
    assert!(far > 1.3 * near, "{near} {far}");
}

#[test]
fn from_orbit_most_lamps_keep_their_amber_and_a_forest_is_not_as_blue_as_the_sea() {
    let mut rig = rig("earth", &[CLEAR]);
    let shot = rig.shot("lat=55.9 lon=49.3 alt=1.2e6 pitch=-90 fov=50 time='2025-09-21T21:37Z'");
    let lamps: Vec<[u8; 3]> = rig.color(&shot, [96; 2]).srgb.into_iter().filter(|it| it[0] > 128).collect();
    let amber = lamps.iter().filter(|[red, _, blue]| f64::from(*blue) < 0.75 * f64::from(*red)).count();
    assert!(lamps.len() > 100 && amber > lamps.len() * 2 / 3, "{amber} of {}", lamps.len());

    let [forest, sea] = ["lat=-6 lon=-65", "lat=-6 lon=-25"].map(|place| {
        let shot = rig.shot(&format!("{place} alt=4e5 pitch=-90 fov=5 sun_elevation=45"));
        let [_, green, blue] = shown(&rig.color(&shot, [8, 8]), 4, 4);
        f64::from(blue) / f64::from(green)
    });
    // The plain curve prints the forest at 1.2.
    assert!(forest < 1.12 && sea > 1.3, "{forest} {sea}");
}
