//! The window's fisheye: the faces of a cube are laid into one picture, which is then exposed as any frame is.

use std::sync::Arc;

use glam::{DMat3, UVec2};

use super::bloom::{self, Bloom};
use super::display;
use super::exposure::{self, Meter};
use super::local_exposure::LocalExposure;
use crate::gpu::{Format, Gpu, Image, ImageDesc, Inputs, Recorder, Result, Sampling};
use crate::render::frame::Frame;
use crate::render::shaders;

pub struct DomePass {
    pub picture: Image,
    pub distance: Image,
    pub display: Image,
    bloom: Bloom,
    pub meter: Meter,
    local_exposure: LocalExposure,
}

impl DomePass {
    pub fn new(gpu: &Arc<Gpu>, size: UVec2) -> Result<Self> {
        let desc = |format: Format| ImageDesc::flat(format, size).sampling(Sampling::Nearest);
        Ok(Self {
            picture: Image::blank(gpu, "dome", desc(Format::R16G16B16A16_SFLOAT).sampling(Sampling::Linear))?,
            distance: Image::blank(gpu, "dome distance", desc(Format::R32_SFLOAT))?,
            display: display::target(gpu, size)?,
            bloom: Bloom::new(gpu, size, Sampling::Linear)?,
            meter: Meter::new(gpu)?,
            local_exposure: LocalExposure::new(gpu, size, Sampling::Linear)?,
        })
    }

    pub fn add_face(&self, cmd: &mut Recorder, axes: DMat3, fov_deg: f64, face: &Image) {
        cmd.bind("picture", face).push(&shaders::DomeLens { axes: axes.as_mat3(), fov: fov_deg.to_radians() as f32 });
        let outputs = [("dome_out", &self.picture), ("dome_distance_out", &self.distance)];
        cmd.amend(&shaders::DOME_ASSEMBLE_COMP, outputs, self.picture.size());
    }

    /// `frame` is the last face's.
    pub fn develop(&self, cmd: &mut Recorder, frame: &Frame, elapsed: Option<f64>) {
        let Frame { view, lighting, history, .. } = *frame;
        let metering = exposure::settings(view, lighting, history, elapsed, None);
        let tone = display::settings(view.scene, lighting, self.picture.size().y);
        self.bloom.record(cmd, bloom::brightest(lighting), &self.picture);
        cmd.pass("exposure", &[&Inputs::of("surface_distance", &self.distance)], |cmd| {
            self.meter.record(cmd, &metering, self.bloom.reduced_picture());
        });
        let (exposure, local) = (&self.meter.exposure, &self.local_exposure);
        local.record(cmd, view.scene, lighting, self.bloom.reduced_picture(), exposure);
        display::record(cmd, &tone, &self.picture, &self.bloom, exposure, local, &self.display);
    }
}
