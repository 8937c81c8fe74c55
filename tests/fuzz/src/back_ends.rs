//! Runs a generated shader on every back end that the machine has. All must give the same bits.

use std::sync::Arc;

use glsl_lens_base::Code;
use glsl_lens_facts::Stage;
use glsl_lens_vm::{
    Backend, Bindings, Buffer, Cancel, Executor, Filter, Mask, Options, Row, Sampling, Shader,
    Texels, Texture, TextureKind, Wrap, lanes_of,
};

use crate::generator;

const STORAGE_WORDS: usize = 40;

pub(crate) fn compare(bytes: &[u8]) {
    let Some((&setup, choices)) = bytes.split_first() else { return };
    let text = generator::shader(choices);
    let options = glsl_lens_syntax::Options { stage: Some(Stage::Fragment), ..Default::default() };
    let unit = glsl_lens_syntax::parse_text(&text, &options);
    let module = glsl_lens_sema::check(&unit, &Default::default());
    let error = unit.diagnostics.iter().chain(&module.diagnostics).find(|it| it.is_error());
    assert_eq!(error, None, "{text}");

    let mut expected: Option<Vec<u32>> = None;
    for backend in Backend::available() {
        let options = Options { backend: Some(backend), ..Options::default() };
        let shader = match Shader::compile(Stage::Fragment, &[&module], &options) {
            Ok(shader) => shader,
            Err(error) if error.code == Code::Limit => return,
            Err(error) => panic!("{error:?} in\n{text}"),
        };
        let found = effects(&shader, setup);
        let expected = expected.get_or_insert_with(|| found.clone());
        let difference = expected.iter().zip(&found).enumerate().find(|(_, (a, b))| a != b);
        assert_eq!(difference, None, "{backend:?} differs on\n{text}");
    }
}

/// The lanes that are left, the buffer and the outputs, after a run of all lanes has left its
/// values everywhere. `setup` chooses the live lanes and the filtering.
fn effects(shader: &Shader, setup: u8) -> Vec<u32> {
    let storage = Buffer::zeroed(STORAGE_WORDS * 4);
    let bindings = bind(shader, &storage, setup);
    let mut executor = Executor::new(shader, &bindings, &Cancel::default());
    let lane = shader.interface().input("lane").expect("the shader declares it").slot;
    executor.inputs_mut()[lane] = Row(std::array::from_fn(|lane| lane as u32));

    let live: Mask = [Mask::MAX, 0xff0f << 20, 0x8421_0000_f137_00a1, 2][usize::from(setup >> 6)];
    let quads = lanes_of(live).fold(0, |quads, lane| quads | 15 << (lane & !3));
    executor.run(Mask::MAX, 0).expect("the loops are short");
    let kept = executor.run(live, quads & !live).expect("the loops are short");
    let stored = (0..STORAGE_WORDS).map(|word| storage.read(word * 4));
    let outputs = executor.outputs().iter().flat_map(|row| lanes_of(kept).map(|lane| row.0[lane]));
    [kept as u32, (kept >> 32) as u32].into_iter().chain(stored).chain(outputs).collect()
}

fn bind(shader: &Shader, storage: &Buffer, setup: u8) -> Bindings {
    let mut bindings = Bindings::new(shader);
    let constants = Buffer::zeroed(128);
    constants.write(0, &(0..32u8).map(|it| f32::from(it).to_bits()).collect::<Vec<_>>());
    for (index, block) in shader.interface().blocks.iter().enumerate() {
        bindings
            .set_block(index, if block.name == "Storage" { storage } else { &constants }.clone());
    }
    let filter = |bit: u8| if setup & bit == 0 { Filter::Linear } else { Filter::Nearest };
    let wraps = [Wrap::Repeat, Wrap::ClampToEdge, Wrap::MirroredRepeat, Wrap::ClampToBorder];
    let sampling = Sampling {
        magnify: filter(1),
        minify: filter(2),
        mipmap: (setup & 4 == 0).then(|| filter(8)),
        wrap: [wraps[usize::from(setup >> 4 & 3)]; 3],
        ..Sampling::default()
    };
    let bytes: Vec<[u8; 4]> = (0..32).map(|it| [it * 8, it, 255 - it, it * 3]).collect();
    let floats: Vec<[f32; 4]> = bytes.iter().map(|it| it.map(f32::from)).collect();
    for (index, uniform) in shader.interface().textures.iter().enumerate() {
        let texture = match uniform.name.as_str() {
            "flats[0]" => Texture::new(TextureKind::D2, [8, 4, 1], Texels::Rgba8(&bytes)),
            "solid" => Texture::new(TextureKind::D3, [4, 2, 4], Texels::Float(&floats)),
            "cube" => Texture::new(TextureKind::D2Array, [2, 2, 6], Texels::Rgba8(&bytes[..24])),
            "layers" => Texture::new(TextureKind::D2Array, [4, 4, 2], Texels::Rgba8(&bytes)),
            _ => Texture::new(TextureKind::D2, [5, 3, 1], Texels::Float(&floats[..15])),
        };
        let texture = texture.expect("the texels fit").with_mipmaps();
        bindings.set_texture(index, Arc::new(texture), sampling);
    }
    bindings
}
