//! The rules for one method `m(Arg)`, written directly from the language's definition, with no
//! thought for speed. Types are numbered in the order declared.

pub type TypeId = usize;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    Interface,
    Abstract,
    #[default]
    Concrete,
}

#[derive(Clone, Debug, Default)]
pub struct Type {
    pub name: String,
    pub kind: Kind,
    pub parents: Vec<TypeId>,
    pub interfaces: Vec<TypeId>,
    pub requires: Vec<TypeId>,
    /// The required classes `B` for which it calls `B.super.m(…)`.
    pub dynamic_calls: Vec<TypeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Original,
    External,
    Implied,
    Override(TypeId),
    Case(TypeId),
}

/// A body returns its own number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    pub writer: TypeId,
    pub number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Declaration {
    pub holder: TypeId,
    pub form: Form,
    pub body: Option<Body>,
}

impl Declaration {
    fn is_original(&self) -> bool {
        matches!(self.form, Form::Original | Form::External | Form::Implied)
    }

    fn is_case(&self) -> bool {
        matches!(self.form, Form::Case(_))
    }

    fn is_placeholder(&self) -> bool {
        self.form == Form::Implied && self.body.is_none()
    }

    /// The original that it is, or replaces.
    fn branch(&self) -> TypeId {
        if let Form::Override(branch) = self.form { branch } else { self.holder }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Error(&'static str),
    /// The definition does not say how an implied original meets these declarations.
    Unspecified,
}

/// Whether a class looks at what it merely requires.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    All,
    Inherited,
}

/// A case's receiver, its specialiser if it has one, and its body's number.
type Case = (TypeId, Option<TypeId>, usize);

#[derive(Clone, Default)]
pub struct Program {
    pub types: Vec<Type>,
    pub declarations: Vec<Declaration>,
}

fn ensure(holds: bool, code: &'static str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::Error(code)) }
}

fn single<T: Copy>(items: Vec<T>) -> Option<T> {
    if let [only] = items[..] { Some(only) } else { None }
}

impl Program {
    pub fn is_subclass(&self, sub: TypeId, sup: TypeId) -> bool {
        sub == sup || self.types[sub].parents.iter().any(|&parent| self.is_subclass(parent, sup))
    }

    pub fn is_subtype(&self, sub: TypeId, sup: TypeId) -> bool {
        self.reaches(sub, sup, Reach::All)
    }

    fn reaches(&self, sub: TypeId, sup: TypeId, reach: Reach) -> bool {
        let Type { parents, interfaces, requires, .. } = &self.types[sub];
        let requires = requires.iter().filter(|_| reach == Reach::All);
        sub == sup
            || sub > sup
                && parents
                    .iter()
                    .chain(interfaces)
                    .chain(requires)
                    .any(|&it| self.reaches(it, sup, reach))
    }

    fn share_superclass(&self, first: TypeId, second: TypeId) -> bool {
        (0..self.types.len()).any(|it| self.is_subclass(first, it) && self.is_subclass(second, it))
    }

    pub fn above(
        &self,
        class: TypeId,
        reach: Reach,
        test: impl Fn(&Declaration) -> bool,
    ) -> Vec<Declaration> {
        let all = self.declarations.iter().copied();
        all.filter(|it| test(it) && self.reaches(class, it.holder, reach)).collect()
    }

    /// Keeps one declaration for each type that none of the others is below.
    fn prune(&self, mut declarations: Vec<Declaration>) -> Vec<Declaration> {
        let all = declarations.clone();
        let is_below = |low: &Declaration, high: &Declaration| {
            low.holder != high.holder && self.is_subtype(low.holder, high.holder)
        };
        declarations.retain(|it| !all.iter().any(|other| is_below(other, it)));
        declarations.dedup_by_key(|it| it.holder);
        declarations
    }

    pub fn paths(&self, class: TypeId) -> Vec<TypeId> {
        self.above(class, Reach::All, Declaration::is_original).iter().map(|it| it.holder).collect()
    }

    pub fn most_specific_originals(&self, class: TypeId) -> Vec<Declaration> {
        self.prune(self.above(class, Reach::All, Declaration::is_original))
    }

