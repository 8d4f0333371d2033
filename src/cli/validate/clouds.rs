//! Light in clouds and in thick air: against DISORT's slabs, and against the path tracer.

use std::f64::consts::PI;

use glam::UVec2;

use super::checks::{Validation, percent_off, scene_with, worst};
use crate::cli::sky;
use crate::physics::geometry::from_horizontal;
use crate::physics::quadrature::gauss_legendre;
use crate::reference::fixtures::{self, SlabFluxes};
use crate::reference::statistics::percentile;
use crate::render::{GpuWorld, Renderer};
use crate::scene::camera::Shot;
use crate::scene::rays::Ray;
use crate::{Quality, Result, Still, View};

/// Just outside `cloud-slab`.
const ABOVE_M: f64 = 2001.0;
const BELOW_M: f64 = 999.0;

impl Validation {
    /// Marches every pixel, so that one frame is the answer.
    pub fn renderer(&self, name: &str, settings: &[&str]) -> Result<Renderer> {
        let world = GpuWorld::load(&self.gpu, scene_with(name, settings)?, None)?;
        let mut renderer = Renderer::new(&self.gpu, world, Quality::Paper, UVec2::ONE)?;
        renderer.build_all(|_, _| ())?;
        Ok(renderer)
    }

    fn set_slab(&self, renderer: &mut Renderer, depth: f64, albedo: f64) -> Result<()> {
        let settings = [format!("clouds.optical_depth={depth}"), format!("maps.color.scale={albedo}")];
        let scene = scene_with("cloud-slab", &settings.each_ref().map(String::as_str))?;
        renderer.set_world(GpuWorld::load(&self.gpu, scene, Some(renderer.gpu_world()))?);
        Ok(())
    }

    /// Reflected and diffusely transmitted, as fractions of the sun's flux.
    fn slab_fluxes(&self, renderer: &mut Renderer, row: &SlabFluxes, still: &Still) -> Result<[f64; 2]> {
        self.set_slab(renderer, row.optical_depth, row.ground_albedo)?;
        let mut flux = |altitude: f64| -> Result<f64> {
            let shot = slab_shot(renderer, altitude, row.sun_zenith_deg, 0.0, 0.0)?;
            let sun = from_horizontal(shot.camera.position, 90.0 - row.sun_zenith_deg, 0.0);
            Ok(renderer.irradiance(&shot, altitude == BELOW_M, sun, still)? / row.sun_zenith_deg.to_radians().cos())
        };
        Ok([flux(ABOVE_M)?, flux(BELOW_M)?])
    }

    pub fn cloud_slabs(&mut self) -> Result<()> {
        let mut renderer = self.renderer("cloud-slab", &[])?;
        let still = Still { size: [1, 1], frames: Some(1), ..Still::default() };
        let mut errors = [Vec::new(), Vec::new(), Vec::new()];
        let mut rows = fixtures::cloud_fluxes()?;
        // A new albedo means new maps.
        rows.sort_by(|a, b| b.ground_albedo.total_cmp(&a.ground_albedo));
        for row in rows {
            let [reflected, diffuse] = self.slab_fluxes(&mut renderer, &row, &still)?;
            log::debug!("{row:?}: {reflected:.4} {diffuse:.4}");
            errors[0].push(reflected - row.reflected);
            errors[1].push(diffuse - row.diffuse);
        }
        for row in fixtures::cloud_radiances()? {
            self.set_slab(&mut renderer, row.optical_depth, 0.0)?;
            let (altitude, pitch) = if row.is_below {
                (BELOW_M, 90.0 - row.view_zenith_deg)
            } else {
                (ABOVE_M, row.view_zenith_deg - 90.0)
            };
            let shot = slab_shot(&renderer, altitude, row.sun_zenith_deg, pitch, row.relative_azimuth_deg)?;
            errors[2].push(percent_off(renderer.take(&shot, &still, |_| ())?.linear()[0][1].into(), row.radiance));
        }
        let [reflected, transmitted, radiances] = errors;
        self.add("Cloud slabs against DISORT: reflected flux, worst", worst(reflected), 0.03);
        self.add("Cloud slabs against DISORT: transmitted flux, worst", worst(transmitted), 0.03);
        self.add("Cloud slabs against DISORT: radiance, median %", percentile(&radiances, 0.5), 10.0);
        self.add("Cloud slabs against DISORT: radiance, 95th percentile %", percentile(&radiances, 0.95), None);
        Ok(())
    }

    pub fn traced_slabs(&mut self) -> Result<()> {
        let mut renderer = self.renderer("cloud-slab", &[])?;
        let still = Still { frames: Some((self.samples / 200).max(1)), is_path_traced: true, ..Still::default() };
        let is_chosen = |row: &SlabFluxes| {
            [(2.0, 60.0, 0.0), (8.0, 0.0, 0.3), (16.0, 60.0, 0.0)].contains(&(
                row.optical_depth,
                row.sun_zenith_deg,
                row.ground_albedo,
            ))
        };
        let mut errors = Vec::new();
        for row in fixtures::cloud_fluxes()?.into_iter().filter(is_chosen) {
            let [reflected, diffuse] = self.slab_fluxes(&mut renderer, &row, &still)?;
            log::debug!("{row:?}: {reflected:.4} {diffuse:.4}");
            errors.extend([percent_off(reflected, row.reflected), percent_off(diffuse, row.diffuse)]);
        }
        self.add("The GPU's path tracer against DISORT: fluxes, worst %", worst(errors), 1.0);
        Ok(())
    }

