use crate::support::{check, check_lanes};

#[test]
fn operators() {
    check(
        "$(7) / 2 == 3 && $(-7) / 2 == -3 && $(7) / $(3) == 2 && $(7) % $(4) == 3 && $(7) % 4 == 3
        $(0xffffffffu) / 16u == 0x0fffffffu && $(0xffffffffu) % $(10u) == 5u
        $(0x80000000u) > $(1u) && $(-1) < $(1) && $(2) <= 2 && !($(2.0) < 2.0)
        $(-8) >> 1 == -4 && $(0x80000000u) >> $(31) == 1u && 1 << $(4) == 16 && ~$(5) == -6
        ($(12) & 10) == 8 && ($(12) | 10) == 14 && ($(12) ^ 10) == 6 && $(65536) * $(65536) == 0
        int i = $(3); int j = i++ + ++i; i == 5 && j == 8
        vec3 v = $(vec3(1, 2, 3)); v.zx -= vec2(1, 2); v == vec3(-1, 2, 2)
        $(mat2(1, 2, 3, 4)) * vec2(1, 10) == vec2(31, 42) && vec2(1, 10) * $(mat2(1, 2, 3, 4)) == vec2(21, 43)
        $(mat2x3(1, 2, 3, 4, 5, 6)) * mat2(0, 1, 2, 0) == mat2x3(4, 5, 6, 2, 4, 6)
        2.0 - $(3.0) * $(4.0) == -10.0 && ($(3.0) - 1.0) * 2.0 == 4.0 && 1.0 / $(4.0) == 0.25",
    );
}

#[test]
fn a_constant_divisor_gives_what_division_gives() {
    for divisor in [1, 2, 3, 7, 10, 64, 641, 65537, 1_000_000_007, i32::MAX] {
        let text = format!(
            "void main() {{ int x = lane < 8 ? lane - 4 : lane < 16 ? lane + 0x7ffffff4 : lane * 0x6f4a91b3;
            result = x / {divisor} + 3 * (x % {divisor}) + 5 * int(uint(x) / {divisor}u); }}"
        );
        check_lanes(&text, |lane| {
            let x = match lane {
                0..8 => lane - 4,
                8..16 => lane.wrapping_add(0x7fff_fff4),
                _ => lane.wrapping_mul(0x6f4a_91b3),
            };
            let (x, unsigned, divisor) = (i64::from(x), i64::from(x as u32), i64::from(divisor));
            (x / divisor + 3 * (x % divisor) + 5 * (unsigned / divisor)) as i32
        });
    }
}

#[test]
fn constructors_and_conversions() {
    check(
        "int($(-2.9)) == -2 && uint($(4e9)) == 4000000000u && float($(4294967040u)) == 4294967040.0
        bool($(0.5)) && !bool($(0)) && float($(3) > 2) == 1.0 && uint($(-1)) == 0xffffffffu
        mat3($(mat2(1, 2, 3, 4))) == mat3(1, 2, 0, 3, 4, 0, 0, 0, 1) && mat2($(2)) == mat2(2, 0, 0, 2)
        ivec4($(vec2(1.5, 2.5)), true, $(7u)) == ivec4(1, 2, 1, 7) && vec2($(mat2(1, 2, 3, 4))) == vec2(1, 2)",
    );
}

#[test]
fn trigonometry_and_powers() {
    check(
        "near(sin($(1.0)), 0.84147098) && near(cos($(4.0)), -0.65364362) && near(tan($(1.0)), 1.55740772)
        near(asin($(0.5)), 0.52359878) && near(acos($(-0.5)), 2.0943951) && near(atan($(3.0)), 1.24904577)
        near(atan($(-1.0), $(-1.0)), -2.35619449) && near(radians($(180.0)), 3.14159265)
        near(sinh($(1.0)), 1.17520119) && near(cosh($(1.0)), 1.54308063) && tanh($(500.0)) == 1.0
        near(tanh($(0.01)), 0.00999967) && near(asinh($(-2.0)), -1.44363548) && near(acosh($(2.0)), 1.3169579)
        near(atanh($(0.5)), 0.54930614) && near(exp($(1.0)), 2.71828183) && near(log($(10.0)), 2.30258509)
        near(pow($(3.0), $(1.5)), 5.19615242) && pow($(0.0), $(2.5)) == 0.0 && inversesqrt($(4.0)) == 0.5",
    );
}

#[test]
fn common_functions() {
    check(
        "floor($(-1.5)) == -2.0 && ceil($(-1.5)) == -1.0 && trunc($(-1.5)) == -1.0 && roundEven($(2.5)) == 2.0
        fract($(-0.25)) == 0.75 && mod($(-1.0), 3.0) == 2.0 && sign($(vec3(-2, 0, 3))) == vec3(-1, 0, 1)
        abs($(-3)) == 3 && sign($(-3)) == -1 && min($(0x80000000u), 1u) == 1u && max($(-1), 1) == 1
        clamp($(vec2(-1, 9)), 0.0, 2.0) == vec2(0, 2) && step(1.0, $(vec2(0.5, 1))) == vec2(0, 1)
        mix($(1e20), 1.0, $(1.0)) == 1.0 && mix($(vec2(1, 2)), vec2(3, 4), bvec2(false, true)) == vec2(1, 4)
        smoothstep(0.0, 4.0, $(1.0)) == 0.15625 && fma($(2.0), 3.0, 4.0) == 10.0
        float whole; modf($(-2.5), whole) == -0.5 && whole == -2.0
        int exponent; frexp($(12.0), exponent) == 0.75 && exponent == 4 && ldexp($(0.75), $(4)) == 12.0",
    );
}

