//! A benchmark's result: its JSON, its table and its chart.

use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::estimate::Estimate;
use crate::cli::chart::Chart;
use crate::reference::statistics::percentile;
use crate::render::output::benchmark::{Benchmark, FrameCost};
use crate::scene::files;
use crate::{Error, Result};

const FORMAT: u32 = 1;

/// Michelic's figures on a GTX 1060 at 1920 x 1080, and our passes that do the same work.
const PAPER: [(&str, &[&str], f64); 3] = [
    ("terrain", &["terrain", "scatter"], 2.96),
    ("ocean", &["ocean", "sky dome"], 0.26),
    ("atmosphere and clouds", &["sky volume", "light shafts", "cloud", "space", "composite"], 10.98),
];

#[derive(Serialize, Deserialize)]
pub struct Spread {
    pub median: f64,
    pub p99: f64,
}

#[derive(Serialize, Deserialize)]
pub struct PassSpread {
    pub median_ms: f64,
    pub p99_ms: f64,
}

/// docs/performance.md describes the fields.
#[derive(Serialize, Deserialize)]
pub struct Report {
    pub format: u32,
    pub karman: String,
    pub device: String,
    pub driver: String,
    pub software_driver: bool,
    pub scene: String,
    pub size: [u32; 2],
    /// Where that is less than `size`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawn_size: Option<[u32; 2]>,
    pub quality: String,
    pub frames: usize,
    pub tables_ms: f64,
    pub fps: f64,
    pub fps_low: f64,
    pub frame_ms: Spread,
    pub cpu_ms: Spread,
    pub triangles: Option<Spread>,
    pub memory_mb: [f64; 2],
    pub passes: IndexMap<String, PassSpread>,
    pub frame_times: Vec<[f64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub estimate: Option<Estimate>,
}

fn spread(values: impl Iterator<Item = f64>) -> Spread {
    let values: Vec<f64> = values.collect();
    Spread { median: percentile(&values, 0.5), p99: percentile(&values, 0.99) }
}

fn time_of(cost: &FrameCost, counts: impl Fn(&str) -> bool) -> f64 {
    cost.device.passes.iter().filter(|(name, _)| counts(name)).map(|(_, ms)| ms).sum()
}

/// Of the passes whose names start with `prefix`, together.
pub fn median_of_passes(benchmark: &Benchmark, prefix: &str) -> f64 {
    spread(benchmark.costs.iter().map(|cost| time_of(cost, |name| name.starts_with(prefix)))).median
}

impl Report {
    pub fn new(benchmark: &Benchmark, tables: Duration, scene: &Path) -> Self {
        let (costs, device) = (&benchmark.costs, &benchmark.device);
        // A queue without timestamps leaves only the wall clock.
        let frame_ms =
            |cost: &FrameCost| if cost.device.passes.is_empty() { cost.wall_ms } else { time_of(cost, |_| true) };
        let mut passes = IndexMap::new();
        for (name, _) in costs.iter().flat_map(|cost| &cost.device.passes) {
            passes.entry(name.to_string()).or_insert_with(|| {
                let Spread { median, p99 } = spread(costs.iter().map(|cost| time_of(cost, |other| other == *name)));
                PassSpread { median_ms: median, p99_ms: p99 }
            });
        }
        let mut slowest: Vec<f64> = costs.iter().map(|cost| cost.wall_ms).collect();
        slowest.sort_by(|a, b| b.total_cmp(a));
        let rate = |times: &[f64]| 1e3 * times.len() as f64 / times.iter().sum::<f64>().max(1e-9);
        let triangles: Option<Vec<f64>> =
            costs.iter().map(|cost| cost.device.triangles.map(|count| count as f64)).collect();
        Self {
            format: FORMAT,
            karman: env!("CARGO_PKG_VERSION").into(),
            device: device.name.clone(),
            driver: device.driver.clone(),
            software_driver: device.is_software(),
            scene: scene.display().to_string(),
            size: benchmark.size.into(),
            drawn_size: (benchmark.drawn_size != benchmark.size).then(|| benchmark.drawn_size.into()),
            quality: benchmark.quality.to_possible_value().map_or(String::new(), |value| value.get_name().into()),
            frames: costs.len(),
            tables_ms: tables.as_secs_f64() * 1e3,
            fps: rate(&slowest),
            fps_low: rate(&slowest[..slowest.len().div_ceil(100)]),
            frame_ms: spread(costs.iter().map(frame_ms)),
            cpu_ms: spread(costs.iter().map(|cost| cost.cpu_ms)),
            triangles: triangles.map(|counts| spread(counts.into_iter())),
            memory_mb: benchmark.memory_bytes.map(|bytes| bytes as f64 / 1e6),
            passes,
            frame_times: costs.iter().map(|cost| [cost.flight_seconds, frame_ms(cost)]).collect(),
            estimate: None,
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let fail =
            |error: serde_json::Error| Error::input(format!("{} is not a benchmark result: {error}", path.display()));
        let json: serde_json::Value = serde_json::from_str(&files::read_text(path)?).map_err(fail)?;
        if let Some(format) = json["format"].as_u64().filter(|format| *format > FORMAT.into()) {
            return Err(Error::input(format!(
                "{} has format {format}, and this Karman reads up to {FORMAT}: update Karman",
                path.display()
            )));
        }
        serde_json::from_value(json).map_err(fail)
    }

    pub fn json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self).map_err(Error::failure)? + "\n")
    }

    fn heading(&self) -> String {
        let warning =
            if self.software_driver { "\n   a software driver: these times say nothing of a GPU" } else { "" };
        let Self { device, driver, scene, size: [width, height], quality, frames, .. } = self;
        let upscaled = self.upscaling_note();
        format!("{device}, {driver}\n   {scene}, {width} x {height}{upscaled}, {quality}, {frames} frames{warning}\n")
    }

    /// To follow the size.
    pub fn upscaling_note(&self) -> String {
        self.drawn_size.map_or(String::new(), |[width, height]| format!(" upscaled from {width} x {height}"))
    }

    pub fn table(&self) -> String {
        let row = |name: &str, median: f64, p99: f64| format!("{name:24}{median:12.3}{p99:12.3}\n");
        let estimated = if self.estimate.is_some() { "   GTX 1060, estimate" } else { "" };
        let mut text = format!("{}\n{:24}{:>12}{:>12}{estimated}\n", self.heading(), "pass", "median ms", "p99 ms");
        for (name, pass) in &self.passes {
            let estimate = self.estimate_of(name).map_or(String::new(), |ms| format!("{ms:12.3}"));
            text += &format!("{}{estimate}\n", row(name, pass.median_ms, pass.p99_ms).trim_end());
        }
        text += &row("whole frame", self.frame_ms.median, self.frame_ms.p99);
        text += &row("CPU", self.cpu_ms.median, self.cpu_ms.p99);
        text += &format!("\n{:.1} frames per second, and {:.1} in the slowest 1 %\n", self.fps, self.fps_low);
        text.extend(self.triangles.iter().map(|count| format!("{:.0} triangles at the median\n", count.median)));
        text += &format!(
            "{:.0} MB of device memory at the start, {:.0} MB at the end\n",
            self.memory_mb[0], self.memory_mb[1]
        );
        text += &format!("{:.0} ms for the atmosphere's tables\n", self.tables_ms);
        text.extend(self.estimate.iter().map(|estimate| estimate.summary() + "\n"));

        text += &format!("\n{:24}{:>12}{:>12}   (the paper: GTX 1060, 1920 x 1080)\n", "", "here ms", "Michelic");
        text.extend(self.beside_the_paper().map(|(name, ours, paper_ms)| row(name, ours, paper_ms)));
        text
    }

    pub fn estimate_of(&self, pass: &str) -> Option<f64> {
        Some(self.estimate.as_ref()?.passes.get(pass).copied().unwrap_or(0.0))
    }

    /// Each of Michelic's parts of a frame, with our milliseconds and his.
    pub fn beside_the_paper(&self) -> [(&str, f64, f64); 3] {
        PAPER.map(|(name, prefixes, paper_ms)| {
            let ours = self.passes.iter().filter(|(pass, _)| prefixes.iter().any(|prefix| pass.starts_with(prefix)));
            (name, ours.map(|(_, pass)| pass.median_ms).fold(0.0, |sum, ms| sum + ms), paper_ms)
        })
    }

    pub fn beside(&self, other: &Self) -> String {
        let row = |name: &str, a: f64, b: f64| {
            format!("{name:24}{a:12.3}{b:12.3}{:>10}\n", if a > 0.0 { format!("{:.2}", b / a) } else { "-".into() })
        };
        let mut text = format!(
            "A: {}B: {}\n{:24}{:>12}{:>12}{:>10}\n",
            self.heading(),
            other.heading(),
            "median ms",
            "A",
            "B",
            "B / A"
        );
        let median = |report: &Self, name: &str| report.passes.get(name).map_or(0.0, |pass| pass.median_ms);
        let names = self.passes.keys().chain(other.passes.keys().filter(|name| !self.passes.contains_key(*name)));
        text.extend(names.map(|name| row(name, median(self, name), median(other, name))));
        text + &row("whole frame", self.frame_ms.median, other.frame_ms.median)
            + &row("CPU", self.cpu_ms.median, other.cpu_ms.median)
            + &row("tables", self.tables_ms, other.tables_ms)
    }

    pub fn chart(&self) -> Result<String> {
        let ours = self.frame_times.iter().map(|&[seconds, ms]| (seconds, ms)).collect();
        let paper = self.frame_times.iter().map(|&[seconds, _]| (seconds, 14.2)).collect();
        let series = vec![("this run".into(), ours), ("Michelic, GTX 1060, 1920 x 1080".into(), paper)];
        Chart {
            title: format!("{}, {} x {}", self.device, self.size[0], self.size[1]),
            x: "seconds into the flight",
            y: "frame time, ms",
            series,
        }
        .svg()
    }
}
