//! A class at a glance: its supertypes, its fields, and the body that runs on each path.

use czvm_dispatch::{Hierarchy, superclasses};

use super::{Explainer, program_classes};
use crate::compose::{self, Account};
use crate::model::{ClassId, ClassKind, ClassType, Name, Role};

impl Explainer<'_> {
    pub(super) fn class(&mut self, class: ClassId) {
        self.heading(&self.declaration(class));
        if let Some(layer) = self.world.layer(class) {
            self.section("dispatch order", &[[self.show_classes(layer.order)]]);
        }
        self.constructors(class);
        self.section("fields", &self.fields(class));
        let mut rows = Vec::new();
        for name in self.method_names(class) {
            let accounts = compose::accounts(self.world, class, &name, self.entry);
            rows.extend(accounts.iter().map(|account| self.summary(account)));
        }
        self.section("methods", &rows);
    }

    fn declaration(&self, class: ClassId) -> String {
        let (world, header) = (self.world, self.world.header(class));
        let keyword = match world.class(class).kind {
            ClassKind::Interface => "interface",
            ClassKind::Enum => "enum",
            ClassKind::Record => "record",
            ClassKind::Package => "package",
            _ if compose::is_abstract(world, class) => "abstract class",
            _ => "class",
        };
        let clause = |keyword: &str, types: &[ClassType]| {
            let written = types.iter().filter(|ty| ty.class != world.root());
            let shown: Vec<_> = written.map(|ty| world.show(&ty.clone().into())).collect();
            if shown.is_empty() {
                String::new()
            } else {
                format!(" {keyword} {}", shown.join(", "))
            }
        };
        format!("{keyword} {}", world.show(&world.own_type(class).into()))
            + &clause("overrides", &header.overridden)
            + &clause("extends", &header.parents)
            + &clause("requires", &header.requires)
            + &clause(
                if world.is_interface(class) { "extends" } else { "implements" },
                &header.interfaces,
            )
    }

    fn fields(&self, class: ClassId) -> Vec<[String; 2]> {
        let world = self.world;
        let inherited = superclasses(world, class);
        let mut rows = Vec::new();
        for &owner in world.ancestors(class).iter().filter(|&&it| self.is_shown(class, it)) {
            let relation = if inherited.contains(&owner) { "in" } else { "in the required" };
            for &id in world.members(owner).fields.iter().filter(|&&it| !world.field(it).is_static)
            {
                let field = world.field(id);
                let ty =
                    world.show(&world.view_from(class, owner).apply(world, world.field_type(id)));
                let modifier = if field.is_final { "final " } else { "" };
                let place = format!("{relation} {}", world.show_class(owner));
                rows.push([format!("{modifier}{ty} {}", field.name), place]);
            }
        }
        rows
    }

    /// What the standard library declares is left out, unless it is the subject.
    fn is_shown(&self, class: ClassId, above: ClassId) -> bool {
        let is_library = |class| self.world.module_of(class).is_library;
        above == class || !is_library(above) || is_library(class) && above != self.world.root()
    }

    /// The names of the methods above the class and of every external method, each once.
    pub(super) fn method_names(&self, class: ClassId) -> Vec<Name> {
        let world = self.world;
        let above = world.ancestors(class).iter().copied().filter(|&it| self.is_shown(class, it));
        let blocks = program_classes(world)
            .into_iter()
            .filter(|&it| world.class(it).kind == ClassKind::Block);
        let methods = above.chain(blocks).flat_map(|owner| &world.members(owner).methods);
        let mut names: Vec<_> = methods.map(|&method| world.method(method).name.clone()).collect();
        names.sort();
        names.dedup();
        names
    }

    fn summary(&self, account: &Account) -> [String; 3] {
        let winner = self.world.method(account.winner);
        let parameters = self.world.show_all(winner.parameters.iter().map(|it| &it.ty), ", ");
        let mut outcome = match winner.role {
            _ if winner.is_abstract() => "is abstract".to_owned(),
            Role::Implied(Some(body)) => format!("runs {}", self.show(body)),
            _ => format!("runs {}", self.show(account.winner)),
        };
        match account.cases.len() {
            0 => {}
            1 => outcome += ", or a specialised case",
            count => outcome += &format!(", or one of {count} specialised cases"),
        }
        [
            format!("{}({parameters})", winner.name),
            format!("on {}", self.show_classes(&account.paths)),
            outcome,
        ]
    }
}
