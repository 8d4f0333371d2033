//! A body's air: the LUTs in use, and the next ones while they are made.

mod first_guess;
mod inscatter;
mod kept_orders;
mod luts;
mod optics;

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use kept_orders::KeptOrders;
use luts::LutBuilder;
pub use luts::Luts;
pub use optics::Recipe;

use crate::gpu::{Commands, Gpu, Job, Result};

#[derive(Default)]
enum Rebuild {
    #[default]
    Idle,
    /// Mie theory takes tens of milliseconds, which a frame cannot spare.
    OnCpu(JoinHandle<Result<Job<LutBuilder>>>),
    OnGpu(Box<Job<LutBuilder>>),
}

#[derive(Default)]
pub struct Air {
    /// `None` until the first ones are done.
    pub luts: Option<Luts>,
    rebuild: Rebuild,
    /// The LUTs, and any under way, must be made anew even for the same recipe.
    is_outdated: bool,
}

impl Air {
    pub fn outdate(&mut self) {
        self.is_outdated = true;
    }

    /// How far the LUTs are towards `wanted`; `None` when they are there.
    pub fn progress(&self, wanted: &Recipe) -> Option<f32> {
        match &self.rebuild {
            Rebuild::Idle if !self.is_outdated && self.luts.as_ref().is_some_and(|luts| luts.recipe == *wanted) => None,
            Rebuild::OnGpu(job) => Some(job.progress()),
            _ => Some(0.0),
        }
    }

    /// Takes one step towards `wanted`, and returns true when it swaps new LUTs in.
    ///
    /// A rebuild under way is finished first, so that a dragged slider shows a stream of whole results.
    /// `handover` is on the graphics queue; it acquires the new LUTs and outlasts the old ones.
    pub fn advance(&mut self, gpu: &Arc<Gpu>, wanted: &Recipe, wait: bool, handover: &mut Commands) -> Result<bool> {
        if self.progress(wanted).is_none() {
            return Ok(false);
        }
        self.rebuild = match std::mem::take(&mut self.rebuild) {
            Rebuild::Idle => {
                // A dragged slider would write a file for each of its steps.
                let uses_cache = !std::mem::take(&mut self.is_outdated) && self.luts.is_none();
                let (gpu, recipe) = (gpu.clone(), wanted.clone());
                Rebuild::OnCpu(thread::spawn(move || Luts::job(&gpu, recipe, uses_cache)))
            }
            Rebuild::OnCpu(thread) if wait || thread.is_finished() => {
                Rebuild::OnGpu(Box::new(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?))
            }
            Rebuild::OnGpu(mut job) => {
                if job.advance(wait)? {
                    let (builder, release) = job.finish();
                    builder.kept.iter().for_each(KeptOrders::save);
                    handover.submit(|cmd| {
                        cmd.pass("acquire LUTs", &[], |cmd| cmd.acquire(release, &builder.luts.images()))
                    })?;
                    handover.keep(self.luts.replace(builder.luts));
                    return Ok(true);
                }
                Rebuild::OnGpu(job)
            }
            waiting => waiting,
        };
        Ok(false)
    }
}

impl Drop for Air {
    fn drop(&mut self) {
        // The thread holds the device, which must not be left in use at exit.
        if let Rebuild::OnCpu(thread) = std::mem::take(&mut self.rebuild) {
            let _ = thread.join();
        }
    }
}
