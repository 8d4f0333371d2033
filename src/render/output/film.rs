//! Films: pictures that carry their history on from one to the next.
//!
//! A film is cut into runs at fixed frames. Each run starts from nothing, a few frames early, and the exposure is a
//! function of the flight's time alone. So a frame is the same whichever others are rendered with it.

use std::collections::{BTreeSet, HashMap, VecDeque};

use super::assembly::{Assembly, Part};
use crate::gpu::Result;
use crate::render::passes::shutter::Shutter;
use crate::render::{Layer, Options, Picture, Renderer, Still};
use crate::scene::InputError;
use crate::scene::camera::Shot;
use crate::scene::flight::Flight;

/// Unless `Still::frames` says otherwise: frames drawn for each second of the flight, and the fewest for a picture.
const DRAWS_PER_SECOND: f64 = 96.0;
const FEWEST_DRAWS: u32 = 4;
/// The histories forget their start within this many frames.
const WARM_UP_DRAWS: u32 = 24;
const RUN_DRAWS: u32 = 240;
/// The panels of a run are drawn one after another, so its pictures wait in memory, at about 24 bytes a pixel.
const MOST_WAITING_PIXELS: u32 = 1 << 27;
const METERING_INTERVAL_SECONDS: f64 = 0.5;

/// How a flight is filmed. Start from [`Film::default`] and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Film {
    /// Pictures for each second; 30 by default.
    pub fps: f64,
    /// The shutter is open for this part of 360 degrees, around each picture's instant; 180 by default.
    pub shutter_deg: f64,
}

impl Default for Film {
    fn default() -> Self {
        Self { fps: 30.0, shutter_deg: 180.0 }
    }
}

impl Film {
    pub(crate) fn check(&self) -> std::result::Result<(), InputError> {
        let limits = [("fps", self.fps, 0.01, 1000.0), ("shutter", self.shutter_deg, 0.0, 360.0)];
        match limits.into_iter().find(|(_, value, least, most)| !(*least..=*most).contains(value)) {
            Some((name, value, least, most)) => {
                Err(InputError(format!("--{name} is {value}, but must be from {least} to {most}")))
            }
            None => Ok(()),
        }
    }
}

/// A film under way.
pub struct Reel {
    flight: Flight,
    still: Still,
    film: Film,
    /// For each picture.
    draws: u32,
    run_length: u32,
    /// No work is done for later frames.
    pub last: u32,
    /// In stops, at multiples of the metering interval.
    readings: HashMap<i64, f64>,
    /// The frame that the renderer's history, or else `waiting`, is ready to give.
    next: Option<u32>,
    waiting: VecDeque<Assembly>,
}

impl Reel {
    pub fn new(renderer: &Renderer, flight: Flight, still: &Still, film: Film) -> Self {
        let usual =
            ((DRAWS_PER_SECOND / film.fps).ceil() as u32).clamp(FEWEST_DRAWS, renderer.quality().still_frames());
        let draws = still.frames.unwrap_or(usual);
        let is_whole = still.is_whole(&flight.at(renderer.world(), 0.0).camera);
        let longest = if is_whole { u32::MAX } else { MOST_WAITING_PIXELS / (still.size[0] * still.size[1]) };
        Self {
            last: (flight.duration() * film.fps + 1e-6) as u32,
            run_length: (RUN_DRAWS / draws).min(longest).max(1),
            still: still.clone(),
            readings: HashMap::new(),
            next: None,
            waiting: VecDeque::new(),
            flight,
            film,
            draws,
        }
    }

    fn shot(&self, renderer: &Renderer, frame: f64) -> Shot {
        self.flight.at(renderer.world(), frame / self.film.fps)
    }

    /// Frames cost least in rising order, with no other use of the renderer between.
    pub fn frame(&mut self, renderer: &mut Renderer, frame: u32) -> Result<Picture> {
        let shot = self.shot(renderer, frame.into());
        // Data and paths have no history to carry.
        if self.still.layer != Layer::Color || self.still.is_path_traced {
            return renderer.take(&shot, &self.still, |_| ());
        }
        let start = frame - frame % self.run_length;
        let end = (start + self.run_length - 1).min(self.last).max(frame);
        let is_whole = self.still.is_whole(&shot.camera);
        let next = match self.next.take().filter(|next| (start + 1..=frame).contains(next)) {
            Some(next) => next,
            None => {
                (frame..=end).try_for_each(|frame| self.exposure(renderer, frame).map(drop))?;
                match is_whole {
                    true => self.warm_up(renderer, self.still.parts(&shot.camera)[0], start).map(|()| start)?,
                    false => self.draw_parts(renderer, start, frame, end).map(|()| frame)?,
                }
            }
        };
        let exposure = Some(self.exposure(renderer, frame)?);
        let assembly = self.waiting.drain(..self.waiting.len().min((frame - next + 1) as usize)).next_back();
        let picture = match assembly {
            Some(assembly) => assembly.finish(renderer, &self.still, exposure)?,
            None => {
                let part = self.still.parts(&shot.camera)[0];
                (next..=frame).try_for_each(|frame| self.expose(renderer, part, frame.into(), exposure))?;
                Picture {
                    caption: renderer.caption(&shot, Layer::Color, self.still.projection),
                    ..renderer.snapshot()?
                }
            }
        };
        self.next = Some(frame + 1);
        Ok(picture)
    }

