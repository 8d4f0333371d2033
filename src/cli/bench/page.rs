//! A benchmark's result as one HTML page, with its pictures inside it and no script.

use base64::prelude::{BASE64_STANDARD, Engine};
use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

use super::report::Report;
use crate::{Error, Picture, Result};

const JPEG_QUALITY: u8 = 88;

/// A device's or a scene's name stays text, whatever it holds.
fn escaped(text: &str) -> String {
    let escape = |it: char| if "&<>\"'".contains(it) { format!("&#{};", u32::from(it)) } else { it.into() };
    text.chars().map(escape).collect()
}

fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", BASE64_STANDARD.encode(bytes))
}

fn figure((seconds, picture): &(f64, Picture)) -> Result<String> {
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY)
        .encode(picture.srgb.as_flattened(), picture.size.x, picture.size.y, ExtendedColorType::Rgb8)
        .map_err(Error::failure)?;
    let source = data_url("image/jpeg", &jpeg);
    Ok(format!("<figure><img alt=\"\" src=\"{source}\"><figcaption>{seconds:.0} s</figcaption></figure>\n"))
}

pub fn html(report: &Report, thumbnails: &[(f64, Picture)]) -> Result<String> {
    let longest = report.passes.values().map(|pass| pass.median_ms).fold(1e-9, f64::max);
    let passes = report.passes.iter().map(|(name, pass)| {
        let estimate = report.estimate_of(name).map_or(String::new(), |ms| format!("{ms:.3}"));
        let (name, median, p99) = (escaped(name), pass.median_ms, pass.p99_ms);
        format!(
            "<tr><td>{name}<td>{median:.3}<td>{p99:.3}<td>{estimate}<td><meter value=\"{:.3}\"></meter>\n",
            median / longest
        )
    });
    let paper = report.beside_the_paper().map(|(name, ours, his)| format!("<tr><td>{name}<td>{ours:.2}<td>{his:.2}\n"));
    let warning = "<p class=\"warning\">This is a software driver: these times say nothing of a GPU.</p>";
    Ok(format!(
        include_str!("page.html"),
        device = escaped(&report.device),
        driver = escaped(&report.driver),
        karman = escaped(&report.karman),
        scene = escaped(&report.scene),
        quality = escaped(&report.quality),
        width = report.size[0],
        height = report.size[1],
        upscaled = report.upscaling_note(),
        frames = report.frames,
        warning = if report.software_driver { warning } else { "" },
        fps = report.fps,
        fps_low = report.fps_low,
        median = report.frame_ms.median,
        memory = report.memory_mb[1],
        chart = data_url("image/svg+xml", report.chart()?.as_bytes()),
        thumbnails = thumbnails.iter().map(figure).collect::<Result<String>>()?,
        passes = passes.collect::<String>(),
        estimate = report.estimate.as_ref().map_or(String::new(), |estimate| estimate.summary()),
        paper = paper.concat(),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_from_the_device_or_the_scene_stays_text() {
        let mut report =
            Report::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/bench-1.json").as_ref()).unwrap();
        let markup = "<i title=\"a\">R&D {scene}</i>";
        (report.device, report.driver, report.scene) = (markup.into(), markup.into(), markup.into());
        let page = html(&report, &[]).unwrap();
        assert_eq!(page.matches("&#60;i title=&#34;a&#34;&#62;R&#38;D {scene}&#60;/i&#62;").count(), 3);
        assert!(!page.contains("<i ") && page.contains("<td>terrain mesh<td>"));
    }
}
