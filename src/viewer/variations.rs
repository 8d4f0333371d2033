//! Buttons for the four changes of Costa's Fig. 1, each from the scene as it was opened.

use egui::Ui;

use super::session::Session;
use crate::Scene;
use crate::physics::spectrum::{RGB_NM, Spectrum};

pub fn show(ui: &mut Ui, session: &mut Session, edits: &mut Vec<String>) {
    let air = session.editor.clean.main.atmosphere.clone();
    let scaled = |spectrum: &Spectrum, factors: [f64; 3]| {
        format!("{:?}", [0, 1, 2].map(|band| spectrum.at(RGB_NM[band]) * factors[band]))
    };
    let dust = air.particles.iter().flat_map(|(name, layer)| {
        let amounts = [
            Some(format!("scattering_per_m={}", scaled(&layer.scattering_per_m, [6.0; 3]))),
            Some(format!("density_per_m3={:e}", 6.0 * layer.density_per_m3)),
            Some(format!("turbidity={}", (6.0 * layer.turbidity - 5.0).min(64.0))),
            layer.optical_depth.map(|depth| format!("optical_depth={}", 6.0 * depth)),
        ];
        amounts.into_iter().flatten().map(move |amount| format!("atmosphere.particles.{name}.{amount}"))
    });
    let gas = |setting: String| vec!["atmosphere.gas.mode=advanced".into(), format!("atmosphere.gas.{setting}")];
    let all: [(&str, Vec<String>); 5] = [
        ("6 x dust", dust.collect()),
        ("20 x depolarization", gas(format!("depolarization={}", (20.0 * air.gas.depolarization).min(0.8)))),
        ("1.5 x red refractivity", gas(format!("refractivity={}", scaled(&air.gas.refractivity, [1.5, 1.0, 1.0])))),
        ("2 x density", gas(format!("density_per_m3={:e}", 2.0 * air.gas.density_per_m3))),
        ("no change", Vec::new()),
    ];
    ui.horizontal_wrapped(|ui| {
        for (_, settings) in all.into_iter().filter(|(name, _)| ui.button(*name).clicked()) {
            let mut scene: Scene = session.editor.scene.clone();
            scene.main.atmosphere = air.clone();
            session.editor.replace(scene);
            edits.extend(settings);
        }
    });
}
