//! Joins ways. What they agree on is kept, and each value that they differ in gets a variable.

use czvm_bytecode::Kind;
use smallvec::SmallVec;

use super::Optimizer;
use super::objects::Field;
use super::path::Path;
use crate::translate::ir::{Input, Variable};

/// What one register or field holds on each of the ways.
type Column = SmallVec<[Input; 4]>;

fn agreed(column: &Column) -> Option<Input> {
    column.iter().all(|&value| value == column[0]).then_some(column[0])
}

/// Each field that some way has set in an unmade object, with its value on all of them.
fn field_columns(paths: &[Path], object: Variable) -> Vec<(Field, Column)> {
    let objects = || paths.iter().filter_map(|path| path.unmade(Input::Variable(object)));
    let mut fields: Vec<Field> = objects().flat_map(|each| each.fields.iter().copied()).collect();
    fields.sort_by_key(|field| field.offset);
    fields.dedup_by_key(|field| field.offset);
    let column = |field: Field| (field, objects().map(|each| each.get(field.offset)).collect());
    fields.into_iter().map(column).collect()
}

impl Optimizer<'_> {
    pub(super) fn merge(&mut self, mut paths: Vec<Path>) -> Path {
        if paths.len() == 1 {
            return paths.remove(0);
        }
        let baseline = self.baseline();
        let live = self.live_registers();
        self.spend(paths.len() * (1 + live.len() / 4));
        self.settle_objects(&mut paths, &live);

        let mut merged = paths[0].clone();
        merged.weight = paths.iter().map(|path| path.weight).sum();
        for other in &paths[1..] {
            merged.facts.retain(|fact| other.facts.contains(fact));
            merged.loops.retain(|entered| other.loops.contains(entered));
        }
        let mut joined = Vec::new();
        for register in live {
            let column = paths.iter().map(|path| path.registers[register.index()]).collect();
            let ty = &baseline.types[register.index()];
            let variable = |this: &mut Self| this.new_variable(ty);
            merged.registers[register.index()] =
                self.join(&paths, column, ty.kind(), &mut joined, variable);
        }
        for object in &mut merged.objects {
            for (field, column) in field_columns(&paths, object.variable) {
                let variable = |this: &mut Self| this.new_temporary(field.kind);
                let value = self.join(&paths, column, field.kind, &mut joined, variable);
                object.set(Field { value, ..field });
            }
        }
        merged.block = self.new_block(merged.weight);
        paths.iter().for_each(|path| self.graph.connect(path.block, merged.block));
        merged
    }

    /// Of the step being walked.
    pub(super) fn live_registers(&mut self) -> Vec<Variable> {
        let baseline = self.baseline();
        self.spend(baseline.types.len() / 16);
        baseline.live_at(self.scope().at)
    }

    /// Leaves the same unmade objects on every way: those that all of them reach by the same
    /// registers and fields. The others are made, or dropped if nothing reaches them.
    pub(super) fn settle_objects(&mut self, paths: &mut [Path], live: &[Variable]) {
        while paths.iter().any(|path| !path.objects.is_empty()) {
            let callers = self.scopes.iter().filter_map(|scope| scope.caller.as_ref());
            let kept = callers.flat_map(|caller| &caller.kept);
            let registers = live.iter().map(|register| -> Column {
                paths.iter().map(|path| path.registers[register.index()]).collect()
            });
            let mut pending: Vec<Column> = registers
                .chain(kept.map(|&(_, value)| Column::from_elem(value, paths.len())))
                .collect();
            let (mut reached, mut is_settled) = (Vec::new(), true);
            while let Some(column) = pending.pop() {
                let ways = paths.iter().zip(&column);
                let unmade = ways.filter(|&(path, &value)| path.unmade(value).is_some()).count();
                match agreed(&column) {
                    _ if unmade == 0 => {}
                    Some(Input::Variable(object)) if unmade == paths.len() => {
                        if !reached.contains(&object) {
                            reached.push(object);
                            let fields = field_columns(paths, object);
                            pending.extend(fields.into_iter().map(|(_, column)| column));
                        }
                    }
                    _ => {
                        is_settled = false;
                        paths.iter_mut().zip(column).for_each(|(path, held)| self.make(path, held));
                    }
                }
            }
            if is_settled {
                for path in paths {
                    path.objects.retain(|object| reached.contains(&object.variable));
                }
                return;
            }
        }
    }

    /// A value that is the column's on each way. `joined` has the variables made so far.
    fn join(
        &mut self,
        paths: &[Path],
        column: Column,
        kind: Kind,
        joined: &mut Vec<(Column, Kind, Input)>,
        new_variable: impl FnOnce(&mut Self) -> Variable,
    ) -> Input {
        let earlier = || joined.iter().find(|each| each.0 == column && each.1 == kind);
        if let Some(value) = agreed(&column).or_else(|| Some(earlier()?.2)) {
            return value;
        }
        let variable = new_variable(self);
        let ways = || paths.iter().zip(column.iter().copied());
        if kind == Kind::Reference {
            let first = self.exact_class(&paths[0], column[0]);
            match first.filter(|_| ways().all(|(path, each)| self.exact_class(path, each) == first))
            {
                Some(class) => self.define_exactly(variable, class),
                None => {
                    self.definitions[variable.index()].is_not_null =
                        ways().all(|(path, value)| self.is_not_null(path, value));
                }
            }
        }
        ways().for_each(|(path, value)| self.copy(path.block, variable, value));
        joined.push((column, kind, Input::Variable(variable)));
        Input::Variable(variable)
    }
}
