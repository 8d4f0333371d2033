//! Flies a flight at a fixed step, and keeps what each frame cost.

use std::collections::VecDeque;
use std::time::Instant;

use glam::UVec2;

use crate::Quality;
use crate::gpu::{Counters, DeviceInfo, Result, Span, Timings, Work};
use crate::render::{Options, Picture, Renderer, Still};
use crate::scene::flight::Flight;

pub const STEP_SECONDS: f64 = 1.0 / 60.0;
/// Fewer frames than the flight has are taken in runs this long.
const RUN_FRAMES: u32 = 8;
/// Frames drawn before each run and not counted: the first waits for its tiles, and refills every history and
/// shadow map.
const WARM_UP_FRAMES: u32 = 2;
const THUMBNAILS: u32 = 8;
const THUMBNAIL_WIDTH: u32 = 240;
/// One round of the clouds' ray march.
const THUMBNAIL_FRAMES: u32 = 16;
/// Counting is slow, so it takes at most this many frames.
const COUNTED_FRAMES: u32 = 64;
/// For a frame's work that does not grow with the picture.
const SPARE_WARPS: usize = 1 << 18;

/// What to measure.
#[derive(Clone, Copy)]
pub struct Plan {
    /// `None` is the whole flight.
    pub frames: Option<u32>,
    /// Whether to keep a trace and thumbnails.
    pub is_detailed: bool,
    /// Whether to fly once more and count the work, for an estimate.
    pub is_counted: bool,
    pub no_upscaling: bool,
}

pub struct FrameCost {
    pub flight_seconds: f64,
    pub device: Timings,
    pub cpu_ms: f64,
    /// From the end of the frame before.
    pub wall_ms: f64,
}

pub struct Benchmark {
    flight: Flight,
    /// The frames to come.
    schedule: VecDeque<(f64, u32)>,
    /// Submitted frames whose device times have not come back.
    pending: VecDeque<Option<FrameCost>>,
    last_frame: Instant,
    pub costs: Vec<FrameCost>,
    pub frames: u32,
    /// After the first frame and after the last.
    pub memory_bytes: [u64; 2],
    pub device: DeviceInfo,
    pub size: UVec2,
    /// Before upscaling.
    pub drawn_size: UVec2,
    pub quality: Quality,
    plan: Plan,
    /// Of each counted frame.
    pub work: Vec<Vec<Work>>,
    pub trace: Vec<Span>,
    /// With their seconds into the flight.
    pub thumbnails: Vec<(f64, Picture)>,
}

fn whole_frames(flight: &Flight) -> u32 {
    ((flight.duration() / STEP_SECONDS) as u32).max(1)
}

/// The time of each frame, and its place in its run.
fn schedule(flight: &Flight, frames: u32) -> impl Iterator<Item = (f64, u32)> + use<> {
    let whole = whole_frames(flight);
    let run_frames = if frames >= whole { frames } else { RUN_FRAMES };
    let runs = frames.div_ceil(run_frames);
    (0..runs).flat_map(move |run| {
        let length = run_frames.min(frames - run * run_frames);
        let start = f64::from(whole.saturating_sub(run_frames)) * (f64::from(run) + 0.5) / f64::from(runs)
            - f64::from(WARM_UP_FRAMES);
        (0..WARM_UP_FRAMES + length).map(move |frame| ((start + f64::from(frame)) * STEP_SECONDS, frame))
    })
}

impl Benchmark {
    pub fn new(renderer: &Renderer, flight: Flight, plan: Plan) -> Self {
        if plan.is_detailed {
            renderer.gpu().trace.start();
        }
        let frames = plan.frames.unwrap_or(whole_frames(&flight).max(120));
        Self {
            schedule: schedule(&flight, frames).collect(),
            flight,
            pending: VecDeque::new(),
            last_frame: Instant::now(),
            costs: Vec::new(),
            frames,
            memory_bytes: [0; 2],
            device: renderer.gpu().info.clone(),
            size: renderer.size(),
            drawn_size: renderer.size(),
            quality: renderer.quality(),
            plan,
            work: Vec::new(),
            trace: Vec::new(),
            thumbnails: Vec::new(),
        }
    }

