//! Tests on the device. They need Vulkan, and fail without it.
//! A name that starts with a letter and a digit is that case of docs/validation.md.

mod atmosphere;
mod camera;
mod cloud_light;
mod clouds;
mod costa;
mod counting;
mod eclipses;
mod glsl;
mod land;
mod michelic;
mod night_sky;
mod references;
mod robustness;
mod scatter;
mod terrain;
mod tiles;
mod weather;

use std::sync::{Arc, LazyLock, Mutex, MutexGuard};

use glam::{DVec3, UVec2, Vec3, Vec4};

use super::passes::atmosphere::Air;
use super::prepare::Shared;
use super::{GpuWorld, Layer, Options, Picture, Quality, Recipe, Renderer, Still};
use crate::gpu::{Buffer, Gpu, Memory, Shader, Usage};
use crate::physics::color::LUMINANCE;
use crate::scene::body::Body;
use crate::scene::camera::Shot;
use crate::{Scene, View};

const KEPT_WORLDS: usize = 9;

/// One renderer serves every test in turn, so that maps and LUTs are made as seldom as can be.
struct Rig {
    renderer: Renderer,
    /// The latest with each set of maps, oldest first: kept, so that those need not be loaded again.
    worlds: Vec<Arc<GpuWorld>>,
    /// The LUTs of earlier scenes.
    spare_airs: Vec<Air>,
}

pub(crate) fn test_gpu() -> Arc<Gpu> {
    let gpu = Gpu::headless(None).expect("the tests need a Vulkan device");
    // So that a broken shader can be tried against the tests with no build.
    if let Some(folder) = std::env::var_os("KARMAN_TEST_SHADERS") {
        super::ShaderFolder::new(folder.as_ref()).unwrap().compile_changes().unwrap().install(&gpu);
    }
    gpu
}

static RIG: LazyLock<Mutex<Rig>> = LazyLock::new(|| {
    let gpu = test_gpu();
    let gpu_world = GpuWorld::load(&gpu, Scene::load("bruneton-2017").unwrap(), None).unwrap();
    let renderer = Renderer::new(&gpu, gpu_world, Quality::High, UVec2::ONE).unwrap();
    Mutex::new(Rig { renderer, worlds: Vec::new(), spare_airs: Vec::new() })
});

fn rig(scene: &str, settings: &[&str]) -> MutexGuard<'static, Rig> {
    let mut rig = RIG.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    rig.open(scene, settings);
    rig.renderer.configure(UVec2::ONE, Quality::High).unwrap();
    rig
}

/// A view from `key=value` pairs, such as "lat=10 alt=500".
fn view(keys: &str) -> View {
    toml::from_str(&keys.replace(' ', "\n")).unwrap()
}

fn luminance(pixel: [f32; 3]) -> f64 {
    Vec3::from(pixel).as_dvec3().dot(LUMINANCE)
}

fn mean_luminance(picture: &Picture) -> f64 {
    picture.linear.iter().map(|pixel| luminance(*pixel)).sum::<f64>() / picture.linear.len() as f64
}

fn pixel(picture: &Picture, x: u32, y: u32) -> [f32; 3] {
    picture.linear[(y * picture.size.x + x) as usize]
}

fn psnr(a: &Picture, b: &Picture) -> f64 {
    crate::reference::statistics::psnr(&a.srgb, &b.srgb)
}

/// The ray through a point of the picture, in pixels from its corner.
fn ray_through(shot: &Shot, size: [u32; 2], x: f64, y: f64) -> DVec3 {
    let per_pixel = 2.0 * (0.5 * shot.camera.fov_deg).to_radians().tan() / size[1] as f64;
    (shot.camera.axes
        * DVec3::new((x - 0.5 * size[0] as f64) * per_pixel, (0.5 * size[1] as f64 - y) * per_pixel, -1.0))
    .normalize()
}

