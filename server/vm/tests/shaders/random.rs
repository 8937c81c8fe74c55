//! Random programs, run on every back end and by a plain tree walker.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::check_lanes;

/// `g[0]` to `g[3]` can be indexed at run time; the others are `a`, `b` and `lane`.
const NAMES: [&str; 7] = ["g[0]", "g[1]", "g[2]", "g[3]", "a", "b", "lane"];

#[derive(Clone, Debug)]
enum Expr {
    Constant(i32),
    Variable(usize),
    /// A uniform, whose value is 1.
    Uniform,
    Element(Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
    /// Costly enough that the branch around it is kept.
    Scrambled(Box<Expr>),
}

#[derive(Clone, Debug)]
enum Stmt {
    Assign(usize, Expr),
    AssignElement(Expr, Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// At most 3 times, by a bound that is computed once.
    For(Expr, Vec<Stmt>),
    Switch(Expr, Vec<Vec<Stmt>>),
    /// A function of its own.
    Call(Vec<Stmt>),
    Jump(&'static str),
}

fn expression() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        (-2..9).prop_map(Expr::Constant),
        (0..NAMES.len()).prop_map(Expr::Variable),
        Just(Expr::Variable(6)),
        Just(Expr::Uniform)
    ];
    leaf.prop_recursive(3, 8, 2, |inner| {
        let op = prop::sample::select(&["+", "-", "*", "&", "^", "<", "==", "min"][..]);
        prop_oneof![
            4 => (op, [inner.clone(), inner.clone()]).prop_map(|(op, both)| Expr::Binary(op, both.into())),
            1 => inner.clone().prop_map(|it| Expr::Element(it.into())),
            2 => inner.clone().prop_map(|it| Expr::Scrambled(it.into())),
            1 => [inner.clone(), inner.clone(), inner].prop_map(|all| Expr::Conditional(all.into())),
        ]
    })
}

fn statement() -> impl Strategy<Value = Stmt> {
    let jump = prop::sample::select(&["break", "continue", "return"][..]).prop_map(Stmt::Jump);
    let leaf = prop_oneof![
        6 => (0..6usize, expression()).prop_map(|(to, value)| Stmt::Assign(to, value)),
        1 => (expression(), expression()).prop_map(|(at, value)| Stmt::AssignElement(at, value)),
        2 => (expression(), jump.clone()).prop_map(|(test, jump)| Stmt::If(test, vec![jump], Vec::new())),
        1 => jump,
    ];
    leaf.prop_recursive(4, 60, 4, |inner| {
        let block = || prop::collection::vec(inner.clone(), 0..5);
        prop_oneof![
            2 => (expression(), block(), block()).prop_map(|(test, a, b)| Stmt::If(test, a, b)),
            3 => (expression(), block()).prop_map(|(bound, body)| Stmt::For(bound, body)),
            1 => (expression(), prop::collection::vec(block(), 1..4)).prop_map(|(on, cases)| Stmt::Switch(on, cases)),
            1 => block().prop_map(Stmt::Call),
        ]
    })
}

impl Expr {
    fn text(&self) -> String {
        match self {
            Expr::Constant(value) => format!("({value})"),
            Expr::Variable(index) => NAMES[*index].into(),
            Expr::Uniform => "one".into(),
            Expr::Element(at) => format!("g[{} & 3]", at.text()),
            Expr::Binary("min", both) => format!("min({}, {})", both[0].text(), both[1].text()),
            Expr::Binary(op, both) => format!("int({} {op} {})", both[0].text(), both[1].text()),
            Expr::Conditional(all) => {
                format!("(odd({}) ? {} : {})", all[0].text(), all[1].text(), all[2].text())
            }
            Expr::Scrambled(inner) => format!("scramble({})", inner.text()),
        }
    }

    fn value(&self, variables: &[i32; 7]) -> i32 {
        match self {
            Expr::Constant(value) => *value,
            Expr::Variable(index) => variables[*index],
            Expr::Uniform => 1,
            Expr::Element(at) => variables[at.value(variables) as usize & 3],
            Expr::Binary(op, both) => {
                match (*op, both[0].value(variables), both[1].value(variables)) {
                    ("+", a, b) => a.wrapping_add(b),
                    ("-", a, b) => a.wrapping_sub(b),
                    ("*", a, b) => a.wrapping_mul(b),
                    ("&", a, b) => a & b,
                    ("^", a, b) => a ^ b,
                    ("<", a, b) => (a < b).into(),
                    ("==", a, b) => (a == b).into(),
                    (_, a, b) => a.min(b),
                }
            }
            Expr::Conditional(all) => {
                all[2 - (all[0].value(variables) & 1) as usize].value(variables)
            }
            Expr::Scrambled(inner) => {
                (0..4).fold(inner.value(variables), |x, _| x.wrapping_mul(77) ^ x >> 3)
            }
        }
    }
}

/// The jumps that the code around a statement allows.
type Allowed = &'static [&'static str];
const IN_FUNCTION: Allowed = &["return"];
const IN_LOOP: Allowed = &["return", "break", "continue"];