    /// The path of a call on this static type, unless the call is ambiguous.
    pub fn static_path(&self, class: TypeId) -> Option<TypeId> {
        single(self.most_specific_originals(class)).map(|it| it.holder)
    }

    fn origins(&self, class: TypeId, path: TypeId, reach: Reach) -> Vec<Declaration> {
        self.prune(
            self.above(class, reach, |it| it.is_original() && self.is_subtype(it.holder, path)),
        )
    }

    fn winner(&self, class: TypeId, path: TypeId, reach: Reach) -> Option<Declaration> {
        let origin = single(self.origins(class, path, reach))?.holder;
        single(self.prune(self.above(class, reach, |it| !it.is_case() && it.branch() == origin)))
    }

    fn has_conflict(&self, class: TypeId, reach: Reach) -> bool {
        self.paths(class).into_iter().any(|path| {
            let Some(winner) = self.winner(class, path, reach) else {
                return !self.origins(class, path, reach).is_empty();
            };
            let rivals = self.above(class, reach, |it| {
                let branch = it.branch();
                let is_met =
                    self.reaches(class, branch, reach) || self.is_subtype(winner.branch(), branch);
                !it.is_case() && self.is_subtype(branch, path) && is_met
            });
            rivals.iter().any(|it| !self.is_subtype(winner.holder, it.holder))
        })
    }

    /// The origin and the body that a class declares or inherits for a path.
    fn inherited_body(&self, class: TypeId, path: TypeId) -> Option<(TypeId, Body)> {
        let origin = match self.winner(class, path, Reach::Inherited) {
            Some(winner) if !winner.is_placeholder() => {
                return Some((winner.branch(), winner.body?));
            }
            Some(placeholder) => placeholder.holder,
            None if self.origins(class, path, Reach::Inherited).is_empty() => path,
            None => return None,
        };
        let behind = self.above(class, Reach::Inherited, |it| {
            !it.is_case() && !it.is_placeholder() && self.is_subtype(origin, it.branch())
        });
        let overrides = |low: &Declaration, high: &Declaration| {
            low.holder != high.holder
                && self.is_subtype(low.holder, high.holder)
                && self.is_subtype(low.branch(), high.branch())
        };
        let visible = behind.iter().filter(|it| !behind.iter().any(|other| overrides(other, it)));
        let mut bodies: Vec<_> = visible.filter(|it| it.body.is_some()).collect();
        bodies.dedup_by_key(|it| it.body);
        let found = single(bodies)?;
        Some((found.branch(), found.body?))
    }

    /// The cases among which `parent.super.m(…)` chooses, if the call is legal.
    pub fn static_super(&self, parent: TypeId) -> Option<Vec<Case>> {
        let (origin, body) = self.inherited_body(parent, self.static_path(parent)?)?;
        let cases = self.cases(parent, origin, Some(body), Reach::Inherited);
        self.is_unambiguous(&cases).then_some(cases)
    }

    /// The cases among which `required.super.m(…)` in `caller` chooses, for a receiver of `class`.
    pub fn dynamic_super(
        &self,
        mut class: TypeId,
        caller: TypeId,
        required: TypeId,
    ) -> Option<Vec<Case>> {
        while self.is_subtype(class, caller) {
            class =
                *self.types[class].parents.iter().find(|&&it| self.is_subclass(it, required))?;
        }
        let (origin, body) = self.inherited_body(class, self.static_path(required)?)?;
        Some(self.cases(class, origin, Some(body), Reach::Inherited))
    }

    /// The cases among which a call chooses, for a receiver of `class`.
    pub fn lookup(&self, class: TypeId, path: TypeId) -> Vec<Case> {
        let winner = self.winner(class, path, Reach::All).expect("an accepted class has a winner");
        self.cases(class, winner.branch(), winner.body, Reach::All)
    }

    fn cases(&self, class: TypeId, origin: TypeId, body: Option<Body>, reach: Reach) -> Vec<Case> {
        let specialized =
            self.above(class, reach, Declaration::is_case).into_iter().filter_map(|case| {
                let Form::Case(specializer) = case.form else { return None };
                let is_inherited = self.is_subtype(origin, self.static_path(case.holder)?);
                is_inherited.then_some((case.holder, Some(specializer), case.body?.number))
            });
        specialized.chain(body.map(|body| (body.writer, None, body.number))).collect()
    }

