//! The panel's sections on how the frame is made: its quality, its buffers and its times.

use clap::ValueEnum;
use egui::{Color32, ComboBox, Rect, Sense, Ui, pos2, vec2};

use super::session::Session;
use crate::render::output::caption;
use crate::render::{DebugView, Tracing};

fn name_of(value: &impl ValueEnum) -> String {
    caption::name_of(value).replace('-', " ")
}

pub fn choice<T: ValueEnum + PartialEq>(ui: &mut Ui, label: &str, value: &mut T) {
    ComboBox::from_label(label).selected_text(name_of(value)).show_ui(ui, |ui| {
        T::value_variants()
            .iter()
            .for_each(|variant| drop(ui.selectable_value(value, variant.clone(), name_of(variant))));
    });
}

pub fn buffers(ui: &mut Ui, session: &mut Session) {
    let (layer, options) = (session.options.layer, &mut session.options);
    choice(ui, "layer", &mut options.layer);
    let shown = options.debug_view.as_ref().map_or("none".into(), name_of);
    ComboBox::from_label("table or buffer").selected_text(shown).show_ui(ui, |ui| {
        ui.selectable_value(&mut options.debug_view, None, "none");
        for debug_view in DebugView::value_variants() {
            ui.selectable_value(&mut options.debug_view, Some(*debug_view), name_of(debug_view));
        }
    });
    ui.checkbox(&mut options.freeze_grids, "freeze the anchor and the culling");
    ui.checkbox(&mut options.no_reprojection, "no reprojection");
    ui.checkbox(&mut options.no_upscaling, "no upscaling");
    let mut is_split = options.tracing.is_some();
    ui.checkbox(&mut is_split, "path trace the right of the picture");
    options.tracing = is_split.then(|| options.tracing.unwrap_or(Tracing { split: 0.5, paths: u32::MAX }));
    if let Some(tracing) = &mut options.tracing {
        ui.add(egui::Slider::new(&mut tracing.split, 0.0..=1.0).text("from"));
        ui.label("It starts anew whenever anything moves, so pause the clock.");
    }
    if options.layer != layer {
        session.renderer.reset();
    }
}

/// A stacked bar for each recent frame, and the last frame's figures.
pub fn pass_graph(ui: &mut Ui, session: &Session) {
    let color = |index: usize| Color32::from(egui::ecolor::Hsva::new(index as f32 * 0.382 % 1.0, 0.65, 0.85, 1.0));
    let total = |passes: &[(&str, f64)]| passes.iter().map(|(_, ms)| *ms as f32).sum::<f32>();
    let tallest = session.timings.iter().map(|frame| total(&frame.passes)).fold(1e-3, f32::max);
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), 80.0), Sense::hover());
    let width = area.width() / session.timings.len().max(1) as f32;
    for (column, frame) in session.timings.iter().enumerate() {
        let mut top = area.bottom();
        for (index, (_, ms)) in frame.passes.iter().enumerate() {
            let height = *ms as f32 / tallest * area.height();
            top -= height;
            ui.painter().rect_filled(
                Rect::from_min_size(pos2(area.left() + column as f32 * width, top), vec2(width, height)),
                0.0,
                color(index),
            );
        }
    }
    let Some(last) = session.timings.back() else { return };
    ui.monospace(format!("{:18}{:8.2} ms", "whole frame", total(&last.passes)));
    for (index, (name, ms)) in last.passes.iter().enumerate() {
        ui.label(egui::RichText::new(format!("{name:18}{ms:8.2} ms")).monospace().color(color(index)));
    }
}
