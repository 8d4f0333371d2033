//! What sparse marching and a held anchor cost in the picture, on the Earth's views and along its benchmark flight.

use glam::{DVec2, UVec2};

use super::checks::Validation;
use crate::reference::statistics::{percentile, psnr};
use crate::render::benchmark::STEP_SECONDS;
use crate::render::{Options, Renderer, Stage, Window};
use crate::scene::camera::{Camera, Shot};
use crate::scene::flight::Flight;
use crate::{Layer, Quality, Result, Scene, Still, View};

const CLOUDY_VIEWS: [&str; 5] = ["cumulus", "above-clouds", "sunset", "limb", "orbit"];
const FLIGHT_STOPS: u32 = 10;
/// The outline is measured in a strip of a 1080p picture, to this fraction of a pixel.
const STRIP: UVec2 = UVec2::new(480, 1080);
const SUBPIXELS: u32 = 4;

impl Validation {
    pub fn pictures(&mut self) -> Result<()> {
        let Some(size) = self.picture_size else { return Ok(()) };
        let mut renderer =
            Renderer::new(&self.gpu, Stage::load(&self.gpu, Scene::load("earth")?, None)?, self.quality, size)?;
        renderer.build_all(|_, _| ())?;
        let world = renderer.world().clone();
        let qualities = [self.quality, Quality::Paper];
        let mut against_paper = |draw: &dyn Fn(&mut Renderer) -> Result<crate::Picture>| -> Result<f64> {
            let [ours, paper] = qualities.map(|quality| {
                renderer.configure(size, quality).map_err(Into::into).and_then(|()| draw(&mut renderer))
            });
            Ok(psnr(ours?.srgb(), paper?.srgb()))
        };

        for name in CLOUDY_VIEWS {
            let shot = world.shot(&world.scene.view(Some(name), &View::default())?)?;
            let found = against_paper(&|renderer| {
                Ok(renderer.take(&shot, &Still { size: size.into(), ..Still::default() }, |_| ())?)
            })?;
            self.add_at_least(&format!("The still `{name}` against every pixel marched, dB"), found, 33.0);
        }

        let flight = Flight::given_or_own(&world, None)?;
        let stops: Vec<f64> = (0..FLIGHT_STOPS)
            .map(|stop| flight.duration() * (f64::from(stop) + 0.5) / f64::from(FLIGHT_STOPS))
            .collect();
        for &stop in &stops {
            let found = against_paper(&|renderer| {
                renderer.reset();
                for before in (0..=renderer.quality().still_frames().min(20)).rev() {
                    renderer.draw(&flight.at(&world, stop - f64::from(before) * STEP_SECONDS), &Options::default())?;
                }
                Ok(renderer.snapshot()?)
            })?;
            self.add_at_least(&format!("In motion at {stop} s against every pixel marched, dB"), found, 30.0);
        }

        renderer.configure(STRIP, self.quality)?;
        let mut shifts = Vec::new();
        for stop in stops {
            shifts.extend(outline_shifts(&mut renderer, &flight.at(&world, stop))?);
        }
        self.add(
            "The outline's shift at 1080p as the anchor moves: 99th percentile, px",
            percentile(&shifts, 0.99),
            1.0,
        );
        self.add("The outline's shift at 1080p as the anchor moves: largest, px", percentile(&shifts, 1.0), None);
        Ok(())
    }
}

/// The skyline of one shot, drawn with its own anchor and with one that is about to be dropped. Across the line, in pixels.
fn outline_shifts(renderer: &mut Renderer, shot: &Shot) -> Result<Vec<f64>> {
    let behind = shot.camera.position - shot.camera.forward() * 0.2 * renderer.world().clearance(shot);
    let [own, held] = [shot.camera.position, behind]
        .map(|position| skyline(renderer, &Shot { camera: Camera { position, ..shot.camera }, ..*shot }, shot));
    let (own, held) = (own?, held?);
    let across = |x: usize| Some((own[x]? - held[x]?).abs() / (0.25 * (own[x + 2]? - own[x - 2]?)).hypot(1.0));
    Ok((2..own.len() - 2).filter_map(across).collect())
}

/// The row at which the surface starts in each column, where that is inside the picture.
fn skyline(renderer: &mut Renderer, anchored_at: &Shot, shot: &Shot) -> Result<Vec<Option<f64>>> {
    let options = Options { layer: Layer::Distance, ..Options::default() };
    renderer.reset();
    renderer.draw(anchored_at, &options)?;
    let mut rows = vec![Some(0.0); STRIP.x as usize];
    for step in 0..SUBPIXELS {
        let mut window = Window::of_perspective(shot.camera.fov_deg, STRIP);
        window.centre = DVec2::Y * 2.0 * window.half_extent.y * f64::from(step) / f64::from(SUBPIXELS * STRIP.y);
        renderer.draw(shot, &Options { window: Some(window), ..options })?;
        let distances = renderer.read_linear()?;
        for (x, sum) in rows.iter_mut().enumerate() {
            let first = distances
                .iter()
                .skip(x)
                .step_by(STRIP.x as usize)
                .position(|range| range[0] > 0.0)
                .filter(|row| *row > 0);
            *sum = sum.zip(first).map(|(sum, row)| sum + row as f64 / f64::from(SUBPIXELS));
        }
    }
    Ok(rows)
}
