//! Times Bevy's atmosphere with no window, and prints the median frame in milliseconds.
//!
//! Arguments: `off`, `tables` or `marched`; the camera's altitude in metres and its pitch in degrees; a PNG to write.

use std::time::Instant;

use bevy::asset::RenderAssetUsages;
use bevy::camera::{Exposure, Hdr, RenderTarget};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::Atmosphere;
use bevy::light::atmosphere::ScatteringMedium;
use bevy::light::light_consts::lux::RAW_SUNLIGHT;
use bevy::pbr::{AtmosphereMode, AtmosphereSettings};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::render_resource::{Extent3d, PollType, TextureDimension, TextureFormat, TextureUsages};
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, save_to_disk};
use bevy::window::ExitCondition;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const WARM_UP_FRAMES: usize = 12;
const FRAMES: usize = 32;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [mode, altitude, pitch, picture] = &arguments[..] else {
        return Err("usage: atmosphere off|tables|marched ALTITUDE PITCH PICTURE".into());
    };
    let (altitude, pitch): (f32, f32) = (altitude.parse()?, pitch.parse()?);
    let method = match mode.as_str() {
        "off" => None,
        "tables" => Some(AtmosphereMode::LookupTexture),
        "marched" => Some(AtmosphereMode::Raymarched),
        other => return Err(format!("`{other}` is not off, tables or marched").into()),
    };

    let mut app = App::new();
    let no_window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    let no_late_pipelines = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
    app.add_plugins(DefaultPlugins.set(no_window).set(no_late_pipelines));
    app.finish();
    app.cleanup();
    let (camera, target) = build_scene(app.world_mut(), method);

    let mut times = Vec::new();
    for frame in 0..WARM_UP_FRAMES + FRAMES {
        // The same slow climb and turn that the other renderers fly.
        let turn = Quat::from_euler(EulerRot::YXZ, -0.05f32.to_radians() * frame as f32, pitch.to_radians(), 0.0);
        let place = Transform::from_xyz(0.0, altitude + frame as f32, 0.0).with_rotation(turn);
        app.world_mut().entity_mut(camera).insert(place);
        times.push(draw(&mut app)?);
    }
    app.world_mut().spawn(Screenshot::image(target)).observe(save_to_disk(picture.clone()));
    for _ in 0..4 {
        draw(&mut app)?;
    }

    let counted = &mut times[WARM_UP_FRAMES..];
    counted.sort_by(f64::total_cmp);
    println!("{}", counted[FRAMES / 2]);
    Ok(())
}

fn build_scene(world: &mut World, method: Option<AtmosphereMode>) -> (Entity, Handle<Image>) {
    let size = Extent3d { width: 1280, height: 720, depth_or_array_layers: 1 };
    let mut image =
        Image::new_uninit(size, TextureDimension::D2, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::RENDER_WORLD);
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    let target = world.resource_mut::<Assets<Image>>().add(image);

    let sun = Quat::from_euler(EulerRot::YXZ, 147f32.to_radians(), -27f32.to_radians(), 0.0);
    world.spawn((DirectionalLight { illuminance: RAW_SUNLIGHT, ..default() }, Transform::from_rotation(sun)));
    let lens = Projection::Perspective(PerspectiveProjection { fov: 50f32.to_radians(), ..default() });
    let look = (Hdr, Msaa::Off, Tonemapping::AcesFitted, Exposure { ev100: 13.0 });
    let camera = world.spawn((Camera3d::default(), RenderTarget::from(target.clone()), lens, look)).id();
    if let Some(rendering_method) = method {
        let medium = world.resource_mut::<Assets<ScatteringMedium>>().add(ScatteringMedium::earth(256, 256));
        world.spawn(Atmosphere::earth(medium));
        world.entity_mut(camera).insert(AtmosphereSettings { rendering_method, ..default() });
    }
    (camera, target)
}

/// One frame, until the device has finished it, in milliseconds.
fn draw(app: &mut App) -> Result<f64> {
    let started = Instant::now();
    app.update();
    app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely())?;
    Ok(started.elapsed().as_secs_f64() * 1e3)
}
