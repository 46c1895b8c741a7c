//! What a module's bytecode names: classes, fields and methods, its own among them.

use czvm_bytecode::*;
use hashbrown::HashSet;

#[derive(Default)]
pub(super) struct Usage<'a> {
    pub classes: HashSet<&'a Name>,
    /// The classes that it extends, implements, requires, adds cases to, or overrides the cases of.
    pub inherited: HashSet<&'a Name>,
    pub fields: HashSet<(&'a Name, &'a Name)>,
    /// Each as its class, its name and its parameters.
    pub methods: HashSet<(&'a Name, &'a str, &'a [Type])>,
    pub instantiated: HashSet<&'a Name>,
    pub specializers: HashSet<&'a Name>,
    /// The dispatched methods that it declares, and those whose bodies it calls without dispatch.
    pub watched_names: HashSet<&'a str>,
}

impl<'a> Usage<'a> {
    pub fn of(classes: &'a [Class]) -> Self {
        let mut usage = Usage::default();
        for class in classes {
            usage
                .inherited
                .extend(class.parents.iter().chain(&class.interfaces).chain(&class.requires));
            class.fields.iter().for_each(|field| usage.add_type(&field.ty));
            class.methods.iter().for_each(|method| usage.add_body(method));
            class.declarations.iter().for_each(|declaration| usage.add_declaration(declaration));
        }
        usage
    }

    pub fn calls(&self, class: &str, name: &str) -> bool {
        self.methods.iter().any(|called| called.0 == class && called.1 == name)
    }

    fn add_type(&mut self, ty: &'a Type) {
        self.classes.extend(ty.innermost().class_name());
    }

    fn add_body(&mut self, method: &'a Method) {
        method.parameters.iter().chain(&method.result).for_each(|ty| self.add_type(ty));
        if let Body::Code(code) = &method.body {
            code.registers.iter().for_each(|ty| self.add_type(ty));
            code.instructions
                .iter()
                .for_each(|instruction| self.add_instruction(code, instruction));
        }
    }

    fn add_declaration(&mut self, Declaration { holder, selector, kind }: &'a Declaration) {
        self.inherited.insert(holder);
        if let Scope::Block(block) = &selector.scope {
            self.inherited.insert(block);
        }
        selector.parameters.iter().for_each(|ty| self.add_type(ty));
        self.watched_names.insert(&selector.name);
        if let DeclarationKind::Case { specializers, .. }
        | DeclarationKind::StaticCase { specializers, .. } = kind
        {
            self.classes.extend(specializers.iter().flatten());
            self.specializers.extend(specializers.iter().flatten());
        }
    }

    fn add_instruction(&mut self, code: &'a Code, instruction: &'a Instruction) {
        use Instruction::*;
        let class_in = |register: &Register| code.registers[register.index()].class_name();
        match instruction {
            Const { value: Constant::Class(ty), .. } | InstanceOf { ty, .. } => self.add_type(ty),
            New { class, .. } => {
                self.classes.insert(class);
                self.instantiated.insert(class);
            }
            NewVirtual { to, .. } => self.instantiated.extend(class_in(to)),
            GetField { field, .. }
            | PutField { field, .. }
            | GetStatic { field, .. }
            | PutStatic { field, .. } => {
                self.add_type(&field.ty);
                self.classes.insert(&field.class);
                self.fields.insert((&field.class, &field.name));
            }
            InvokeDirect { method, .. }
            | InvokeMulti { method: Multimethod::Static(method), .. } => {
                let name = method.name.split('@').next().unwrap_or_default();
                if !method.is_static && name != CONSTRUCTOR {
                    self.watched_names.insert(name);
                }
                self.add_call(&method.class, name, &method.parameters, &method.result);
            }
            InvokePath { method, .. }
            | InvokeMulti { method: Multimethod::Instance(method), .. } => {
                self.add_path(method);
            }
            SuperDyn { target, call } => match &**target {
                SuperTarget::Required { method, .. } | SuperTarget::NextLayer { method, .. } => {
                    self.add_path(method);
                }
                SuperTarget::Constructor { parameters, .. } => {
                    if let Some(class) = call.arguments.first().and_then(class_in) {
                        self.add_call(class, CONSTRUCTOR, parameters, &None);
                    }
                }
            },
            _ => {}
        }
    }

    fn add_path(&mut self, PathRef { path, selector, result }: &'a PathRef) {
        self.classes.insert(path);
        let class = if let Scope::Block(block) = &selector.scope { block } else { path };
        self.add_call(class, &selector.name, &selector.parameters, result);
    }

    fn add_call(
        &mut self,
        class: &'a Name,
        name: &'a str,
        parameters: &'a [Type],
        result: &'a Option<Type>,
    ) {
        if self.methods.insert((class, name, parameters)) {
            self.classes.insert(class);
            parameters.iter().chain(result).for_each(|ty| self.add_type(ty));
        }
    }
}
