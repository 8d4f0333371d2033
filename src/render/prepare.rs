//! The CPU's part of a frame: moves anchors, histories and shadow maps on, and writes each owner's uniform block.

use glam::{DMat3, DVec2};

use super::frame::{Frame, Passes};
use super::passes::layers::Layer;
use super::passes::ocean::profiles::WaveLists;
use super::passes::papers::{self, surfaces};
use super::passes::{clouds, ocean, terrain};
use super::shaders::{self, GRAIN_SLIDE_TILE_M, GRAIN_TILE_M};
use super::viewpoint::Window;
use crate::gpu::{Inputs, UniformArena};
use crate::physics::geometry::local_frame;
use crate::scene::methods::Method;

/// What passes read of each other, by owner: its uniform block, with its images and buffers.
pub struct Shared {
    pub camera: Inputs,
    pub lights: Inputs,
    /// The atmosphere's precomputed LUTs.
    pub air: Inputs,
    /// The aerial perspective LUT.
    pub haze: Inputs,
    /// The tile cache, and the whole planet's maps.
    pub ground: Inputs,
    pub waves: Inputs,
    /// The cloud layer, with its map and its noise.
    pub weather: Inputs,
    pub has_weather_lut: bool,
    /// The small noise texture, as ground and foam use it.
    pub grain: Inputs,
    pub shadow_maps: Inputs,
    /// Trees, grass and rocks, with their shadow map.
    pub scattered: Inputs,
    pub land_grid: Inputs,
    pub water_grid: Inputs,
    /// What terrain shading leaves for each pixel: its distance, and the land or the sea bed.
    pub surface: Inputs,
    /// Water or space, whichever a pixel shows.
    pub backdrop: Inputs,
    pub resolved_clouds: Inputs,
    /// What only the papers' methods read.
    pub paper: Inputs,
}

impl Passes {
    pub fn prepare(&mut self, frame: &Frame, uniforms: &mut UniformArena, wave_lists: &mut WaveLists) -> Shared {
        let Frame { view, lighting, history, options, tiles, .. } = *frame;
        let (targets, maps) = (&mut self.targets, &view.gpu_body.landscape.images);
        targets.clouds.resolved.swap();
        targets.pictures.swap();
        targets.film.iter_mut().for_each(|film| film.history.swap());
        uniforms.clear();
        wave_lists.write(view);

        let has_paper_terrain = view.body.terrain_by() == Some(Method::Paper);
        let land = if has_paper_terrain { surfaces::land(view) } else { terrain::surface(view, tiles.height_range()) };
        let sea = targets.ocean.prepare(view);
        let water = ocean::surface(view, land, &sea);
        let water = if view.body.waves_by() == Some(Method::Paper) { surfaces::water(view, water) } else { water };
        let cascades = targets.shadows.plan(view, history, frame.was_edited, tiles);
        let sky_layout = self.sky.uniform(view, lighting, frame.luts);
        let layer = clouds::layer::uniform(view, history, options.layer == Layer::CloudOpacity);
        // The path tracer has only the ground, and a frame beside it should show the same.
        let has_scatter = options.tracing.is_none() && options.layer != Layer::Wireframe && !has_paper_terrain;
        let scatter = targets.scatter.plan(view, history.now.key_light, has_scatter);
        if let Some(path_tracer) = &mut targets.path_tracer {
            path_tracer.plan(options.tracing, history);
        }
        Shared {
            camera: uniforms.add("frame", &camera(frame)),
            lights: self.eclipse.inputs(uniforms.add("lights", &lighting.uniform)),
            air: frame.luts.inputs(),
            haze: self.sky.inputs(uniforms.add("sky_layout", &sky_layout)),
            ground: tiles
                .atlas
                .inputs(maps.of_ground(uniforms.add("terrain", &terrain::uniform(view, tiles, lighting.pre_exposure)))),
            waves: wave_lists.inputs(uniforms.add("ocean", &sea)).and("wave_profiles", &targets.ocean.profiles.table),
            weather: maps
                .of_weather(view.gpu_body.cloud_optics.inputs(uniforms.add("clouds", &layer)))
                .and("cloud_noise", frame.noise.shape)
                .and("cloud_cells", frame.noise.cells)
                .and("cloud_detail", frame.noise.detail)
                .and("weather_lut", &self.weather_lut.image),
            has_weather_lut: layer.lut_reach > 0.0,
            grain: Inputs::of("cloud_detail", frame.noise.detail),
            shadow_maps: targets.shadows.inputs(uniforms.add("shadows", &cascades)),
            scattered: targets.scatter.inputs(uniforms.add("scatter", &scatter), frame.foliage),
            land_grid: uniforms.add("grid", &self.land_grid.follow(view, land, options.freeze_grids)),
            water_grid: uniforms.add("grid", &self.water_grid.follow(view, water, options.freeze_grids)),
            surface: targets.terrain.inputs(),
            backdrop: Inputs::of("backdrop", &targets.backdrop),
            resolved_clouds: targets.clouds.inputs(),
            paper: self.papers.inputs(uniforms.add("paper", &papers::uniform(view))),
        }
    }
}

fn camera(&Frame { view, lighting, history, options, .. }: &Frame) -> shaders::Frame {
    // A layer of data is sampled at pixel centres; a mean of distances would be no distance.
    let jitter = if options.layer == Layer::Color { history.jitter() } else { DVec2::ZERO };
    let shift = jitter * DVec2::new(2.0, -2.0) * view.window.half_extent / view.size.as_dvec2();
    let before = &history.before;
    let (window, axes) = (Window { centre: view.window.centre + shift, ..view.window }, view.shot.camera.axes);
    let centre_of_pixel = DMat3::from_translation(DVec2::splat(0.5));
    let to_history = before.window.pixel_to_camera(view.size).inverse() * before.shot.camera.axes.transpose();
    shaders::Frame {
        lens: window.lens(axes),
        pixel_to_ray: (axes * window.pixel_to_camera(view.size) * centre_of_pixel).as_mat3(),
        history_axes: to_history.as_mat3(),
        history_origin: (to_history * (view.eye() - before.shot.camera.position)).as_vec3(),
        history_scale: (lighting.pre_exposure / before.pre_exposure) as f32,
        up: view.up.as_vec3(),
        altitude: view.altitude as f32,
        foot_ws: (view.foot - view.eye()).as_vec3(),
        inverse_radius: view.body.radius_m.recip() as f32,
        east: local_frame(view.up).x_axis.as_vec3(),
        ground_ws: (-view.up * view.clearance).as_vec3(),
        grain_origin: (view.foot / GRAIN_TILE_M).fract_gl().as_vec3(),
        grain_slide_origin: (view.foot / GRAIN_SLIDE_TILE_M).fract_gl().as_vec3(),
        size: view.size.as_ivec2(),
        jitter: jitter.as_vec2(),
        radius: view.body.radius_m as f32,
        pixel_angle: view.pixel_angle() as f32,
        drawn_pixel_angle: view.drawn_pixel_angle() as f32,
        pre_exposure: lighting.pre_exposure as f32,
        is_film: options.shutter.is_some().into(),
        is_panel: options.window.is_some().into(),
        index: history.index,
        age: if options.no_reprojection { 0 } else { history.age },
        still_age: if options.no_reprojection { 0 } else { history.still_age },
    }
}