    /// Draws the next frame. False once there is none.
    pub fn step(&mut self, renderer: &mut Renderer) -> Result<bool> {
        let Some((flight_seconds, place)) = self.schedule.pop_front() else {
            renderer.stream_tiles(false);
            renderer.finish()?.into_iter().for_each(|timings| self.receive(timings));
            self.memory_bytes[1] = renderer.gpu().memory_bytes();
            self.trace = renderer.gpu().trace.stop();
            // A report is still worth having where the device cannot count.
            if self.plan.is_counted && (self.device.can_count || !self.plan.is_detailed) {
                self.count_work(renderer)?;
            }
            if self.plan.is_detailed {
                self.take_thumbnails(renderer)?;
            }
            return Ok(false);
        };
        if let Some(timings) = self.draw(renderer, flight_seconds, place)? {
            self.receive(timings);
        }
        if self.memory_bytes[0] == 0 {
            (self.memory_bytes[0], self.drawn_size) = (renderer.gpu().memory_bytes(), renderer.sizes().drawn);
        }
        let cpu_ms = renderer.cpu_time.as_secs_f64() * 1e3;
        self.pending.push_back((place >= WARM_UP_FRAMES).then(|| FrameCost {
            flight_seconds,
            device: Timings::default(),
            cpu_ms,
            wall_ms: 0.0,
        }));
        Ok(true)
    }

    fn draw(&self, renderer: &mut Renderer, flight_seconds: f64, place: u32) -> Result<Option<Timings>> {
        renderer.stream_tiles(place > 0);
        let shot = self.flight.at(renderer.world(), flight_seconds);
        let options =
            Options { elapsed: Some(STEP_SECONDS), no_upscaling: self.plan.no_upscaling, ..Options::default() };
        renderer.configure_live(self.size, self.quality, self.size, &options)?;
        renderer.draw(&shot, &options)
    }

    /// Flies again with counters in the shaders.
    fn count_work(&mut self, renderer: &mut Renderer) -> Result<()> {
        let counters = Counters::new(renderer.gpu(), self.size.element_product() as usize + SPARE_WARPS)?;
        // Or the tiles would all be there from the first time.
        renderer.tiles.forget();
        renderer.reset();
        for (seconds, place) in schedule(&self.flight, self.frames.min(COUNTED_FRAMES)) {
            let mut draw = || self.draw(renderer, seconds, place).map(drop);
            let work = if place < WARM_UP_FRAMES { draw().map(|()| None) } else { counters.count(draw).map(Some) };
            self.work.extend(work?);
        }
        renderer.stream_tiles(false);
        renderer.finish().map(drop)
    }

    /// After the flight, so that they cost it nothing.
    fn take_thumbnails(&mut self, renderer: &mut Renderer) -> Result<()> {
        let size = (self.size * THUMBNAIL_WIDTH.min(self.size.max_element()) / self.size.max_element()).max(UVec2::ONE);
        let still = Still { size: size.into(), frames: Some(THUMBNAIL_FRAMES), ..Still::default() };
        // Whole runs have one each, if there are few.
        let stride = self.costs.len().div_ceil(THUMBNAILS as usize).max(RUN_FRAMES as usize);
        for cost in self.costs.chunks(stride).map(|part| &part[part.len() / 2]) {
            let shot = self.flight.at(renderer.world(), cost.flight_seconds);
            self.thumbnails.push((cost.flight_seconds, renderer.take(&shot, &still, |_| ())?));
        }
        Ok(())
    }

    /// A frame's times come back when it is done, so the time between two of these is the frame's on the wall.
    fn receive(&mut self, device: Timings) {
        let wall_ms = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed().as_secs_f64() * 1e3;
        self.costs.extend(self.pending.pop_front().flatten().map(|cost| FrameCost { device, wall_ms, ..cost }));
    }
}