    fn is_within(&self, narrow: Option<TypeId>, wide: Option<TypeId>) -> bool {
        wide.is_none_or(|wide| narrow.is_some_and(|narrow| self.is_subtype(narrow, wide)))
    }

    /// The number of the body that runs for an argument of this class, or for `null`.
    pub fn select(&self, cases: &[Case], argument: Option<TypeId>) -> usize {
        let applicable = || cases.iter().filter(|case| self.is_within(argument, case.1));
        let beats = |a: &Case, b: &Case| self.is_subtype(a.0, b.0) && self.is_within(a.1, b.1);
        let best = applicable().filter(|&case| applicable().all(|other| beats(case, other)));
        single(best.collect()).expect("an accepted program has one best case").2
    }

    fn is_unambiguous(&self, cases: &[Case]) -> bool {
        let pair_is_safe = |a: &Case, b: &Case| {
            let narrower = match (self.is_within(a.1, b.1), self.is_within(b.1, a.1)) {
                (true, _) => a.1,
                (_, true) => b.1,
                _ => return a.1.zip(b.1).is_some_and(|(a, b)| self.share_superclass(a, b)),
            };
            cases
                .iter()
                .any(|c| c.1 == narrower && self.is_subtype(c.0, a.0) && self.is_subtype(c.0, b.0))
        };
        cases.iter().all(|a| cases.iter().all(|b| pair_is_safe(a, b)))
    }

    pub fn has_every_body(&self, class: TypeId) -> bool {
        let has_body =
            |path| self.winner(class, path, Reach::All).is_some_and(|it| it.body.is_some());
        self.paths(class).into_iter().all(has_body)
    }

    /// Judges the newest type, and adds its implied original.
    pub fn check_newest(&mut self) -> Result<(), Refusal> {
        let class = self.types.len() - 1;
        self.check_supertypes(class)?;
        // No object has two external cases that are unrelated, so it does not matter which wins.
        if self.prune(self.above(class, Reach::All, |it| it.form == Form::External)).len() > 1 {
            return Err(Refusal::Unspecified);
        }
        for own in self.above(class, Reach::All, |it| it.holder == class) {
            if let Form::Override(target) = own.form {
                let origin = single(self.origins(class, target, Reach::All));
                let is_nearest = origin.is_some_and(|it| it.holder == target);
                ensure(is_nearest, "bad-override-target")?;
            }
        }
        self.check_parents_agree(class)?;
        if let Some(body) = self.implied(class)? {
            self.declarations.push(Declaration { holder: class, form: Form::Implied, body });
        }
        ensure(!self.has_conflict(class, Reach::All), "conflicting-overrides")?;
        self.check_cases(class)?;
        if self.types[class].kind == Kind::Concrete {
            self.check_concrete(class)?;
        }
        Ok(())
    }

    fn check_supertypes(&self, class: TypeId) -> Result<(), Refusal> {
        let Type { parents, requires, .. } = &self.types[class];
        let is_apart =
            |&a: &TypeId| parents.iter().all(|&b| a == b || !self.share_superclass(a, b));
        ensure(parents.iter().all(is_apart), "diamond")?;
        let direct = || parents.iter().chain(requires);
        let mut needs = direct().flat_map(|&above| &self.types[above].requires);
        ensure(needs.all(|&need| direct().any(|&it| self.is_subclass(it, need))), "unmet-requires")
    }

    fn check_parents_agree(&self, class: TypeId) -> Result<(), Refusal> {
        let agree = |path: TypeId| {
            let parents = self.types[class].parents.iter().filter(|&&it| self.is_subtype(it, path));
            let bodies = parents.filter_map(|&parent| self.inherited_body(parent, path));
            let writers: Vec<_> = bodies.map(|(_, body)| body.writer).collect();
            let inherits = |a, b| self.reaches(a, b, Reach::Inherited);
            self.winner(class, path, Reach::All).is_some_and(|it| it.holder == class)
                || writers
                    .iter()
                    .all(|&a| writers.iter().all(|&b| inherits(a, b) || inherits(b, a)))
        };
        ensure(self.paths(class).into_iter().all(agree), "conflicting-overrides")
    }

