//! Comparing a picture with a golden one.

use super::{Picture, to_bytes};

#[derive(Clone, Debug)]
pub struct Difference {
    /// The pixels with a channel that is further off than the tolerance.
    pub pixels: usize,
    /// The largest difference in any channel, of 255.
    pub largest: u8,
    /// Where that is, from the bottom left.
    pub largest_at: [u32; 2],
    /// The golden picture in faint grey, with the differing pixels in red.
    pub picture: Picture,
}

impl Picture {
    /// `None` when the sizes differ.
    pub fn compare(&self, golden: &Picture, tolerance: u8, with_alpha: bool) -> Option<Difference> {
        if (self.width, self.height) != (golden.width, golden.height) {
            return None;
        }
        let channels = if with_alpha { 4 } else { 3 };
        let (mut pixels, mut largest, mut largest_at) = (0, 0, [0, 0]);
        let picture = Picture::from_fn(self.width, self.height, |(x, y)| {
            let (ours, wanted) = (to_bytes(self.color(x, y)), to_bytes(golden.color(x, y)));
            let off = (0..channels).map(|it| ours[it].abs_diff(wanted[it])).fold(0, u8::max);
            if off > largest {
                (largest, largest_at) = (off, [x, y]);
            }
            if off > tolerance {
                pixels += 1;
                return [128 + off / 2, 0, 0, 255];
            }
            let grey = 192 + wanted[1] / 4;
            [grey, grey, grey, 255]
        });
        Some(Difference { pixels, largest, largest_at, picture })
    }
}
