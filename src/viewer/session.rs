//! A visit to a scene: the camera, the clocks, and flights played or recorded.

use std::collections::VecDeque;
use std::path::PathBuf;

use glam::{DVec2, DVec3, UVec2};

use super::Launch;
use super::controls::{self, Motion};
use super::editor::Editor;
use super::resolution::Resolution;
use super::shader_watch::ShaderWatch;
use crate::gpu::Timings;
use crate::physics::geometry::from_horizontal;
use crate::render::output::caption;
use crate::render::{Options, Renderer};
use crate::scene::camera::Shot;
use crate::scene::flight::{self, Flight, Keyframe};
use crate::scene::framing::{SUN_ASIDE_DEG, SUN_ELEVATION_DEG};
use crate::scene::places::Found;
use crate::scene::{files, time};
use crate::{Fisheye, Projection, Quality, Result, Still, View};

const TRAVEL_SECONDS: f64 = 5.0;
const RECORDING_INTERVAL_SECONDS: f64 = 1.0 / 30.0;
const DEFAULT_FPS: u32 = 60;
const FRAMES_IN_GRAPH: usize = 120;
/// A tour takes over again after this long without input.
const IDLE_SECONDS: f64 = 20.0;

pub struct Session {
    pub renderer: Renderer,
    pub editor: Editor,
    pub shaders: Option<ShaderWatch>,
    pub shot: Shot,
    pub options: Options,
    pub quality: Quality,
    pub resolution: Resolution,
    pub fisheye: Option<Fisheye>,
    /// With `--tour`: the seconds since the last input, and whether the tour has the camera.
    tour: Option<(f64, bool)>,
    pub is_paused: bool,
    /// Seconds of the date per second.
    pub time_rate: f64,
    pub recording: Option<(Vec<Keyframe>, f64)>,
    /// The last flight given or recorded.
    pub keyframes: Option<Vec<Keyframe>>,
    pub timings: VecDeque<Timings>,
    /// What the compute queue is making.
    pub building: Option<(&'static str, f32)>,
    playing: Option<(Flight, f64)>,
    /// The scene is being swapped for another, whose first view replaces the camera.
    is_arriving: bool,
}

impl Session {
    pub fn new(mut renderer: Renderer, shaders: Option<ShaderWatch>, launch: &Launch) -> Result<Self> {
        renderer.stream_tiles(true);
        // No size would make a software driver fast, and a quality that was asked for is kept.
        let holds_rate = launch.quality.is_none() && !renderer.gpu().info.is_software();
        let mut session = Self {
            resolution: Resolution::holding(launch.fps.unwrap_or(if holds_rate { DEFAULT_FPS } else { 0 })),
            editor: Editor::new(launch.scene.clone(), launch.source.clone(), launch.settings.clone()),
            shot: renderer.world().shot(&launch.view)?,
            options: Options { layer: launch.layer, ..Options::default() },
            quality: renderer.quality(),
            shaders,
            fisheye: launch.fisheye,
            tour: launch.tour.then_some((IDLE_SECONDS, true)),
            is_paused: false,
            time_rate: 0.0,
            recording: None,
            keyframes: launch.keyframes.clone(),
            timings: VecDeque::new(),
            building: None,
            playing: None,
            is_arriving: false,
            renderer,
        };
        if session.keyframes.is_some() || launch.tour {
            session.play()?;
        }
        Ok(session)
    }

    pub fn open(&mut self, scene: PathBuf) {
        self.editor.open(scene);
        self.is_arriving = true;
    }

    /// The last flight, or else the scene's own.
    pub fn play(&mut self) -> Result<()> {
        self.playing = Some((Flight::given_or_own(self.renderer.world(), self.keyframes.as_deref())?, 0.0));
        Ok(())
    }

    pub fn fly_to_view(&mut self, name: &str) -> Result<()> {
        let world = self.renderer.world();
        self.fly_to(world.shot(&world.scene.view(Some(name), &View::default())?)?);
        Ok(())
    }

