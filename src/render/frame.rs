//! The frame, from top to bottom.
//!
//! Where a scene asks for the papers' method, its pass takes the place and the name of ours.
//! Between passes every image rests in `COMPUTE_SAMPLE`. A pass moves what it writes out of that state and back.

use std::sync::Arc;

use glam::UVec2;

use super::history::History;
use super::lighting::Lighting;
use super::passes::atmosphere::{Air, Luts};
use super::passes::bodies::{self, Side};
use super::passes::clouds::noise::NoiseImages;
use super::passes::clouds::weather_lut::WeatherLut;
use super::passes::debug_views::{self, DebugView};
use super::passes::eclipse::EclipseLut;
use super::passes::exposure::{self, Meter};
use super::passes::grid::Grid;
use super::passes::layers::{self, Layer};
use super::passes::ocean::OceanPass;
use super::passes::papers::{self, Papers, surfaces};
use super::passes::path_tracer::Tracing;
use super::passes::shadows::ridge_shafts;
use super::passes::shutter::Shutter;
use super::passes::sky::AerialPerspectiveLut;
use super::passes::space::{self, StarField};
use super::passes::tiles::TileCache;
use super::passes::{bloom, composite, display, ocean, taa};
use super::prepare::Shared;
use super::quality::Budget;
use super::shaders;
use super::targets::Targets;
use super::viewpoint::{Viewpoint, Window};
use crate::gpu::{Gpu, GraphicsDesc, Image, Recorder, Result, Usage};
use crate::scene::methods::Method::{Karman, Paper};

/// How one frame is drawn, beyond what it shows.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub layer: Layer,
    /// A part of a larger picture, instead of the camera's own field.
    pub window: Option<Window>,
    /// Replaces the meter, so that the parts of a picture agree.
    pub exposure: Option<f32>,
    /// The viewer's seconds since the last frame, over which the exposure adapts.
    pub elapsed: Option<f64>,
    pub freeze_grids: bool,
    pub no_reprojection: bool,
    pub no_upscaling: bool,
    pub debug_view: Option<DebugView>,
    pub tracing: Option<Tracing>,
    pub shutter: Option<Shutter>,
}

/// Everything that one frame reads.
pub struct Frame<'a> {
    pub view: &'a Viewpoint<'a>,
    pub lighting: &'a Lighting,
    pub history: &'a History,
    pub options: &'a Options,
    pub was_edited: bool,
    pub luts: &'a Luts,
    pub tiles: &'a TileCache,
    pub airs: &'a [Air],
    pub star_field: &'a StarField,
    pub foliage: Option<&'a Image>,
    pub noise: NoiseImages<'a>,
}

pub struct Passes {
    pub land_grid: Grid,
    pub water_grid: Grid,
    pub sky: AerialPerspectiveLut,
    pub eclipse: EclipseLut,
    pub weather_lut: WeatherLut,
    pub meter: Meter,
    pub papers: Papers,
    pub targets: Targets,
}

