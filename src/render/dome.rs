//! Draws a fisheye live. Each face of the cube is a frame with histories of its own, and all share the tile cache.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem::swap;

use glam::UVec2;

use super::frame::{Options, Passes};
use super::history::{FrameState, History};
use super::output::projection::{Fisheye, Layout, Panel, Projection};
use super::output::snapshot::Finished;
use super::passes::dome::DomePass;
use super::{Quality, Renderer};
use crate::gpu::{Result, Timings};
use crate::scene::camera::{Camera, Shot};

pub struct Dome {
    faces: BTreeMap<Panel, (Passes, Option<History>)>,
    pub pass: DomePass,
    pub last_frame: Option<FrameState>,
}

impl Dome {
    pub fn reset(&mut self) {
        self.faces.values_mut().for_each(|(_, history)| *history = None);
        self.last_frame = None;
    }

    pub fn finished(&self) -> Finished<'_> {
        let DomePass { picture, distance, display, .. } = &self.pass;
        Finished { picture, distance, display, projection: Projection::Fisheye }
    }
}

impl Renderer {
    /// As `configure` and `draw` together. The times are those of single faces.
    pub fn draw_fisheye(
        &mut self,
        shot: &Shot,
        lens: Fisheye,
        size: UVec2,
        quality: Quality,
        elapsed: Option<f64>,
    ) -> Result<Vec<Timings>> {
        let Some(layout) = Layout::new(Projection::Fisheye, lens, &shot.camera, size) else { return Ok(Vec::new()) };
        let fits = self.dome.as_ref().is_some_and(|dome| dome.pass.display.size().truncate() == size);
        if !fits || (layout.panel_size(), quality) != (self.size(), self.quality()) {
            self.reallocate(layout.panel_size().into(), quality, 4 * layout.panel_size())?;
        }
        let mut dome = match self.dome.take() {
            Some(dome) => dome,
            None => Dome { faces: BTreeMap::new(), pass: DomePass::new(self.gpu(), size)?, last_frame: None },
        };
        let drawn = self.draw_faces(&mut dome, &layout, lens, shot, elapsed);
        // Even after an error, frames in flight may be using it.
        self.dome = Some(dome);
        drawn
    }

    fn draw_faces(
        &mut self,
        dome: &mut Dome,
        layout: &Layout,
        lens: Fisheye,
        shot: &Shot,
        elapsed: Option<f64>,
    ) -> Result<Vec<Timings>> {
        // Each face finds its own focus, and the lens must be in the same body's axes.
        let shot = self.world().focused(shot);
        let (panels, was_edited, mut timings) = (layout.panels(), self.was_edited, Vec::new());
        dome.faces.iter_mut().filter(|face| !panels.contains(face.0)).for_each(|(_, (_, history))| *history = None);
        let elapsed = elapsed.filter(|_| dome.last_frame.is_some());
        for &panel in &panels {
            let (passes, history) = match dome.faces.entry(panel) {
                Entry::Occupied(face) => face.into_mut(),
                Entry::Vacant(face) => {
                    face.insert((Passes::new(self.gpu(), self.size(), &self.quality().budget())?, None))
                }
            };
            let (axes, window) = layout.framing(panel);
            let face_shot = Shot { camera: Camera { axes, ..shot.camera }, ..shot };
            let options = Options { window: Some(window), ..Options::default() };
            swap(&mut self.passes, passes);
            (self.history, self.was_edited) = (*history, was_edited);
            let submitted = self.submit(&face_shot, &options, |passes, cmd, frame, shared| {
                passes.record(cmd, frame, shared);
                cmd.pass("dome", &[&shared.camera, &shared.surface], |cmd| {
                    dome.pass.add_face(cmd, lens.axes(&shot.camera), lens.fov_deg, &passes.targets.pictures.current);
                });
                if panels.last() == Some(&panel) {
                    let inputs = [
                        &shared.camera,
                        &shared.lights,
                        &shared.air,
                        &shared.ground,
                        &shared.weather,
                        &shared.scattered,
                    ];
                    cmd.pass("dome display", &inputs, |cmd| dome.pass.develop(cmd, frame, elapsed));
                }
            });
            swap(&mut self.passes, passes);
            *history = self.history.take();
            dome.last_frame = history.map(|history| FrameState { shot, ..history.now });
            timings.extend(submitted?);
        }
        Ok(timings)
    }
}
