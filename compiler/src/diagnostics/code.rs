//! The kinds of error, each with the name that is printed as `error[name]`.

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    AbstractInstantiation = "abstract-instantiation",
    AbstractSuperCall = "abstract-super-call",
    AmbiguousCall = "ambiguous-call",
    AmbiguousField = "ambiguous-field",
    AmbiguousMultimethod = "ambiguous-multimethod",
    AmbiguousName = "ambiguous-name",
    BadClassOverride = "bad-class-override",
    BadConstructorCall = "bad-constructor-call",
    BadDeclaration = "bad-declaration",
    BadExternalCase = "bad-external-case",
    BadJump = "bad-jump",
    BadModifier = "bad-modifier",
    BadModule = "bad-module",
    BadOverride = "bad-override",
    BadOverrideTarget = "bad-override-target",
    BadOwner = "bad-owner",
    BadSpecializer = "bad-specializer",
    BadSuperCall = "bad-super-call",
    BadSuperclass = "bad-superclass",
    ConflictingOverrides = "conflicting-overrides",
    CyclicHierarchy = "cyclic-hierarchy",
    Diamond = "diamond",
    DuplicateName = "duplicate-name",
    E1a = "e1a",
    E1b = "e1b",
    E2 = "e2",
    E4a = "e4a",
    Encoding = "encoding",
    ExternalOverridesInternal = "external-overrides-internal",
    FinalAssignment = "final-assignment",
    FinalUninitialized = "final-uninitialized",
    Inaccessible = "inaccessible",
    IncompatibleOverride = "incompatible-override",
    IncompleteMultimethod = "incomplete-multimethod",
    Limit = "limit",
    M1 = "m1",
    M2 = "m2",
    MissingImplementation = "missing-implementation",
    MissingReturn = "missing-return",
    MostExtending = "most-extending",
    NotConstant = "not-constant",
    NotEffectivelyFinal = "not-effectively-final",
    NotExhaustive = "not-exhaustive",
    NotFinalPath = "not-final-path",
    StaleLibrary = "stale-library",
    StaticContext = "static-context",
    Syntax = "syntax",
    TypeMismatch = "type-mismatch",
    Uninitialized = "uninitialized",
    UnknownName = "unknown-name",
    UnmetRequires = "unmet-requires",
    Unreachable = "unreachable",
    Unsupported = "unsupported",
}

impl std::fmt::Display for Code {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}
