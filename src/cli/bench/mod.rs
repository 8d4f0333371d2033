//! `karman bench`

mod estimate;
mod page;
mod paper_tables;
mod report;
mod trace;

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::flags::{self, DeviceFlags, Opened, SceneFlags, ShaderFlags, ViewFlags};
use super::progress::Progress;
use crate::render::Renderer;
use crate::render::output::benchmark::{Benchmark, Plan};
use crate::scene::files;
use crate::scene::flight::{self, Flight, Keyframe};
use crate::viewer::{self, Launch, Task};
use crate::{Layer, Result, View};
use estimate::{Estimate, Registers};
use paper_tables::PaperTable;
use report::Report;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneFlags,
    /// Run with no window
    #[arg(long)]
    headless: bool,
    /// Also write the result as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Also draw the frame times, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Also write one HTML page to pass on, and beside it a Chrome trace of both queues, as FILE.trace.json
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Also count the frames' work, and estimate each pass's time on a GTX 1060 from it; a report does so anyway
    #[arg(long)]
    estimate: bool,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = flags::parse_size)]
    size: UVec2,
    /// Draw every pixel of that size, where the quality would draw fewer and upscale them
    #[arg(long)]
    no_upscaling: bool,
    /// Measure this many frames, in short runs spread over the flight [default: the whole flight at 60 Hz]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Fly this instead of the scene's own flight; --view holds one view instead
    #[arg(long, value_name = "FILE")]
    flight: Option<PathBuf>,
    /// Keep rebuilding the atmosphere's tables meanwhile, as a dragged slider does
    #[arg(long, requires = "headless")]
    rebuild_tables: bool,
    /// Repeat a table of the papers, with no window
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = ["json", "chart", "report", "flight"])]
    table: Option<PaperTable>,
    /// Set two JSON results side by side; with one, set this run beside it
    #[arg(long, value_name = "FILE", num_args = 1..=2, conflicts_with = "table")]
    compare: Vec<PathBuf>,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    shaders: ShaderFlags,
    #[command(flatten)]
    view: ViewFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let stored: Vec<Report> = arguments.compare.iter().map(|path| Report::read(path)).collect::<Result<_>>()?;
    if let [first, second] = &stored[..] {
        return super::print(&first.beside(second));
    }
    let Opened { scene, settings, view, .. } = arguments.scene.open(&arguments.view)?;
    if let Some(file) = scene.all_bodies().flat_map(|it| it.elevation.iter().chain(&it.imagery)).find(|it| it.is_url())
    {
        return Err(crate::Error::input(format!("the benchmark never uses the network, and so not {}", file.source)));
    }
    let trace_path = arguments.report.as_ref().map(|path| path.with_extension("trace.json"));
    [&arguments.json, &arguments.chart, &arguments.report, &trace_path]
        .into_iter()
        .flatten()
        .try_for_each(|path| files::check_writable(path))?;
    if let Some(table) = arguments.table {
        return paper_tables::run(table, scene, &arguments);
    }
    let keyframes = match &arguments.flight {
        Some(path) => Some(flight::read_keyframes(path)?),
        None => arguments.view.are_given().then(|| holding(&view)),
    };

    let is_detailed = arguments.report.is_some();
    let plan = Plan {
        frames: arguments.frames,
        is_detailed,
        is_counted: arguments.estimate || is_detailed,
        no_upscaling: arguments.no_upscaling,
    };
    let (benchmark, tables) = if arguments.headless {
        let (mut renderer, tables) =
            arguments.device.timed_renderer(scene, &arguments.shaders, arguments.size, true)?;
        (measure(&mut renderer, keyframes.as_deref(), plan, arguments.rebuild_tables)?, tables)
    } else {
        let launch = Launch {
            scene,
            view,
            keyframes,
            source: arguments.scene.scene.clone(),
            settings,
            size: Some(arguments.size),
            quality: Some(arguments.device.quality()),
            shaders: arguments.shaders.folder.clone(),
            device: arguments.device.device.clone(),
            fps: None,
            layer: Layer::Color,
            fisheye: None,
            tour: false,
            fullscreen: false,
            vsync: false,
            task: Task::Benchmark(plan),
        };
        viewer::run(launch)?
            .ok_or_else(|| crate::Error::failure("the window was closed before the benchmark was over"))?
    };

    let mut report = Report::new(&benchmark, tables, &arguments.scene.scene);
    if !benchmark.work.is_empty() {
        let registers = Registers::of_polaris(arguments.shaders.folder.as_deref());
        report.estimate = Some(Estimate::new(&benchmark.work, &registers));
        if arguments.estimate {
            super::print(&(registers.profile(&benchmark.work) + "\n"))?;
        }
    }
    super::print(&stored.first().map_or_else(|| report.table(), |earlier| earlier.beside(&report)))?;
    let write = |path: &Option<PathBuf>, text: &dyn Fn() -> Result<String>| -> Result<()> {
        path.as_deref().map_or(Ok(()), |path: &Path| Ok(files::write_whole(path, text()?.as_bytes())?))
    };
    write(&arguments.json, &|| report.json())?;
    write(&arguments.chart, &|| report.chart())?;
    write(&arguments.report, &|| page::html(&report, &benchmark.thumbnails))?;
    write(&trace_path, &|| Ok(trace::json(&benchmark.trace)))
}

/// A flight that stays at one view while waves and wind go on.
fn holding(view: &View) -> Vec<Keyframe> {
    vec![Keyframe { changes: view.clone(), ..Keyframe::default() }]
}

fn measure(
    renderer: &mut Renderer,
    keyframes: Option<&[Keyframe]>,
    plan: Plan,
    rebuild_tables: bool,
) -> Result<Benchmark> {
    let mut benchmark = Benchmark::new(renderer, Flight::given_or_own(renderer.world(), keyframes)?, plan);
    let progress = Progress::new();
    while benchmark.step(renderer)? {
        if rebuild_tables && renderer.build(false)?.is_none() {
            renderer.outdate_luts();
        }
        progress.show("flying", benchmark.costs.len() as f32 / benchmark.frames as f32);
    }
    Ok(benchmark)
}