    /// To above its sunlit side.
    pub fn fly_to_body(&mut self, body: usize) {
        let world = self.renderer.world();
        let body = body.min(world.maps.len() - 1);
        let here = world.in_frame_of(body, &self.shot);
        let up = (1.5 * world.surroundings(&here).sun + here.camera.position.normalize()).normalize();
        let camera = crate::scene::camera::Camera::level(up * 3.5 * world.scene.body(body).radius_m, 0.0, -90.0, 50.0);
        self.fly_to(Shot { camera, ..here });
    }

    /// At this date, and under a higher sun if it is dark there.
    pub fn fly_to_place(&mut self, place: &Found) -> Result<()> {
        let (world, view) = (self.renderer.world(), place.overview());
        let mut target = Shot { days: self.shot.days, ..world.shot(&view)? };
        let up = target.camera.position.normalize();
        if world.surroundings(&target).sun.dot(up) < 0.1 {
            target.sun = Some(from_horizontal(up, SUN_ELEVATION_DEG, view.heading.unwrap_or(0.0) + SUN_ASIDE_DEG));
        }
        log::info!("flying to {}", place.label());
        self.fly_to(target);
        Ok(())
    }

    /// In the camera's axes, through a point that is measured from the window's centre, in its heights.
    fn ray_through(&self, point: DVec2) -> Option<DVec3> {
        let (camera, size) = (&self.shot.camera, self.renderer.display().size().as_dvec3());
        let Some(fisheye) = self.fisheye else {
            return Some(
                (point * DVec2::new(2.0, -2.0) * (0.5 * camera.fov_deg).to_radians().tan()).extend(-1.0).normalize(),
            );
        };
        Some(camera.axes.transpose() * fisheye.axes(camera) * fisheye.direction(point * size.y / size.x.min(size.y))?)
    }

    /// By the last frame's depth. The sky is no place to fly to.
    fn fly_to_pointer(&mut self, point: DVec2) -> Result<()> {
        let picture = self.renderer.snapshot()?;
        let pixel =
            (0.5 * picture.size.as_dvec2() + point * f64::from(picture.size.y)).as_uvec2().min(picture.size - 1);
        let distance = f64::from(picture.depth[(pixel.y * picture.size.x + pixel.x) as usize]);
        if let Some(ray) = self.ray_through(point).filter(|_| distance > 0.0) {
            let here = self.renderer.world().focused(&self.shot);
            let camera = controls::approach(&here.camera, here.camera.position + here.camera.axes * ray * distance);
            self.fly_to(Shot { camera, ..here });
        }
        Ok(())
    }

    /// Any input takes the camera from a tour.
    pub fn notice_input(&mut self) {
        if let Some((idle_seconds, has_camera)) = &mut self.tour {
            self.playing.take_if(|_| std::mem::take(has_camera));
            (*idle_seconds, *has_camera) = (0.0, false);
        }
    }

    /// Left alone, the camera flies to the tour's start, and then the tour.
    fn go_on_tour(&mut self, seconds: f64) -> Result<()> {
        let Some((idle_seconds, has_camera)) = &mut self.tour else { return Ok(()) };
        *idle_seconds += seconds;
        if *idle_seconds >= IDLE_SECONDS && self.playing.is_none() {
            *has_camera = true;
            let tour = Flight::given_or_own(self.renderer.world(), self.keyframes.as_deref())?;
            self.playing = Some((tour.approached_from(self.shot, TRAVEL_SECONDS), 0.0));
            log::debug!("the tour starts again");
        }
        Ok(())
    }

    /// The `karman render` that takes this view, but for its `-o`.
    pub fn command(&mut self) -> Result<String> {
        let still = Still {
            size: self.renderer.display().size().truncate().into(),
            layer: self.options.layer,
            projection: self.fisheye.map_or(Projection::Perspective, |_| Projection::Fisheye),
            fisheye: self.fisheye.unwrap_or_default(),
            ..Still::default()
        };
        let (scene, settings) = self.editor.recipe()?;
        Ok(caption::command(&scene, &settings, self.view().rounded().flags(), &still, self.quality))
    }

    fn fly_to(&mut self, target: Shot) {
        self.playing = Some((Flight::between(self.shot, target, TRAVEL_SECONDS), 0.0));
    }

    pub fn view(&self) -> View {
        self.renderer.world().view_of(&self.shot)
    }

