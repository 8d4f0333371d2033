//! Cumulus against the path tracer.

use glam::{DVec3, UVec2};

use super::checks::{Validation, percent_off};
use crate::physics::color::LUMINANCE;
use crate::reference::statistics::percentile;
use crate::render::Renderer;
use crate::scene::camera::Shot;
use crate::{Layer, Picture, Result, Still, View};

const BLOCK: u32 = 8;

/// A field of cumuli over a smooth grey planet, in the Earth's air.
const CUMULI: [&str; 9] = [
    "clouds.kind=cumulus",
    "clouds.cover=0.65",
    "clouds.middle=0",
    "clouds.cirrus=0",
    "terrain.enabled=false",
    "ocean.enabled=false",
    "maps.water.path=auto",
    "maps.color.scale=0",
    "maps.color.offset=0.1",
];
/// By name: altitude and pitch.
const CUMULUS_VIEWS: [(&str, f64, f64); 3] =
    [("below", 100.0, 35.0), ("beside", 1900.0, -4.0), ("above", 7000.0, -60.0)];

/// So that the default number of samples is 96 paths for each pixel.
const SAMPLES_PER_PATH: u32 = 416;

impl Validation {
    pub fn cumulus(&mut self) -> Result<()> {
        self.cumulus_against(Self::traced_blocks)
    }

    fn cumulus_still(&self) -> Still {
        Still { size: self.picture_size.map_or([128, 72], Into::into), ..Still::default() }
    }

    fn traced_blocks(&mut self, renderer: &mut Renderer, shot: &Shot, name: &str) -> Result<Vec<f64>> {
        let frames = Some((self.samples / SAMPLES_PER_PATH).max(1));
        let picture = renderer.take(shot, &Still { frames, is_path_traced: true, ..self.cumulus_still() }, |_| ())?;
        let blocks = block_means(&picture);
        self.pictures.push((format!("{name}-path-traced"), picture));
        Ok(blocks)
    }

    /// `truth_of` gives the `block_means` of a named shot.
    fn cumulus_against(
        &mut self,
        mut truth_of: impl FnMut(&mut Self, &mut Renderer, &Shot, &str) -> Result<Vec<f64>>,
    ) -> Result<()> {
        let (mut renderer, still) = (self.renderer("earth", &CUMULI)?, self.cumulus_still());
        for ((side, altitude, pitch), (sun, elevation)) in
            CUMULUS_VIEWS.into_iter().flat_map(|view| [(view, ("high", 60.0)), (view, ("low", 15.0))])
        {
            let changes = View {
                alt: Some(altitude),
                pitch: Some(pitch),
                heading: Some(60.0),
                fov: Some(35.0),
                sun_elevation: Some(elevation),
                ..View::default()
            };
            let shot = renderer.world().shot(&renderer.world().scene.view(Some("cumulus"), &changes)?)?;
            let opacity = renderer.take(&shot, &Still { layer: Layer::CloudOpacity, ..still.clone() }, |_| ())?;
            let (name, picture) = (format!("cumulus-{side}-{sun}"), renderer.take(&shot, &still, |_| ())?);
            let truth = truth_of(self, &mut renderer, &shot, &name)?;
            // Only blocks that are mostly cloud count: the clear sky would flatter the figures.
            let blocks = block_means(&picture).into_iter().zip(truth).zip(block_means(&opacity));
            let (ours, truth): (Vec<f64>, Vec<f64>) =
                blocks.filter(|(_, opacity)| *opacity > 0.5).map(|it| it.0).unzip();
            let errors: Vec<f64> = ours.iter().zip(&truth).map(|(ours, truth)| percent_off(*ours, *truth)).collect();
            let title = format!("Cumulus from {side}, {sun} sun, against path tracing");
            self.add(&format!("{title}: mean %"), percent_off(ours.iter().sum(), truth.iter().sum()), 10.0);
            self.add(&format!("{title}: blocks, median %"), percentile(&errors, 0.5), 20.0);
            self.pictures.push((format!("{name}-real-time"), picture));
        }
        Ok(())
    }
}

/// The mean luminance of each whole block.
fn block_means(picture: &Picture) -> Vec<f64> {
    let size = UVec2::from(picture.size());
    let blocks = size / BLOCK;
    let mean = |block: u32| {
        let corner = UVec2::new(block % blocks.x, block / blocks.x) * BLOCK;
        let pixel =
            |index: u32| picture.linear()[((corner.y + index / BLOCK) * size.x + corner.x + index % BLOCK) as usize];
        let sum: DVec3 = (0..BLOCK * BLOCK).map(|index| glam::Vec3::from(pixel(index)).as_dvec3()).sum();
        sum.dot(LUMINANCE) / f64::from(BLOCK * BLOCK)
    };
    (0..blocks.element_product()).map(mean).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::path::Path;

    use super::*;
    use crate::render::tests::test_gpu;
    use crate::{Quality, cli::validate::DEFAULT_SAMPLES};

    /// Tracing takes minutes, so its blocks are stored. A change of the clouds' shapes needs `scripts/renew-references`.
    #[test]
    fn cumuli_match_the_path_tracer() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let path = root.join("tests/references/cumulus.json");
        let mut stored: BTreeMap<String, Vec<f32>> = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let renews = std::env::var_os("RENEW_REFERENCES").is_some();
        let (gpu, quality, samples) = (test_gpu(), Quality::High, DEFAULT_SAMPLES);
        let (picture_size, measured, rows, plots, pictures) = Default::default();
        let mut validation = Validation { gpu, quality, samples, picture_size, measured, rows, plots, pictures };
        validation
            .cumulus_against(|validation, renderer, shot, name| {
                if renews {
                    let blocks = validation.traced_blocks(renderer, shot, name)?;
                    stored.insert(name.into(), blocks.into_iter().map(|mean| mean as f32).collect());
                }
                Ok(stored[name].iter().copied().map(f64::from).collect())
            })
            .unwrap();
        if renews {
            std::fs::write(&path, serde_json::to_string(&stored).unwrap() + "\n").unwrap();
            for (name, picture) in &validation.pictures {
                picture.save(root.join(format!("target/{name}.png"))).unwrap();
            }
        }
        let table: Vec<String> = validation.rows.iter().map(|row| format!("{}: {:.1}", row.name, row.found)).collect();
        println!("{table:#?}");
        assert_eq!(validation.rows.iter().filter(|row| row.holds()).count(), 12);
    }
}
