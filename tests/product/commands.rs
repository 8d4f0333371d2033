//! The command line, as a script would use it.

use std::fs;

use crate::common::{Folder, assert_fails};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
const HEADER: &str = "altitude_m,sun_zenith_deg,view_zenith_deg,relative_azimuth_deg\n";

fn numbers(csv: &str) -> Vec<Vec<f64>> {
    csv.lines().skip(1).map(|line| line.split(',').map(|field| field.parse().unwrap()).collect()).collect()
}

#[test]
fn validate_meets_every_bound_and_draws_its_plots() {
    let folder = Folder::new();
    // Cumulus has tests of its own. The other two need minutes of path tracing, and have smaller cases in the unit tests.
    let table = folder.run("validate --skip traced --skip cumulus --skip venus");
    assert!(table.lines().filter(|line| line.ends_with("ok")).count() >= 23, "{table}");
    assert!(fs::read_to_string(folder.path("validation/cie-sky.svg")).unwrap().contains("CIE 12"));
}

#[test]
fn validate_draws_cumulus_beside_its_path_traced_twin() {
    let folder = Folder::new();
    // One path for each pixel is too noisy for the bounds, which a unit test holds.
    let output = folder.command("validate --only cumulus --samples 100 --pictures 16x8").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout).matches("Cumulus from").count(), 12);
    assert!(
        ["real-time", "path-traced"]
            .iter()
            .all(|it| folder.path(&format!("validation/cumulus-below-low-{it}.png")).exists())
    );
}

#[test]
fn a_pixel_of_an_exr_equals_a_row_of_sky() {
    let folder = Folder::new();
    fs::write(folder.path("rays.csv"), format!("{HEADER}3000,60,75,45\n")).unwrap();
    let sky = folder.run("sky bruneton-2017 --rays rays.csv");
    assert!(sky.starts_with(&HEADER.replace('\n', ",radiance_680,radiance_550,radiance_440,transmittance_680,")));
    let traced = numbers(&folder.run("sky bruneton-2017 --rays rays.csv --method path-traced"));
    folder.run("render bruneton-2017 --alt 3000 --lon -20 --pitch 15 --heading -45 --fov 1 --sun-elevation 30 --sun-azimuth 0 --size 3x3 --frames 1 -o a.exr");
    let pixel = image::open(folder.path("a.exr")).unwrap().into_rgb32f()[(1, 1)];
    for (column, found) in numbers(&sky)[0].iter().enumerate().skip(4) {
        assert!((found / traced[0][column] - 1.0).abs() < 0.01);
        assert!(column > 6 || (f64::from(pixel[column - 4]) / found - 1.0).abs() < 0.005);
    }
}

#[test]
fn the_earth_renders_from_an_empty_folder_whatever_the_state_of_the_cache() {
    let folder = Folder::new();
    let render = |name: &str| {
        let status = folder
            .command(&format!("render --size 64x36 --frames 2 -o {name}"))
            .env("KARMAN_CACHE", folder.path("cache"))
            .status();
        assert!(status.unwrap().success());
        image::open(folder.path(name)).unwrap().into_rgb8()
    };
    let baked = render("baked.png");
    assert!(baked[(0, 0)].0 == [0; 3] && baked[(32, 18)][2] > 60);

    // Damage the detail noise; the rest is read back.
    let mut files: Vec<_> = fs::read_dir(folder.path("cache")).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let whole = fs::read(&files[0]).unwrap();
    fs::write(&files[0], vec![7; whole.len()]).unwrap();
    assert!(render("cached.png") == baked && fs::read(&files[0]).unwrap() == whole);

    let mut unwritable = folder.command("render bruneton-2017 --size 8x8 --frames 1 -o a.png");
    // On the system's own driver, which may be an older one with quirks.
    unwritable.env_remove("VK_ICD_FILENAMES");
    assert!(unwritable.env("KARMAN_CACHE", folder.path("baked.png/cache")).status().unwrap().success());
}

