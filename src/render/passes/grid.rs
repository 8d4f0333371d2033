//! The projected grid, as the land and the water both draw it.

use glam::{DMat3, DVec3};

use crate::gpu::{GraphicsDesc, Recorder};
use crate::physics::grid::{Anchor, Shell};
use crate::render::shaders;
use crate::render::viewpoint::{Viewpoint, Window};
use crate::scene::methods::Method;

/// With fewer vertices still, an outline would depend on where they fall.
const MOST_SPARSENESS: f64 = 4.0 / 3.0;

/// The camera that patches are culled for.
#[derive(Clone, Copy)]
struct Culling {
    eye: DVec3,
    axes: DMat3,
    window: Window,
}

/// What a grid has to cover.
#[derive(Clone, Copy)]
pub struct Surface {
    pub patches: u32,
    /// The lowest and the highest.
    pub heights: [f64; 2],
    /// The camera's height above it.
    pub clearance: f64,
    /// The range at which its bumps shrink to a few pixels.
    pub even_range: f64,
}

#[derive(Default)]
pub struct Grid {
    held: Option<(Anchor, Culling)>,
    patches: u32,
    pub method: Method,
}

impl Grid {
    /// Lets the anchor and the culling follow the camera, unless they are `frozen`.
    pub fn follow(&mut self, view: &Viewpoint, surface: Surface, frozen: bool) -> shaders::Grid {
        let Surface { patches, heights, clearance, even_range } = surface;
        let radius = view.body.radius_m;
        let shell =
            Shell { lowest_radius: radius + heights[0], highest_radius: radius + heights[1].max(heights[0] + 1.0) };
        let (anchor, culling) = self.held.filter(|_| frozen).unwrap_or_else(|| {
            let anchor = Anchor::follow(self.held.map(|held| held.0), view.eye(), clearance, shell);
            (anchor, Culling { eye: view.eye(), axes: view.shot.camera.axes, window: view.window })
        });
        (self.held, self.patches, self.method) = (Some((anchor, culling)), patches, view.body.methods.grid);
        let anchor = if self.method == Method::Paper { anchor.unwarped() } else { anchor };

        let eye_ws = culling.eye - view.eye();
        shaders::Grid {
            axes: anchor.frame.as_mat3(),
            anchor_offset: (anchor.frame.z_axis * radius - view.foot).as_vec3(),
            dome_offset: anchor.offset as f32,
            frustum: culling.window.planes(culling.axes).map(|normal| normal.extend(-normal.dot(eye_ws)).as_vec4()),
            culling_eye_ws: eye_ws.as_vec3(),
            warp: anchor.warp as f32,
            clearance: anchor.clearance as f32,
            triangle_angle: view.triangle_angle() as f32,
            sparseness: (view.drawn_pixel_angle() / view.pixel_angle()).min(MOST_SPARSENESS) as f32,
            even_range: even_range.max(1.0) as f32,
            // From high up the limb is in view, and has to stay round.
            most_coarsening: if view.dip() < 0.1 { 4.0 } else { 1.5 },
            patches: patches as i32,
            lowest: heights[0] as f32,
            highest: heights[1] as f32,
            sway: view.gpu_body.sea.height_m as f32,
        }
    }

    /// In one draw, or in one for each row of patches where the driver is slow on large ones.
    pub fn draw(&self, cmd: &mut Recorder, pipeline: &GraphicsDesc) {
        let draws = if cmd.device().quirks.is_slow_on_large_draws { self.patches } else { 1 };
        let vertices = 4 * self.patches * self.patches / draws;
        cmd.draw(pipeline, (0..draws).map(|index| index * vertices..(index + 1) * vertices));
    }
}