    /// Starts a recording, or ends one and returns its file.
    pub fn toggle_recording(&mut self) -> Result<Option<PathBuf>> {
        let Some((keyframes, _)) = self.recording.take() else {
            self.recording = Some((vec![Keyframe { changes: self.view(), ..Keyframe::default() }], 0.0));
            return Ok(None);
        };
        // Kept first, so that a failed write still leaves the flight to play.
        self.keyframes = Some(keyframes.clone());
        let path = files::unused_name("flight", "toml");
        files::write_whole(&path, flight::to_toml(keyframes).as_bytes())?;
        Ok(Some(path))
    }

    pub fn screenshot(&mut self) -> Result<PathBuf> {
        let path = files::unused_name("karman", "png");
        let mut picture = self.renderer.snapshot()?;
        picture.caption.command = self.editor.has_recipe().then(|| self.command()).transpose()?;
        picture.save(&path)?;
        Ok(path)
    }

    /// Takes in finished loads, and moves the compute queue's work on.
    pub fn tend(&mut self) -> Result<()> {
        let bodies = self.renderer.world().maps.len();
        self.editor.update(&mut self.renderer)?;
        self.shaders.iter_mut().for_each(|watch| watch.update(&mut self.renderer));
        let world = self.renderer.world();
        let has_arrived = self.is_arriving && !self.editor.is_loading();
        if has_arrived || world.maps.len() != bodies {
            (self.playing, self.is_arriving) = (None, self.is_arriving && !has_arrived);
        }
        if has_arrived || self.shot.body >= world.maps.len() {
            self.shot = world.shot(&world.scene.view(None, &View::default())?)?;
            self.renderer.reset();
        }
        if !self.editor.is_loading()
            && let Some(view) = self.editor.arrival.take()
        {
            (self.shot, self.playing) = (self.renderer.world().shot(&view)?, None);
        }
        self.building = self.renderer.build(false)?;
        Ok(())
    }

    pub fn advance(&mut self, motion: Motion, seconds: f64) -> Result<()> {
        if let Some(point) = motion.pointer.filter(|_| motion.is_double_click) {
            self.fly_to_pointer(point)?;
        } else if motion != Motion::default() {
            let ray = motion.pointer.and_then(|point| self.ray_through(point));
            (self.playing, self.shot) = (None, motion.apply(self.renderer.world(), &self.shot, ray));
        }
        self.go_on_tour(seconds)?;
        let world = self.renderer.world();
        if let Some((flight, clock)) = &mut self.playing {
            *clock = (*clock + seconds).min(flight.duration());
            self.shot = flight.at(world, *clock);
            self.playing.take_if(|(flight, clock)| *clock >= flight.duration());
        } else if !self.is_paused {
            self.shot.seconds += seconds;
            self.shot.days =
                (self.shot.days + seconds * self.time_rate / 86400.0).clamp(*time::DAYS.start(), *time::DAYS.end());
        }
        if let Some((keyframes, clock)) = &mut self.recording {
            *clock += seconds;
            if keyframes.last().is_none_or(|last| *clock - last.at >= RECORDING_INTERVAL_SECONDS) {
                keyframes.push(Keyframe {
                    at: *clock,
                    view: None,
                    ease: Some(false),
                    changes: world.view_of(&self.shot),
                });
            }
        }
        self.options.elapsed = Some(seconds);
        Ok(())
    }

    pub fn draw(&mut self, window: UVec2) -> Result<()> {
        let whole = self.quality.picture_for(window);
        let size = if self.fisheye.is_some() { whole } else { self.resolution.of(whole) };
        if size != self.renderer.display().size().truncate() {
            log::debug!("drawing {} x {} pixels", size.x, size.y);
        }
        if let Some(lens) = self.fisheye {
            self.timings.extend(self.renderer.draw_fisheye(
                &self.shot,
                lens,
                size,
                self.quality,
                self.options.elapsed,
            )?);
        } else {
            self.renderer.configure_live(size, self.quality, whole, &self.options)?;
            if let Some(timings) = self.renderer.draw(&self.shot, &self.options)? {
                self.resolution.count_frame(timings.passes.iter().map(|(_, ms)| ms).sum());
                self.timings.push_back(timings);
            }
        }
        self.timings.drain(..self.timings.len().saturating_sub(FRAMES_IN_GRAPH));
        Ok(())
    }
}
