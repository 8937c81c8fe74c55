//! Single texels.

use glsl_lens_ir::Op;

use crate::simd::rows::{common_word, float, op, read, touches, unary, vectors, write};
use crate::simd::{Table, Task, Twin, Vector};
use crate::texture::View;
use crate::{Environment, Format, Mask, Resources, Row, Swizzle, Texture, TextureKind};

/// `texelFetch`, if all lanes read one level of one texture. Says whether they do.
#[inline]
pub(in crate::texture) fn fetch(
    environment: &Environment,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) -> bool {
    let resources = &environment.resources;
    let mut fetch = Fetch { resources, mask, arguments, results, is_done: false };
    environment.isa.run(&mut fetch);
    fetch.is_done
}

struct Fetch<'a> {
    resources: &'a Resources,
    mask: Mask,
    arguments: &'a [Row],
    results: &'a mut [Row],
    is_done: bool,
}

impl Task for Fetch<'_> {
    #[inline(always)]
    fn run<V: Vector>(&mut self) {
        self.fetch::<Twin<V>>();
    }
}

impl Fetch<'_> {
    #[inline(always)]
    fn fetch<V: Vector>(&mut self) {
        let [handles, xs, ys, zs, levels, _] = self.arguments else { return };
        let Some(handle) = common_word::<V>(handles, self.mask) else { return };
        let Some(level) = common_word::<V>(levels, self.mask) else { return };
        let Some(view) = View::of(self.resources, handle) else { return };
        let (texture, level) = (view.texture, view.base_level.saturating_add(level as usize));
        let has_samples = matches!(texture.kind(), TextureKind::Multisample(_));
        if level > view.last_level || view.sampling.swizzle != Swizzle::IDENTITY || has_samples {
            return;
        }
        let level = texture.levels[level];
        let [width, height, depth] = level.size;
        for first in vectors::<V>() {
            if !touches::<V>(self.mask, first) {
                continue;
            }
            let [x, y, z]: [V; 3] = [read(xs, first), read(ys, first), read(zs, first)];
            let inside = is_below(x, width) & is_below(y, height) & is_below(z, depth);
            let line = op(Op::IAdd, op(Op::IMul, z, V::splat(height)), y);
            let column = op(Op::IAdd, x, V::splat(level.start));
            let index = op(Op::IAdd, op(Op::IMul, line, V::splat(width)), column);
            let texel = texel(texture, index, self.results.len());
            for (at, component) in texel.into_iter().enumerate() {
                let Some(result) = self.results.get_mut(at) else { break };
                write(result, first, V::select(inside, component, V::splat(0)));
            }
        }
        self.is_done = true;
    }
}

#[inline(always)]
fn is_below<V: Vector>(position: V, size: u32) -> Mask {
    V::compare(Op::IEq, op(Op::UMin, position, V::splat(size - 1)), position)
}

/// At least the first `components` of each lane's texel.
#[inline(always)]
pub(super) fn texel<V: Vector>(texture: &Texture, index: V, components: usize) -> [V; 4] {
    let (table, mut texel) = (Table::of_texels(&texture.words), [V::splat(0); 4]);
    if texture.format() == Format::Rgba8 {
        let packed = table.gather(index);
        for (at, component) in texel.iter_mut().enumerate() {
            *component = op(Op::FMul, byte(packed, at), byte_scale(at));
        }
        return texel;
    }
    let red = op(Op::Shl, index, V::splat(2));
    [texel[0], texel[1]] = table.gather_pairs(red);
    if components > 2 {
        [texel[2], texel[3]] = table.gather_pairs(op(Op::IAdd, red, V::splat(2)));
    }
    texel
}

/// One byte of each word as a float, which [`byte_scale`] takes to the range from 0 to 1.
#[inline(always)]
pub(super) fn byte<V: Vector>(packed: V, at: usize) -> V {
    let bits = match at {
        3 => op(Op::ShrU, packed, V::splat(24)),
        _ => op(Op::And, packed, V::splat(0xff << (8 * at))),
    };
    unary(Op::IntToFloat, bits)
}

#[inline(always)]
pub(super) fn byte_scale<V: Vector>(at: usize) -> V {
    float(1.0 / 255.0 / [1.0, 256.0, 65536.0, 1.0][at])
}
