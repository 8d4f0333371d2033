//! Flags that several subcommands share.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::UVec2;

use super::progress::Progress;
use crate::gpu::{Capture, Gpu};
use crate::render::output::caption::{Flag, flag};
use crate::render::{LARGEST_SIDE, Renderer, ShaderFolder};
use crate::scene::framing::{Additions, DATA_VIEW, SUN_ASIDE_DEG, SUN_ELEVATION_DEG};
use crate::{Error, Fisheye, Projection, Quality, Result, Scene, View};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Method {
    /// The GLSL that a frame runs
    Gpu,
    /// Monte Carlo, as the ground truth
    PathTraced,
}

#[derive(clap::Args)]
pub struct SceneFlags {
    /// A TOML file, an OpenSpace atmosphere asset, or one of earth, mars, procedural, venus, titan, three-worlds,
    /// michelic-2018, costa-2020-earth, costa-2020-mars, bruneton-2017, kider-2013, cloud-slab
    #[arg(default_value = "earth")]
    pub scene: PathBuf,
    /// Change a scene key, such as clouds.enabled=false; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Real heights: a GeoTIFF, .hgt or .pmtiles file, a folder of tiles or a URL template; the later lies on top
    #[arg(long, value_name = "SOURCE", help_heading = "Real data")]
    elevation: Vec<String>,
    /// Real colours, from the same kinds of source
    #[arg(long, value_name = "SOURCE", help_heading = "Real data")]
    imagery: Vec<String>,
    /// Download the whole Earth's heights and colours as they are needed, and keep them in the cache
    #[arg(long, help_heading = "Real data")]
    online: bool,
}

/// A scene as the flags have changed it.
pub struct Opened {
    pub scene: Scene,
    /// Every change, as `KEY=VALUE`.
    pub settings: Vec<String>,
    pub view: View,
    /// The flags that give that view.
    pub view_flags: Vec<Flag>,
}

impl SceneFlags {
    pub fn load(&self) -> Result<Scene> {
        Ok(self.open(&ViewFlags::default())?.scene)
    }

    /// Real data go on the view's body. Unless `view` names a place, it looks at them.
    pub fn open(&self, view: &ViewFlags) -> Result<Opened> {
        let mut scene = Scene::open(&self.scene)?;
        let mut changed = scene.clone();
        changed.apply(&self.set)?;
        let changes = view.changes_in(&changed)?;
        let body = changed.view(view.view.as_deref(), &changes)?.body;
        let additions =
            Additions { body, elevation: self.elevation.clone(), imagery: self.imagery.clone(), online: self.online };
        let has_place = view.view.is_some() || changes.lat.or(changes.lon).is_some();
        let added = additions.settings(&changed, !has_place)?;
        let is_framed = added.iter().any(|setting| setting.starts_with("views."));

        // The user's own settings win, except over the lists of sources, which have taken them in.
        let (lists, framing): (Vec<String>, _) = added.into_iter().partition(|setting| setting.contains("=["));
        let settings = [framing, self.set.clone(), lists].concat();
        scene.apply(&settings)?;
        let name = view.view.as_deref().or(is_framed.then_some(DATA_VIEW));
        let view_flags = name.map(|name| flag("view", name)).into_iter().chain(changes.flags()).collect();
        Ok(Opened { view: scene.view(name, &changes)?, scene, settings, view_flags })
    }
}

#[derive(clap::Args)]
pub struct DeviceFlags {
    /// How much work a frame may take [default: high; in a window, what the device holds]
    #[arg(long, value_enum, ignore_case = true)]
    pub quality: Option<Quality>,
    /// The device, by index or by part of its name [default: the best]
    #[arg(long)]
    pub device: Option<String>,
}

impl DeviceFlags {
    pub fn quality(&self) -> Quality {
        self.quality.unwrap_or_default()
    }

    pub fn gpu(&self) -> Result<Arc<Gpu>> {
        Ok(Gpu::headless(self.device.as_deref())?)
    }

    /// A renderer that is ready to draw.
    pub fn renderer(&self, scene: Scene, shaders: &ShaderFlags, size: UVec2) -> Result<Renderer> {
        Ok(self.timed_renderer(scene, shaders, size, false)?.0)
    }

