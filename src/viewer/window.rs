//! The window, and one turn of its loop.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use egui::{Align2, Key};
use glam::UVec2;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Fullscreen, Window};

use super::controls::{Motion, is_deliberate, was_pressed};
use super::panel::{Panel, card};
use super::session::Session;
use super::shader_watch::ShaderWatch;
use super::{Launch, Task};
use crate::gpu::{Capture, Gpu, Instance, Surface};
use crate::render::output::benchmark::Benchmark;
use crate::render::{Overlay, Presenter};
use crate::render::{Renderer, ShaderFolder};
use crate::scene::flight::Flight;
use crate::{Error, Quality, Result};

const CAPTURED_FRAME: u32 = 10;
/// A longer frame moves the camera only this far, in seconds.
const LONGEST_STEP: f64 = 0.25;

type Loaded = (Renderer, Option<ShaderWatch>);

/// The fields drop in order: the presenter reads the session's picture, and draws to the window.
pub struct Viewer {
    presenter: Presenter,
    pub session: Option<Session>,
    loading: Option<JoinHandle<Result<Loaded>>>,
    pub input: egui_winit::State,
    pub window: Arc<Window>,
    panel: Panel,
    benchmark: Option<Benchmark>,
    pub finished: Option<Benchmark>,
    pub tables_time: Duration,
    last_frame: Instant,
    frames: u32,
    wants_to_quit: bool,
}

impl Viewer {
    pub fn open(event_loop: &ActiveEventLoop, launch: &Launch) -> Result<Self> {
        let size: Size =
            launch.size.map_or(LogicalSize::new(1280, 720).into(), |size| PhysicalSize::new(size.x, size.y).into());
        let fullscreen = launch.fullscreen.then_some(Fullscreen::Borderless(None));
        let attributes =
            Window::default_attributes().with_title("Karman").with_inner_size(size).with_fullscreen(fullscreen);
        let window = Arc::new(
            event_loop
                .create_window(attributes)
                .map_err(|error| Error::failure(format!("cannot open a window: {error}")))?,
        );
        let display = window.display_handle().map_err(Error::failure)?.as_raw();
        let instance = Instance::new(Some(display))?;
        // SAFETY: the presenter owns the surface, and is dropped before the window.
        let surface =
            unsafe { Surface::new(&instance, display, window.window_handle().map_err(Error::failure)?.as_raw()) }?;
        let gpu = Gpu::new(instance, Some(&surface), launch.device.as_deref())?;
        let presenter = Presenter::new(&gpu, surface)?;

        let context = egui::Context::default();
        context.set_theme(egui::Theme::Dark);
        // The panel lies over a bright sky, where the theme's grey is hard to read.
        context.all_styles_mut(|style| {
            style.visuals.widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(205)
        });
        let largest = Some(gpu.info.largest_image() as usize);
        let (scene, shaders) = (launch.scene.clone(), launch.shaders.clone());
        let quality = launch.quality.unwrap_or_else(|| Quality::held_by(&gpu.info));
        if launch.quality.is_none() && quality != Quality::default() {
            log::info!("starting at a lower quality for this device; --quality or the panel raises it");
        }
        let is_benchmark = matches!(launch.task, Task::Benchmark(_));
        window.request_redraw();
        Ok(Self {
            presenter,
            session: None,
            loading: Some(thread::spawn(move || {
                // A benchmark must not time the built-in shaders in place of broken ones, nor change them half way.
                let watch = match shaders {
                    Some(root) if is_benchmark => {
                        ShaderFolder::new(&root)?.compile_changes()?.install(&gpu);
                        None
                    }
                    root => root.map(|root| ShaderWatch::start(&root, &gpu)).transpose()?,
                };
                let mut renderer = Renderer::load(&gpu, scene, quality, UVec2::ONE)?;
                // It times the LUTs, so they must not come from the cache.
                if is_benchmark {
                    renderer.outdate_luts();
                }
                Ok((renderer, watch))
            })),
            input: egui_winit::State::new(
                context,
                egui::ViewportId::ROOT,
                &window,
                Some(window.scale_factor() as f32),
                None,
                largest,
            ),
            window,
            panel: Panel::new(launch.vsync, !launch.tour),
            benchmark: None,
            finished: None,
            tables_time: Duration::ZERO,
            last_frame: Instant::now(),
            frames: 0,
            wants_to_quit: false,
        })
    }

