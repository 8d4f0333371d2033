//! `karman bench`

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::bench_report::Report;
use super::flags::{self, DeviceFlags, SceneFlags, ViewFlags};
use super::progress::Progress;
use crate::render::benchmark::Benchmark;
use crate::render::{Renderer, Stage};
use crate::scene::files;
use crate::scene::flight::{self, Flight, Keyframe};
use crate::viewer::{self, Launch, Task};
use crate::{Layer, Result, Scene, View};

#[derive(Clone, Copy, clap::ValueEnum)]
enum PaperTable {
    /// Michelic's Table 1: grid size by layers of noise
    Terrain,
    /// Michelic's Table 2: 20 to 1000 waves
    Waves,
    /// Costa's Table 2: none to three atmospheres
    Atmospheres,
}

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
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = flags::parse_size)]
    size: UVec2,
    /// Measure this many frames, in short runs spread over the flight [default: the whole flight at 60 Hz]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Fly this instead of the scene's own flight; --view holds one view instead
    #[arg(long, value_name = "FILE")]
    flight: Option<PathBuf>,
    /// Repeat a table of the papers, with no window
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = ["json", "chart", "flight"])]
    table: Option<PaperTable>,
    /// Set two JSON results side by side; with one, set this run beside it
    #[arg(long, value_name = "FILE", num_args = 1..=2, conflicts_with = "table")]
    compare: Vec<PathBuf>,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    view: ViewFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let stored: Vec<Report> = arguments.compare.iter().map(|path| Report::read(path)).collect::<Result<_>>()?;
    if let [first, second] = &stored[..] {
        return super::print(&first.beside(second));
    }
    let scene = arguments.scene.load()?;
    let view = arguments.view.resolve(&scene)?;
    [&arguments.json, &arguments.chart].into_iter().flatten().try_for_each(|path| files::check_writable(path))?;
    if let Some(table) = arguments.table {
        return paper_table(table, scene, &arguments);
    }
    let keyframes = match &arguments.flight {
        Some(path) => Some(flight::read_keyframes(path)?),
        None => arguments.view.are_given().then(|| holding(&view)),
    };

    let (benchmark, renderer, tables) = if arguments.headless {
        let (mut renderer, tables) = arguments.device.renderer(scene, arguments.size)?;
        (measure(&mut renderer, keyframes.as_deref(), arguments.frames)?, renderer, tables)
    } else {
        let launch = Launch {
            scene,
            view,
            keyframes,
            source: arguments.scene.scene.clone(),
            settings: arguments.scene.set.clone(),
            size: Some(arguments.size),
            quality: arguments.device.quality,
            device: arguments.device.device.clone(),
            layer: Layer::Color,
            fullscreen: false,
            vsync: false,
            task: Task::Benchmark { frames: arguments.frames },
        };
        viewer::run(launch)?
            .ok_or_else(|| crate::Error::failure("the window was closed before the benchmark was over"))?
    };

    let report = Report::new(&benchmark, &renderer, tables, &arguments.scene.scene);
    super::print(&stored.first().map_or_else(|| report.table(), |earlier| earlier.beside(&report)))?;
    let write = |path: &Option<PathBuf>, text: &dyn Fn() -> Result<String>| -> Result<()> {
        path.as_deref().map_or(Ok(()), |path: &Path| Ok(files::write_whole(path, text()?.as_bytes())?))
    };
    write(&arguments.json, &|| report.json())?;
    write(&arguments.chart, &|| report.chart())
}

/// A flight that stays at one view while waves and wind go on.
fn holding(view: &View) -> Vec<Keyframe> {
    vec![Keyframe { changes: view.clone(), ..Keyframe::default() }]
}

fn measure(renderer: &mut Renderer, keyframes: Option<&[Keyframe]>, frames: Option<u32>) -> Result<Benchmark> {
    let mut benchmark = Benchmark::new(Flight::given_or_own(renderer.world(), keyframes)?, frames);
    let progress = Progress::new();
    while benchmark.step(renderer)? {
        progress.show("flying", benchmark.costs.len() as f32 / benchmark.frames as f32);
    }
    Ok(benchmark)
}

/// One measurement of a paper's table.
struct Row {
    label: String,
    settings: Vec<String>,
    paper_ms: f64,
}

fn paper_table(table: PaperTable, scene: Scene, arguments: &Arguments) -> Result<()> {
    let (title, preferred_view, passes, rows): (&str, &str, &str, Vec<Row>) = match table {
        PaperTable::Terrain => {
            let paper = [(0, [0.8, 0.5, 0.9]), (1, [1.0, 0.7, 1.3]), (5, [1.3, 1.3, 1.9]), (10, [1.7, 2.6, 2.6])];
            let cells = paper
                .into_iter()
                .flat_map(|(layers, times)| [50, 100, 200].into_iter().zip(times).map(move |cell| (layers, cell)));
            let row = |(layers, (grid, paper_ms)): (u32, (u32, f64))| Row {
                label: format!("grid {grid}, {layers} layers"),
                settings: vec![format!("terrain.grid={grid}"), format!("terrain.octaves={layers}")],
                paper_ms,
            };
            ("Terrain passes; the paper's on a GTX 1060", "mountains", "terrain", cells.map(row).collect())
        }
        PaperTable::Waves => {
            let row = |(count, paper_ms): (u32, f64)| Row {
                label: format!("{count} waves"),
                settings: vec![format!("ocean.wave_count={count}")],
                paper_ms,
            };
            (
                "Ocean passes; the paper's on a GTX 1060",
                "sea",
                "ocean",
                [(20, 0.6), (50, 0.7), (100, 0.9), (1000, 4.0)].map(row).into(),
            )
        }
        PaperTable::Atmospheres => {
            let prefixes: Vec<String> =
                [String::new()].into_iter().chain(scene.bodies.keys().map(|name| format!("bodies.{name}."))).collect();
            let row = |(count, paper_ms): (usize, f64)| Row {
                label: format!("{count} atmospheres"),
                settings: prefixes
                    .iter()
                    .enumerate()
                    .map(|(index, prefix)| format!("{prefix}atmosphere.enabled={}", index < count))
                    .collect(),
                paper_ms,
            };
            let rows = [0.0, 0.82, 1.52, 2.49].into_iter().enumerate().take(prefixes.len() + 1).map(row).collect();
            ("Whole frames; the paper's added time on a GTX 1080 Ti", "overview", "", rows)
        }
    };
    let name = arguments.view.view.as_deref().or(scene.views.contains_key(preferred_view).then_some(preferred_view));
    let keyframes = holding(&scene.view(name, &arguments.view.changes)?);
    let (mut renderer, _) = arguments.device.renderer(scene.clone(), arguments.size)?;
    super::print(&format!(
        "{title}, at 1920 x 1080\n{:24}{:>12}{:>10}{:>12}\n",
        "", "median ms", "x first", "paper ms"
    ))?;

    let mut first = None;
    for row in rows {
        let mut varied = scene.clone();
        varied.apply(&row.settings)?;
        renderer.set_stage(Stage::load(renderer.gpu(), varied, Some(renderer.stage()))?);
        renderer.build_all(|_, _| ())?;
        renderer.reset();
        let benchmark = measure(&mut renderer, Some(&keyframes), arguments.frames.or(Some(60)))?;
        let ms = super::bench_report::median_of_passes(&benchmark, passes);
        super::print(&format!(
            "{:24}{ms:12.2}{:10.2}{:12.2}\n",
            row.label,
            ms / *first.get_or_insert(ms),
            row.paper_ms
        ))?;
    }
    Ok(())
}
