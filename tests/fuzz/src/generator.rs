//! Turns any bytes into a valid fragment shader, whose result GLSL or our manual defines.
//!
//! Each byte chooses a form. In a form, `$` and a letter stand for a form of another kind.

/// `wild` hides a constant from the checker, which would refuse it as an index or a divisor. `tame`
/// lets no NaN through, since which NaN an operation gives is left open. Derivatives are taken only
/// where all lanes run.
const SHADER: &str = "#version 460
#extension GL_ARB_gpu_shader_int64 : enable
flat in int lane;
out float floats[20];
out int ints[12];
uniform float scale = 1.5;
uniform int one = 1;
uniform float table[8] = float[8](3, 1, 4, 1, 5, 9, 2, 6);
const int squares[6] = int[](0, 1, 4, 9, 16, 25);
uniform sampler2D flats[2];
uniform sampler3D solid;
uniform samplerCube cube;
uniform sampler2DArray layers;
uniform sampler2DShadow depths;
layout(rgba32f) uniform image2D canvas;
struct S { int a; vec2 b[2]; bool c; };
layout(std430) buffer Storage { int count; S records[2]; float rest[]; };
layout(std140) uniform Block { vec4 rows[3]; mat2 turn; int picks[2]; };
float f[20], memory[100];
int n[8], grid[9][10], k = 1;
bool b[6];
S s[3], many[30];
vec4 v[2];
mat3 m;
int wild(int x) { return x; }
float tame(float x) { return isnan(x) ? 0.75 : x; }
vec4 tame(vec4 x) { return mix(x, vec4(0.75), isnan(x)); }
void swap(inout float x, inout float y) { float z = x; x = y; y = z; }
void swap(inout int x, inout int y) { int z = x; x = y; y = z; }
void swap(inout bool x, inout bool y) { bool z = x; x = y; y = z; }
void helper(int k) { do { $B } while (false); }
void body() { do { $B $B if ($b) helper($i); $B } while (false); }
void main() {
    for (int i = 0; i < 20; i++) f[i] = float(lane - 2 * i) * 0.25;
    for (int i = 0; i < 8; i++) n[i] = (lane - 5 * i) * (1 + i * i * i * i * i * i * 997);
    for (int i = 0; i < 6; i++) b[i] = (lane * 5 >> i & 1) == 1;
    v[0] = tame(texture(flats[0], vec2($f, $f)));
    f[0] = tame(dFdx(f[1] * f[2]) + dFdy($f));
    body();
    for (int i = 0; i < 20; i++) floats[i] = f[i];
    for (int i = 0; i < 8; i++) ints[i] = n[i];
    for (int i = 0; i < 6; i++) ints[8] |= int(b[i]) << i;
    ints[9] = grid[lane % 9][lane % 10] + s[lane % 3].a + many[lane % 30].a;
    ints[10] = floatBitsToInt(tame(memory[lane] + s[lane % 3].b[1].x + m[lane % 3].y));
    ints[11] = floatBitsToInt(tame(dot(v[0], v[1])));
}";

struct Kind {
    letter: char,
    /// They nest nothing of their own kind.
    leaves: &'static [&'static str],
    forms: &'static [&'static str],
}