    /// A cubic B-spline through the meter's readings, which looks as far ahead as behind.
    fn exposure(&mut self, renderer: &mut Renderer, frame: u32) -> Result<f32> {
        let place = f64::from(frame) / self.film.fps / METERING_INTERVAL_SECONDS;
        let mut stops = 0.0;
        for knot in place as i64 - 1..=place as i64 + 2 {
            let apart = (place - knot as f64).abs();
            let weight = ((2.0 - apart).powi(3) - 4.0 * (1.0 - apart).max(0.0).powi(3)) / 6.0;
            // A fixed exposure needs one reading.
            let knot = if renderer.world().scene.exposure.ev.is_some() { 0 } else { knot.max(0) };
            if weight > 0.0 && !self.readings.contains_key(&knot) {
                let shot = self.flight.at(renderer.world(), knot as f64 * METERING_INTERVAL_SECONDS);
                self.readings.insert(knot, f64::from(renderer.meter(&shot, &self.still)?).log2());
            }
            stops += weight * self.readings.get(&knot).unwrap_or(&0.0);
        }
        Ok(stops.exp2() as f32)
    }

    /// Fills `waiting` with the frames from `first` to `end`, of the run that begins at `start`.
    fn draw_parts(&mut self, renderer: &mut Renderer, start: u32, first: u32, end: u32) -> Result<()> {
        let shots: Vec<Shot> = (first..=end).map(|frame| self.shot(renderer, frame.into())).collect();
        self.waiting = shots.iter().map(|shot| Assembly::new(&self.still, shot)).collect();
        for part in shots.iter().flat_map(|shot| self.still.parts(&shot.camera)).collect::<BTreeSet<Part>>() {
            self.warm_up(renderer, part, start)?;
            for frame in start..=end {
                self.expose(renderer, part, frame.into(), Some(1.0))?;
                if let Some(index) = frame.checked_sub(first) {
                    self.waiting[index as usize].add(&self.still, part, &renderer.snapshot()?);
                }
            }
        }
        Ok(())
    }

    fn warm_up(&self, renderer: &mut Renderer, part: Part, start: u32) -> Result<()> {
        let (.., size) = part.framing(&self.still, &self.shot(renderer, start.into()));
        renderer.configure(size, renderer.quality())?;
        renderer.reset();
        for early in (1..=WARM_UP_DRAWS.div_ceil(self.draws)).rev() {
            for index in 0..self.draws {
                self.draw(renderer, part, f64::from(start) - f64::from(early), index, Some(1.0))?;
            }
        }
        Ok(())
    }

    /// Draws one picture's frames. Where the flight jumps there is no history, so it warms up anew on the spot.
    fn expose(&self, renderer: &mut Renderer, part: Part, frame: f64, exposure: Option<f32>) -> Result<()> {
        let mut has_history = true;
        for index in 0..self.draws {
            self.draw(renderer, part, frame, index, exposure)?;
            has_history &= renderer.history.is_some_and(|history| history.age >= WARM_UP_DRAWS);
        }
        if !has_history {
            let (shot, window, _) = part.framing(&self.still, &self.shot(renderer, frame));
            let shutter = Some(Shutter { index: 0, count: 1, reach: 0.0 });
            for _ in 0..WARM_UP_DRAWS {
                renderer.draw(&shot, &Options { window, exposure, shutter, ..Options::default() })?;
            }
        }
        Ok(())
    }

    fn draw(&self, renderer: &mut Renderer, part: Part, frame: f64, index: u32, exposure: Option<f32>) -> Result<()> {
        // In pictures.
        let (open, count) = (self.film.shutter_deg / 360.0, self.draws);
        let slice = open / f64::from(count);
        let since_last = if index == 0 { 1.0 - open + slice } else { slice };
        let shot = self.shot(renderer, frame - 0.5 * open + slice * (f64::from(index) + 0.5));
        let (shot, window, _) = part.framing(&self.still, &shot);
        let shutter = Some(Shutter { index, count, reach: (slice / since_last.max(1e-9)) as f32 });
        renderer.draw(&shot, &Options { window, exposure, shutter, ..Options::default() }).map(drop)
    }
}
