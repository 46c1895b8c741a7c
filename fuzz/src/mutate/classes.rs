//! Changes to a class's place in the hierarchy, its members and its declarations.

use czvm_bytecode::{Body, Class, ClassKind, Declaration, DeclarationKind, Field, Layer};

use super::pool::Pool;

pub fn change(class: &mut Class, pool: &mut Pool) -> Option<()> {
    use ClassKind::{Abstract, Concrete, Final, Interface};
    let mut supertypes = [&mut class.parents, &mut class.interfaces, &mut class.requires];
    match pool.random.u8(..16) {
        0 => class.kind = pool.among([Concrete, Final, Abstract, Interface]),
        1 | 2 => pool.item(&mut supertypes)?.push(pool.class_name()),
        3 => _ = pool.item(&mut supertypes).and_then(|names| pool.remove(names))?,
        4 => pool.random.shuffle(&mut class.parents),
        5 => class.layer = (!pool.one_in(4)).then(|| layer(class, pool)),
        6 => pool.item(&mut class.members)?.1 = pool.class_name(),
        7 => {
            let name = format!("field{}", class.fields.len()).into();
            let field = Field { name, ty: pool.ty(), is_static: pool.one_in(4), is_final: false };
            class.fields.insert(0, field);
        }
        8 => pool.item(&mut class.fields)?.is_final ^= true,
        9 => pool.item(&mut class.methods)?.body = Body::Native,
        10 => _ = pool.remove(&mut class.declarations)?,
        11 | 12 => {
            let copied = pool.declaration()?.clone();
            class.declarations.push(Declaration { holder: class.name.clone(), ..copied });
        }
        _ => {
            let model = pool.declaration()?;
            let mut declaration = Declaration { holder: class.name.clone(), ..model.clone() };
            declaration.kind = declaration_kind(class, model, pool)?;
            class.declarations.retain(|it| it.selector != model.selector || pool.one_in(2));
            class.declarations.push(declaration);
        }
    }
    Some(())
}

fn layer(class: &Class, pool: &mut Pool) -> Layer {
    let mut order = match &class.layer {
        Some(layer) => layer.order.clone(),
        None => [&class.name].into_iter().chain(&class.parents).cloned().collect(),
    };
    order.truncate(pool.random.usize(1..=order.len().max(1)));
    pool.random.shuffle(order.get_mut(1..).unwrap_or_default());
    Layer { container: pool.class_name(), order, overrides: pool.random.bool() }
}

/// Something that `class` might declare on the branch of `model`.
fn declaration_kind(
    class: &Class,
    model: &Declaration,
    pool: &mut Pool,
) -> Option<DeclarationKind> {
    let (branch, parameters) = (model.holder.clone(), &model.selector.parameters);
    let own = class.methods.iter().map(|method| method.reference(&class.name));
    let mut bodies: Vec<_> = own.chain(pool.method()).collect();
    bodies.retain(|body| (0..=1).contains(&body.parameters.len().wrapping_sub(parameters.len())));
    let body = pool.remove(&mut bodies);
    let specializers = parameters
        .iter()
        .map(|parameter| (parameter.is_reference() && !pool.one_in(3)).then(|| pool.class_name()))
        .collect();
    Some(match pool.random.u8(..6) {
        0 => DeclarationKind::Original { body },
        1 => DeclarationKind::Implied { body },
        2 => {
            let target = pool.random.choice(&class.declarations)?.selector.clone();
            DeclarationKind::Bridge { branch, target }
        }
        3 => DeclarationKind::BranchOverride { branch, body },
        4 => DeclarationKind::Case { branch, specializers, body: body? },
        _ => DeclarationKind::StaticCase { specializers, body: body? },
    })
}