    /// The table of implied originals. The inner `None` is an abstract one.
    fn implied(&self, class: TypeId) -> Result<Option<Option<Body>>, Refusal> {
        let all = self.above(class, Reach::All, |it| !it.is_case());
        let is_declared = all.iter().any(|it| it.holder == class);
        let is_interface = |it: TypeId| self.types[it].kind == Kind::Interface;
        let originals = self.most_specific_originals(class);
        let implements = self.types[class].interfaces.iter().any(|&it| !self.paths(it).is_empty());
        if implements && !is_interface(class) && !is_declared {
            if originals.iter().any(|it| it.form == Form::External) {
                return Err(Refusal::Unspecified);
            }
            let from_classes = self.above(class, Reach::Inherited, |it| {
                matches!(it.form, Form::Original | Form::Override(_)) && !is_interface(it.holder)
            });
            let has_implied = all.iter().any(|it| it.form == Form::Implied && it.body.is_some());
            let declared_by = |holder| from_classes.iter().filter(|it| it.holder == holder).count();
            match self.prune(from_classes.clone())[..] {
                [only] if declared_by(only.holder) > 1 => return Err(Refusal::Unspecified),
                [only] => return Ok(Some(only.body)),
                [_, ..] if has_implied => return Err(Refusal::Unspecified),
                _ => {}
            }
            let is_abstract = |it: &Declaration| {
                self.winner(class, it.holder, Reach::All).is_some_and(|it| it.body.is_none())
            };
            if originals.len() > 1 && originals.iter().all(is_abstract) {
                return Ok(Some(None));
            }
        }
        if !self.has_conflict(class, Reach::All) {
            return Ok(None);
        }
        if all.iter().any(|it| it.form == Form::Implied) {
            let written = all.into_iter().filter(|it| it.form != Form::Implied).collect();
            let only = single(self.prune(written)).filter(|_| !is_declared);
            return only.map(|only| Some(only.body)).ok_or(Refusal::Unspecified);
        }
        match (self.has_conflict(class, Reach::Inherited), is_declared) {
            (true, _) => Ok(None),
            (false, false) => Ok(Some(None)),
            (false, true) => Err(Refusal::Unspecified),
        }
    }

    fn check_cases(&self, class: TypeId) -> Result<(), Refusal> {
        if self.declarations.iter().any(|it| it.holder == class && it.is_case()) {
            let is_concrete = self.types[class].kind == Kind::Concrete;
            ensure(!(is_concrete && self.paths(class).is_empty()), "incomplete-multimethod")?;
            ensure(self.static_path(class).is_some(), "bad-specializer")?;
        }
        let is_safe = |path| self.is_unambiguous(&self.lookup(class, path));
        ensure(self.paths(class).into_iter().all(is_safe), "ambiguous-multimethod")
    }

    fn check_concrete(&self, class: TypeId) -> Result<(), Refusal> {
        for path in self.paths(class) {
            let cases = self.lookup(class, path);
            let code =
                if cases.is_empty() { "missing-implementation" } else { "incomplete-multimethod" };
            ensure(cases.iter().any(|case| case.1.is_none()), code)?;
        }
        for (caller, required) in self.dynamic_calls(class) {
            let cases = self.dynamic_super(class, caller, required);
            let cases = cases.ok_or(Refusal::Error("abstract-super-call"))?;
            ensure(self.is_unambiguous(&cases), "ambiguous-multimethod")?;
        }
        Ok(())
    }

    /// Each caller above the class, with the class that it requires.
    pub fn dynamic_calls(&self, class: TypeId) -> Vec<(TypeId, TypeId)> {
        let callers = (0..self.types.len()).filter(|&it| self.is_subtype(class, it));
        callers
            .flat_map(|it| self.types[it].dynamic_calls.iter().map(move |&to| (it, to)))
            .collect()
    }
}
