//! One method of one class: the candidates and why each lost, its cases, and where its super calls
//! go.

use super::Explainer;
use crate::compose::{self, Account};
use crate::model::{ClassId, MethodId, Name, Role};
use crate::typed::{Call, Dispatch, ExprKind, Node};

impl<'a> Explainer<'a> {
    pub(super) fn methods(&mut self, class: ClassId, name: &Name) {
        for account in compose::accounts(self.world, class, name, self.entry) {
            self.branch(class, &account);
        }
        self.direct_methods(class, name);
    }

    /// Static and private methods, and functions.
    pub(super) fn direct_methods(&mut self, class: ClassId, name: &Name) {
        let world = self.world;
        for &method in compose::methods_named(world, class, name, self.entry).iter() {
            let declared = world.method(method);
            if declared.role != Role::Direct {
                continue;
            }
            let cases = compose::specialized_static_cases(world, method);
            let choice =
                if cases.is_empty() { "is called directly" } else { "is chosen by its arguments" };
            self.heading(&format!("{} {choice}", self.show(method)));
            self.cases(Some(method), &cases);
            self.super_calls(class, [method].into_iter().chain(cases));
        }
    }

    fn branch(&mut self, class: ClassId, account: &Account) {
        let world = self.world;
        let winner = world.method(account.winner);
        let body = match winner.role {
            Role::Implied(body) => body,
            _ => (!winner.is_abstract()).then_some(account.winner),
        };
        let noun = if account.paths.len() == 1 { "path" } else { "paths" };
        let (shown, paths) = (world.show_class(class), self.show_classes(&account.paths));
        let parameters = world.show_all(winner.parameters.iter().map(|it| &it.ty), ", ");
        self.heading(&format!("{shown}.{}({parameters}) on the {noun} {paths}", winner.name));
        let outcome = match winner.role {
            _ if winner.is_abstract() => "wins, and is abstract".to_owned(),
            Role::Implied(Some(body)) => format!("wins, and points to {}", self.show(body)),
            _ => "wins".to_owned(),
        };
        let mut rows = vec![[self.show(account.winner), self.place(account.winner), outcome]];
        rows.extend(account.losers.iter().map(|&(loser, rival)| {
            let reason =
                if Some(loser) == body { "runs".to_owned() } else { self.reason(loser, rival) };
            [self.show(loser), self.place(loser), reason]
        }));
        self.rows(&rows);
        self.cases(body, &account.cases);
        self.super_calls(class, body.into_iter().chain(account.cases.iter().copied()));
    }

    fn reason(&self, loser: MethodId, rival: MethodId) -> String {
        let world = self.world;
        let (holder, lost) = (world.method(rival).holder(), world.method(loser).holder());
        let Role::Implied(chosen) = world.method(rival).role else {
            return format!("is overridden by {}", self.show(rival));
        };
        let Some(chosen) = chosen else { return format!("is merged into {}", self.show(rival)) };
        let writer = world.method(chosen).holder();
        if chosen == loser {
            format!("is chosen by {}", self.show(rival))
        } else if world.is_subtype_class(writer, lost) {
            format!("is overridden by {}", self.show(chosen))
        } else if world.is_interface(lost) {
            format!("yields to {}: a class wins over an interface", self.show(chosen))
        } else {
            let order = format!("the dispatch order of {}", world.show_class(holder));
            format!("comes after {} in {order}", self.show(chosen))
        }
    }

    /// The table of a multimethod, in which the first row that fits a call is the one that runs.
    fn cases(&mut self, unspecialized: Option<MethodId>, cases: &[MethodId]) {
        let world = self.world;
        let depth = |class: ClassId| world.ancestors(class).len();
        let specificity = |&case: &MethodId| {
            let declared = world.method(case);
            let specializers = declared.parameters.iter().flat_map(|it| &it.specializer);
            let arguments: usize = specializers.map(|it| depth(it.class)).sum();
            std::cmp::Reverse((arguments, depth(declared.holder())))
        };
        let mut cases = cases.to_vec();
        cases.sort_by_key(specificity);
        cases.extend(unspecialized.filter(|_| !cases.is_empty()));
        let row = |&case: &MethodId| {
            let parameters = world.method(case).parameters.iter();
            let classes: Vec<_> = parameters
                .map(|it| {
                    it.specializer
                        .as_ref()
                        .map_or("any".to_owned(), |it| world.show_class(it.class))
                })
                .collect();
            [format!("({})", classes.join(", ")), self.show(case), self.place(case)]
        };
        self.section(
            "cases: the first that fits the arguments runs",
            &cases.iter().map(row).collect::<Vec<_>>(),
        );
    }

    /// Follows super calls from the bodies that may run, and from the bodies that those reach.
    fn super_calls(&mut self, class: ClassId, bodies: impl Iterator<Item = MethodId>) {
        let mut reached: Vec<_> = bodies.collect();
        let mut rows = Vec::new();
        let mut next = 0;
        while let Some(&caller) = reached.get(next) {
            next += 1;
            for call in self.calls_in(caller) {
                let Some(target) = compose::super_target(self.world, class, call) else { continue };
                let row =
                    [self.show(caller), format!("goes to {}", self.show(target)), self.route(call)];
                if !rows.contains(&row) {
                    rows.push(row);
                }
                if !reached.contains(&target) {
                    reached.push(target);
                }
            }
        }
        self.section("super calls", &rows);
    }

    fn route(&self, call: &Call) -> String {
        match call.dispatch {
            Dispatch::Required { required, .. } => {
                format!("by dynamic super, through `requires {}`", self.world.show_class(required))
            }
            Dispatch::NextLayer { .. } => "by the next layer in dispatch order".to_owned(),
            Dispatch::Exact | Dispatch::Ordinary => "by static super".to_owned(),
        }
    }

    fn calls_in(&self, method: MethodId) -> Vec<&'a Call> {
        fn collect<'a>(node: Node<'a>, calls: &mut Vec<&'a Call>) {
            node.for_each_child(|child| collect(child, calls));
            if let Node::Expr(expression) = node
                && let ExprKind::Call(call) = &expression.kind
            {
                calls.push(call);
            }
        }
        let mut calls = Vec::new();
        if let Some(body) = self.bodies.get(&method) {
            body.for_each_root(|node| collect(node, &mut calls));
        }
        calls
    }
}
