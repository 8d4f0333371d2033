//! The renderer that the window, `render`, `bench` and the tests all drive.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use glam::UVec2;

use super::cache::CacheEntry;
use super::dome::Dome;
use super::frame::{Frame, Options, Passes};
use super::gpu_world::GpuWorld;
use super::history::{FrameState, History};
use super::hot_reload::Recompiled;
use super::lighting::Lighting;
use super::output::projection::Projection;
use super::output::snapshot::Finished;
use super::passes::atmosphere::{Air, Recipe};
use super::passes::clouds::noise::NoiseTextures;
use super::passes::ocean::profiles::WaveLists;
use super::passes::path_tracer::PathTracer;
use super::passes::shutter::FilmImages;
use super::passes::space::StarField;
use super::passes::tiles::{self, TileCache};
use super::passes::{ocean, scatter, taa, terrain};
use super::prepare::Shared;
use super::quality::{Budget, Quality};
use super::targets::{Sizes, Targets};
use super::viewpoint::{Viewpoint, Window};
use super::{Layer, shaders};
use crate::gpu::{Commands, Gpu, Image, QueueKind, Recorder, Result, Timings, UniformArena};
use crate::scene::Scene;
use crate::scene::camera::Shot;
use crate::scene::methods::Methods;
use crate::scene::world::World;

/// What one of the two frames in flight owns.
struct Slot {
    commands: Commands,
    uniforms: UniformArena,
    waves: WaveLists,
}

impl Slot {
    fn new(gpu: &Arc<Gpu>, name: &str) -> Result<Self> {
        Ok(Self {
            commands: Commands::new(gpu, name, QueueKind::Graphics)?,
            uniforms: UniformArena::new(gpu, &format!("{name} uniforms"))?,
            waves: WaveLists::new(gpu, name)?,
        })
    }
}

pub struct Renderer {
    // Commands come first: dropping them waits for the device, before anything that they use is freed.
    /// The older frame, then the newer.
    slots: [Slot; 2],
    handover: Commands,
    gpu: Arc<Gpu>,
    quality: Quality,
    budget: Budget,
    gpu_world: Arc<GpuWorld>,
    recipes: Vec<Recipe>,
    pub(super) airs: Vec<Air>,
    noise: NoiseTextures,
    star_field: StarField,
    /// Baked for the first scene that needs it.
    foliage: Option<Image>,
    pub(super) tiles: TileCache,
    pub(super) passes: Passes,
    pub(super) history: Option<History>,
    /// While the window shows a fisheye.
    pub(super) dome: Option<Dome>,
    pub(super) was_edited: bool,
    streams_tiles: bool,
    /// Of the last frame, without waiting and submitting.
    pub cpu_time: Duration,
}

/// Compiles every pipeline of an ordinary frame, or takes it from the last run.
pub fn compile_pipelines(gpu: &Gpu) -> Result<()> {
    // The papers' are compiled when a scene first asks for them.
    let compute: Vec<_> =
        shaders::COMPUTE_SHADERS.iter().copied().filter(|it| !it.name.starts_with("papers/")).collect();
    let graphics = [[terrain::PIPELINE, ocean::PIPELINE], scatter::PIPELINES].concat();
    let all = compute.iter().chain(graphics.iter().flat_map(|desc| desc.stages));
    let code: Vec<_> = all.map(|shader| gpu.pipelines.code(shader)).collect();
    let cache = CacheEntry::new(gpu, "pipelines", (&gpu.info.driver, code));
    let known = cache.read().unwrap_or_default();
    let compiled = gpu.pipelines.prepare(&compute, &graphics, &known)?;
    if compiled.len() != known.len() {
        cache.write(compiled);
    }
    Ok(())
}

impl Renderer {
    /// It can draw once `build` has nothing left to do.
    pub fn load(gpu: &Arc<Gpu>, scene: Scene, quality: Quality, size: UVec2) -> crate::Result<Self> {
        Self::with(gpu, || GpuWorld::load(gpu, scene, None), quality, size)
    }

    /// The same for a world that is loaded already.
    pub fn new(gpu: &Arc<Gpu>, gpu_world: Arc<GpuWorld>, quality: Quality, size: UVec2) -> crate::Result<Self> {
        Self::with(gpu, || Ok(gpu_world), quality, size)
    }

