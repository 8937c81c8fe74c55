use glsl_lens_manual::{PageIndex, search, similar_names};

use crate::fixtures;

#[test]
fn the_page_that_a_user_wants_comes_first() {
    let wanted = [
        ("texture", "texture"),
        ("lerp", "mix"),
        ("atan2", "atan"),
        ("saturate", "clamp"),
        ("cross product", "cross"),
        ("Window position of the fragment", "gl_FragCoord"),
        ("frag depth", "gl_FragDepth"),
        ("normalised", "normalize"),
        ("modulo", "mod"),
        ("%", "mod"),
        ("ssbo", "buffer"),
        ("nan", "isnan"),
        ("how to get the pixel position", "gl_FragCoord"),
        ("matrix inverse", "inverse"),
        ("output color", "out"),
    ];
    for (query, name) in wanted {
        let hits = search(query, &PageIndex::default());
        assert_eq!(hits[0].name, name, "{query}: {:?}", &hits[..hits.len().min(4)]);
    }
    assert_eq!(search("zzyzx", &PageIndex::default()), []);
    assert_eq!(search(" ?! ", &PageIndex::default()), []);
}

#[test]
fn one_family_does_not_fill_the_list() {
    let hits = search("vector of signed integers", &PageIndex::default());
    assert_eq!(hits.iter().filter(|it| it.name.len() <= 5 && it.name.contains("vec")).count(), 3);
}

#[test]
fn outside_pages_are_searched_too() {
    let source = fixtures().join("ripple.3G");
    let index = PageIndex::build(std::slice::from_ref(&source));
    let hit = &search("stones in ponds", &index)[0];
    assert_eq!((hit.name.as_str(), hit.source.as_ref()), ("ripple", Some(&source)));
    assert_eq!(similar_names("riple", &index), ["ripple"]);
}

#[test]
fn a_misspelt_name_finds_the_right_one() {
    let nearest = |name| similar_names(name, &PageIndex::default()).into_iter().next();
    assert_eq!(nearest("gl_Postion").as_deref(), Some("gl_Position"));
    assert_eq!(nearest("fragcoord").as_deref(), Some("gl_FragCoord"));
    assert_eq!(nearest("smoothStep").as_deref(), Some("smoothstep"));
    assert_eq!(nearest("version").as_deref(), Some("#version"));
    assert_eq!(nearest("swizzle").as_deref(), Some("vec2"));
    assert_eq!(nearest("zzyzx"), None);
}