impl Rig {
    fn open(&mut self, name: &str, settings: &[&str]) {
        let mut scene = Scene::load(name).unwrap();
        scene.set(settings).unwrap();
        let recipes: Vec<_> = scene.all_bodies().map(Body::map_recipe).collect();
        let shared = |it: &Arc<GpuWorld>| it.world.maps.iter().filter(|maps| recipes.contains(&maps.recipe)).count();
        let nearest = self.worlds.iter().max_by_key(|it| shared(it));
        let gpu_world = GpuWorld::load(self.renderer.gpu(), scene, nearest.map(Arc::as_ref)).unwrap();
        self.worlds.retain(|it| shared(it) < it.world.maps.len());
        self.worlds.drain(..self.worlds.len().saturating_sub(KEPT_WORLDS));
        self.worlds.push(gpu_world.clone());
        self.spare_airs.extend(self.renderer.airs.drain(..).filter(|air| air.luts.is_some()));
        for body in gpu_world.world.scene.all_bodies() {
            let recipe = Recipe::new(body, &gpu_world.world.scene.sun);
            let known = self.spare_airs.iter().position(|air| air.progress(&recipe).is_none());
            self.renderer.airs.push(known.map(|index| self.spare_airs.swap_remove(index)).unwrap_or_default());
        }
        self.renderer.set_world(gpu_world);
        self.renderer.stream_tiles(false);
        self.renderer.build_all(|_, _| ()).unwrap();
    }

    fn use_quality(&mut self, quality: Quality) {
        self.renderer.configure(self.renderer.size(), quality).unwrap();
    }

    fn shot(&self, keys: &str) -> Shot {
        self.renderer.world().shot(&view(keys)).unwrap()
    }

    fn named(&self, name: &str, keys: &str) -> Shot {
        let world = self.renderer.world();
        world.shot(&world.scene.view(Some(name), &view(keys)).unwrap()).unwrap()
    }

    /// Every picture of every test is also checked for NaN, infinity and negative light.
    fn take(&mut self, shot: &Shot, size: [u32; 2], frames: u32, layer: Layer) -> Picture {
        let picture =
            self.renderer.take(shot, &Still { size, frames: Some(frames), layer, ..Still::default() }, |_| ()).unwrap();
        let lowest = if layer == Layer::Normal { -1.001 } else { 0.0 };
        assert!(
            picture.linear.concat().iter().all(|value| value.is_finite() && *value >= lowest),
            "a bad value at {shot:?}"
        );
        picture
    }

    fn color(&mut self, shot: &Shot, size: [u32; 2]) -> Picture {
        self.take(shot, size, 1, Layer::Color)
    }

    fn distances(&mut self, shot: &Shot, size: [u32; 2]) -> Picture {
        self.take(shot, size, 1, Layer::Distance)
    }

    /// One more frame, with anchors and histories as the last one left them.
    fn next(&mut self, shot: &Shot, layer: Layer) -> Picture {
        self.renderer.draw(shot, &Options { layer, ..Options::default() }).unwrap();
        self.renderer.snapshot().unwrap()
    }

    /// Runs a shader of `glsl/probes` once for each input, with everything that a frame of this shot has bound.
    fn probe(&mut self, shader: &'static Shader, shot: &Shot, inputs: &[Vec4]) -> Vec<Vec4> {
        let gpu = self.renderer.gpu().clone();
        let input = Buffer::with(&gpu, "probe inputs", inputs).unwrap();
        let output = Buffer::new(&gpu, "probe outputs", size_of_val(inputs), Memory::Readback).unwrap();
        let submitted = self.renderer.submit(shot, &Options::default(), |passes, cmd, frame, shared| {
            let Shared { camera, lights, air, haze, ground, waves, weather, shadow_maps, land_grid, paper, .. } =
                shared;
            cmd.pass(
                "probe",
                &[camera, lights, air, haze, ground, waves, weather, shadow_maps, land_grid, paper],
                |cmd| {
                    passes.papers.bake_clouds(cmd);
                    passes.sky.record(cmd, frame.view);
                    passes.weather_lut.record(cmd);
                    passes.targets.ocean.profiles.record(cmd);
                    passes.targets.shadows.record_clouds(cmd);
                    cmd.bind("inputs", &input).bind("outputs", &output).dispatch(shader, [inputs.len() as u32, 1, 1]);
                },
            );
            cmd.barriers(&[output.barrier(Usage::COMPUTE_WRITE, Usage::HOST_READ)]);
        });
        submitted.and_then(|_| self.renderer.finish()).unwrap();
        bytemuck::pod_collect_to_vec(output.bytes())
    }
}