#[test]
fn a_film_resumes_and_its_ranges_match_a_whole_run() {
    let folder = Folder::new();
    let film =
        format!("render procedural --flight {STORED}/flight-1.toml --fps 1 --size 32x18 --frames 2 --quality low");
    folder.run(&format!("{film} -o whole.png"));
    fs::write(folder.path("part00002.png"), "kept").unwrap();
    folder.run(&format!("{film} -o part.png --frame-range 2-9"));
    let read = |name: &str| fs::read(folder.path(name)).unwrap();
    assert!(read("part00003.png") == read("whole00003.png") && read("whole00003.png") != read("whole00002.png"));
    assert_eq!(read("part00002.png"), b"kept");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 5 + 3);
}

#[test]
fn files_say_what_they_hold_and_a_png_holds_the_command_that_repeats_it() {
    let folder = Folder::new();
    let render =
        "render bruneton-2017 --set atmosphere.enabled=false --lat -12.5 --alt 90 --pitch 5 --size 9x8 --frames 1";
    folder.run(&format!("{render} --projection fisheye --fov 200 --tilt 20 -o a.png"));
    let reader = png::Decoder::new(std::io::Cursor::new(fs::read(folder.path("a.png")).unwrap())).read_info().unwrap();
    let comment = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == "Comment").unwrap().get_text().unwrap();
    assert!(reader.info().srgb.is_some());
    let words = shlex::split(&comment).unwrap();
    assert!(folder.command("").args(&words[1..]).status().unwrap().success());
    assert!(fs::read(folder.path("again.png")).unwrap() == fs::read(folder.path("a.png")).unwrap());

    folder.run(&format!("{render} -o a.exr"));
    let header = &exr::meta::MetaData::read_from_file(folder.path("a.exr"), true).unwrap().headers[0];
    let own = &header.own_attributes;
    assert_eq!(header.shared_attributes.chromaticities.unwrap().red.0, 0.64);
    assert_eq!([own.white_luminance, own.latitude, own.altitude], [1.0, -12.5, 90.0].map(Some));
}

