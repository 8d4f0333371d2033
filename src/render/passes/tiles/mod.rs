//! The cache of the ground: a quadtree of tiles on a cube, made on the compute queue and kept while they are in use.
//! docs/terrain.md teaches the method.

pub mod altimeter;
mod atlas;
mod baker;
pub mod cube;
pub mod landscape;
mod loader;
mod octaves;
mod quadtree;
mod selection;

use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;

use super::shadows;
use crate::gpu::{Gpu, Result};
use crate::render::quality::Budget;
use crate::render::viewpoint::Viewpoint;
use atlas::Atlas;
use quadtree::Quadtree;
use selection::{Demand, Selection, select};

/// A frame that streams may start one tile for so many of its pixels, which is about a fifteenth as many samples.
const PIXELS_PER_NEW_TILE: u32 = 1 << 16;
const FEWEST_NEW_TILES: u32 = 4;
const BATCH_TILES: usize = 32;
/// After a jump, a frame that streams still waits for the tiles down to this level, so that it shows the right land.
const LEVEL_AT_ONCE: u32 = 5;
/// The last levels take about this long to come and fade in.
const CATCH_UP_FRAMES: u32 = 40;
/// The fraction of the slots that one frame may use. The rest hold what is on its way in or out.
const FULLEST: f64 = 0.92;
/// Where a frame wants more tiles than fit, all of its cells grow alike, so that no seam shows: by the first factor at a
/// time when it waits, and by the second from frame to frame when it streams.
const COARSENING_STEPS: [f64; 2] = [1.15, 1.01];

pub struct TileCache {
    // First, so that its batches are done before the atlas is freed.
    tree: Option<Quadtree>,
    gpu: Arc<Gpu>,
    pub atlas: Atlas,
    capacity: u32,
    coarsening: f64,
    selection: Selection,
    /// What `selection` was made for, once it is whole; and whether that frame streamed.
    met: Option<(Demand, bool)>,
    /// Counts down the frames since tiles were last badly late.
    catching_up: u32,
}

/// In few steps, so that resizing a window seldom empties the cache.
pub fn capacity(size: UVec2, budget: &Budget) -> u32 {
    (2 * size.max_element().max(256)).next_power_of_two().min(budget.tiles)
}

impl TileCache {
    pub fn new(gpu: &Arc<Gpu>, capacity: u32) -> Result<Self> {
        let (tree, selection, met, catching_up) = Default::default();
        let atlas = Atlas::new(gpu, capacity)?;
        Ok(Self { tree, gpu: gpu.clone(), atlas, capacity, coarsening: 1.0, selection, met, catching_up })
    }

    pub fn capacity(&self) -> u32 {
        self.capacity
    }

    /// Drops what older shaders made.
    pub fn forget(&mut self) {
        (self.tree, self.met) = (None, None);
    }

    /// Brings the tiles of this view in. A frame that `streams` makes do with what is ready; any other waits for all,
    /// and then depends on its view alone.
    pub fn update(&mut self, view: &Viewpoint, streams: bool, is_cut: bool) -> Result<()> {
        let landscape = &view.gpu_body.landscape;
        let is_new = self.tree.as_ref().is_none_or(|tree| !Arc::ptr_eq(&tree.landscape, landscape));
        if is_new {
            self.forget();
            self.tree = Some(Quadtree::new(&self.gpu, landscape.clone(), self.capacity, BATCH_TILES)?);
        }
        let (shadow_cell_angle, shadow_cell_m) = shadows::ground_cells(view);
        let demand = Demand {
            eye: view.eye(),
            planes: view.window.planes(view.shot.camera.axes),
            cell_angle: view.cell_angle(),
            shadow_cell_angle,
            shadow_cell_m,
        };
        self.catching_up = self.catching_up.saturating_sub(1);
        if self.met != Some((demand, streams)) {
            let awaited_level = match streams {
                false => u32::MAX,
                true if (is_cut || is_new) && !landscape.sources.is_remote() => LEVEL_AT_ONCE,
                true => 0,
            };
            self.fill(&demand, awaited_level, view.picture_size.element_product())?;
        }
        self.atlas.begin_frame();
        Ok(())
    }

    /// Waits for the tiles down to `awaited_level`, and starts on a frame's budget of the others.
    fn fill(&mut self, demand: &Demand, awaited_level: u32, pixels: u32) -> Result<()> {
        let Some(tree) = &mut self.tree else { return Ok(()) };
        let (streams, most_wanted) = (awaited_level != u32::MAX, (FULLEST * f64::from(self.capacity)) as usize);
        if !streams {
            self.coarsening = 1.0;
        }
        tree.collect(None, Some(&self.atlas))?;
        let selection = loop {
            let selection = select(tree, demand, self.coarsening, awaited_level);
            if selection.wanted > most_wanted && !streams {
                self.coarsening *= COARSENING_STEPS[0];
            } else if selection.first_missing.is_some_and(|level| level <= awaited_level) {
                tree.request(usize::MAX)?;
                tree.collect(Some(Duration::from_secs(1)), Some(&self.atlas))?;
            } else {
                break selection;
            }
        };
        tree.request((pixels / PIXELS_PER_NEW_TILE).max(FEWEST_NEW_TILES) as usize)?;

        let (is_whole, before) = (selection.first_missing.is_none() && !selection.is_fading, self.coarsening);
        if streams && selection.wanted > most_wanted {
            self.coarsening *= COARSENING_STEPS[1];
        } else if streams && selection.first_missing.is_none() && selection.wanted < most_wanted * 3 / 4 {
            self.coarsening = (self.coarsening / COARSENING_STEPS[1]).max(1.0);
        }
        self.met = (is_whole && self.coarsening == before).then_some((*demand, streams));
        self.catching_up = match streams {
            true if selection.is_behind => CATCH_UP_FRAMES,
            true => self.catching_up,
            false => 0,
        };
        if selection.pages != self.selection.pages {
            self.atlas.set_pages(&selection.pages);
        }
        self.selection = selection;
        Ok(())
    }

    /// The ground is sharpening after a jump or a fast turn, and what was made from it is out of date.
    pub fn is_catching_up(&self) -> bool {
        self.catching_up > 0
    }

    /// What every wanted cell is scaled by, for the tiles to fit.
    pub fn coarsening(&self) -> f64 {
        self.coarsening
    }

    pub fn finest_level(&self) -> u32 {
        self.selection.pages.last().map_or(0, |page| page.id.level)
    }

    /// The lowest and the highest surface, in steps, so that the grids' anchors hold as tiles come and go.
    pub fn height_range(&self) -> [f64; 2] {
        const STEP_M: f64 = 250.0;
        let [lowest, highest] = self.selection.heights;
        [(lowest / STEP_M).floor() * STEP_M, (highest / STEP_M).ceil() * STEP_M]
    }

    /// The device's time for tiles since the last call.
    pub fn take_spent_ms(&mut self) -> f64 {
        self.tree.as_mut().map_or(0.0, |tree| std::mem::take(&mut tree.baker.spent_ms))
    }
}