fn in_switch(outer: Allowed) -> Allowed {
    if outer == IN_LOOP { IN_LOOP } else { &IN_LOOP[..2] }
}

fn text(block: &[Stmt], allowed: Allowed, functions: &mut Vec<String>) -> String {
    let one = |statement: &Stmt| match statement {
        Stmt::Assign(to, value) => format!("{} = {};\n", NAMES[*to], value.text()),
        Stmt::AssignElement(at, value) => format!("g[{} & 3] += {};\n", at.text(), value.text()),
        Stmt::If(test, a, b) => {
            format!(
                "if (odd({})) {{\n{}}} else {{\n{}}}\n",
                test.text(),
                text(a, allowed, functions),
                text(b, allowed, functions)
            )
        }
        Stmt::For(bound, body) => {
            format!(
                "for (int n = ~{} & 3; n > 0; n--) {{\na += n;\n{}}}\n",
                bound.text(),
                text(body, IN_LOOP, functions)
            )
        }
        Stmt::Switch(on, cases) => {
            let case = |(label, body): (usize, &Vec<Stmt>)| {
                format!("case {label}: {{\n{}}}\n", text(body, in_switch(allowed), functions))
            };
            format!(
                "switch ({} & 3) {{\n{}}}\n",
                on.text(),
                cases.iter().enumerate().map(case).collect::<String>()
            )
        }
        Stmt::Call(body) => {
            let body = text(body, IN_FUNCTION, functions);
            functions.push(format!("void f{}(inout int a, int b) {{\n{body}}}\n", functions.len()));
            format!("f{}(a, b);\n", functions.len() - 1)
        }
        Stmt::Jump(jump) if allowed.contains(jump) => format!("{jump};\n"),
        Stmt::Jump(_) => String::new(),
    };
    block.iter().map(one).collect()
}

/// The error is the jump that ended the block.
fn walk(block: &[Stmt], allowed: Allowed, variables: &mut [i32; 7]) -> Result<(), &'static str> {
    for statement in block {
        match statement {
            Stmt::Assign(to, value) => variables[*to] = value.value(variables),
            Stmt::AssignElement(at, value) => {
                let at = at.value(variables) as usize & 3;
                variables[at] = variables[at].wrapping_add(value.value(variables));
            }
            Stmt::If(test, a, b) => {
                walk(if test.value(variables) & 1 == 1 { a } else { b }, allowed, variables)?
            }
            Stmt::For(bound, body) => {
                for n in (1..=!bound.value(variables) & 3).rev() {
                    variables[4] = variables[4].wrapping_add(n);
                    match walk(body, IN_LOOP, variables) {
                        Err("break") => break,
                        Err("return") => return Err("return"),
                        _ => {}
                    }
                }
            }
            Stmt::Switch(on, cases) => {
                let mut entered = cases.iter().skip(on.value(variables) as usize & 3);
                let outcome =
                    entered.try_for_each(|body| walk(body, in_switch(allowed), variables));
                outcome.or_else(|jump| if jump == "break" { Ok(()) } else { Err(jump) })?;
            }
            Stmt::Call(body) => {
                let b = variables[5];
                let _returned = walk(body, IN_FUNCTION, variables);
                variables[5] = b;
            }
            Stmt::Jump(jump) if allowed.contains(jump) => return Err(jump),
            Stmt::Jump(_) => {}
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_lane_does_what_it_would_do_alone(body in prop::collection::vec(statement(), 1..6), in_memory: bool) {
        let (program, mut functions) = ([Stmt::Call(body)], Vec::new());
        let call = text(&program, IN_FUNCTION, &mut functions);
        let shader = format!(
            "uniform int one = 1; int g[{}]; bool odd(int x) {{ return (x & 1) == 1; }}
            int scramble(int x) {{ for (int i = 0; i < 4; i++) x = x * 77 ^ x >> 3; return x; }}
            {} void main() {{ int a = lane * 3, b = lane >> 2; g[1] = lane >> 1; {call}
            result = a; for (int i = 0; i < 4; i++) result = result * 31 + g[i]; }}",
            if in_memory { 100 } else { 4 },
            functions.concat(),
        );
        check_lanes(&shader, |lane| {
            let mut variables = [0, lane >> 1, 0, 0, lane * 3, lane >> 2, lane];
            walk(&program, IN_FUNCTION, &mut variables).unwrap();
            variables[..4].iter().fold(variables[4], |hash, &it| hash.wrapping_mul(31).wrapping_add(it))
        });
    }
}