#[test]
fn nan_and_signed_zero() {
    check(
        "float zero = $(0.0); float nan = zero / zero; isnan(nan) && nan != nan && !(nan < 1.0) && !(nan >= 1.0)
        float zero = $(0.0); float nan = zero / zero; max($(1.0), nan) == 1.0 && clamp(nan, 0.0, 1.0) == 0.0
        float zero = $(0.0); isinf(1.0 / zero) && floatBitsToUint(-zero) == 0x80000000u && -zero == zero",
    );
}

#[test]
fn denormal_results_are_zero_only_in_shaders() {
    check_lanes("void main() { result = floatBitsToInt(1e-30 * float(lane) * -1e-12); }", |_| {
        i32::MIN
    });
    assert!((std::hint::black_box(1e-30f32) * 1e-12).is_subnormal());
}

#[test]
fn geometry_and_matrices() {
    check(
        "length($(vec2(3, 4))) == 5.0 && dot($(vec3(1, 2, 3)), vec3(4, 5, 6)) == 32.0
        cross($(vec3(1, 0, 0)), vec3(0, 1, 0)) == vec3(0, 0, 1) && near(normalize($(vec2(3, 4))), vec2(0.6, 0.8))
        reflect($(vec2(1, -1)), vec2(0, 1)) == vec2(1, 1) && faceforward($(1.0), 1.0, 1.0) == -1.0
        near(refract($(vec2(0.6, -0.8)), vec2(0, 1), 0.5), vec2(0.3, -0.9539392))
        refract($(vec2(0.8, -0.6)), vec2(0, 1), 2.0) == vec2(0)
        transpose($(mat2x3(1, 2, 3, 4, 5, 6))) == mat3x2(1, 4, 2, 5, 3, 6)
        outerProduct($(vec3(1, 2, 3)), vec2(1, 10)) == mat2x3(1, 2, 3, 10, 20, 30)
        mat4 m = $(mat4(2, 0, 0, 0, 1, 4, 0, 0, 0, 3, 1, 0, 5, 6, 7, 1)); determinant(m) == 8.0 && m * inverse(m) == mat4(1)
        any(lessThan($(vec2(1, 5)), vec2(2))) && !all(equal($(ivec2(1, 5)), ivec2(1)))",
    );
}

#[test]
fn bits_and_packing() {
    check(
        "bitCount($(-1)) == 32 && findLSB($(0)) == -1 && findLSB($(8u)) == 3 && findMSB($(-2)) == 0 && findMSB($(9u)) == 3
        bitfieldExtract($(0xf0), 4, $(4)) == -1 && bitfieldExtract($(0xf0u), 4, 4) == 15u && bitfieldExtract($(7), 0, $(0)) == 0
        bitfieldInsert($(0xff), 0, 2, $(4)) == 0xc3 && bitfieldInsert(1, $(9), 0, $(32)) == 9 && bitfieldReverse($(1u)) == 0x80000000u
        uint carry; uaddCarry($(0xffffffffu), 2u, carry) == 1u && carry == 1u
        int high, low; imulExtended($(-65536), 65537, high, low); high == -2 && low == -65536
        packUnorm4x8($(vec4(0, 1, 2, 0.2))) == 0x33ffff00u && unpackSnorm2x16($(0x7fff8000u)) == vec2(-1, 1)
        packHalf2x16($(vec2(1, -2))) == 0xc0003c00u && unpackHalf2x16($(0xc0003c00u)) == vec2(1, -2)
        packSnorm4x8($(vec4(-1, 1, 0, 0))) == 0x7f81u && unpackDouble2x32($(1.0lf)) == uvec2(0, 0x3ff00000)",
    );
}

#[test]
fn wide_numbers() {
    check(
        "$(1.0lf) + 1e-12lf > 1.0lf && sqrt($(2.0lf)) == 1.4142135623730951lf && floor($(-0.5lf)) == -1.0lf
        float($(0.1lf)) == 0.1 && int($(-3.7lf)) == -3 && double($(0xffffffffu)) == 4294967295.0lf
        abs($(dvec2(-1, 2))) == dvec2(1, 2) && mod($(5.5lf), 2.0lf) == 1.5lf && inverse($(dmat2(2))) == dmat2(0.5)
        $(1l) << 40 == 1099511627776l && $(-9000000000l) / 3l == -3000000000l && uint64_t($(-1)) > 5ul
        packUint2x32($(uvec2(1, 2))) == 0x200000001ul && ~$(0l) == -1l && doubleBitsToInt64($(2.0lf)) == 1l << 62",
    );
}

#[test]
fn derivatives_span_the_quad() {
    let start = "void main() { float x = float(lane & 1), y = float(lane >> 1 & 1); float v = 2.0 * x + 10.0 * y + x * y;";
    check_lanes(&format!("{start} result = int(dFdxFine(v)); }}"), |lane| 2 + (lane >> 1 & 1));
    check_lanes(&format!("{start} result = int(dFdyFine(v)); }}"), |lane| 10 + (lane & 1));
    check_lanes(&format!("{start} result = int(fwidthCoarse(-v)); }}"), |_| 12);
}

#[test]
fn votes_count_only_running_lanes() {
    let text = "void main() { if (lane < 10) result = int(allInvocations(lane < 20)) + 2 * int(anyInvocation(lane > 20))
        + 4 * int(allInvocationsEqual(lane > 30)); }";
    check_lanes(text, |lane| if lane < 10 { 5 } else { 0 });
}
