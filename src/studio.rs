//! The library's front door.

use std::path::Path;

use glam::UVec2;

use crate::gpu::Gpu;
use crate::render::{Reel, Renderer};
use crate::scene::flight::{self, Flight};
use crate::{Film, Picture, Quality, Result, Scene, Still, View};

impl Scene {
    /// Opens a built-in scene by name, such as `earth` or `mars`, or else a TOML file.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::open(name_or_path.as_ref())?)
    }

    /// Changes keys, as in `["clouds.cover=0.7"]`. After an error the scene is as it was.
    pub fn set(&mut self, settings: &[&str]) -> Result<()> {
        Ok(self.apply(settings)?)
    }
}

/// A scene on a device, ready to be photographed.
pub struct Studio {
    renderer: Renderer,
}

impl Studio {
    /// Loads the maps and builds the tables. `device` is an index or part of a name; `None` takes the best.
    pub fn new(scene: &Scene, quality: Quality, device: Option<&str>) -> Result<Self> {
        let gpu = Gpu::headless(device)?;
        let mut renderer = Renderer::load(&gpu, scene.clone(), quality, UVec2::ONE)?;
        renderer.build_all(|_, _| ())?;
        Ok(Self { renderer })
    }

    /// Takes a picture from the scene's view of this name, or from its first, with `changes` applied.
    pub fn render(&mut self, view: Option<&str>, changes: &View, still: &Still) -> Result<Picture> {
        still.check()?;
        let world = self.renderer.world();
        let shot = world.shot(&world.scene.view(view, changes)?)?;
        Ok(self.renderer.take(&shot, still, |_| ())?)
    }

    /// Steps the flight in this file frame by frame. `None` is the scene's own flight, or else a tour of its views.
    pub fn film(&mut self, flight: Option<&Path>, still: &Still, film: &Film) -> Result<Frames<'_>> {
        still.check()?;
        film.check()?;
        let keyframes = flight.map(flight::read_keyframes).transpose()?;
        let flight = Flight::given_or_own(self.renderer.world(), keyframes.as_deref())?;
        let reel = Reel::new(&self.renderer, flight, still, *film);
        Ok(Frames { numbers: 0..reel.last.saturating_add(1), reel, renderer: &mut self.renderer })
    }
}

/// A film's pictures. Each is drawn when it is asked for, and is the same whichever others are skipped.
pub struct Frames<'a> {
    renderer: &'a mut Renderer,
    reel: Reel,
    numbers: std::ops::Range<u32>,
}

impl Iterator for Frames<'_> {
    type Item = Result<Picture>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.numbers.nth(skipped).map(|number| Ok(self.reel.frame(self.renderer, number)?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl ExactSizeIterator for Frames<'_> {}
