//! A body's air: the tables in use, and the next ones while they are made.

mod optics;
mod tables;

use std::sync::Arc;
use std::thread::{self, JoinHandle};

pub use optics::Recipe;
pub use tables::Tables;
use tables::Workshop;

use crate::gpu::{Commands, Gpu, Job, Result};

#[derive(Default)]
enum Rebuild {
    #[default]
    Idle,
    /// Mie theory takes tens of milliseconds, which a frame cannot spare.
    OnCpu(JoinHandle<Result<Job<Workshop>>>),
    OnGpu(Box<Job<Workshop>>),
}

#[derive(Default)]
pub struct Air {
    /// `None` until the first ones are done.
    pub tables: Option<Tables>,
    rebuild: Rebuild,
}

impl Air {
    /// How far the tables are towards `wanted`; `None` when they are there.
    pub fn progress(&self, wanted: &Recipe) -> Option<f32> {
        match &self.rebuild {
            Rebuild::Idle if self.tables.as_ref().is_some_and(|tables| tables.recipe == *wanted) => None,
            Rebuild::OnGpu(job) => Some(job.progress()),
            _ => Some(0.0),
        }
    }

    /// Takes one step towards `wanted`, and returns true when it swaps new tables in.
    ///
    /// A rebuild under way is finished first, so that a dragged slider shows a stream of whole results.
    /// `handover` is on the graphics queue; it acquires the new tables and outlasts the old ones.
    pub fn advance(&mut self, gpu: &Arc<Gpu>, wanted: &Recipe, wait: bool, handover: &mut Commands) -> Result<bool> {
        if self.progress(wanted).is_none() {
            return Ok(false);
        }
        self.rebuild = match std::mem::take(&mut self.rebuild) {
            Rebuild::Idle => {
                let (gpu, recipe) = (gpu.clone(), wanted.clone());
                Rebuild::OnCpu(thread::spawn(move || Tables::job(&gpu, recipe)))
            }
            Rebuild::OnCpu(thread) if wait || thread.is_finished() => {
                Rebuild::OnGpu(Box::new(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?))
            }
            Rebuild::OnGpu(mut job) => {
                if job.advance(wait)? {
                    let (workshop, release) = job.finish();
                    handover.submit(|cmd| {
                        cmd.pass("take over tables", |cmd| cmd.acquire(release, &workshop.tables.images()))
                    })?;
                    handover.keep(self.tables.replace(workshop.tables));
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
