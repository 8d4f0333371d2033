//! Each named view against its picture in `tests/references`, which `scripts/renew-references` makes.

use std::path::{Path, PathBuf};

use super::{Rig, rig};
use crate::reference::perception::Difference;
use crate::render::{Layer, Options, Picture};

const SIZE: [u32; 2] = [96, 54];
/// Enough for every history to take part.
const FRAMES: u32 = 4;
/// The edge of a leaf falls on either side of a sample, by the driver's rounding, and takes more to average out.
const FRAMES_AMONG_LEAVES: u32 = 12;
/// Mesa 22.3 and 25.0 differ by under a tenth of this.
const TOLERANCE: Difference = Difference { mean: 0.1, largest: 1.5 };

fn path_in(folder: &str, scene: &str, view: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(format!("{scene}-{view}.png"))
}

fn frames_for(view: &str) -> u32 {
    if ["ground", "shore", "forest", "twilight"].contains(&view) { FRAMES_AMONG_LEAVES } else { FRAMES }
}

fn difference(picture: &Picture, scene: &str, view: &str) -> Difference {
    let stored = image::open(path_in("tests/references", scene, view)).expect("scripts/renew-references makes it");
    Difference::between(&picture.srgb, bytemuck::cast_slice(&stored.into_rgb8()), SIZE[0] as usize)
}

#[test]
fn every_named_view_matches_its_reference() {
    let mut changed = Vec::new();
    for scene in [
        "earth",
        "mars",
        "titan",
        "procedural",
        "three-worlds",
        "kider-2013",
        "michelic-2018",
        "costa-2020-earth",
        "costa-2020-mars",
    ] {
        let mut rig = rig(scene, &[]);
        for view in rig.renderer.world().scene.views.clone().keys() {
            let shot = rig.named(view, "");
            assert!(rig.renderer.world().clearance(&shot) > 1.0, "{scene} {view} is underground");
            let picture = rig.take(&shot, SIZE, frames_for(view), Layer::Color);
            assert!(picture.srgb.concat().into_iter().max().unwrap() > 80, "{scene} {view} is dark");
            if std::env::var_os("RENEW_REFERENCES").is_some() {
                picture.save(path_in("tests/references", scene, view)).unwrap();
            }
            let found = difference(&picture, scene, view);
            println!("{scene} {view}: {found:.2?}");
            if found.exceeds(TOLERANCE) {
                let path = path_in("target/changed-views", scene, view);
                std::fs::create_dir_all(path.parent().unwrap()).unwrap();
                picture.save(&path).unwrap();
                changed.push(path);
            }
        }
    }
    assert!(changed.is_empty(), "look at {changed:#?}, and if they are right run scripts/renew-references");
}

/// Into new targets, so that no earlier frame stands in for the pass.
fn take_without(rig: &mut Rig, view: &str, pass: Option<&'static str>) -> Picture {
    let (shot, renderer) = (rig.named(view, ""), &mut rig.renderer);
    for size in [[1, 1], SIZE] {
        renderer.configure(size.into(), renderer.quality()).unwrap();
    }
    renderer.keep_full_floats().unwrap();
    for _ in 0..frames_for(view) {
        let submitted = renderer.submit(&shot, &Options::default(), |passes, cmd, frame, shared| {
            cmd.skipped_pass = pass;
            passes.record(cmd, frame, shared);
        });
        submitted.unwrap();
    }
    renderer.snapshot().unwrap()
}

#[test]
fn the_references_notice_each_missing_pass() {
    let passes = [
        ("orbit", &["sky volume", "terrain shading", "cloud resolve", "composite", "display"][..]),
        ("mountains", &["terrain mesh", "terrain shadows", "antialias", "exposure"]),
        ("sea", &["ocean waves", "ocean mesh", "sky dome", "ocean shading", "bloom", "local exposure"]),
        ("ground", &["scatter placing", "scatter shadows", "scatter"]),
        ("cumulus", &["weather", "light shafts", "cloud march"]),
        ("above-clouds", &["cloud shadows"]),
        ("stars", &["space", "far bodies"]),
    ];
    let mut rig = rig("earth", &[]);
    assert!(!difference(&take_without(&mut rig, "sea", None), "earth", "sea").exceeds(TOLERANCE));
    for (view, names) in passes {
        for name in names {
            let found = difference(&take_without(&mut rig, view, Some(name)), "earth", view);
            println!("{view} without {name}: {found:.2?}");
            assert!(found.exceeds(TOLERANCE), "{view} looks the same without {name}");
        }
    }
}
