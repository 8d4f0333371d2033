//! The papers' tables of timings, measured here.

use super::estimate::Registers;
use super::report::median_of_passes;
use super::{Arguments, holding, measure};
use crate::cli::print;
use crate::render::GpuWorld;
use crate::render::output::benchmark::Plan;
use crate::{Result, Scene};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum PaperTable {
    /// Michelic's Table 1: grid size by layers of noise
    Terrain,
    /// Michelic's Table 2: 20 to 1000 waves
    Waves,
    /// Costa's Table 2: none to three atmospheres
    Atmospheres,
}

/// One measurement of a paper's table.
struct Row {
    label: String,
    settings: Vec<String>,
    paper_ms: f64,
}

pub fn run(table: PaperTable, scene: Scene, arguments: &Arguments) -> Result<()> {
    let (title, preferred_views, passes, rows): (&str, &[&str], &str, Vec<Row>) = match table {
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
            ("Terrain passes; the paper's on a GTX 1060", &["fig-14", "mountains"], "terrain", cells.map(row).collect())
        }
        PaperTable::Waves => {
            let row = |(count, paper_ms): (u32, f64)| Row {
                label: format!("{count} waves"),
                settings: vec![format!("ocean.wave_count={count}")],
                paper_ms,
            };
            (
                "Ocean passes; the paper's on a GTX 1060",
                &["fig-16", "sea"],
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
            ("Whole frames; the paper's added time on a GTX 1080 Ti", &["overview"], "", rows)
        }
    };
    let name =
        arguments.view.view.as_deref().or(preferred_views.iter().copied().find(|name| scene.views.contains_key(*name)));
    let keyframes = holding(&scene.view(name, &arguments.view.changes)?);
    let mut renderer = arguments.device.renderer(scene.clone(), &arguments.shaders, arguments.size)?;
    let registers = arguments.estimate.then(|| Registers::of_polaris(arguments.shaders.folder.as_deref()));
    let estimated = if arguments.estimate { "   GTX 1060, estimate" } else { "" };
    print(&format!(
        "{title}, at 1920 x 1080\n{:24}{:>12}{:>10}{:>12}{estimated}\n",
        "", "median ms", "x first", "paper ms"
    ))?;

    let mut first = None;
    for row in rows {
        let mut varied = scene.clone();
        varied.apply(&row.settings)?;
        renderer.set_world(GpuWorld::load(renderer.gpu(), varied, Some(renderer.gpu_world()))?);
        renderer.build_all(|_, _| ())?;
        renderer.reset();
        let benchmark = measure(
            &mut renderer,
            Some(&keyframes),
            Plan {
                frames: arguments.frames.or(Some(60)),
                is_detailed: false,
                is_counted: arguments.estimate,
                no_upscaling: true,
            },
            arguments.rebuild_tables,
        )?;
        let ms = median_of_passes(&benchmark, passes);
        let estimate = registers.as_ref().map_or(String::new(), |registers| {
            format!("{:12.2}", registers.median_ms(&benchmark.work, |work| work.pass.starts_with(passes)))
        });
        print(&format!(
            "{:24}{ms:12.2}{:10.2}{:12.2}{estimate}\n",
            row.label,
            ms / *first.get_or_insert(ms),
            row.paper_ms
        ))?;
    }
    Ok(())
}
