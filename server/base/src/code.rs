//! The diagnostic codes. Their names are public: users filter and configure by them.

macro_rules! codes {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            pub fn summary(self) -> &'static str {
                match self { $(Code::$variant => $summary,)* }
            }
        }
    };
}

codes! {
    // Reading the text.
    Encoding "encoding" "A character or a file that is not GLSL text",
    Syntax "syntax" "The tokens do not fit the grammar",
    Literal "literal" "A number that is malformed or too large",
    Preprocessor "preprocessor" "A wrong directive or macro use, or `#error`",
    Include "include" "An included file is missing or cannot be read, or has errors",
    Version "version" "A wrong `#version`, or syntax that needs another version or an extension",
    Extension "extension" "A wrong `#extension`, or one that is not modelled",
    Target "target" "Something that only Vulkan, or only OpenGL, has",

    // Built-ins.
    BuiltinStage "builtin-stage" "The built-in belongs to other stages",
    BuiltinVersion "builtin-version" "The built-in, or this redeclaration of it, needs another version, profile or extension",
    BuiltinReadonly "builtin-readonly" "A write to a built-in input",
    BuiltinRedeclaration "builtin-redeclaration" "A redeclaration that is wrong or late, a use of a member it left out, or its qualifiers on another name",
    BuiltinUsage "builtin-usage" "A built-in is used in a way that its own rules forbid",
    StageVersion "stage-version" "This version has no such stage",
    OutputIndex "output-index" "A control shader writes an output vertex other than `gl_InvocationID`",
    PositionUnwritten "position-unwritten" "Some path leaves part of `gl_Position` unwritten",
    EmitWithoutPosition "emit-without-position" "A vertex is emitted with no whole write of `gl_Position` since the last one",

    // Names and declarations.
    UnknownName "unknown-name" "A variable, function or type that is not declared",
    UnknownMember "unknown-member" "A member or swizzle that the value does not have",
    Redefinition "redefinition" "A name that is declared twice",
    ReservedName "reserved-name" "A name that GLSL keeps for itself",
    Declaration "declaration" "A type, initialiser or member that this declaration cannot have",
    Qualifier "qualifier" "A qualifier that is wrong here, doubled or out of order",
    Precision "precision" "A missing or misplaced precision",
    Layout "layout" "A layout qualifier that is unknown, misplaced, missing or has a wrong value",
    ArraySize "array-size" "An array size that is missing, invalid or in conflict",

    // Expressions and statements.
    TypeMismatch "type-mismatch" "A value of the wrong type",
    Operator "operator" "An operator that does not take these operands",
    Constructor "constructor" "Arguments that cannot build this type",
    Overload "overload" "No overload, or more than one, fits the arguments",
    Index "index" "An index that is out of range or not allowed",
    NotAssignable "not-assignable" "A write to something that cannot be written",
    NotConstant "not-constant" "A constant expression is needed",
    ControlFlow "control-flow" "A jump, label or loop that is not allowed here",
    Recursion "recursion" "A function calls itself, directly or through others",

    // Likely bugs.
    Uninitialized "uninitialized" "A local variable is read before anything writes it",
    MissingReturn "missing-return" "A function may end without returning its value",
    Unreachable "unreachable" "Code that can never run",
    Unused "unused" "A local variable that nothing uses",
    SmoothstepEdges "smoothstep-edges" "`smoothstep` with edges that do not rise",
    Deprecated "deprecated" "A built-in that later core versions remove",

    // Programs.
    LinkInterface "link-interface" "An input does not match the output of the stage before",
    LinkUniform "link-uniform" "Shaders of one program disagree about a uniform, a block or a global",
    LinkFunction "link-function" "A function has no definition in the program, or two",
    LinkLayout "link-layout" "Shaders of one program disagree about a layout or version, or all lack a needed one",
    LinkFragcoord "link-fragcoord" "Fragment shaders of one program disagree about `gl_FragCoord`",

    // Shader tests.
    Script "script" "A line of a shader test that is not understood, or cannot be carried out",
    Probe "probe" "A shader test found something other than it expects",

    // The tool.
    Config "config" "A wrong setting",
    Limit "limit" "Past a limit of the implementation",
    Runtime "runtime" "The shader cannot be drawn, or does not finish",
    Internal "internal" "A bug in glsl-lens was caught",
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }
}
