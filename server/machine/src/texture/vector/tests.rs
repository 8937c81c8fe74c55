//! The vector code against the code that does one lane at a time, on seeded random lookups.

use std::array::from_fn;
use std::sync::Arc;

use glsl_lens_facts::{Dimension, Sampler, SamplerKind, Scalar};
use glsl_lens_ir::{Level, Lookup, LookupKind, coordinate_count, spatial_axes};

use crate::texture::{access, lookup_each_lane};
use crate::*;

struct Random(u32);

impl Random {
    fn next(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0 >> 8
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.next() >> 8) as usize % choices.len()]
    }

    fn float(&mut self) -> f32 {
        self.next() as f32 / (1 << 23) as f32 - 1.0
    }

    /// Quads anywhere within `range` of zero, whose lanes are within `spread` of each other.
    fn row(&mut self, range: f32, spread: f32) -> Row {
        let quads: [f32; LANES / 4] = from_fn(|_| self.float() * range);
        Row(from_fn(|lane| (quads[lane / 4] + self.float() * spread).to_bits()))
    }

    fn integers(&mut self, low: i32, count: u32) -> Row {
        Row(from_fn(|_| (self.next() % count).wrapping_add_signed(low)))
    }

    fn scene(&mut self) -> (Sampler, Resources) {
        let (dimension, arrayed, kind, size) = self.pick(&[
            (Dimension::D2, false, TextureKind::D2, [7, 5, 1]),
            (Dimension::D2, false, TextureKind::D2, [1, 1, 1]),
            (Dimension::D2, true, TextureKind::D2Array, [8, 3, 3]),
            (Dimension::D3, false, TextureKind::D3, [4, 6, 5]),
            (Dimension::Cube, false, TextureKind::D2Array, [16, 16, 6]),
            (Dimension::Cube, true, TextureKind::D2Array, [9, 9, 12]),
        ]);
        let bytes: Vec<[u8; 4]> =
            (0..size.iter().product()).map(|_: u32| from_fn(|_| self.next() as u8)).collect();
        let floats: Vec<[f32; 4]> = bytes.iter().map(|it| it.map(|it| it as f32 / 255.0)).collect();
        let texels = self.pick(&[Texels::Rgba8(&bytes), Texels::Float(&floats)]);
        let texture = Arc::new(Texture::new(kind, size, texels).unwrap().with_mipmaps());
        let filters = [Filter::Nearest, Filter::Linear];
        let sampling = Sampling {
            magnify: self.pick(&filters),
            minify: self.pick(&filters),
            mipmap: self.pick(&[None, Some(Filter::Nearest), Some(Filter::Linear)]),
            wrap: from_fn(|_| self.pick(&[Wrap::Repeat, Wrap::ClampToEdge])),
            compare: self.pick(&[Compare::Less, Compare::GreaterOrEqual, Compare::Always]),
            base_level: self.pick(&[0, 0, 1]),
            ..Sampling::default()
        };
        let sampler = Sampler {
            kind: SamplerKind::Combined,
            scalar: Scalar::Float,
            dimension,
            arrayed,
            shadow: dimension != Dimension::D3 && self.pick(&[false, false, true]),
            multisample: false,
        };
        let textures = vec![Some(BoundTexture { texture, sampling })];
        (sampler, Resources { textures, ..Resources::default() })
    }

    fn lookup(&mut self, sampler: Sampler) -> (Lookup, Vec<Row>) {
        let lookup = Lookup {
            sampler,
            kind: if sampler.shadow { LookupKind::Comparison } else { LookupKind::Color },
            level: self.pick(&[Level::Implicit, Level::Explicit, Level::Gradient]),
            has_offset: sampler.dimension != Dimension::Cube && self.pick(&[false, true]),
            components: if sampler.shadow { 1 } else { self.pick(&[1, 2, 3, 4]) },
        };
        let (spread, bias) = (self.pick(&[0.01, 0.3]), self.pick(&[0.0, 2.0]));
        let mut arguments = vec![Row::ZERO];
        arguments.extend((0..coordinate_count(sampler)).map(|_| self.row(2.5, spread)));
        arguments.push(if bias == 0.0 { Row::ZERO } else { self.row(bias, 0.0) });
        arguments.extend(sampler.shadow.then(|| self.row(1.0, 0.0)));
        let gradients = if lookup.level == Level::Gradient { 2 * spatial_axes(sampler) } else { 0 };
        arguments.extend((0..gradients).map(|_| self.row(spread, 0.0)));
        let offsets = if lookup.has_offset { spatial_axes(sampler) } else { 0 };
        arguments.extend((0..offsets).map(|_| self.integers(-8, 16)));
        (lookup, arguments)
    }
}

