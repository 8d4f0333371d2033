//! One frame's camera, in f64, and its way down to the f32 that the GPU gets.

use glam::{DMat3, DVec2, DVec3, UVec2};

use super::gpu_world::{GpuBody, GpuWorld};
use super::quality::Budget;
use super::shaders;
use crate::maps::Maps;
use crate::scene::Scene;
use crate::scene::body::Body;
use crate::scene::camera::Shot;
use crate::scene::world::Surroundings;

/// The rectangle that the picture shows, on the plane 1 m ahead of the camera, with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub centre: DVec2,
    pub half_extent: DVec2,
}

impl Window {
    pub fn of_perspective(fov_deg: f64, size: UVec2) -> Self {
        let half_height = (0.5 * fov_deg).to_radians().tan();
        Self { centre: DVec2::ZERO, half_extent: size.as_dvec2() * half_height / f64::from(size.y) }
    }

    pub fn lens(&self, axes: DMat3) -> shaders::Lens {
        let half_extent = self.half_extent * DVec2::new(1.0, -1.0);
        shaders::Lens { axes: axes.as_mat3(), centre: self.centre.as_vec2(), half_extent: half_extent.as_vec2() }
    }

    /// From a place in a picture of this size to the plane 1 m ahead, in the camera's axes.
    pub fn pixel_to_camera(&self, size: UVec2) -> DMat3 {
        let half_extent = self.half_extent * DVec2::new(1.0, -1.0);
        let pixel = 2.0 * half_extent / size.as_dvec2();
        DMat3::from_cols(DVec3::X * pixel.x, DVec3::Y * pixel.y, (self.centre - half_extent).extend(-1.0))
    }

    /// The inward normals of the frustum's four sides.
    pub fn planes(&self, axes: DMat3) -> [DVec3; 4] {
        let (low, high) = (self.centre - self.half_extent, self.centre + self.half_extent);
        [[1.0, 0.0, low.x], [-1.0, 0.0, -high.x], [0.0, 1.0, low.y], [0.0, -1.0, -high.y]]
            .map(|normal| axes * DVec3::from(normal).normalize())
    }
}

/// A part of the picture, in pixels.
#[derive(Clone, Copy)]
pub struct Rectangle {
    pub corner: UVec2,
    pub size: UVec2,
}

/// What the passes know about the frame that they are preparing. Everything is in the focused body's frame.
pub struct Viewpoint<'a> {
    pub shot: Shot,
    pub window: Window,
    /// Of the frame that is drawn; and of the picture that the TAA makes of it, which sets most levels of detail.
    pub size: UVec2,
    pub picture_size: UVec2,
    pub budget: &'a Budget,
    pub gpu_world: &'a GpuWorld,
    pub scene: &'a Scene,
    pub body: &'a Body,
    pub maps: &'a Maps,
    pub gpu_body: &'a GpuBody,
    pub surroundings: Surroundings,
    pub up: DVec3,
    /// The point of the datum under the camera, which the GPU measures offsets from.
    pub foot: DVec3,
    pub altitude: f64,
    /// Above the ground or the water.
    pub clearance: f64,
}

impl<'a> Viewpoint<'a> {
    pub fn new(gpu_world: &'a GpuWorld, budget: &'a Budget, shot: &Shot, window: Window, size: UVec2) -> Self {
        let world = &gpu_world.world;
        let shot = world.focused(shot);
        let body = world.scene.body(shot.body);
        let up = shot.camera.position.normalize();
        Self {
            shot,
            window,
            size,
            picture_size: size,
            budget,
            gpu_world,
            scene: &world.scene,
            body,
            maps: &world.maps[shot.body],
            gpu_body: &gpu_world.bodies[shot.body],
            surroundings: world.surroundings(&shot),
            up,
            foot: up * body.radius_m,
            altitude: shot.camera.position.length() - body.radius_m,
            clearance: world.clearance(&shot),
        }
    }

    pub fn eye(&self) -> DVec3 {
        self.shot.camera.position
    }

    /// At the picture's centre.
    pub fn pixel_angle(&self) -> f64 {
        2.0 * self.window.half_extent.y / f64::from(self.picture_size.y)
    }

    pub fn drawn_pixel_angle(&self) -> f64 {
        2.0 * self.window.half_extent.y / f64::from(self.size.y)
    }

    /// The wanted size of a triangle. Capped, so that a thumbnail still has a round planet.
    pub fn triangle_angle(&self) -> f64 {
        (self.pixel_angle() * self.budget.triangle_pixels).min(0.05)
    }

    /// The wanted size of a cell of the tile cache.
    pub fn cell_angle(&self) -> f64 {
        (self.pixel_angle() * self.budget.cell_pixels).min(self.triangle_angle())
    }

    /// Along a side of a grid: `most`, or fewer where large triangles would leave patches hardly divided.
    pub fn patches(&self, most: u32) -> u32 {
        (2 * (0.4 / self.triangle_angle()).min(1e3) as u32).clamp(24, most)
    }

    /// The pixels that a sphere can cover; `None` for none.
    pub fn rectangle(&self, centre_ws: DVec3, radius: f64) -> Option<Rectangle> {
        let centre = self.shot.camera.axes.transpose() * centre_ws;
        let radius = radius + centre.length() * self.pixel_angle();
        // In the plane of one picture axis and the view direction, the sphere is a circle with two tangents.
        let tangents = |across: f64| {
            let (towards, range) = (across.atan2(-centre.z), across.hypot(centre.z));
            let half = if range > radius { (radius / range).asin() } else { 7.0 };
            [towards - half, towards + half].map(|angle| angle.clamp(-1.57, 1.57).tan())
        };
        let ([left, right], [bottom, top]) = (tangents(centre.x), tangents(centre.y));
        let to_pixel = |point: DVec2| {
            let ndc = (point - self.window.centre) / self.window.half_extent * DVec2::new(1.0, -1.0);
            (0.5 + 0.5 * ndc).clamp(DVec2::ZERO, DVec2::ONE) * self.size.as_dvec2()
        };
        let (first, last) =
            (to_pixel(DVec2::new(left, top)).floor().as_uvec2(), to_pixel(DVec2::new(right, bottom)).ceil().as_uvec2());
        last.cmpgt(first).all().then(|| Rectangle { corner: first, size: last - first })
    }

    /// In radians.
    pub fn sun_radius(&self) -> f64 {
        self.scene.sun.angular_radius_deg.to_radians() / self.surroundings.sun_distance
    }

    /// How far the horizon lies below level, in radians.
    pub fn dip(&self) -> f64 {
        (self.body.radius_m / self.eye().length()).min(1.0).acos()
    }
}