    pub fn drop_file(&mut self, path: std::path::PathBuf) {
        let Some(session) = self.session.as_mut().filter(|_| self.benchmark.is_none()) else { return };
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml")) || crate::scene::is_asset(&path) {
            self.panel.open(session, path);
        } else {
            let body = session.view().body;
            session.editor.add_data(path, body);
        }
    }

    /// One turn of the loop. False when it is time to close.
    pub fn redraw(&mut self, launch: &Launch, capture: Option<&mut Capture>) -> Result<bool> {
        let size = UVec2::new(self.window.inner_size().width, self.window.inner_size().height);
        if size.min_element() == 0 {
            // Nothing asks for another turn, so the loop sleeps until the window is resized.
            return Ok(true);
        }
        self.window.request_redraw();
        let elapsed = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        let seconds = elapsed.as_secs_f64().min(LONGEST_STEP);
        self.panel.status.count_frame(elapsed);
        self.tend(launch, elapsed)?;
        let (overlay, motion) = self.run_interface(launch, seconds);

        let pressed = |key: Key| was_pressed(self.input.egui_ctx(), key, false);
        let wants_capture = pressed(Key::F9)
            || matches!(launch.task, Task::Explore { capture: true, .. }) && self.frames + 1 == CAPTURED_FRAME;
        if pressed(Key::F11) {
            self.window.set_fullscreen(self.window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)));
        }
        if wants_capture && capture.is_none() {
            self.panel.tell(Ok(Some("to capture a frame, start Karman from RenderDoc".into())));
        }
        let draw = || self.draw(launch, size, overlay, motion, seconds);
        match capture.filter(|_| wants_capture) {
            Some(capture) => capture.around(draw)?,
            None => draw()?,
        }
        let has_drawn_enough = matches!(launch.task, Task::Explore { frames: Some(most), .. } if self.frames >= most);
        Ok(!self.wants_to_quit && !has_drawn_enough && self.finished.is_none())
    }

    fn tend(&mut self, launch: &Launch, elapsed: Duration) -> Result<()> {
        if let Some(thread) = self.loading.take_if(|thread| thread.is_finished()) {
            let (renderer, shaders) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            self.session = Some(Session::new(renderer, shaders, launch)?);
        }
        let Some(session) = &mut self.session else { return Ok(()) };
        if matches!(session.building, Some(("atmosphere tables", _))) {
            self.tables_time += elapsed;
        }
        session.tend()
    }

    fn run_interface(&mut self, launch: &Launch, seconds: f64) -> (Overlay, Motion) {
        let context = self.input.egui_ctx().clone();
        let mut motion = Motion::default();
        let output = context.run_ui(self.input.take_egui_input(&self.window), |ui| {
            let busy = match &self.session {
                Some(session) => session.building.or(session.editor.is_loading().then_some(("maps", 0.0))),
                None => Some(("maps and shaders", 0.0)),
            };
            if let Some((what, done)) = busy {
                let place = if self.frames == 0 { Align2::CENTER_CENTER } else { Align2::CENTER_BOTTOM };
                card(ui.ctx(), "progress", place, |ui| {
                    drop(ui.add(egui::ProgressBar::new(done).desired_width(220.0).text(what)))
                });
            }
            if let (Some(session), Task::Explore { .. }, 1..) = (&mut self.session, launch.task, self.frames) {
                if ui.input(|input| input.events.iter().any(is_deliberate)) {
                    session.notice_input();
                }
                self.panel.show(ui, session);
            }
            let (mouse, keys) =
                (!ui.egui_wants_pointer_input() && !ui.is_pointer_over_egui(), !ui.egui_wants_keyboard_input());
            motion = ui.input(|input| Motion::read(input, mouse, keys, seconds));
        });
        self.input.handle_platform_output(&self.window, output.platform_output);
        // egui turns Ctrl Q into this command.
        self.wants_to_quit =
            output.viewport_output.values().any(|it| it.commands.contains(&egui::ViewportCommand::Close));
        let pixels_per_point = output.pixels_per_point;
        (
            Overlay {
                shapes: context.tessellate(output.shapes, pixels_per_point),
                textures: output.textures_delta,
                pixels_per_point,
            },
            motion,
        )
    }

    fn draw(&mut self, launch: &Launch, size: UVec2, overlay: Overlay, motion: Motion, seconds: f64) -> Result<()> {
        let Some(session) = self.session.as_mut().filter(|session| session.renderer.can_draw()) else {
            // Without a wait this loop would take a core from the loading.
            thread::sleep(Duration::from_millis(5));
            return Ok(self.presenter.present(size, true, None, overlay)?);
        };
        if let Task::Benchmark(plan) = launch.task {
            if self.benchmark.is_none() {
                // The size asked for, whatever the window manager made of it.
                session.renderer.configure(launch.size.unwrap_or(size), session.quality)?;
            }
            let benchmark = match &mut self.benchmark {
                Some(benchmark) => benchmark,
                none => none.insert(Benchmark::new(
                    &session.renderer,
                    Flight::given_or_own(session.renderer.world(), launch.keyframes.as_deref())?,
                    plan,
                )),
            };
            if !benchmark.step(&mut session.renderer)? {
                self.finished = self.benchmark.take();
            }
        } else {
            session.advance(motion, seconds)?;
            session.draw(size)?;
        }
        self.frames = self.frames.saturating_add(1);
        // No `pre_present_notify`. On Wayland it holds the next redraw until the compositor has shown this frame, which
        // caps the rate, and which never happens if the swapchain turns out to be out of date.
        Ok(self.presenter.present(size, self.panel.vsync, Some(session.renderer.display()), overlay)?)
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        // The thread holds the device, which must not be left in use at exit.
        self.loading.take().map(JoinHandle::join);
    }
}