fn environments(resources: &Resources) -> impl Iterator<Item = Environment> {
    Isa::available().map(|isa| Environment::new(resources.clone(), Cancel::default(), isa))
}

#[test]
fn lookups_agree_with_the_general_ones() {
    let (mut random, mut in_vectors) = (Random(1), 0);
    for _ in 0..600 {
        let (sampler, resources) = random.scene();
        let (lookup, arguments) = random.lookup(sampler);
        let mask = random.pick(&[Mask::MAX, 0xf000_00ff_0000]);
        let mut wanted = [Row::ZERO; 4];
        lookup_each_lane(&resources, lookup, mask, &arguments, &mut wanted);
        let run = |mut environment: Environment| {
            let mut found = [Row::ZERO; 4];
            let left = super::lookup(&mut environment, lookup, mask, &arguments, &mut found);
            assert!(left == 0 || sampler.dimension == Dimension::Cube);
            let places = (0..lookup.components.into())
                .flat_map(|at: usize| lanes_of(mask & !left).map(move |lane| (at, lane)));
            places.map(|(at, lane)| (found[at].floats()[lane], wanted[at].floats()[lane])).collect()
        };
        let outcomes: Vec<Vec<(f32, f32)>> = environments(&resources).map(run).collect();
        assert!(outcomes.iter().all(|it| *it == outcomes[0]), "{lookup:?}");
        assert!(outcomes[0].iter().all(|(a, b)| (a - b).abs() < 1e-4), "{lookup:?}");
        in_vectors += if sampler.dimension == Dimension::Cube { outcomes[0].len() } else { 0 };
    }
    assert!(in_vectors > 5000);
}

#[test]
fn fetches_agree_with_the_general_ones() {
    let mut random = Random(2);
    for _ in 0..100 {
        let (sampler, resources) = random.scene();
        let [x, y, z] = [10, 8, 4].map(|count| random.integers(-1, count));
        let arguments = [Row::ZERO, x, y, z, Row::ZERO, Row::ZERO];
        let (mut wanted, mut found) = ([Row::ZERO; 4], [Row::ZERO; 4]);
        access::fetch_each_lane(&resources, sampler, Mask::MAX, &arguments, &mut wanted);
        for environment in environments(&resources) {
            assert!(super::fetch(&environment, Mask::MAX, &arguments, &mut found));
            assert_eq!(found, wanted);
        }
    }
}

#[test]
fn wild_arguments_give_a_texel_or_nan() {
    let mut random = Random(3);
    let wild = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 3e38, -3e38, -1e-30, 0.0, 1.0];
    for _ in 0..200 {
        let (sampler, resources) = random.scene();
        let (lookup, mut arguments) = random.lookup(sampler);
        arguments[1..].fill_with(|| Row(from_fn(|_| random.pick(&wild).to_bits())));
        for mut environment in environments(&resources) {
            let mut found = [Row::ZERO; 4];
            texture::lookup(&mut environment, lookup, Mask::MAX, &arguments, &mut found);
            assert!(found[0].floats().iter().all(|it| it.is_nan() || (-0.01..1.01).contains(it)));
        }
    }
}
