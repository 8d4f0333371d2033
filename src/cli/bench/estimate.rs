//! From the work that was counted in real frames to an estimate of their time on a GTX 1060.
//!
//! It is a roofline model (Williams et al. 2009) with a bound for latency (Hong and Kim 2009): each dispatch takes as
//! long as its slowest resource needs. docs/performance.md has the calibration and its error.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use glam::DVec4;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::gpu::Work;
use crate::reference::statistics::percentile;

// The card, from NVIDIA's data sheet and its Pascal Tuning Guide.
const MULTIPROCESSORS: f64 = 10.0;
const CYCLES_PER_MS: f64 = 1.708e6;
const BYTES_PER_MS: f64 = 192e6;
const TRIANGLES_PER_CYCLE: f64 = 2.0;
/// A multiprocessor's cycles for one warp's issue slot, special operation and bilinear sample.
const CYCLES_PER_WARP: [f64; 3] = [0.25, 1.0, 4.0];
const REGISTERS_PER_LANE: f64 = 2048.0;
const MOST_WARPS: f64 = 64.0;

/// What a warp on its own takes for each part of `Work::total`. Jia et al. 2018 measure 6 cycles between dependent
/// instructions, of which we take every other to be one; 14 for a special one; and 216 for a read from the L2 cache.
const LATENCY_CYCLES: DVec4 = DVec4::new(3.0, 7.0, 4.0, 216.0);
/// The wait for the work before to drain, and for the caches. A guess.
const BARRIER_MS: f64 = 0.004;
/// A grid has two triangles for each vertex.
const TRIANGLES_PER_VERTEX: f64 = 2.0;
/// For a shader that Polaris has not compiled.
const USUAL_REGISTERS: f64 = 64.0;

/// Michelic's times over the bare model's: the geometric mean of his Tables 1 and 2.
const CALIBRATION: f64 = 1.09;
/// The true time over the estimate: one standard deviation of the same sixteen ratios, to each side.
const RANGE: [f64; 2] = [0.62, 1.62];

const BOUNDS: [&str; 6] = ["issue", "special", "texture", "latency", "memory", "triangles"];

/// Vector registers by pipeline; empty where Mesa cannot compile for Polaris.
pub struct Registers(HashMap<String, f64>);

impl Registers {
    /// Mesa reads the family from the environment as it loads, so this asks a second process.
    pub fn of_polaris(shaders: Option<&Path>) -> Self {
        let listing = std::env::current_exe().and_then(|karman| {
            let mut command = Command::new(karman);
            command.env_clear().env("RADV_FORCE_FAMILY", "polaris10");
            command.args(["devices", "--pipelines", "--device", "polaris10"]);
            command.args(shaders.into_iter().flat_map(|folder| ["--shaders".as_ref(), folder])).output()
        });
        Self::parse(&String::from_utf8_lossy(&listing.map(|output| output.stdout).unwrap_or_default()))
    }

    fn parse(listing: &str) -> Self {
        let mut registers = HashMap::new();
        for (name, rest) in listing.lines().filter_map(|line| line.split_once("  ")) {
            let count = rest.split(", ").find_map(|figure| figure.strip_prefix("VGPRs ")?.parse::<f64>().ok());
            let most = registers.entry(name.to_owned()).or_insert(0.0f64);
            *most = most.max(count.unwrap_or(USUAL_REGISTERS));
        }
        Self(registers)
    }

    /// The milliseconds that each of `BOUNDS` needs, at its peak rate.
    fn bounds_ms(&self, work: &Work) -> [f64; 6] {
        let registers = self.0.get(work.pipeline).copied().unwrap_or(USUAL_REGISTERS);
        let resident = (REGISTERS_PER_LANE / registers).floor().min(MOST_WARPS) * MULTIPROCESSORS;
        let [issue, special, texture] =
            [0, 1, 2].map(|part| work.total[part] * CYCLES_PER_WARP[part] / MULTIPROCESSORS);
        // Resident warps hide each other's waits, but no dispatch is over before its dearest warp.
        let latency = (work.total.dot(LATENCY_CYCLES) / resident).max(work.dearest.dot(LATENCY_CYCLES));
        let triangles = work.vertices * TRIANGLES_PER_VERTEX / TRIANGLES_PER_CYCLE;
        [issue, special, texture, latency, work.bytes / BYTES_PER_MS * CYCLES_PER_MS, triangles]
            .map(|it| it / CYCLES_PER_MS)
    }

    pub fn estimate_ms(&self, work: &Work) -> f64 {
        let slowest = self.bounds_ms(work).into_iter().fold(0.0, f64::max);
        CALIBRATION * slowest + if work.follows_barrier { BARRIER_MS } else { 0.0 }
    }

    /// The median over the frames, of the work that `counts`.
    pub fn median_ms(&self, frames: &[Vec<Work>], counts: impl Fn(&Work) -> bool) -> f64 {
        percentile(&self.times_ms(frames, counts), 0.5)
    }

