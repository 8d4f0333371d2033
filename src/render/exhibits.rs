//! The frame's own tables and buffers, shown in place of the picture for study.

use super::atmosphere::Tables;
use super::display::SHOWN;
use super::shaders::{self, Inspection};
use super::sky::SkyVolume;
use super::targets::Targets;
use crate::gpu::{Image, Recorder, Usage};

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

/// Shows one exhibit over the whole of the display.
pub fn record(
    cmd: &mut Recorder,
    exhibit: Exhibit,
    targets: &Targets,
    sky: &SkyVolume,
    tables: &Tables,
    noise: &Image,
) {
    const SHAPES: [&str; 3] = ["flat_image", "layered_image", "volume_image"];
    let shadows = &targets.shadows;
    let (image, shape, exponent, gain, grey) = match exhibit {
        Exhibit::Transmittance => (&tables.depth, 1, -1.0, 2.0, false),
        Exhibit::SunTable => (&tables.sun, 0, -1.0, 2.0, false),
        Exhibit::MultipleScattering => (&tables.scattering, 2, 1.0, 30.0, false),
        Exhibit::Irradiance => (&tables.irradiance, 0, 1.0, 10.0, false),
        Exhibit::SkyVolume => (&sky.source, 2, 1.0, 8.0, false),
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
    cmd.dispatch(&shaders::EXHIBITS_INSPECT_COMP, targets.display.size());
    cmd.barriers(&[targets.display.barrier(Usage::COMPUTE_WRITE, SHOWN)]);
}
