use super::dialect;
use crate::*;

#[test]
fn every_version_survives_its_directive() {
    for version in Version::all() {
        assert_eq!(dialect(&version.directive()).version, Some(version));
    }
    assert_eq!(Version::from_directive(330, Some("core")), Ok(Version::desktop(330)));
    assert_eq!(Version::es(300).to_string(), "GLSL ES 3.00");
}

#[test]
fn a_bad_directive_says_what_is_wrong() {
    let error = |number, profile| Version::from_directive(number, profile).unwrap_err();
    assert_eq!(error(200, None), VersionError::UnknownNumber);
    assert_eq!(error(65536 + 330, None), VersionError::UnknownNumber);
    assert_eq!(error(330, Some("modern")), VersionError::UnknownProfile);
    assert_eq!(error(300, None).to_string(), "GLSL ES 3.00 is written `#version 300 es`");
    assert_eq!(error(100, Some("es")), VersionError::WrongProfile(Version::es(100)));
    assert_eq!(error(140, Some("core")), VersionError::WrongProfile(Version::desktop(140)));
}

#[test]
fn a_word_may_be_free_then_reserved_then_a_keyword() {
    let sample = keyword("sample").unwrap();
    let status =
        |text| (sample.availability.allows(&dialect(text)), sample.reserved.allows(&dialect(text)));
    assert_eq!(status("100"), (false, false));
    assert_eq!(status("300 es"), (false, true));
    assert!(status("320 es").0);
}

#[test]
fn other_spellings_name_the_same_type() {
    let kind = |name| keyword(name).unwrap().kind;
    assert_eq!(kind("mat3x3"), kind("mat3"));
    assert_eq!(kind("f64vec2"), kind("dvec2"));
    assert_eq!(kind("uint32_t"), kind("uint"));
    let KeywordKind::Type(BasicType::Numeric(matrix)) = kind("mat2x4") else { panic!() };
    assert_eq!((matrix.columns, matrix.rows), (2, 4));
}

#[test]
fn a_layout_name_has_an_availability_for_each_use() {
    let allowed = |interface, text| {
        layout_name("location").unwrap().uses.iter().any(|it| {
            (it.interface, it.subject) == (interface, Subject::Variable)
                && it.availability.allows(&dialect(text))
        })
    };
    assert!(allowed(Interface::In, "330 vert") && allowed(Interface::Out, "330 frag"));
    assert!(!allowed(Interface::Out, "330 vert") && allowed(Interface::Out, "410 vert"));
    assert!(!allowed(Interface::Uniform, "420") && allowed(Interface::Uniform, "430"));
}

#[test]
fn layout_names_know_their_rivals_and_formats() {
    let [float, uint] = ["RGBA8", "r32ui"].map(|name| layout_name(name).unwrap());
    assert_eq!((float.image_format, uint.image_format), (Some(Scalar::Float), Some(Scalar::Uint)));
    assert!(float.group.is_some() && float.group == uint.group);
    assert_eq!(layout_name("binding").unwrap().group, None);
}

#[test]
fn only_desktop_shaders_start_with_an_extension() {
    let names = |version| -> Vec<_> {
        ExtensionSet::initial(Some(version)).iter().map(Extension::name).collect()
    };
    assert_eq!(names(Version::desktop(110)), ["GL_ARB_texture_rectangle"]);
    assert!(names(Version::es(100)).is_empty());
}