#[cfg(unix)]
#[test]
fn an_mp4_is_piped_to_ffmpeg_and_appears_only_when_whole() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    fs::write(folder.path("flight.toml"), "[[keyframes]]\nat = 0\n[[keyframes]]\nat = 1\n").unwrap();
    fs::create_dir(folder.path("bin")).unwrap();
    let film = || {
        let scene = "bruneton-2017 --set atmosphere.enabled=false --quality low";
        let mut command =
            folder.command(&format!("render {scene} --flight flight.toml --fps 2 --size 5x4 --layer normal -o a.mp4"));
        command.env("PATH", folder.path("bin"));
        command
    };
    assert_fails(film(), 1, "needs ffmpeg");
    // A stand-in, which copies its input to its last argument.
    let install = |status: u32| {
        let script = format!("#!/bin/sh\nfor last; do :; done\n/bin/cat >\"$last\"\nexit {status}\n");
        fs::write(folder.path("bin/ffmpeg"), script).unwrap();
        fs::set_permissions(folder.path("bin/ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
    };
    install(3);
    assert_fails(film(), 1, "ffmpeg did not finish");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    install(0);
    assert!(film().status().unwrap().success());
    assert_eq!(fs::read(folder.path("a.mp4")).unwrap().len(), 3 * 5 * 4 * 3);
}

#[test]
fn bench_reports_every_pass_and_compares_with_a_stored_result() {
    let folder = Folder::new();
    assert!(
        folder
            .run("bench --headless --size 64x36 --quality low --frames 9 --json new.json --chart new.svg --report new.html")
            .contains("cloud march")
    );
    let json: serde_json::Value = serde_json::from_slice(&fs::read(folder.path("new.json")).unwrap()).unwrap();
    assert!(json["device"].is_string() && json["size"][0] == 64 && json["quality"] == "low" && json["frames"] == 9);
    let pass = &json["passes"]["terrain mesh"];
    for figure in [
        &json["tables_ms"],
        &json["frame_ms"]["median"],
        &json["frame_ms"]["p99"],
        &pass["median_ms"],
        &pass["p99_ms"],
        &json["estimate"]["passes"]["terrain mesh"],
        &json["estimate"]["median_ms"],
    ] {
        assert!(figure.as_f64().unwrap() > 0.0);
    }
    assert_eq!(fs::read_to_string(folder.path("new.html")).unwrap().matches("data:image/jpeg").count(), 2);
    let trace: serde_json::Value = serde_json::from_slice(&fs::read(folder.path("new.trace.json")).unwrap()).unwrap();
    let on_queue = |thread: u32| {
        trace["traceEvents"].as_array().unwrap().iter().filter(move |it| it["tid"] == thread && it["ph"] == "X")
    };
    assert!(on_queue(1).filter(|it| it["name"] == "terrain mesh").count() >= 9 && on_queue(2).count() > 0);
    assert_eq!(json["memory_mb"][0], json["memory_mb"][1]);
    assert!(folder.run(&format!("bench --compare {STORED}/bench-1.json new.json")).contains("B / A"));
}

#[test]
fn a_printed_scene_reads_back_as_itself() {
    let folder = Folder::new();
    for name in [
        "earth",
        "michelic-2018",
        "costa-2020-mars",
        "mars",
        "procedural",
        "three-worlds",
        "bruneton-2017",
        "kider-2013",
        &format!("{STORED}/scene-1.toml"),
    ] {
        let printed = folder.run(&format!("scene {name}"));
        fs::write(folder.path("copy.toml"), &printed).unwrap();
        assert_eq!(karman::Scene::load(folder.path("copy.toml")).unwrap(), karman::Scene::load(name).unwrap());
    }
}

#[test]
fn a_scene_of_format_1_keeps_every_value() {
    fn assert_within(stored: &toml::Value, now: &toml::Value) {
        match stored.as_table() {
            Some(table) => table.iter().for_each(|(key, value)| assert_within(value, &now[key])),
            None => assert_eq!(stored, now),
        }
    }
    let path = format!("{STORED}/scene-1.toml");
    let parse = |text: String| toml::Value::Table(text.parse().unwrap());
    assert_within(&parse(fs::read_to_string(&path).unwrap()), &parse(karman::Scene::load(&path).unwrap().to_toml()));
}

#[test]
fn wrong_input_names_its_cause_with_status_2() {
    let folder = Folder::new();
    let files = [
        ("typo.toml", "base = 'earth'\n[clouds]\ncovr = 0.3\n"),
        ("range.toml", "[atmosphere.particles.smoke]\n\ng = [0.5, 1.0, 0.5]\n"),
        ("empty.toml", "\n"),
        ("unnamed.toml", "[[elevation]]\nscale = 2\n"),
        ("newer.toml", "format = 2\n"),
        ("map.toml", "maps.color.path = 'nowhere.png'\n"),
        ("junk.toml", "maps.color.path = 'junk.toml'\n"),
        ("late.toml", "[[keyframes]]\nat = 2\n[[keyframes]]\nat = 1\n"),
        ("short.csv", "altitude_m,sun_zenith_deg\n1,2\n"),
        ("sheet.csv", &format!("{HEADER}# note\n#N/A,2,3,4\n")),
        ("bad.csv", &format!("{HEADER}1,2,3,4\n1,two,3,4\n")),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
    let cases = [
        ("scene eart", "did you mean `earth`?"),
        ("scene missing.toml", "cannot read missing.toml"),
        ("scene typo.toml", "line 3: `clouds.covr` is not a key; did you mean `cover`?"),
        (
            "scene range.toml",
            "line 3: `atmosphere.particles.smoke.g` is [0.5, 1, 0.5], but must be a spectrum from -0.999 to 0.999",
        ),
        ("scene empty.toml", "empty.toml is empty"),
        ("scene unnamed.toml", "needs a `source`"),
        ("render -o a.png --elevation nowhere.tif", "nowhere.tif"),
        ("render -o a.png --imagery typo.toml", "not a GeoTIFF"),
        ("bench --online", "never uses the network"),
        ("scene newer.toml", "update Karman"),
        ("scene --set atmosphere.particles.haze.albedo=1.2", "albedo` is 1.2"),
        ("scene --set atmosphere.height_m=-5", "`atmosphere.height_m` is -5"),
        ("scene --set atmosphere.particles.haze.mode=turbidity-diffraction", "has an albedo above 1"),
        ("scene --set ocean.wave_count=1001", "from 1 to 1000"),
        ("scene --set radius_m=nan", "`radius_m` is NaN"),
        ("scene --set clouds", "KEY=VALUE"),
        ("render --method path-traced --layer normal -o a.png", "only the color layer"),
        ("validate --skip nothing -o .", "no check is named `nothing`"),
        ("render -o a.png --view mountain", "did you mean `mountains`?"),
        ("render -o a.png --lat 91", "--lat is 91"),
        ("render -o a.png --time yesterday", "--time is \"yesterday\""),
        ("render -o a.png --size 99999x1", "16384"),
        ("render -o a.png --frames 0", "frames is 0"),
        ("render -o a.png --device nonesuch", "no device matches"),
        ("render -o a.png --place springfield", "Springfield, Illinois"),
        ("render -o a.png --place Pariss", "did you mean"),
        ("render procedural -o a.png --place Paris", "no named places"),
        ("render -o a.png --place Paris --lat 3", "--lat"),
        ("render -o a.png --projection fisheye --fov 361", "from 1 to 360"),
        ("render -o a.png --tilt 20", "--projection fisheye"),
        ("render -o a.png --flight late.toml --shutter nan", "--shutter is NaN"),
        ("render -o a.mp4", "add --flight"),
        ("--projection panorama", "the window shows"),
        ("render -o a.gif", ".png or .exr"),
        ("render -o no/folder/a.png", "cannot write no/folder/a.png"),
        ("render map.toml -o a.png", "nowhere.png"),
        ("render junk.toml -o a.png", "not a JPEG, PNG, TIFF or EXR"),
        ("render bruneton-2017 --flight late.toml -o a.png", "keyframe 2: `at` is 1"),
        ("sky --rays short.csv", "lacks the column `view_zenith_deg`"),
        ("sky --rays sheet.csv", "line 3: `altitude_m` is \"#N/A\""),
        ("sky --rays bad.csv", "line 3: `sun_zenith_deg` is \"two\""),
        ("bench --compare typo.toml", "not a benchmark result"),
        ("--no-such-flag", "--no-such-flag"),
    ];
    cases.into_iter().for_each(|(arguments, cause)| assert_fails(folder.command(arguments), 2, cause));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), files.len());
}