#[rustfmt::skip]
const KINDS: [Kind; 12] = [
    Kind { letter: 'f', leaves: &[
        "$F", "$F", "$F", "$F", "$F", "$F", "scale", "0.0", "(-0.0)", "1.0", "(-0.75)", "2.0", "3e38",
        "1e-38", "2147483648.0", "float(k)", "memory[k]", "table[k]",
    ], forms: &[
        "($f + $f)", "($f - $f)", "($f * $f)", "($f / $f)", "($f * $f + $f)", "fma($f, $f, $f)",
        "(-$f)", "abs($f)", "min($f, $f)", "max($f, $f)", "clamp($f, -3.0, 5.0)", "mix($f, $f, $f)",
        "step($f, $f)", "smoothstep($f, $f, $f)", "sign(tame($f))", "floor($f)", "ceil($f)",
        "trunc($f)", "roundEven($f)", "fract($f)", "mod($f, $f)", "sqrt($f)", "inversesqrt($f)",
        "sin($f)", "cos($f)", "tan($f)", "exp($f)", "log($f)", "pow($f, $f)", "acos(tame($f))",
        "atan(tame($f), tame($f))", "ldexp(tame($f), $i)", "($b ? $f : $f)", "float($i)", "float($u)",
        "float($b)", "intBitsToFloat($i)", "float(double($f) * $f + $f)", "memory[$w]", "table[$w]",
        "f[$w]", "rest[$w]", "$v[$w]", "$v.y", "length($v)", "m[$w][$w]", "$s.b[$w].x",
        "turn[$w][$w]", "textureLod(depths, $v.xyz, $f)",
    ] },
    Kind { letter: 'i', leaves: &[
        "$N", "$N", "$N", "$N", "lane", "k", "one", "0", "1", "(-1)", "3", "7", "31", "32", "65536",
        "2147483647", "(-2147483647 - 1)",
    ], forms: &[
        "($i + $i)", "($i - $i)", "($i * $i)", "($i / $w)", "($i % $w)", "($i & $i)", "($i | $i)",
        "($i ^ $i)", "($i << $w)", "($i >> $w)", "(~$i)", "(-$i)", "abs($i)", "sign($i)",
        "min($i, $i)", "max($i, $i)", "($b ? $i : $i)", "int($f)", "int($u)", "int($b)",
        "floatBitsToInt(tame($f))", "bitCount($i)", "findMSB($i)", "findLSB($i)",
        "bitfieldExtract($i, $w, $w)", "int(int64_t($i) * $i >> $w)", "n[$w]", "squares[$w]",
        "grid[$w][$w]", "$s.a", "rest.length()", "textureSize(solid, $i).z", "picks[$w]",
    ] },
    Kind { letter: 'u', leaves: &["uint($N)", "0u", "5u", "0x80000000u", "0xffffffffu"], forms: &[
        "uint($i)", "uint($i)", "uint($f)", "($u / uint($w))", "($u % uint($w))", "($u >> $w)",
        "min($u, $u)", "max($u, $u)", "bitfieldReverse($u)", "packHalf2x16(tame($v).xy)",
        "packUnorm4x8($v)",
    ] },
    Kind { letter: 'b', leaves: &[
        "$C", "$C", "$C", "(lane < 8)", "(lane >= 32)", "(lane == 17)", "(scale > 2.0)", "true",
    ], forms: &[
        "($f < $f)", "($f <= $f)", "($f == $f)", "($f != $f)", "($i < $i)", "($i >= $i)",
        "($i == $i)", "($i != $i)", "($u < $u)", "isnan($f)", "isinf($f)", "(!$b)", "($b && $b)",
        "($b || $b)", "($b ^^ $b)", "($b ? $b : $b)", "b[$w]", "($s == $s)", "$s.c",
        "any(lessThan($v, $v))",
    ] },
    Kind { letter: 'v', leaves: &["v[0]", "v[1]", "vec4(0.5)"], forms: &[
        "vec4($f, $f, $f, $f)", "($v * $f + $v)", "$v.wzxx", "normalize($v)", "v[$w]",
        "vec4(m * $v.xyz, $f)", "textureLod(flats[0], vec2($f, $f), $f)",
        "textureLod(flats[$w], $v.xy, $f)", "textureGrad(flats[1], $v.xy, $v.xy, $v.zw)",
        "textureLod(solid, $v.xyz, $f)", "textureGather(flats[0], $v.xy, 1)",
        "texelFetch(flats[1], ivec2($i, $i), $i)", "imageLoad(canvas, ivec2($i, $i))",
        "textureLod(cube, tame($v).xyz, $f)", "textureLod(layers, $v.xyz, $f)", "rows[$w]",
        "textureLodOffset(flats[1], $v.xy, $f, ivec2(-3, 2))", "texelFetch(solid, ivec3($i, $i, $i), $i)",
    ] },
    Kind { letter: 's', leaves: &["s[0]", "s[2]", "many[k]"], forms: &[
        "s[$w]", "many[$w]", "records[$w]", "($b ? $s : $s)",
        "S($i, vec2[](tame($v).xy, vec2(tame($f))), $b)",
    ] },
    Kind { letter: 'S', leaves: &[
        "$F = tame($f);", "$F = tame($f);", "$F = tame($f);", "$F = tame($F + $f);", "$N = $i;",
        "$N = $i;", "$N += $i;", "$C = $b;", "$C = $b;", "f[$w] = tame($f);", "n[$w]++;",
        "memory[$w] = tame($f);", "grid[$w][$w] ^= $i;", "s[$w] = $s;", "many[$w] = $s;",
        "s[$w].b[$w][$w] = tame($f);", "v[$w].zx = tame($v).xy;", "m[$w] = tame($v).xyz;",
        "swap($F, $F);", "swap($N, n[$w]);", "swap($C, $C);", "rest[$w] = tame($f);",
        "records[$w] = $s;", "$N = atomicAdd(count, $i);",
        "imageStore(canvas, ivec2($i, $i), tame($v));", "if ($b) break;", "if ($b) continue;",
        "if ($b) return;", "if ($b && lane % 5 == 0) discard;",
    ], forms: &[
        "if ($b) {$B}", "if ($b) {$B} else {$B}", "for (int k = 0; k < 3; k++) {$B}",
        "for (int k = 0, end = $i & 3; k < end; k++) {$B}", "for (int k = 0; k <= one; k++) {$B}",
        "for (int k = 0; k < 4 && $b; k++) {$B}", "{ int k = 0; do {$B} while (++k < 3 && $b); }",
        "switch ($i & 3) { case 0: $S case 1: $S break; default: $S }",
    ] },
    Kind { letter: 'B', leaves: &["\n$S\n", "\n$S\n$S\n", "\n$S\n$S\n$S\n$S\n"], forms: &[] },
    Kind { letter: 'w', leaves: &["wild($i)"], forms: &[] },
    Kind { letter: 'F', leaves: &[
        "f[0]", "f[1]", "f[2]", "f[3]", "f[4]", "f[5]", "f[6]", "f[7]", "f[8]", "f[9]", "f[10]", "f[11]",
        "f[12]", "f[13]", "f[14]", "f[15]", "f[16]", "f[17]", "f[18]", "f[19]",
    ], forms: &[] },
    Kind { letter: 'N', leaves: &["n[0]", "n[1]", "n[2]", "n[3]", "n[4]", "n[5]", "n[6]", "n[7]"], forms: &[] },
    Kind { letter: 'C', leaves: &["b[0]", "b[1]", "b[2]", "b[3]", "b[4]", "b[5]"], forms: &[] },
];

const MAX_DEPTH: usize = 6;

pub(crate) fn shader(choices: &[u8]) -> String {
    let mut text = String::new();
    expand(SHADER, 0, &mut choices.iter().copied(), &mut text);
    text
}

fn expand(form: &str, depth: usize, choices: &mut impl Iterator<Item = u8>, text: &mut String) {
    let mut pieces = form.split('$');
    text.extend(pieces.next());
    for piece in pieces {
        let kind = KINDS.iter().find(|it| piece.starts_with(it.letter)).expect("a known letter");
        let choice = usize::from(choices.next().unwrap_or(0));
        let nests = choice >= 144 && depth < MAX_DEPTH && !kind.forms.is_empty();
        let forms = if nests { kind.forms } else { kind.leaves };
        expand(forms[choice % forms.len()], depth + usize::from(nests), choices, text);
        text.push_str(&piece[1..]);
    }
}
