use super::*;

fn ramp(width: u32, height: u32) -> Picture {
    Picture::from_fn(width, height, |(x, y)| [x as u8, y as u8, 7, 100])
}

#[test]
fn a_png_has_its_top_row_first_and_comes_back_the_same() {
    let picture = ramp(3, 2);
    let png = picture.to_png(true);
    assert_eq!(image::load_from_memory(&png).unwrap().into_rgba8()[(2, 0)].0, [2, 1, 7, 100]);
    assert_eq!(Picture::decode("a.png", &png).unwrap(), picture);
    assert_eq!(Picture::decode("a.png", &picture.to_png(false)).unwrap().color(0, 0)[3], 1.0);
}

#[test]
fn hdr_keeps_values_above_one() {
    let file = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\x80\x40\x00\x83";
    assert_eq!(Picture::decode("a.hdr", file).unwrap().color(0, 0), [4.0, 2.0, 0.0, 1.0]);
}

#[test]
fn damage_and_excess_are_named() {
    let png = ramp(9, 9).to_png(false);
    let wide = ramp(MAX_SIDE + 1, 1).to_png(false);
    for (bytes, cause) in [(&png[..50], "damaged"), (b"GIF89a", "not a PNG"), (&wide, "the limit")]
    {
        let message = Picture::decode("wood.png", bytes).unwrap_err().to_string();
        assert!(message.contains("wood.png") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_comparison_counts_the_pixels_past_the_tolerance() {
    let black = Picture::from_fn(5, 1, |_| [0, 0, 7, 255]);
    let difference = ramp(5, 1).compare(&black, 2, false).unwrap();
    assert_eq!((difference.pixels, difference.largest, difference.largest_at), (2, 4, [4, 0]));
    assert_eq!(ramp(5, 1).compare(&black, 2, true).unwrap().pixels, 5);
    assert!(ramp(4, 1).compare(&black, 255, false).is_none());
}

#[test]
fn the_faces_of_a_cross_come_in_the_order_of_opengl() {
    let cube = ramp(4, 3).to_cube();
    let cells: Vec<[u8; 4]> = (0..6).map(|face| to_bytes(cube.color(0, face))).collect();
    let cells: Vec<(u8, u8)> = cells.iter().map(|it| (it[0], it[1])).collect();
    assert_eq!(cells, [(2, 1), (0, 1), (1, 2), (1, 0), (1, 1), (3, 1)]);
}

#[test]
fn a_panorama_and_a_cube_agree_about_the_sky() {
    let (direct, mapped) = (Pattern::Sky.cube(), Pattern::Sky.picture().to_cube());
    assert_eq!(direct.compare(&mapped, 12, false).unwrap().pixels, 0);
}
