//! Types and members as messages name them.

use super::*;

impl World {
    pub fn show(&self, ty: &Type) -> String {
        match ty {
            Type::Error => "?".into(),
            Type::Void => "void".into(),
            Type::Null => "null".into(),
            Type::Primitive(primitive) => format!("{primitive:?}").to_lowercase(),
            Type::Class(class) => self.show_class(class.class) + &self.show_own_arguments(class),
            Type::Array(element) => format!("{}[]", self.show(element)),
            Type::Variable(variable) => self.show_variable(*variable),
            Type::Wildcard(Wildcard::Unbounded) => "?".into(),
            Type::Wildcard(Wildcard::Extends(bound)) => format!("? extends {}", self.show(bound)),
            Type::Wildcard(Wildcard::Super(bound)) => format!("? super {}", self.show(bound)),
            Type::Intersection(parts) => self.show_all(parts.iter(), " & "),
            Type::Hole(hole) => {
                hole.solved().map_or_else(|| "_".into(), |ty| self.show(&self.resolved(&ty)))
            }
            Type::Exact(inner) if matches!(**inner, Type::Member(_)) => self.show(inner),
            Type::Exact(inner) => format!("{}!", self.show(inner)),
            Type::Dependent(path) => format!("{}.class", self.show_path(path)),
            Type::Prefix(prefix) => {
                format!("{}[{}]", self.show_class(prefix.bound.class), self.show(&prefix.of))
            }
            Type::Member(member) => {
                let name = &self.class(member.bound.class).simple_name;
                format!(
                    "{}.{name}{}",
                    self.show(&member.container),
                    self.show_own_arguments(&member.bound)
                )
            }
        }
    }

    pub fn show_all<'a>(&self, types: impl Iterator<Item = &'a Type>, separator: &str) -> String {
        types.map(|ty| self.show(ty)).collect::<Vec<_>>().join(separator)
    }

    /// The name without its package: `Map.Entry`.
    pub fn show_class(&self, class: ClassId) -> String {
        let declared = self.class(class);
        match declared.nesting {
            Nesting::Local { .. } if declared.simple_name.is_empty() => {
                let header = self.header(class);
                let base = header.interfaces.iter().chain(&header.parents).next();
                format!(
                    "anonymous {}",
                    base.map_or_else(|| "class".into(), |base| self.show_class(base.class))
                )
            }
            Nesting::TopLevel | Nesting::Local { .. } => declared.simple_name.to_string(),
            Nesting::Static(outer) | Nesting::Inner(outer) | Nesting::Virtual(outer) => {
                format!("{}.{}", self.show_class(outer), declared.simple_name)
            }
        }
    }

    /// `Shape.hits(Shape@Circle)`; a function has no class, and a constructor no name.
    pub fn show_method(&self, method: MethodId) -> String {
        let method = self.method(method);
        let show_parameter = |parameter: &Parameter| match &parameter.specializer {
            Some(special) => {
                format!("{}@{}", self.show(&parameter.ty), self.show_class(special.class))
            }
            None => self.show(&parameter.ty),
        };
        let parameters =
            method.parameters.iter().map(show_parameter).collect::<Vec<_>>().join(", ");
        let holder = method.holder();
        if method.is_constructor() {
            format!("{}({parameters})", self.show_class(holder))
        } else if self.class(holder).kind == ClassKind::Module {
            format!("{}({parameters})", method.name)
        } else {
            format!("{}.{}({parameters})", self.show_class(holder), method.name)
        }
    }

    pub fn show_path(&self, path: &FinalPath) -> String {
        match &path.step {
            PathStep::This(_) => "this".into(),
            PathStep::Parameter(index) => format!("(parameter {})", index + 1),
            PathStep::Local(local) => self.local(*local).name.to_string(),
            PathStep::Static(field) => self.field(*field).name.to_string(),
            PathStep::Field(object, field) => {
                format!("{}.{}", self.show_path(object), self.field(*field).name)
            }
            PathStep::Unnamed(_) => format!("(some {})", self.show(&path.ty)),
        }
    }

    /// A capture's bound may mention the capture, so only its class is shown.
    fn show_variable(&self, variable: TypeVariableId) -> String {
        let declared = self.type_variable(variable);
        let upper = match &declared.lower {
            _ if !declared.is_capture => return declared.name.to_string(),
            Some(lower) => return format!("? super {}", self.show(lower)),
            None => self.erasure(&Type::Variable(variable)),
        };
        if self.is_object(&upper) { "?".into() } else { format!("? extends {}", self.show(&upper)) }
    }

    fn show_own_arguments(&self, class: &ClassType) -> String {
        let own = class
            .arguments
            .get(self.class(class.class).outer_parameter_count..)
            .unwrap_or_default();
        if own.is_empty() {
            String::new()
        } else {
            format!("<{}>", self.show_all(own.iter(), ", "))
        }
    }
}
