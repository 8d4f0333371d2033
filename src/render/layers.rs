//! What can be shown instead of the picture: data layers, and the frame's own tables and buffers.

use super::display::SHOWN;
use super::grid::Grid;
use super::shaders::{self, GRID_WIRE_FRAG, Inspection};
use crate::gpu::{Format, GraphicsDesc, Image, Load, Primitive, Recorder, Usage};

/// What a picture's pixels hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Layer {
    /// The light that reaches the camera
    #[default]
    Color,
    /// Metres to the ground or the water, and 0 where there is none
    Distance,
    /// The surface's normal, in the body's axes
    Normal,
    /// The tessellated grids, from green to red with their level
    Wireframe,
    /// The share of light that clouds stop
    CloudOpacity,
}

/// A table or a buffer, for the panel to show.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Exhibit {
    Transmittance,
    SunTable,
    MultipleScattering,
    Irradiance,
    SkyVolume,
    CloudNoise,
    ShadowHeights,
    TerrainShadows,
    CloudShadows,
    Land,
    SkyDome,
    Water,
    MarchedClouds,
    ResolvedClouds,
    Space,
    Glow,
}

const fn wireframe(name: &'static str, stages: &'static [&'static crate::gpu::Shader]) -> GraphicsDesc {
    GraphicsDesc {
        name,
        stages,
        primitive: Primitive::PatchOutlines,
        colors: &[Format::R16G16B16A16_SFLOAT],
        depth: true,
    }
}

pub static LAND_WIRES: GraphicsDesc = wireframe(
    "terrain wireframe",
    &[&shaders::TERRAIN_GRID_VERT, &shaders::TERRAIN_GRID_TESC, &shaders::TERRAIN_GRID_TESE, &GRID_WIRE_FRAG],
);
pub static WATER_WIRES: GraphicsDesc = wireframe(
    "ocean wireframe",
    &[&shaders::OCEAN_GRID_VERT, &shaders::OCEAN_GRID_TESC, &shaders::OCEAN_GRID_TESE, &GRID_WIRE_FRAG],
);

/// Draws the grids as lines into `wires`, which rests in `COMPUTE_SAMPLE` as `depth` does.
pub fn draw_wires(cmd: &mut Recorder, land: &Grid, water: Option<&Grid>, wires: &Image, depth: &Image) {
    cmd.barriers(&[
        wires.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COLOR_TARGET),
        depth.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::DEPTH_TARGET),
    ]);
    cmd.render(&[(wires, Load::Clear)], (depth, Load::Clear), |cmd| {
        cmd.draw(&LAND_WIRES, land.draws());
        water.into_iter().for_each(|grid| cmd.draw(&WATER_WIRES, grid.draws()));
    });
    cmd.barriers(&[
        wires.barrier(Usage::COLOR_TARGET, Usage::COMPUTE_SAMPLE),
        depth.barrier(Usage::DEPTH_TARGET, Usage::COMPUTE_SAMPLE),
    ]);
}

pub fn record(cmd: &mut Recorder, layer: Layer, wires: &Image, picture: &Image, display: &Image) {
    cmd.bind("wires", wires).bind("picture_out", picture).bind("display_out", display);
    cmd.barriers(&[
        picture.barrier(Usage::COMPUTE_SAMPLE.discarded(), Usage::COMPUTE_WRITE),
        display.barrier(SHOWN.discarded(), Usage::COMPUTE_WRITE),
    ]);
    cmd.push(&shaders::LayerChoice { layer: layer as i32 }).dispatch(&shaders::LAYERS_LAYER_COMP, picture.size());
    cmd.barriers(&[
        picture.barrier(Usage::COMPUTE_WRITE, Usage::COMPUTE_SAMPLE),
        display.barrier(Usage::COMPUTE_WRITE, SHOWN),
    ]);
}

/// Shows one exhibit over the whole of `display`.
pub fn inspect(
    cmd: &mut Recorder,
    exhibit: Exhibit,
    passes: &super::frame::Passes,
    tables: &super::atmosphere::Tables,
    noise: &Image,
) {
    const SHAPES: [&str; 3] = ["flat_image", "layered_image", "volume_image"];
    let (shadows, targets) = (&passes.targets.shadows, &passes.targets);
    let (image, shape, exponent, gain, grey) = match exhibit {
        Exhibit::Transmittance => (&tables.depth, 1, -1.0, 2.0, false),
        Exhibit::SunTable => (&tables.sun, 0, -1.0, 2.0, false),
        Exhibit::MultipleScattering => (&tables.scattering, 2, 1.0, 30.0, false),
        Exhibit::Irradiance => (&tables.irradiance, 0, 1.0, 10.0, false),
        Exhibit::SkyVolume => (&passes.sky.source, 2, 1.0, 8.0, false),
        Exhibit::CloudNoise => (noise, 2, 1.5, 0.3, true),
        Exhibit::ShadowHeights => (&shadows.heights, 1, 0.0, 2e-4, true),
        Exhibit::TerrainShadows => (&shadows.horizon, 1, 0.0, 10.0, true),
        Exhibit::CloudShadows => (&shadows.clouds, 1, 0.0, 2.0, true),
        Exhibit::Land => (&targets.terrain.land, 0, 0.0, 15.0, false),
        Exhibit::SkyDome => (&targets.ocean.dome, 0, 0.0, 15.0, false),
        Exhibit::Water | Exhibit::Space => (&targets.backdrop, 0, 0.0, 15.0, false),
        Exhibit::MarchedClouds => (&targets.clouds.marched.light, 0, 0.0, 15.0, false),
        Exhibit::ResolvedClouds => (&targets.clouds.resolved.current.light, 0, 0.0, 15.0, false),
        Exhibit::Glow => (targets.bloom.glow(), 0, 0.0, 15.0, false),
    };
    // The shader names an image of each shape, and reads one.
    cmd.bind(SHAPES[0], &tables.sun).bind(SHAPES[1], &tables.depth).bind(SHAPES[2], noise).bind(SHAPES[shape], image);
    cmd.bind("display_out", &targets.display).push(&Inspection {
        shape: shape as i32,
        exponent,
        gain,
        grey: grey.into(),
    });
    cmd.barriers(&[targets.display.barrier(SHOWN.discarded(), Usage::COMPUTE_WRITE)]);
    cmd.dispatch(&shaders::LAYERS_INSPECT_COMP, targets.display.size());
    cmd.barriers(&[targets.display.barrier(Usage::COMPUTE_WRITE, SHOWN)]);
}
