//! `karman render`

use std::path::PathBuf;

use glam::UVec2;

use super::film::FilmFlags;
use super::flags::{self, DeviceFlags, LensFlags, Method, Opened, SceneFlags, ShaderFlags, ViewFlags};
use super::progress::Progress;
use crate::render::output::caption::{self, Flag};
use crate::render::output::{picture, video};
use crate::render::{DebugView, Options};
use crate::scene::files;
use crate::{Error, Layer, Result, Still};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneFlags,
    /// A .png or .exr file; a film's frames get a number before the extension, or go into one .mp4
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = flags::parse_size)]
    size: UVec2,
    /// How many frames are drawn for each picture [default: enough to converge]
    #[arg(long, value_name = "N")]
    frames: Option<u32>,
    /// Who draws; when path tracing, --frames counts the paths through each pixel, 256 unless given
    #[arg(long, value_enum, ignore_case = true, default_value = "gpu")]
    method: Method,
    /// What the pixels hold
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    layer: Layer,
    #[command(flatten)]
    lens: LensFlags,
    /// Left and right eye side by side, this many metres apart
    #[arg(long, value_name = "M", num_args = 0..=1, default_missing_value = "0.065")]
    stereo: Option<f64>,
    /// Show one of the frame's tables or buffers instead, in a PNG
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = ["flight", "layer", "projection", "stereo"])]
    exhibit: Option<DebugView>,
    /// Capture one more frame in RenderDoc
    #[arg(long, conflicts_with = "flight")]
    capture: bool,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    shaders: ShaderFlags,
    #[command(flatten)]
    film: FilmFlags,
    #[command(flatten)]
    view: ViewFlags,
}

pub fn run(mut arguments: Arguments) -> Result<()> {
    let fisheye = arguments.lens.fisheye(&mut arguments.view)?;
    let Opened { scene, settings, view, view_flags } = arguments.scene.open(&arguments.view)?;
    let Arguments { size, frames, layer, stereo, ref output, .. } = arguments;
    let still = Still {
        size: size.into(),
        frames,
        layer,
        projection: arguments.lens.projection,
        fisheye,
        stereo,
        is_path_traced: arguments.method == Method::PathTraced,
    };
    still.check()?;
    let is_film = arguments.film.flight.is_some();
    match video::is_video(output) {
        true if !is_film => return Err(Error::input("an .mp4 is a film: add --flight, or write a .png or .exr")),
        true => (),
        false => picture::format_of(output).map(drop)?,
    }
    files::check_writable(output)?;
    if is_film && arguments.view.are_given() {
        return Err(Error::input("a flight sets the camera and the time itself: leave out --view and its flags"));
    }
    let production = arguments.film.prepare(output, &still)?;
    let mut capture = arguments.capture.then(flags::renderdoc).transpose()?;
    let command =
        |shot: Vec<Flag>| caption::command(&arguments.scene.scene, &settings, shot, &still, arguments.device.quality());

    let mut renderer = arguments.device.renderer(scene, &arguments.shaders, UVec2::ONE)?;
    if let Some(production) = production {
        return production.write(&mut renderer, &still, command);
    }
    let shot = renderer.world().shot(&view)?;
    let clearance = renderer.world().clearance(&shot);
    if clearance < -0.5 {
        log::warn!("the camera is {:.0} m under the surface; --above-ground places it relative to that", -clearance);
    }
    let progress = Progress::new();
    let mut picture = renderer.take(&shot, &still, |done| progress.show("rendering", done))?;
    if arguments.exhibit.is_some() {
        renderer.draw(&shot, &Options { debug_view: arguments.exhibit, ..Options::default() })?;
        picture = renderer.snapshot()?;
    }
    if let Some(capture) = &mut capture {
        // A moment later, so that the capture shows the work of a moving frame.
        let later = crate::scene::camera::Shot { seconds: shot.seconds + 0.02, ..shot };
        capture.around(|| {
            renderer.draw(&later, &Options { layer, ..Options::default() }).and_then(|_| renderer.finish())
        })?;
    }
    let exhibit = arguments.exhibit.map(|exhibit| caption::flag("exhibit", caption::name_of(&exhibit)));
    picture.caption.command = Some(command(view_flags.into_iter().chain(exhibit).collect()));
    picture.save(output)
}
