//! The frame's own LUTs and buffers, shown in place of the picture for study.

use super::atmosphere::Luts;
use super::display::SHOWN;
use super::sky::AerialPerspectiveLut;
use crate::gpu::{Image, Recorder, Usage};
use crate::render::shaders::{self, DebugViewConstants, SHOW_FLAT, SHOW_LAYER, SHOW_SLICE};
use crate::render::targets::Targets;

/// A LUT or a buffer, for the panel to show.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DebugView {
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

/// Shows one of them over the whole of the display.
pub fn record(
    cmd: &mut Recorder,
    debug_view: DebugView,
    targets: &Targets,
    sky: &AerialPerspectiveLut,
    luts: &Luts,
    noise: &Image,
) {
    let shadows = &targets.shadows;
    let (image, shape, exponent, gain, grey) = match debug_view {
        DebugView::Transmittance => (&luts.depth, SHOW_LAYER, -1.0, 2.0, false),
        DebugView::SunTable => (&luts.sun, SHOW_FLAT, -1.0, 2.0, false),
        DebugView::MultipleScattering => (&luts.scattering, SHOW_SLICE, 1.0, 30.0, false),
        DebugView::Irradiance => (&luts.irradiance, SHOW_FLAT, 1.0, 10.0, false),
        DebugView::SkyVolume => (&sky.source, SHOW_SLICE, 1.0, 8.0, false),
        DebugView::CloudNoise => (noise, SHOW_SLICE, 1.5, 0.3, true),
        DebugView::ShadowHeights => (&shadows.heights, SHOW_LAYER, 0.0, 2e-4, true),
        DebugView::TerrainShadows => (&shadows.horizon, SHOW_LAYER, 0.0, 10.0, true),
        DebugView::CloudShadows => (&shadows.clouds, SHOW_LAYER, 0.0, 2.0, true),
        DebugView::Land => (&targets.terrain.land, SHOW_FLAT, 0.0, 15.0, false),
        DebugView::SkyDome => (&targets.ocean.environment_map, SHOW_FLAT, 0.0, 15.0, false),
        DebugView::Water | DebugView::Space => (&targets.backdrop, SHOW_FLAT, 0.0, 15.0, false),
        DebugView::MarchedClouds => (&targets.clouds.marched.light, SHOW_FLAT, 0.0, 15.0, false),
        DebugView::ResolvedClouds => (&targets.clouds.resolved.current.light, SHOW_FLAT, 0.0, 15.0, false),
        DebugView::Glow => (targets.bloom.glow(), SHOW_FLAT, 0.0, 15.0, false),
    };
    // The shader names an image of each shape, and reads one.
    cmd.bind("flat_image", if shape == SHOW_FLAT { image } else { &luts.sun });
    cmd.bind("layered_image", if shape == SHOW_LAYER { image } else { &luts.depth });
    cmd.bind("volume_image", if shape == SHOW_SLICE { image } else { noise });
    // Of a map's cascades, one that is some hundred kilometres wide.
    const CLOUD_LEVEL: usize = 3;
    const FROM_LAST_LAYER: f32 = 3.0;
    let layer = match debug_view {
        DebugView::CloudShadows => shadows.cloud_layer(CLOUD_LEVEL) as f32,
        _ => image.size().z as f32 - FROM_LAST_LAYER,
    };
    cmd.bind("display_out", &targets.display);
    cmd.push(&DebugViewConstants { shape, exponent, gain, grey: grey.into(), layer });
    cmd.barriers(&[targets.display.barrier(SHOWN.discarded(), Usage::COMPUTE_WRITE)]);
    cmd.dispatch(&shaders::DEBUG_VIEWS_SHOW_COMP, targets.display.size());
    cmd.barriers(&[targets.display.barrier(Usage::COMPUTE_WRITE, SHOWN)]);
}
