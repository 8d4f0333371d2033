//! Users' own maps, in every format that they come in.

use image::{DynamicImage, Rgb, Rgb32FImage};
use karman::{Layer, Quality, Scene, Still, Studio, View};

#[test]
fn an_elevation_map_gives_the_same_heights_in_every_format() {
    // The eastern half of the picture is a plateau at 0.8 of white, and the western half a plain at 0.2.
    let source = DynamicImage::from(Rgb32FImage::from_fn(66, 31, |x, _| Rgb([if x < 33 { 0.2 } else { 0.8 }; 3])));
    let variants: [(&str, DynamicImage, f64, f64); 6] = [
        ("grey.png", source.to_luma8().into(), 255.0, -180.0),
        ("alpha.png", source.to_rgba16().into(), 65535.0, -180.0),
        ("photo.jpg", source.to_rgb8().into(), 255.0, -180.0),
        ("from zéro.tiff", source.fliph().to_luma16().into(), 65535.0, 0.0),
        ("float.tiff", source.clone(), 1.0, -180.0),
        ("float.exr", source.clone(), 1.0, -180.0),
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut text = String::from("base = 'bruneton-2017'\natmosphere.enabled = false\n");
    for (index, (name, picture, white, left_edge)) in variants.iter().enumerate() {
        picture.save(folder.path().join(name)).unwrap();
        text += &format!(
            "[bodies.b{index}]\nposition_m = [0, 0, {}e8]\nterrain.octaves = 0\nocean.enabled = false\nclouds.enabled = false\n\
             atmosphere.enabled = false\nmaps.color.path = '{name}'\n\
             maps.elevation = {{ path = '{name}', scale = {}, offset = -500, left_edge_deg = {left_edge} }}\n",
            index + 1,
            5000.0 / white
        );
    }
    std::fs::write(folder.path().join("scene.toml"), text).unwrap();

    let mut studio = Studio::new(&Scene::load(folder.path().join("scene.toml")).unwrap(), Quality::Low, None).unwrap();
    let (mut view, mut still) = (View::default(), Still::default());
    (view.alt, view.pitch, view.fov, still.size, still.layer) =
        (Some(1e4), Some(-90.0), Some(1.0), [3, 3], Layer::Distance);
    for (index, (name, ..)) in variants.iter().enumerate() {
        for (lon, expected) in [(-90.0, 500.0), (90.0, 3500.0)] {
            (view.body, view.lon) = (Some(format!("b{index}")), Some(lon));
            let height = 1e4 - studio.render(None, &view, &still).unwrap().linear()[4][0];
            assert!((height - expected).abs() < 25.0, "{name} at {lon}: {height}");
        }
    }
}