#[test]
fn devices_are_listed_and_a_missing_driver_or_display_says_what_to_do() {
    let folder = Folder::new();
    assert!(folder.run("devices").contains("the default"));
    for arguments in ["devices", "render -o a.png"] {
        let mut command = folder.command(arguments);
        command.env("VK_ICD_FILENAMES", "none.json").env("VK_DRIVER_FILES", "none.json");
        assert_fails(command, 1, "no Vulkan driver was found: install");
    }
    if cfg!(target_os = "linux") {
        let mut command = folder.command("");
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        assert_fails(command, 1, "karman render");
    }
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let folder = Folder::new();
    let utf16 =
        |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let result = |command: &str, bytes: &[u8]| {
        fs::write(folder.path("file.txt"), bytes).unwrap();
        folder.run(&format!("{command} file.txt"))
    };

    let clean = "base = 'mars'\nradius_m = 3e6\nmaps.color.path = 'cartes é/a.png'\nexposure.tone_map = 'exponential'\n[views.a]\ntime = '2024-04-08T00:00:00Z'\n";
    let messy = "Base = 'MARS'\r\nRADIUS_M = 3000000\r\nmaps.color.path = 'cartes é\\a.png'\r\nexposure.tone-map = 'Exponential'\r\n[Views.A]\r\ntime = 2024-04-08\r\n";
    let expected = result("scene", clean.as_bytes());
    for bytes in [messy.into(), format!("\u{feff}{messy}").into_bytes(), utf16(messy)] {
        assert_eq!(result("scene", &bytes), expected);
    }

    let sky = "sky bruneton-2017 --method path-traced --samples 10 --rays";
    let messy = "Rays, April\r\n\r\nNote;Altitude_m;SUN_ZENITH_DEG; view zenith deg;relative_azimuth_deg\r\n;;;;\r\n\"a;b\";1,5;30; 60;-4,25\r\n\r\n";
    assert_eq!(result(sky, &utf16(messy)), result(sky, format!("{HEADER}1.5,30,60,-4.25\n").as_bytes()));
}
