//! Turns a shader's raw outputs into the pixels that the page shows.

use glsl_lens_scene::to_bytes;

use crate::protocol::{NonFinite, Scale, View};

const NAN: [u8; 4] = [255, 0, 255, 255];
const INFINITE: [u8; 4] = [0, 255, 255, 255];
const NEGATIVE: [f32; 3] = [0.24, 0.61, 1.0];
const POSITIVE: [f32; 3] = [1.0, 0.64, 0.2];

/// What a watched variable gives where its line did not run.
const NOT_STORED: [f32; 4] = [0.0; 4];

fn is_finite(color: &[f32; 4]) -> bool {
    // Without branches, so that it is vectorised.
    color[0].is_finite() & color[1].is_finite() & color[2].is_finite() & color[3].is_finite()
}

fn has_nan(color: &[f32; 4]) -> bool {
    color.iter().any(|value| value.is_nan())
}

pub(crate) fn count_non_finite(colors: &[[f32; 4]], width: u32) -> Option<NonFinite> {
    let odd = || colors.iter().enumerate().filter(|(_, color)| !is_finite(color));
    let all = odd().count();
    // The middle of a run in the middle line is likely to lie well inside a patch of them.
    let (middle, _) = odd().take(all).nth(all / 2)?;
    let (x, y) = (middle % width as usize, middle / width as usize);
    let (left, right) = colors[middle - x..][..width as usize].split_at(x);
    let before = left.iter().rev().take_while(|color| !is_finite(color)).count();
    let after = right.iter().take_while(|color| !is_finite(color)).count();
    let nan = odd().filter(|(_, color)| has_nan(color)).count();
    Some(NonFinite {
        nan,
        infinite: all - nan,
        example: [(x - before + (before + after) / 2) as u32, y as u32],
    })
}

/// The largest of some sizes, or less where a few are so large that the rest would all look black.
fn reach(mut sizes: Vec<f32>) -> f32 {
    let largest = sizes.iter().copied().fold(0.0, f32::max);
    let Some(last) = sizes.len().checked_sub(1) else { return 0.0 };
    let usual = *sizes.select_nth_unstable_by(last - last / 10, f32::total_cmp).1;
    if largest > 3.0 * usual { usual } else { largest }
}

impl Scale {
    /// Values between 0 and 1 stay as they are. Others are stretched to fit.
    pub(crate) fn fitting(colors: &[[f32; 4]]) -> Scale {
        let finite = || colors.iter().filter(|color| is_finite(color));
        let sizes = |sign: f32| {
            let furthest = finite().map(|it| (sign * it[0]).max(sign * it[1]).max(sign * it[2]));
            furthest.filter(|&size| size > 0.0).collect()
        };
        let (low, high) = (0.0 - reach(sizes(-1.0)), reach(sizes(1.0)));
        let is_scalar = finite().all(|it| it[0] == it[1] && it[1] == it[2]);
        Scale {
            range: [low, if low == 0.0 { high.max(1.0) } else { high }],
            signed: is_scalar && low < 0.0,
        }
    }

    fn color(self, value: [f32; 4]) -> [f32; 4] {
        let [low, high] = self.range;
        let [red, green, blue] = match value[0] {
            // The root makes the zero crossing a sharp line.
            it if self.signed && it < 0.0 => NEGATIVE.map(|full| full * (it / low).min(1.0).sqrt()),
            it if self.signed => {
                POSITIVE.map(|full| full * (it / high.max(f32::MIN_POSITIVE)).min(1.0).sqrt())
            }
            _ => [0, 1, 2].map(|channel| (value[channel] - low) / (high - low)),
        };
        [red, green, blue, 1.0]
    }
}

/// `colors` has the bottom row first, and the result the top row.
pub(crate) fn paint(
    colors: &[[f32; 4]],
    width: u32,
    view: &View,
    scale: Option<Scale>,
) -> Vec<[u8; 4]> {
    let least_alpha = if view.alpha { 0 } else { u8::MAX };
    let mut pixels = Vec::with_capacity(colors.len());
    for row in colors.rchunks(width as usize) {
        let start = pixels.len();
        match scale {
            None => pixels.extend(row.iter().map(|&color| {
                let [red, green, blue, alpha] = to_bytes(color);
                [red, green, blue, alpha.max(least_alpha)]
            })),
            // The page's chequered background shows where nothing was stored.
            Some(scale) => pixels.extend(row.iter().map(|&value| {
                if value == NOT_STORED { [0; 4] } else { to_bytes(scale.color(value)) }
            })),
        }
        if view.highlight || scale.is_some() {
            for (pixel, color) in pixels[start..].iter_mut().zip(row) {
                if !is_finite(color) {
                    *pixel = if has_nan(color) { NAN } else { INFINITE };
                }
            }
        }
    }
    pixels
}

#[cfg(test)]
mod tests {
    use super::*;

    const ODD: [[f32; 4]; 4] = [
        [0.2; 4],
        [f32::NAN, 0.0, 0.0, 1.0],
        [0.0, f32::INFINITY, 0.0, 1.0],
        [2.0, -1.0, 0.0, 0.0],
    ];

    #[test]
    fn non_finite_pixels_are_counted_and_highlighted_on_request() {
        assert_eq!(
            count_non_finite(&ODD, 2),
            Some(NonFinite { nan: 1, infinite: 1, example: [0, 1] })
        );
        assert_eq!(count_non_finite(&ODD[..1], 1), None);
        let (red, grey) = ([255, 0, 0, 255], [51, 51, 51, 255]);
        assert_eq!(
            paint(&ODD, 2, &View::default(), None),
            [[0, 255, 0, 255], red, grey, [0, 0, 0, 255]]
        );
        let view = View { highlight: true, ..View::default() };
        assert_eq!(paint(&ODD, 2, &view, None), [INFINITE, red, grey, NAN]);
    }

    #[test]
    fn a_few_huge_values_do_not_set_the_scale() {
        let mut values = vec![[4.0; 4]; 50];
        values.push([5000.0; 4]);
        assert_eq!(Scale::fitting(&values).range, [0.0, 4.0]);
    }

    #[test]
    fn a_watched_distance_shows_its_sign() {
        let values = [[-2.0, -2.0, -2.0, 1.0], [8.0, 8.0, 8.0, 1.0], NOT_STORED];
        let scale = Scale::fitting(&values);
        assert_eq!(scale, Scale { range: [-2.0, 8.0], signed: true });
        let pixels = paint(&values, 3, &View::default(), Some(scale));
        assert_eq!(pixels, [[61, 156, 255, 255], [255, 163, 51, 255], [0; 4]]);
        assert_eq!(
            Scale::fitting(&[[0.1, 0.5, 0.0, 1.0]]),
            Scale { range: [0.0, 1.0], signed: false }
        );
    }
}
