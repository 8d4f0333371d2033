//! `karman validate`

mod checks;
mod clouds;
mod cumulus;
mod outline;
mod pictures;
mod pixels;

use std::path::PathBuf;

use super::flags::DeviceFlags;
use super::progress::Progress;
use crate::reference::kider::Measurements;
use crate::scene::files;
use crate::{Error, Result};
use checks::{Check, Validation};

const DEFAULT_SAMPLES: u32 = 40_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder with Kider's measured skies: kider_sky.csv, kider_spectra_rmse_grid.csv, kider_fitted_atmosphere.csv
    #[arg(long, value_name = "DIR")]
    measured: Option<PathBuf>,
    /// The folder for the plots and pictures
    #[arg(short, long, value_name = "DIR", default_value = "validation")]
    output: PathBuf,
    /// Paths for each ray and wavelength; fewer are quicker, and add their noise to the errors
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SAMPLES, value_parser = clap::value_parser!(u32).range(100..=100_000_000))]
    samples: u32,
    /// Compare pictures at this size; also compare clouds with --quality paper, and measure the terrain's outline in flight
    #[arg(long, value_name = "WxH", value_parser = super::flags::parse_size)]
    pictures: Option<glam::UVec2>,
    /// Run only the checks with this in their name, such as mars or mie
    #[arg(long, value_name = "NAME", default_value = "", hide_default_value = true)]
    only: String,
    /// Leave out the checks with this in their name; may be repeated
    #[arg(long, value_name = "NAME")]
    skip: Vec<String>,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    shaders: super::flags::ShaderFlags,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let measured = arguments.measured.as_deref().map(Measurements::read).transpose()?;
    let folder = &arguments.output;
    std::fs::create_dir_all(folder)
        .map_err(|error| Error::input(format!("cannot make {}: {error}", folder.display())))?;
    files::check_writable(&folder.join("plot.svg"))?;

    let (gpu, quality) = (arguments.device.gpu()?, arguments.device.quality());
    arguments.shaders.install(&gpu)?;
    let mut validation = Validation {
        gpu,
        quality,
        samples: arguments.samples,
        picture_size: arguments.pictures,
        measured,
        rows: Vec::new(),
        plots: Vec::new(),
        pictures: Vec::new(),
    };
    let checks: [(&str, Check); 17] = [
        ("the path tracer", Validation::path_tracer),
        ("the stored skies", Validation::stored_skies),
        ("pixels of the Earth", Validation::earth_pixels),
        ("pixels of Mars", Validation::mars_pixels),
        ("transmittance", Validation::transmittance),
        ("colour", Validation::color),
        ("measured skies", Validation::measured_skies),
        ("air mass", Validation::air_mass),
        ("Mie theory", Validation::mie),
        ("the CIE sky", Validation::cie_sky),
        ("cloud slabs", Validation::cloud_slabs),
        ("traced slabs", Validation::traced_slabs),
        ("cumulus", Validation::cumulus),
        ("thick air", Validation::thick_air),
        ("Venus and Titan", Validation::venus_and_titan),
        ("pictures", Validation::pictures),
        ("the outline", Validation::outline),
    ];
    let names = checks.map(|(name, _)| name).join(", ");
    let has = |name: &str, part: &str| name.to_lowercase().contains(&part.to_lowercase());
    let is_unknown = |part: &&String| !checks.iter().any(|it| has(it.0, part));
    if let Some(unknown) = arguments.skip.iter().chain([&arguments.only]).find(is_unknown) {
        return Err(Error::input(format!("no check is named `{unknown}`; the checks are {names}")));
    }
    let is_wanted = |name: &str| has(name, &arguments.only) && !arguments.skip.iter().any(|part| has(name, part));
    let checks: Vec<_> = checks.iter().filter(|it| is_wanted(it.0)).collect();
    let progress = Progress::new();
    for (index, (name, check)) in checks.iter().enumerate() {
        progress.show(name, index as f32 / checks.len() as f32);
        check(&mut validation)?;
    }
    drop(progress);

    let mut table = format!("{:76}{:>10}{:>10}\n", "check", "found", "bound");
    for row in &validation.rows {
        let bound = row.bound.map_or("-".into(), |bound| format!("{} {bound}", if row.is_floor { ">=" } else { "<=" }));
        let verdict = row.bound.map_or("", |_| if row.holds() { "  ok" } else { "  FAILS" });
        table += &format!("{:76}{:10.4}{bound:>10}{verdict}\n", row.name, row.found);
    }
    super::print(&table)?;
    for (name, chart) in &validation.plots {
        files::write_whole(&folder.join(format!("{name}.svg")), chart.svg()?.as_bytes())?;
    }
    for (name, picture) in &validation.pictures {
        picture.save(folder.join(format!("{name}.png")))?;
    }
    log::info!("the plots are in {}", folder.display());
    match validation.rows.iter().filter(|row| !row.holds()).count() {
        0 => Ok(()),
        failed => Err(Error::failure(format!("{failed} of the checks are out of bounds"))),
    }
}