    /// The same, and how long its LUTs took. If they are `made_anew`, the cache has no part in that.
    pub fn timed_renderer(
        &self,
        scene: Scene,
        shaders: &ShaderFlags,
        size: UVec2,
        made_anew: bool,
    ) -> Result<(Renderer, Duration)> {
        let gpu = self.gpu()?;
        shaders.install(&gpu)?;
        let progress = Progress::new();
        progress.show("maps", 0.0);
        let mut renderer = Renderer::load(&gpu, scene, self.quality(), size)?;
        if made_anew {
            renderer.outdate_luts();
        }
        let started = Instant::now();
        let mut tables = Duration::ZERO;
        renderer.build_all(|what, done| {
            progress.show(what, done);
            tables = if what == "atmosphere tables" { started.elapsed() } else { tables };
        })?;
        Ok((renderer, tables))
    }
}

#[derive(clap::Args)]
pub struct ShaderFlags {
    /// Compile the GLSL in this copy of the glsl folder at run time; a window does so again when it changes
    #[arg(long = "shaders", value_name = "DIR")]
    pub folder: Option<PathBuf>,
}

impl ShaderFlags {
    pub fn install(&self, gpu: &Gpu) -> Result<()> {
        if let Some(folder) = &self.folder {
            ShaderFolder::new(folder)?.compile_changes()?.install(gpu);
        }
        Ok(())
    }
}

#[derive(Default, clap::Args)]
pub struct ViewFlags {
    /// A named camera and time of the scene; the flags below override it
    #[arg(long, value_name = "NAME", help_heading = "Camera and time")]
    pub view: Option<String>,
    /// A city, peak or landmark, instead of --lat and --lon; alone, it frames the place in good light
    #[arg(long, value_name = "NAME", conflicts_with_all = ["lat", "lon"], help_heading = "Camera and time")]
    place: Option<String>,
    #[command(flatten)]
    pub changes: View,
}

impl ViewFlags {
    pub fn are_given(&self) -> bool {
        self.view.is_some() || self.place.is_some() || self.changes != View::default()
    }

    /// With the place looked up.
    fn changes_in(&self, scene: &Scene) -> Result<View> {
        let Some(name) = &self.place else { return Ok(self.changes.clone()) };
        let found = scene.place(name, self.changes.body.as_deref())?;
        let View { alt, above_ground, heading, pitch, .. } = self.changes;
        let mut view = found.position();
        if self.view.is_none() {
            let overview = found.overview();
            view = match alt.or(above_ground).or(heading).or(pitch) {
                Some(_) => View { lat: view.lat, lon: view.lon, ..overview },
                None => overview,
            };
            view.sun_elevation = Some(SUN_ELEVATION_DEG);
            view.sun_azimuth = heading.or(view.heading).map(|heading| (heading + SUN_ASIDE_DEG) % 360.0);
        }
        Ok(self.changes.over(&view))
    }
}

#[derive(clap::Args)]
pub struct LensFlags {
    /// How directions map to pixels
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    pub projection: Projection,
    /// For a dome that leans this far towards its audience, who then see the view direction straight ahead
    #[arg(long, value_name = "DEG", allow_hyphen_values = true)]
    tilt: Option<f64>,
}

impl LensFlags {
    /// A fisheye takes `--fov` away from the view, as its whole circle.
    pub fn fisheye(&self, view: &mut ViewFlags) -> Result<Fisheye> {
        let is_fisheye = self.projection == Projection::Fisheye;
        if self.tilt.is_some() && !is_fisheye {
            return Err(Error::input("--tilt is a dome's: add --projection fisheye"));
        }
        let fov_deg = view.changes.fov.take_if(|_| is_fisheye).unwrap_or(Fisheye::default().fov_deg);
        let fisheye = Fisheye { fov_deg, tilt_deg: self.tilt };
        Ok(fisheye.check().map(|()| fisheye)?)
    }
}

pub fn parse_size(text: &str) -> std::result::Result<UVec2, String> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=LARGEST_SIDE).contains(side));
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or(format!("write it as WIDTHxHEIGHT, such as 1920x1080, with sides from 1 to {LARGEST_SIDE}"))
}

/// The connection that `--capture` needs.
pub fn renderdoc() -> Result<Capture> {
    Capture::connect().ok_or_else(|| {
        Error::failure("--capture needs RenderDoc: start Karman from it, or with `renderdoccmd capture`")
    })
}