    pub fn thick_air(&mut self) -> Result<()> {
        const AZIMUTHS_DEG: [f64; 3] = [30.0, 90.0, 150.0];
        let (rows, nodes) = (fixtures::thick_air_fluxes()?, gauss_legendre(8));
        // Four depths of one exponential air are four wavelengths of one run. It is shallow, and so nearly flat.
        let mut depths: Vec<f64> = rows.iter().map(|row| row.optical_depth).collect();
        depths.dedup();
        let wavelengths: Vec<f64> = (0..depths.len()).map(|index| 400.0 + 100.0 * index as f64).collect();
        let spectrum: Vec<[f64; 2]> = wavelengths.iter().zip(&depths).map(|(nm, depth)| [*nm, depth / 4e3]).collect();
        let settings = [
            &format!("atmosphere.gas.scattering_per_m={spectrum:?}"),
            "atmosphere.gas.scale_height_m=4e3",
            "atmosphere.ozone.dobson_units=0",
            "atmosphere.particles.aerosol.enabled=false",
        ];
        let ray = |row: &SlabFluxes, faces_up: bool, cosine: f64, azimuth: f64| {
            let (altitude, cosine) = if faces_up { (0.0, cosine) } else { (40e3, -cosine) };
            Ray::new([altitude, row.sun_zenith_deg, cosine.acos().to_degrees(), azimuth])
        };
        let mut rays = Vec::new();
        for (row, faces_up) in rows.iter().flat_map(|row| [(row, false), (row, true)]) {
            rays.extend(nodes.iter().flat_map(|node| AZIMUTHS_DEG.map(|azimuth| ray(row, faces_up, node.0, azimuth))));
        }
        let columns =
            sky::on_gpu(&self.gpu, &scene_with("bruneton-2017", &settings)?, self.quality, &wavelengths, &rays)?;
        let mut errors = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let column = &columns[depths.partition_point(|depth| *depth < row.optical_depth)];
            for (hemisphere, truth) in
                column.chunks(nodes.len() * AZIMUTHS_DEG.len()).skip(2 * index).zip([row.reflected, row.diffuse])
            {
                let ring = |(ring, (cosine, weight)): (&[[f64; 2]], &(f64, f64))| {
                    2.0 * PI * cosine * weight * ring.iter().map(|it| it[0]).sum::<f64>() / ring.len() as f64
                };
                let flux: f64 = hemisphere.chunks(AZIMUTHS_DEG.len()).zip(&nodes).map(ring).sum();
                log::debug!("{row:?}: {:.4}", flux / row.sun_zenith_deg.to_radians().cos());
                errors.push(percent_off(flux / row.sun_zenith_deg.to_radians().cos(), truth));
            }
        }
        self.add("Thick air against DISORT: fluxes, worst %", worst(errors), 3.0);
        Ok(())
    }

    pub fn venus_and_titan(&mut self) -> Result<()> {
        for (name, orbit_m) in [("venus", 300e3), ("titan", 700e3)] {
            let views = [(2.0, 0.0, 0.0), (2.0, 70.0, 120.0), (orbit_m, 180.0, 0.0), (orbit_m, 140.0, 30.0)];
            let rays: Vec<Ray> = [25.0, 65.0]
                .into_iter()
                .flat_map(|sun| views.map(|(altitude, zenith, azimuth)| Ray::new([altitude, sun, zenith, azimuth])))
                .collect();
            let (scene, wavelengths) = (scene_with(name, &[])?, [680.0, 550.0]);
            let ours = sky::on_gpu(&self.gpu, &scene, self.quality, &wavelengths, &rays)?.concat();
            let truth = sky::path_traced(&scene, &wavelengths, &rays, self.samples).concat();
            let errors: Vec<f64> =
                ours.iter().zip(&truth).map(|(ours, truth)| percent_off(ours[0], truth[0])).collect();
            log::debug!("{ours:.4?}\n{truth:.4?}");
            self.add(&format!("The sky of `{name}` against path tracing: median %"), percentile(&errors, 0.5), 5.0);
            self.add(&format!("The sky of `{name}` against path tracing: worst %"), worst(errors), None);
        }
        Ok(())
    }
}

/// With the sun in the north.
fn slab_shot(renderer: &Renderer, altitude: f64, sun_zenith_deg: f64, pitch: f64, heading: f64) -> Result<Shot> {
    let [alt, pitch, heading, fov, sun_elevation, sun_azimuth] =
        [altitude, pitch, heading, 1.0, 90.0 - sun_zenith_deg, 0.0].map(Some);
    Ok(renderer.world().shot(&View { alt, pitch, heading, fov, sun_elevation, sun_azimuth, ..View::default() })?)
}