impl Passes {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2, budget: &Budget) -> Result<Self> {
        Ok(Self {
            land_grid: Grid::default(),
            water_grid: Grid::default(),
            sky: AerialPerspectiveLut::new(gpu, budget.sky_volume)?,
            eclipse: EclipseLut::new(gpu)?,
            weather_lut: WeatherLut::new(gpu)?,
            meter: Meter::new(gpu)?,
            papers: Papers::default(),
            targets: Targets::new(gpu, size.into(), budget)?,
        })
    }

    /// Each pass is its name, what it reads of the others, and its commands.
    #[rustfmt::skip]
    pub fn record(&self, cmd: &mut Recorder, frame: &Frame, shared: &Shared) {
        let Frame { view, lighting, history, options, .. } = *frame;
        let Targets { shadows, terrain, scatter, ocean, clouds, backdrop, scene, pictures, bloom, display, .. } =
            &self.targets;
        let Shared { camera, lights, air, haze, ground, waves, weather, grain, shadow_maps, scattered, .. } = shared;
        let Shared { surface, land_grid, water_grid, resolved_clouds, paper, .. } = shared;
        let (body, picture, behind) = (view.body, &pictures.current, &shared.backdrop);
        let shading = shaders::Shading { normals: (options.layer == Layer::Normal).into() };
        let shows_clouds = matches!(options.layer, Layer::Color | Layer::CloudOpacity);
        let has_clouds = body.clouds_by() == Some(Karman);
        let has_shafts = [body.terrain_by(), body.haze_by()] == [Some(Karman); 2] && body.clouds_by() != Some(Paper)
            && ridge_shafts(view, lighting.key) > 0.0;
        let has_ray_march =
            (has_clouds || has_shafts) && shows_clouds && options.tracing.is_none_or(|tracing| tracing.split > 0.0);

        if lighting.uniform.eclipses.iter().any(|eclipse| eclipse.radius > 0.0) {
            cmd.pass("eclipse", &[lights], |cmd| self.eclipse.record(cmd, view, frame.airs));
        }
        // A vacuum looks the same from everywhere.
        let has_changed = frame.luts.recipe.atmosphere.enabled || history.is_cut() || frame.was_edited;
        if history.still_age == 0 && has_changed && (body.haze_by() != Some(Paper) || has_clouds) {
            cmd.pass("sky volume", &[camera, lights, air, haze, ground, grain, weather], |cmd| self.sky.record(cmd, view));
        }
        cmd.pass("terrain shadows", &[camera, lights, ground, shadow_maps], |cmd| shadows.record_terrain(cmd));
        if history.still_age == 0 && shared.has_weather_lut {
            cmd.pass("weather", &[camera, weather], |cmd| self.weather_lut.record(cmd));
        }
        cmd.pass("cloud shadows", &[camera, lights, weather], |cmd| shadows.record_clouds(cmd));
        if body.clouds_by() == Some(Paper) {
            cmd.pass("cloud baking", &[weather], |cmd| self.papers.bake_clouds(cmd));
        }

        match body.terrain_by() {
            Some(Paper) => cmd.pass("terrain mesh", &[camera, ground, land_grid, paper],
                |cmd| surfaces::draw_land(cmd, &self.land_grid, terrain)),
            _ => cmd.pass("terrain mesh", &[camera, ground, land_grid], |cmd| terrain.draw(cmd, &self.land_grid)),
        }
        let draw_water = |cmd: &mut Recorder, pipeline: &GraphicsDesc| {
            OceanPass::draw(cmd, pipeline, &self.water_grid, &terrain.depth, backdrop)
        };
        match body.waves_by() {
            Some(Karman) => {
                cmd.pass("ocean waves", &[waves], |cmd| ocean.profiles.record(cmd));
                cmd.pass("ocean mesh", &[camera, ground, waves, water_grid], |cmd| draw_water(cmd, &ocean::PIPELINE));
            }
            Some(Paper) => cmd.pass("ocean mesh", &[camera, waves, water_grid, paper],
                |cmd| draw_water(cmd, &surfaces::WATER[body.methods.grid as usize])),
            None => cmd.pass("backdrop", &[], |cmd| cmd.clear(backdrop, Usage::COMPUTE_SAMPLE)),
        }
        if scatter.is_drawn() {
            cmd.pass("scatter placing", &[camera, lights, air, ground, weather, shadow_maps, scattered],
                |cmd| scatter.place(cmd));
            cmd.pass("scatter shadows", &[camera, lights, scattered], |cmd| scatter.draw_shadows(cmd));
            cmd.pass("scatter", &[camera, lights, grain, scattered], |cmd| scatter.draw(cmd, terrain, &shading));
        }
        match body.terrain_by() {
            Some(Paper) => cmd.pass("terrain shading", &[camera, lights, air, ground, weather, shadow_maps, behind, paper],
                |cmd| terrain.shade(cmd, &shaders::PAPERS_TERRAIN_SHADE_COMP, &shading)),
            _ => cmd.pass("terrain shading", &[camera, lights, air, ground, grain, weather, shadow_maps, scattered],
                |cmd| terrain.shade(cmd, &shaders::TERRAIN_SHADE_COMP, &shading)),
        }
        match body.waves_by() {
            Some(Karman) => {
                cmd.pass("sky dome", &[camera, lights, air, weather],
                    |cmd| ocean.fill_environment_map(cmd, history, view));
                cmd.pass("ocean shading", &[camera, lights, air, waves, grain, weather, shadow_maps, surface],
                    |cmd| ocean.shade(cmd, &terrain.water_tiles, &shading, backdrop));
            }
            Some(Paper) => cmd.pass("ocean shading", &[camera, lights, air, waves, weather, shadow_maps, surface, paper],
                |cmd| surfaces::shade_water(cmd, &shading, backdrop)),
            None => {}
        }

        if has_ray_march {
            cmd.pass("light shafts", &[camera, lights, air, haze, weather, shadow_maps, surface],
                |cmd| clouds.find_shafts(cmd, history));
            cmd.pass("cloud march", &[camera, lights, air, haze, ground, weather, surface],
                |cmd| clouds.ray_march(cmd, history, has_clouds));
            cmd.pass("cloud resolve", &[camera, weather, surface], |cmd| clouds.resolve(cmd, history, has_clouds));
        }
        let march_as_printed = |cmd: &mut Recorder| {
            let (air_by, cloud_light) = (body.haze_by().unwrap_or(Karman), &clouds.resolved.current.light);
            cmd.pass("cloud march", &[camera, lights, air, haze, surface, behind, paper],
                |cmd| papers::clouds::ray_march(cmd, air_by, scene, cloud_light))
        };

        if options.layer == Layer::Wireframe {
            let grids = [(&self.land_grid, land_grid), (&self.water_grid, water_grid)];
            cmd.pass("wireframe", &[camera, ground, waves, paper],
                |cmd| layers::draw_wires(cmd, body, grids, scene, &terrain.depth));
        }
        if options.layer == Layer::CloudOpacity && body.clouds_by() == Some(Paper) {
            march_as_printed(cmd);
        }
        if options.layer != Layer::Color {
            return cmd.pass("layer", &[camera, weather, surface, behind, resolved_clouds],
                |cmd| layers::record(cmd, options.layer, body.clouds.enabled, scene, picture, display));
        }

        let far_bodies = bodies::in_view(view, frame.airs, Side::Behind).into_iter().map(|(.., rectangle)| rectangle);
        cmd.pass("space", &[camera, lights, air, haze, surface],
            |cmd| space::record(cmd, view, lighting, frame.star_field, frame.luts, far_bodies, backdrop));
        cmd.pass("far bodies", &[camera, lights, surface],
            |cmd| bodies::record(cmd, view, lighting, frame.airs, Side::Behind, backdrop));
        match (body.clouds_by(), body.haze_by()) {
            (Some(Paper), _) => march_as_printed(cmd),
            (_, Some(Paper)) => cmd.pass("composite", &[camera, lights, air, weather, surface, behind, resolved_clouds],
                |cmd| papers::composite(cmd, scene)),
            _ => cmd.pass("composite", &[camera, lights, air, haze, weather, surface, behind, resolved_clouds],
                |cmd| composite::record(cmd, has_ray_march, lighting.uniform.eclipses[0].radius > 0.0, scene)),
        }
        cmd.pass("near bodies", &[camera, lights, surface],
            |cmd| bodies::record(cmd, view, lighting, frame.airs, Side::InFront, scene));

        let cloud_cycle = if has_clouds { clouds.cycle() } else { 1 };
        let metering = exposure::settings(view, lighting, history, options.elapsed, options.exposure);
        let tone = display::settings(view.scene, lighting, view.picture_size.y);
        let film = options.shutter.zip(self.targets.film.as_ref());
        let pictures = film.map_or(pictures, |(_, film)| &film.history);
        cmd.pass("antialias", &[camera, lights, surface],
            |cmd| taa::record(cmd, history, cloud_cycle, scene, pictures));
        if let (Some(tracing), Some(path_tracer)) = (options.tracing, &self.targets.path_tracer) {
            cmd.pass("path tracer", &[camera, lights, air, ground, grain, weather, shadow_maps, surface, behind],
                |cmd| path_tracer.record(cmd, tracing, picture));
        }
        let mut picture = picture;
        if let Some((open, film)) = film {
            cmd.pass("shutter", &[camera], |cmd| film.expose(cmd, open, scene));
            picture = &film.exposed;
            if open.index + 1 < open.count {
                return;
            }
        }
        cmd.pass("bloom", &[], |cmd| bloom.record(cmd, bloom::brightest(lighting), picture));
        cmd.pass("exposure", &[camera, lights, air, ground, weather, scattered, surface],
            |cmd| self.meter.record(cmd, &metering, bloom.reduced_picture()));
        let (exposure, local) = (&self.meter.exposure, &self.targets.local_exposure);
        cmd.pass("local exposure", &[],
            |cmd| local.record(cmd, view.scene, lighting, bloom.reduced_picture(), exposure));
        cmd.pass("display", &[], |cmd| display::record(cmd, &tone, picture, bloom, exposure, local, display));

        if let Some(debug_view) = options.debug_view {
            cmd.pass("debug view", &[],
                |cmd| debug_views::record(cmd, debug_view, &self.targets, &self.sky, frame.luts, frame.noise.shape));
        }
    }
}
