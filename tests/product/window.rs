//! The real window, under Xvfb and driven by xdotool.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::common::{Folder, assert_fails, errors};

/// Ends its process when a test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Desk {
    folder: Folder,
    display: String,
    _server: Running,
}

fn wait_until(what: &str, mut is_so: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < Duration::from_secs(90), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(200));
    }
}

impl Desk {
    fn new() -> Self {
        let arguments = ["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-noreset"];
        let mut server = Running(
            Command::new("Xvfb")
                .args(arguments)
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("the tests need Xvfb"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { folder: Folder::new(), display: format!(":{number}"), _server: server }
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = self.folder.command(arguments);
        command.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY");
        command
    }

    fn xdotool(&self, arguments: &str) -> bool {
        Command::new("xdotool")
            .args(arguments.split(' '))
            .env("DISPLAY", &self.display)
            .stdout(Stdio::null())
            .status()
            .expect("the tests need xdotool")
            .success()
    }

    /// Starts Karman, and waits until it answers keys.
    fn open(&self, arguments: &str) -> Running {
        self.start(self.command(arguments))
    }

    fn start(&self, mut command: Command) -> Running {
        let log = fs::File::create(self.folder.path("log")).unwrap();
        let karman = Running(command.stderr(log).spawn().unwrap());
        wait_until("the window is there", || self.xdotool("search --onlyvisible --name Karman windowfocus --sync"));
        self.screenshot();
        karman
    }

    fn log(&self) -> String {
        fs::read_to_string(self.folder.path("log")).unwrap()
    }

    /// A key is lost if it comes before the window has the focus, or while the search box still does.
    fn press_until(&self, key: &str, what: &str, mut is_so: impl FnMut() -> bool) {
        let mut pressed: Option<Instant> = None;
        wait_until(what, || {
            if pressed.is_none_or(|when| when.elapsed() > Duration::from_secs(5)) {
                pressed = self.xdotool(&format!("key {key}")).then(Instant::now);
            }
            is_so()
        });
    }

    /// Presses a key until the log says that a file was saved, and returns the file.
    fn saved_by(&self, key: &str, extension: &str) -> std::path::PathBuf {
        let saved = || {
            self.log()
                .lines()
                .filter_map(|line| line.strip_prefix("saved "))
                .filter(|name| name.ends_with(extension))
                .map(String::from)
                .collect::<Vec<_>>()
        };
        let before = saved().len();
        self.press_until(key, "a file is saved", || saved().len() > before);
        self.folder.path(&saved()[before])
    }

    fn screenshot(&self) -> image::RgbImage {
        image::open(self.saved_by("F2", "png")).unwrap().into_rgb8()
    }

    /// Each step is followed by a screenshot, which proves that a frame has seen it.
    fn act(&self, steps: &[&str]) {
        for step in steps {
            assert!(self.xdotool(step));
            self.screenshot();
        }
    }

    fn quit(&self, mut karman: Running) {
        self.xdotool("key ctrl+q");
        wait_until("Karman quits", || karman.0.try_wait().unwrap().is_some());
        assert!(karman.0.wait().unwrap().success(), "{}", self.log());
    }
}

#[test]
fn a_hundred_frames_of_the_earth_pass_in_a_window() {
    let output = Desk::new().command("--size 96x54 --quality low --frames 100").output().unwrap();
    assert!(output.status.success(), "{}", errors(&output));
}

#[test]
fn a_user_moves_drags_a_slider_sees_the_sky_change_saves_and_reopens() {
    let desk = Desk::new();
    fs::write(desk.folder.path("scene.toml"), "base = 'bruneton-2017'\n").unwrap();
    let karman = desk.open("scene.toml --size 480x330 --quality low --alt 1000");
    let sky = || desk.screenshot()[(400, 40)];
    let day = sky();

    desk.act(&["key e", "key h", "mousemove 420 200", "mousedown 3", "mousemove 440 200", "mouseup 3"]);
    // The first slider is the sun's elevation.
    desk.act(&["mousemove 100 66", "mousedown 1", "mousemove 76 66", "mouseup 1"]);
    wait_until("the sky is dark", || sky()[2] < day[2] / 2);

    // A broken file leaves the scene running, and a mended one is taken up.
    fs::write(desk.folder.path("scene.toml"), "base = 'bruneton-2017'\nexposure.ev = 'high'\n").unwrap();
    wait_until("the error is shown", || desk.log().contains("line 2"));
    fs::write(desk.folder.path("scene.toml"), "").unwrap();
    wait_until("an empty file is an error too", || desk.log().contains("is empty"));
    let (dusk, mended) = (sky(), "base = 'bruneton-2017'\nexposure.ev = -14\n");
    fs::write(desk.folder.path("scene.toml"), mended).unwrap();
    wait_until("the exposure changes", || sky()[2] > dusk[2] + 20);

    let (saved, shown) = (desk.saved_by("ctrl+s", "toml"), sky());
    desk.quit(karman);
    assert_eq!(fs::read_to_string(desk.folder.path("scene.toml")).unwrap(), mended);
    let scene: toml::Table = fs::read_to_string(&saved).unwrap().parse().unwrap();
    let number = |key: &str| scene["views"]["saved"][key].clone().try_into::<f64>().unwrap();
    assert!(
        number("alt") > 1001.0 && number("heading") > 1.0 && number("sun_elevation") < 0.0,
        "{}",
        scene["views"]["saved"]
    );

    let karman = desk.open(&format!("{} --size 480x330 --quality low", saved.display()));
    assert!(sky()[2].abs_diff(shown[2]) <= 3);
    desk.quit(karman);
}

#[test]
fn a_user_leaves_the_tour_finds_a_place_flies_closer_and_copies_the_command() {
    let desk = Desk::new();
    let bare = "--set clouds.enabled=false --set atmosphere.enabled=false --set terrain.enabled=false";
    let karman = desk.open(&format!("mars {bare} --tour --size 300x120 --quality low"));
    let copied = |flag: &str| {
        let commands =
            || desk.log().lines().filter(|line| line.starts_with("copied ")).map(String::from).collect::<Vec<_>>();
        let before = commands().len();
        desk.press_until("c", "the command is copied", || commands().len() > before);
        commands()[before].split(' ').skip_while(|word| *word != flag).nth(1).unwrap().to_owned()
    };
    let number = |flag: &str| copied(flag).parse::<f64>().unwrap();
    desk.xdotool("key slash");
    std::thread::sleep(Duration::from_secs(1));
    desk.xdotool("type OLYMPUS");
    desk.xdotool("key space m o n s Return");
    wait_until("the camera is at Olympus Mons", || desk.log().contains("flying to") && number("--lon") == -133.803);

    let height = number("--alt");
    desk.xdotool("mousemove 220 70 click --repeat 2 --delay 10 1");
    wait_until("it has flown closer, to the east", || number("--alt") < 0.5 * height && number("--lon") > -133.0);
    desk.act(&["key f"]);
    assert_eq!(copied("--projection"), "fisheye");
    desk.quit(karman);
}

/// Edits the scene and starts a recording, lets `end` bring the visit down, and looks for both on the disk.
fn keeps_unsaved_work(environment: &[(&str, &str)], end: impl Fn(&Desk, &Running), cause: &str) {
    let desk = Desk::new();
    let mut command = desk.command("bruneton-2017 --size 350x330 --quality high --set atmosphere.scattering_orders=2");
    command.envs(environment.iter().copied());
    let mut karman = desk.start(command);
    // The button that multiplies the dust.
    desk.act(&["key h", "mousemove 56 301", "click 1", "key r"]);
    end(&desk, &karman);
    wait_until("Karman ends", || karman.0.try_wait().unwrap().is_some());
    assert!(karman.0.wait().unwrap().code() == Some(1) && desk.log().contains(cause), "{}", desk.log());

    let dust = |scene: &str| {
        let printed: toml::Table = desk.folder.run(&format!("scene {scene}")).parse().unwrap();
        printed["atmosphere"]["particles"].clone()
    };
    assert!(dust("unsaved-scene.toml") != dust("bruneton-2017") && desk.folder.path("flight.toml").exists());
}

#[test]
fn ctrl_c_keeps_unsaved_edits_and_a_recording() {
    let interrupt = |_: &Desk, karman: &Running| {
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", karman.0.id())]).status().unwrap().success());
    };
    keeps_unsaved_work(&[], interrupt, "interrupted");
}

#[test]
#[ignore = "needs the fault-injecting layer of scripts/strict-vulkan"]
fn running_out_of_memory_in_a_resize_keeps_unsaved_edits_and_a_recording() {
    let enlarge = |desk: &Desk, _: &Running| assert!(desk.xdotool("search --name Karman windowsize 3000 3000"));
    keeps_unsaved_work(&[("RIG_LARGEST_ALLOCATION_MB", "66")], enlarge, "out of memory");
}

#[test]
#[ignore = "needs the fault-injecting layer of scripts/strict-vulkan"]
fn a_device_lost_under_the_window_gives_status_1() {
    let desk = Desk::new();
    for point in ["2", "400", "401"] {
        let mut command = desk.command("bruneton-2017 --set atmosphere.enabled=false --size 32x32 --frames 2000");
        command.env("RIG_LOSE_DEVICE_AT", point);
        assert_fails(command, 1, "device was lost");
    }
}

#[test]
fn v1_v2_the_window_survives_tiny_sizes_and_200_quick_resizes() {
    let desk = Desk::new();
    let karman = desk.open("procedural --size 120x80 --quality low");
    let resize = |width: u32, height: u32| {
        assert!(desk.xdotool(&format!("search --onlyvisible --name Karman windowsize {width} {height}")))
    };
    // X11 has no window smaller than one pixel.
    for (width, height) in [(1, 1), (1, 400), (120, 80)] {
        resize(width, height);
        wait_until("the picture has the new size", || desk.screenshot().dimensions() == (width, height));
    }
    (0..200).for_each(|step| resize(40 + step * 7 % 90, 30 + step * 11 % 60));
    resize(101, 67);
    wait_until("the planet is back", || {
        Some(desk.screenshot()).is_some_and(|it| it.dimensions() == (101, 67) && it[(50, 33)][2] > 30)
    });
    desk.quit(karman);
}

#[test]
fn v4_five_hundred_frames_pass_with_a_swapchain_that_keeps_going_out_of_date() {
    let desk = Desk::new();
    // The variable acts under the fault-injecting layer of scripts/strict-vulkan.
    let output = desk
        .command("bruneton-2017 --size 32x32 --quality low --frames 500")
        .env("RIG_OUT_OF_DATE_EVERY", "37")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", errors(&output));
    assert_fails(desk.command("bruneton-2017 --device 99"), 2, "no device matches");
}

#[test]
#[cfg(feature = "hot-reload")]
fn a_saved_shader_shows_at_once_and_a_broken_one_leaves_the_last_running() {
    let desk = Desk { folder: Folder::with_shaders(), ..Desk::new() };
    let karman = desk.open("bruneton-2017 --size 64x48 --set atmosphere.enabled=false --shaders glsl");
    let (display, store) = ("glsl/display/display.comp", "    imageStore(");
    let is_red = || desk.screenshot()[(32, 8)].0 == [255, 0, 0];
    assert!(!is_red());
    desk.folder.edit(display, store, "    color = vec3(2, 0, 0);\n    imageStore(");
    wait_until("the picture is red", is_red);

    desk.folder.edit(display, "vec3(2, 0, 0)", "vec3(0, 0, blue)");
    let text = fs::read_to_string(desk.folder.path(display)).unwrap();
    let line = 1 + text.lines().position(|line| line.contains("blue")).unwrap();
    wait_until("the error is shown", || desk.log().contains(&format!("display.comp:{line}: error")));
    assert!(is_red());
    desk.folder.edit(display, "    float bloom;", "    float blue, bloom;");
    desk.folder.edit(display, "0, blue)", "0, display.blue)");
    wait_until("the struct is refused", || desk.log().contains("the push constants `display` differs"));
    assert!(is_red());

    desk.folder.edit(display, "float blue, ", "float ");
    desk.folder.edit(display, "display.blue", "2");
    wait_until("the picture is blue", || desk.screenshot()[(32, 8)].0 == [0, 0, 255]);
    desk.quit(karman);
}

/// Runs Karman to its end under a Wayland compositor, and returns its log.
fn run_in_wayland(scale: u32, arguments: &str, environment: &[(&str, &str)]) -> String {
    let folder = Folder::new();
    let mut weston = Command::new("weston");
    weston.args(["--backend=headless-backend.so", "--socket=display", "--idle-time=0", &format!("--scale={scale}")]);
    weston.env("XDG_RUNTIME_DIR", folder.path("")).stdout(Stdio::null()).stderr(Stdio::null());
    let _weston = Running(weston.spawn().expect("the tests need weston"));
    wait_until("weston listens", || folder.path("display").exists());

    let mut karman = folder.command(&format!("{arguments} --set atmosphere.enabled=false --quality low"));
    karman.env("XDG_RUNTIME_DIR", folder.path("")).env("WAYLAND_DISPLAY", "display").env_remove("DISPLAY");
    karman.env("RUST_LOG", "karman=debug").envs(environment.iter().copied()).stdout(Stdio::null());
    let mut karman = Running(karman.stderr(fs::File::create(folder.path("log")).unwrap()).spawn().unwrap());
    wait_until("Karman ends", || karman.0.try_wait().unwrap().is_some());
    let log = fs::read_to_string(folder.path("log")).unwrap();
    assert!(karman.0.wait().unwrap().success(), "{log}");
    log
}

#[test]
fn v3_a_wayland_window_has_its_size_at_every_scale() {
    for scale in 1..=3 {
        let log = run_in_wayland(scale, "bruneton-2017 --size 131x77 --frames 8", &[]);
        // The window opens at scale 1, and keeps its size on screen when it learns the display's scale.
        let expected = format!("drawing {} x {} pixels", 131 * scale, 77 * scale);
        let last = log.lines().rfind(|line| line.contains("drawing"));
        assert!(last.is_some_and(|line| line.ends_with(&expected)), "scale {scale}: {log}");
    }
}

#[test]
#[ignore = "needs the fault-injecting layer of scripts/strict-vulkan"]
fn g2_g8_a_wayland_benchmark_is_uncapped_outlives_stale_swapchains_and_closes_in_order() {
    let environment = [("WAYLAND_DEBUG", "client"), ("RIG_STALE_ACQUIRE_EVERY", "13"), ("RIG_OUT_OF_DATE_EVERY", "17")];
    let log = run_in_wayland(1, "bench bruneton-2017 --size 32x32 --frames 64", &environment);
    // A request for a frame callback is how a client waits for the display. The loading screen does that.
    let requests: Vec<&str> = log.lines().filter(|line| line.contains("-> wl_surface")).collect();
    let last_wait = requests.iter().rposition(|line| line.contains(".frame(")).unwrap_or(0);
    assert!(requests[last_wait..].iter().filter(|line| line.contains(".commit(")).count() >= 64);
    // The layer reports as the device is destroyed.
    assert!(log.find("rig: ").unwrap() < log.find("the display is disconnected").unwrap());
}