    fn with(
        gpu: &Arc<Gpu>,
        load: impl FnOnce() -> crate::Result<Arc<GpuWorld>> + Send,
        quality: Quality,
        size: UVec2,
    ) -> crate::Result<Self> {
        // Loading has serial parts, in which the other cores can compile.
        let (gpu_world, (compiled, star_field)) = rayon::join(load, || (compile_pipelines(gpu), StarField::new(gpu)));
        let (gpu_world, (), star_field) = (gpu_world?, compiled?, star_field?);
        scatter::start_growing();
        let budget = quality.budget();
        let (passes, tiles) =
            rayon::join(|| Passes::new(gpu, size, &budget), || TileCache::new(gpu, tiles::capacity(size, &budget)));
        let mut renderer = Self {
            slots: [Slot::new(gpu, "frame A")?, Slot::new(gpu, "frame B")?],
            handover: Commands::new(gpu, "handover", QueueKind::Graphics)?,
            gpu: gpu.clone(),
            quality,
            passes: passes?,
            tiles: tiles?,
            streams_tiles: false,
            budget,
            gpu_world: gpu_world.clone(),
            recipes: Vec::new(),
            airs: Vec::new(),
            noise: NoiseTextures::default(),
            star_field,
            foliage: None,
            history: None,
            dome: None,
            was_edited: false,
            cpu_time: Duration::ZERO,
        };
        renderer.set_world(gpu_world);
        Ok(renderer)
    }

    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.gpu
    }

    pub fn gpu_world(&self) -> &Arc<GpuWorld> {
        &self.gpu_world
    }

    pub fn world(&self) -> &World {
        &self.gpu_world.world
    }

    pub fn quality(&self) -> Quality {
        self.quality
    }

    pub fn size(&self) -> UVec2 {
        self.sizes().picture
    }

    pub fn sizes(&self) -> Sizes {
        self.passes.targets.sizes()
    }

    /// Frames go on with the old LUTs until `build` has made the new ones.
    pub fn set_world(&mut self, gpu_world: Arc<GpuWorld>) {
        let scene = &gpu_world.world.scene;
        self.recipes = scene.all_bodies().map(|body| Recipe::new(body, &scene.sun)).collect();
        let spare = self.airs.split_off(self.recipes.len().min(self.airs.len()));
        self.airs.resize_with(self.recipes.len(), Air::default);
        self.slots[1].commands.keep((std::mem::replace(&mut self.gpu_world, gpu_world), spare));
        self.was_edited = true;
        self.stream_tiles(self.streams_tiles);
    }

    /// Lets frames go on with coarser ground while tiles are made, as a window's must. Otherwise each waits for its own.
    pub fn stream_tiles(&mut self, streams: bool) {
        self.streams_tiles = streams;
        self.gpu_world.bodies.iter().for_each(|body| body.altimeter.is_streaming.store(streams, Ordering::Relaxed));
    }

    /// For frames with every pixel. Does nothing when neither has changed.
    pub fn configure(&mut self, size: UVec2, quality: Quality) -> Result<()> {
        self.ensure(size.into(), quality, size)
    }

    /// For frames that are shown as they come, which are upscaled where `options` and the scene allow it.
    /// The tile cache is sized for the `whole` picture, so that it outlasts dynamic resolution's changes.
    pub fn configure_live(&mut self, picture: UVec2, quality: Quality, whole: UVec2, options: &Options) -> Result<()> {
        // The papers draw every pixel, and so must what is studied pixel by pixel.
        let is_ours = self.world().scene.all_bodies().all(|body| body.methods == Methods::default());
        let is_studied = options.layer != Layer::Color || options.tracing.is_some() || options.no_reprojection;
        let scale = if is_ours && !is_studied && !options.no_upscaling { quality.budget().render_scale } else { 1.0 };
        self.ensure(Sizes { picture, drawn: (picture.as_dvec2() * scale).ceil().as_uvec2() }, quality, whole)
    }

    fn ensure(&mut self, sizes: Sizes, quality: Quality, tiles_for: UVec2) -> Result<()> {
        if (sizes, quality) == (self.sizes(), self.quality) && self.dome.is_none() {
            return Ok(());
        }
        self.reallocate(sizes, quality, tiles_for)
    }

    /// The tile cache is sized as for a picture of `tiles_for`.
    pub(super) fn reallocate(&mut self, sizes: Sizes, quality: Quality, tiles_for: UVec2) -> Result<()> {
        self.gpu.wait_for(QueueKind::Graphics)?;
        self.dome = None;
        // One pixel first, so that the old targets are freed before the new ones are allocated.
        self.passes.targets = Targets::new(&self.gpu, UVec2::ONE.into(), &self.budget)?;
        self.reset();
        if quality != self.quality {
            self.passes = Passes::new(&self.gpu, UVec2::ONE, &quality.budget())?;
            (self.quality, self.budget) = (quality, quality.budget());
        }
        let capacity = tiles::capacity(tiles_for, &self.budget);
        if capacity != self.tiles.capacity() {
            self.tiles = TileCache::new(&self.gpu, 1)?;
            self.tiles = TileCache::new(&self.gpu, capacity)?;
        }
        self.passes.targets = Targets::new(&self.gpu, sizes, &self.budget)?;
        Ok(())
    }

    /// Gives the picture full floats, until its size or quality changes.
    pub(super) fn keep_full_floats(&mut self) -> Result<()> {
        if !taa::has_full_floats(&self.passes.targets.pictures.current) {
            self.gpu.wait_for(QueueKind::Graphics)?;
            // As in `configure`.
            for size in [UVec2::ONE, self.size()] {
                self.passes.targets.pictures = taa::pictures(&self.gpu, size, true)?;
            }
        }
        Ok(())
    }

    /// Forgets every earlier frame, so that the next one depends on its shot alone.
    pub fn reset(&mut self) {
        self.history = None;
        (self.passes.land_grid, self.passes.water_grid) = Default::default();
        self.dome.iter_mut().for_each(Dome::reset);
    }

    fn has_clouds(&self) -> bool {
        self.world().scene.all_bodies().any(|body| body.clouds.enabled)
    }

    /// Takes one step of the work on the compute queue, and returns what it is making and how far it is.
    /// Without `wait` it never blocks, so a window can call it between frames.
    pub fn build(&mut self, wait: bool) -> Result<Option<(&'static str, f32)>> {
        for (air, recipe) in self.airs.iter_mut().zip(&self.recipes) {
            if let Some(progress) = air.progress(recipe) {
                self.was_edited |= air.advance(&self.gpu, recipe, wait, &mut self.handover)?;
                return Ok(Some(("atmosphere tables", progress)));
            }
        }
        let has_clouds = self.has_clouds();
        let progress = self.noise.advance(&self.gpu, has_clouds, wait, &mut self.handover)?;
        Ok(progress.map(|progress| ("cloud noise", progress)))
    }

    /// Has `build` make the atmospheres' LUTs anew.
    pub fn outdate_luts(&mut self) {
        self.airs.iter_mut().for_each(Air::outdate);
    }

    /// Runs these shaders from now on, and makes anew what the old ones had made. Returns their names.
    pub fn reload(&mut self, shaders: Recompiled) -> Vec<&'static str> {
        let names = shaders.install(&self.gpu);
        if names.iter().any(|name| name.starts_with("atmosphere/") || name.ends_with("_lut.comp")) {
            self.outdate_luts();
        }
        if names.contains(&shaders::CLOUDS_NOISE_COMP.name) {
            self.slots[1].commands.keep(std::mem::take(&mut self.noise));
        }
        if names.iter().any(|name| name.starts_with("tiles/")) {
            self.tiles.forget();
            self.gpu_world.bodies.iter().for_each(|body| body.altimeter.forget());
        }
        if !names.is_empty() {
            self.passes.papers.cloud_texture.iter_mut().for_each(|texture| texture.threshold = None);
            self.reset();
        }
        names
    }

    /// Builds everything, telling `report` of each step.
    pub fn build_all(&mut self, mut report: impl FnMut(&str, f32)) -> Result<()> {
        while let Some((what, progress)) = self.build(true)? {
            report(what, progress);
        }
        Ok(())
    }

    /// Whether there are LUTs and noise to draw with, even if older ones.
    pub fn can_draw(&self) -> bool {
        self.noise.are_ready(self.has_clouds()) && self.airs.iter().all(|air| air.luts.is_some())
    }

    /// Submits a frame, and returns the times of the one that was two before it.
    pub fn draw(&mut self, shot: &Shot, options: &Options) -> Result<Option<Timings>> {
        self.submit(shot, options, Passes::record)
    }

    /// Prepares a frame and lets `record` fill it. Tests record probes here.
    pub(super) fn submit(
        &mut self,
        shot: &Shot,
        options: &Options,
        record: impl FnOnce(&Passes, &mut Recorder, &Frame, &Shared),
    ) -> Result<Option<Timings>> {
        let size = self.size();
        if options.tracing.is_some() && self.passes.targets.path_tracer.is_none() {
            self.passes.targets.path_tracer = Some(PathTracer::new(&self.gpu, size)?);
        }
        if options.shutter.is_some() && self.passes.targets.film.is_none() {
            self.passes.targets.film = Some(FilmImages::new(&self.gpu, size)?);
        }
        let window = options.window.unwrap_or(Window::of_perspective(shot.camera.fov_deg, size));
        let mut timings = self.slots[0].commands.take_timings()?;
        let started = Instant::now();
        let view =
            Viewpoint { size: self.sizes().drawn, ..Viewpoint::new(&self.gpu_world, &self.budget, shot, window, size) };
        let (Some(luts), Some(noise)) = (&self.airs[view.shot.body].luts, self.noise.images()) else {
            return Ok(timings);
        };

        self.passes.papers.provide_for(&self.gpu, view.body)?;
        if self.foliage.is_none() && view.body.terrain.enabled && view.body.terrain.scatter {
            self.foliage = Some(scatter::foliage(&self.gpu)?);
        }
        let lighting = Lighting::new(&view);
        // Layers of data are not pre-exposed.
        let pre_exposure = if options.layer == Layer::Color { lighting.pre_exposure } else { 1.0 };
        let now = FrameState {
            shot: view.shot,
            window,
            key_light: lighting.key,
            pre_exposure: lighting.pre_exposure,
            picture_scale: pre_exposure,
            layer: options.layer,
            shutter: options.shutter,
        };
        let was_edited = std::mem::take(&mut self.was_edited);
        let has_sharpened = self.streams_tiles && self.tiles.is_catching_up();
        let history = self.history.insert(History::advance(self.history, now, &view, was_edited || has_sharpened));
        self.tiles.update(&view, self.streams_tiles, history.is_cut())?;
        let tiles_ms = self.tiles.take_spent_ms() + view.gpu_body.altimeter.take_spent_ms()?;
        // The batches that are done now were submitted with the frame that is. A wait for tiles is no frame's cost.
        if let Some(timings) = timings.as_mut().filter(|it| self.streams_tiles && !it.passes.is_empty()) {
            timings.passes.insert(0, ("terrain tiles", tiles_ms));
        }
        let frame = Frame {
            view: &view,
            lighting: &lighting,
            history,
            options,
            was_edited,
            luts,
            tiles: &self.tiles,
            airs: &self.airs,
            star_field: &self.star_field,
            foliage: self.foliage.as_ref(),
            noise,
        };

        let slot = &mut self.slots[0];
        let shared = self.passes.prepare(&frame, &mut slot.uniforms, &mut slot.waves);
        slot.commands.submit(|cmd| {
            record(&self.passes, cmd, &frame, &shared);
            self.cpu_time = started.elapsed();
        })?;
        self.slots.swap(0, 1);
        Ok(timings)
    }

    /// Waits for the frames in flight, and returns their times.
    pub fn finish(&mut self) -> Result<Vec<Timings>> {
        self.slots.iter_mut().filter_map(|slot| slot.commands.take_timings().transpose()).collect()
    }

    /// Waits for the frames in flight, and returns the fewest paths that they left any pixel with.
    pub(super) fn take_traced_paths(&mut self) -> Result<u32> {
        self.finish()?;
        Ok(self.passes.targets.path_tracer.as_mut().map_or(0, PathTracer::take_progress))
    }

    /// The last frame as 8-bit sRGB.
    pub fn display(&self) -> &Image {
        self.finished().display
    }

    pub(super) fn finished(&self) -> Finished<'_> {
        let Targets { pictures, film, terrain, display, .. } = &self.passes.targets;
        let film = film.as_ref().filter(|_| self.history.is_some_and(|history| history.now.shutter.is_some()));
        let (picture, projection) = (film.map_or(&pictures.current, |film| &film.exposed), Projection::Perspective);
        self.dome
            .as_ref()
            .map_or(Finished { picture, distance: &terrain.distance, display, projection }, Dome::finished)
    }

    pub(super) fn last_frame(&self) -> Option<FrameState> {
        self.dome.as_ref().map_or(self.history.map(|history| history.now), |dome| dome.last_frame)
    }

    /// The lights of a shot that looks all around.
    pub(super) fn lighting(&self, shot: &Shot) -> Lighting {
        let all_around = Window::of_perspective(120.0, UVec2::ONE);
        Lighting::new(&Viewpoint::new(&self.gpu_world, &self.budget, shot, all_around, UVec2::ONE))
    }

    /// What the meter chose for the last frame.
    pub fn read_exposure(&self) -> Result<f32> {
        self.slots[1].commands.wait()?;
        Ok(self.dome.as_ref().map_or(&self.passes.meter, |dome| &dome.pass.meter).reading())
    }
}
