//! What sparse marching and upscaling cost in the picture, on the Earth's views and along its benchmark flight.

use super::checks::Validation;
use crate::reference::statistics::psnr;
use crate::render::output::benchmark::STEP_SECONDS;
use crate::render::{Options, Renderer};
use crate::scene::flight::Flight;
use crate::{Quality, Result, Scene, Still, View};

const CLOUDY_VIEWS: [&str; 5] = ["cumulus", "above-clouds", "sunset", "limb", "orbit"];
const FLIGHT_STOPS: u32 = 10;
/// The same for both qualities, so that their last frames have the same jitter.
const LEAD_IN_FRAMES: u32 = 20;

impl Validation {
    pub fn pictures(&mut self) -> Result<()> {
        let Some(size) = self.picture_size else { return Ok(()) };
        let mut renderer = Renderer::load(&self.gpu, Scene::load("earth")?, self.quality, size)?;
        renderer.build_all(|_, _| ())?;
        let world = renderer.world().clone();
        let qualities = [self.quality, Quality::Paper];
        let mut against_paper = |draw: &dyn Fn(&mut Renderer, Quality) -> Result<crate::Picture>| -> Result<f64> {
            let [ours, paper] = qualities.map(|quality| draw(&mut renderer, quality));
            Ok(psnr(ours?.srgb(), paper?.srgb()))
        };

        for name in CLOUDY_VIEWS {
            let shot = world.shot(&world.scene.view(Some(name), &View::default())?)?;
            let found = against_paper(&|renderer, quality| {
                renderer.configure(size, quality)?;
                Ok(renderer.take(&shot, &Still { size: size.into(), ..Still::default() }, |_| ())?)
            })?;
            self.add_at_least(&format!("The still `{name}` against every pixel marched, dB"), found, 33.0);
        }

        let flight = Flight::given_or_own(&world, None)?;
        for stop in (0..FLIGHT_STOPS).map(|stop| flight.duration() * (f64::from(stop) + 0.5) / f64::from(FLIGHT_STOPS))
        {
            let found = against_paper(&|renderer, quality| {
                renderer.configure_live(size, quality, size, &Options::default())?;
                renderer.reset();
                for before in (0..=LEAD_IN_FRAMES).rev() {
                    renderer.draw(&flight.at(&world, stop - f64::from(before) * STEP_SECONDS), &Options::default())?;
                }
                Ok(renderer.snapshot()?)
            })?;
            self.add_at_least(&format!("In motion at {stop} s against every pixel marched, dB"), found, 30.0);
        }
        Ok(())
    }
}
