//! Blending, of one quad at a time.

use glam::Vec4;

use crate::{Blend, Equation, Factor};

/// Red, green, blue and alpha, each for four pixels.
pub(super) type Colors = [Vec4; 4];

pub(super) fn blend(state: Blend, source: Colors, destination: Colors) -> Colors {
    std::array::from_fn(|channel| {
        let weight = |factor: Factor| match factor {
            Factor::Zero => Vec4::ZERO,
            Factor::One => Vec4::ONE,
            Factor::SourceColor => source[channel],
            Factor::OneMinusSourceColor => 1.0 - source[channel],
            Factor::SourceAlpha => source[3],
            Factor::OneMinusSourceAlpha => 1.0 - source[3],
            Factor::DestinationColor => destination[channel],
            Factor::OneMinusDestinationColor => 1.0 - destination[channel],
            Factor::DestinationAlpha => destination[3],
            Factor::OneMinusDestinationAlpha => 1.0 - destination[3],
        };
        let (new, old) = (source[channel], destination[channel]);
        match if channel == 3 { state.alpha } else { state.color } {
            Equation::Add(a, b) => new * weight(a) + old * weight(b),
            Equation::Subtract(a, b) => new * weight(a) - old * weight(b),
            Equation::ReverseSubtract(a, b) => old * weight(b) - new * weight(a),
            Equation::Min => new.min(old),
            Equation::Max => new.max(old),
        }
    })
}