    fn times_ms(&self, frames: &[Vec<Work>], counts: impl Fn(&Work) -> bool) -> Vec<f64> {
        let of_frame =
            |frame: &Vec<Work>| frame.iter().filter(|it| counts(it)).fold(0.0, |sum, it| sum + self.estimate_ms(it));
        frames.iter().map(of_frame).collect()
    }

    /// Each pipeline's means for a frame, dearest first.
    pub fn profile(&self, frames: &[Vec<Work>]) -> String {
        let mut rows: IndexMap<&str, (f64, [f64; 6], f64, DVec4)> = IndexMap::new();
        for work in frames.iter().flatten() {
            let (ms, bounds, warps, total) = rows.entry(work.pipeline).or_default();
            *ms += self.estimate_ms(work) / frames.len() as f64;
            bounds.iter_mut().zip(self.bounds_ms(work)).for_each(|(sum, ms)| *sum += ms);
            (*warps, *total) = (*warps + work.warps, *total + work.total);
        }
        rows.sort_by(|_, a, _, b| b.0.total_cmp(&a.0));
        let mut text = format!(
            "\n{:30}{:>9}{:>11}{:>9}{:>9}{:>9}{:>9}\n",
            "estimate, by shader", "mean ms", "bound by", "warps", "issues", "special", "samples"
        );
        for (name, (ms, bounds, warps, total)) in rows {
            let bound = BOUNDS.iter().zip(bounds).max_by(|a, b| a.1.total_cmp(&b.1)).map_or("", |(name, _)| name);
            let [issues, special, samples, _] = (total / warps.max(1.0)).to_array();
            let warps = warps / frames.len() as f64;
            text += &format!("{name:30}{ms:9.3}{bound:>11}{warps:9.0}{issues:9.0}{special:9.0}{samples:9.1}\n");
        }
        text
    }
}

/// For a GTX 1060, at the benchmark's size and quality. docs/performance.md describes the fields.
#[derive(Serialize, Deserialize)]
pub struct Estimate {
    pub median_ms: f64,
    pub worst_ms: f64,
    pub range: [f64; 2],
    pub polaris_registers: bool,
    pub passes: IndexMap<String, f64>,
}

impl Estimate {
    pub fn new(frames: &[Vec<Work>], registers: &Registers) -> Self {
        let mut passes = IndexMap::new();
        for Work { pass, .. } in frames.iter().flatten() {
            passes.entry(pass.to_string()).or_insert_with(|| registers.median_ms(frames, |it| it.pass == *pass));
        }
        let times = registers.times_ms(frames, |_| true);
        Self {
            median_ms: percentile(&times, 0.5),
            worst_ms: percentile(&times, 1.0),
            range: RANGE,
            polaris_registers: !registers.0.is_empty(),
            passes,
        }
    }

    pub fn summary(&self) -> String {
        let ranged = |ms: f64| format!("{ms:.1} ms ({:.1} to {:.1})", ms * self.range[0], ms * self.range[1]);
        let assumed =
            if self.polaris_registers { "" } else { " Occupancy is assumed, for want of Mesa's Polaris compiler." };
        format!(
            "An estimate for a GTX 1060, not a measurement: {} for the median frame, {} for the worst.{assumed}",
            ranged(self.median_ms),
            ranged(self.worst_ms)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_resource_alone_gives_the_cards_published_rate() {
        let registers = Registers::parse("lean      Compute Shader     SGPRs 48, VGPRs 16, Spilled VGPRs 0\n");
        let per_second = |total: DVec4, bound: usize| {
            32e3 / registers.bounds_ms(&Work { pipeline: "lean", total, ..Work::default() })[bound]
        };
        // 4.4 TFLOPS, with two to a multiply-add; and 137 gigatexels.
        assert!((2.0 * per_second(DVec4::X, 0) / 4.372e12 - 1.0).abs() < 0.01);
        assert!((per_second(DVec4::Z, 2) / 136.6e9 - 1.0).abs() < 0.01);
    }

    #[test]
    fn more_registers_hide_less_latency_and_one_long_warp_holds_a_dispatch_up() {
        let registers = Registers::parse(
            "lean   Vertex  SGPRs 9, VGPRs 32\nfat   Vertex  SGPRs 9, VGPRs 128\nfat   Fragment  SGPRs 9, VGPRs 4\n",
        );
        let waits = Work { pipeline: "lean", total: DVec4::W * 1e6, ..Work::default() };
        let lean = registers.estimate_ms(&waits);
        assert_eq!(registers.estimate_ms(&Work { pipeline: "fat", ..waits.clone() }), 4.0 * lean);
        assert!(registers.estimate_ms(&Work { dearest: DVec4::W * 1e4, ..waits }) > 6.0 * lean);
    }
}
