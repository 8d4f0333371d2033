//! The clear skies that Kider et al. (2014) measured, read from a folder of their files.

use std::path::Path;

use crate::scene::rays::{Ray, read_numbers};
use crate::scene::{InputError, Result, files};

const DIRECTIONS: usize = 81;

pub struct Measurements {
    pub rays: Vec<Ray>,
    pub wavelengths_nm: Vec<f64>,
    /// In W/m2/nm, by wavelength.
    pub sunlight: Vec<f64>,
    /// In W/m2/sr/nm, by ray and then by wavelength.
    pub radiance: Vec<Vec<f64>>,
}

impl Measurements {
    /// On the 31 wavelengths of Bruneton's comparison of sky models (2017), and with his repair of each scan's first sample.
    pub fn read(folder: &Path) -> Result<Self> {
        let read = |name: &str, columns: &[&str]| {
            let path = folder.join(name);
            read_numbers(&files::read_text(&path)?, columns)
                .map_err(|error| InputError(format!("{}: {error}", path.display())))
        };
        let wavelengths_nm: Vec<f64> = (0..31).map(|step| 360.0 + 11.75 * f64::from(step)).collect();
        let names: Vec<String> = wavelengths_nm.iter().map(|nm| format!("radiance_{nm}")).collect();
        let mut radiance = read("kider_spectra_rmse_grid.csv", &names.iter().map(String::as_str).collect::<Vec<_>>())?;
        let sky = read("kider_sky.csv", &["sun_zenith_deg", "view_zenith_deg", "view_azimuth_deg", "sun_azimuth_deg"])?;
        let sunlight = read("kider_fitted_atmosphere.csv", &["solar_irradiance_W_m2_nm"])?.concat();
        if sky.is_empty()
            || sky.len() != radiance.len()
            || sky.len() % DIRECTIONS != 0
            || sunlight.len() < wavelengths_nm.len()
        {
            return Err(InputError(format!(
                "the files in {} do not hold whole scans of {DIRECTIONS} directions",
                folder.display()
            )));
        }
        for scan in radiance.chunks_mut(DIRECTIONS) {
            scan[0] = scan[1].iter().zip(&scan[31]).map(|(a, b)| 0.5 * (a + b)).collect();
        }
        let rays = sky.iter().map(|row| Ray::new([0.0, row[0], row[1], row[2] - row[3]])).collect();
        Ok(Self { rays, wavelengths_nm, sunlight, radiance })
    }
}
