//! Mutators that know their input's structure, since random bytes seldom get past a parser.

mod classes;
mod code;
mod instructions;
mod pool;
mod tokens;

use czvm_bytecode::{Program, decode, encode, seal};
use fastrand::Rng;

use crate::library;
use pool::Pool;
pub use tokens::source;

/// How many changes to a program are tried in search of one that the verifier accepts.
const ATTEMPTS: usize = 8;

/// Changes libFuzzer's buffer by `mutate`, or now and then by libFuzzer's own changes to its bytes.
/// Gives the new length.
pub fn in_place(
    buffer: &mut [u8],
    length: usize,
    limit: usize,
    seed: u32,
    mutate: fn(&[u8], &mut Rng) -> Option<Vec<u8>>,
) -> usize {
    let mut random = Rng::with_seed(seed.into());
    let changed = if random.u8(..6) == 0 { None } else { mutate(&buffer[..length], &mut random) };
    match changed.filter(|changed| changed.len() <= limit) {
        Some(changed) => {
            buffer[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(buffer, length, limit),
    }
}

/// Changes one instruction or declaration of a `.czb` file.
pub fn bytecode(bytes: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let mut file = bytes.to_vec();
    seal(&mut file);
    let mut original = decode(&file).ok()?;
    // No machine reads these.
    original.modules.iter_mut().for_each(|module| module.interface.clear());
    let mut pool = Pool::new(&original, random.fork());
    let mut attempts = std::iter::repeat_with(|| changed(original.clone(), &mut pool));
    let is_wanted = |program: &Program| random.u8(..16) == 0 || library::verify(program).is_ok();
    encode(&attempts.by_ref().take(ATTEMPTS).flatten().find(is_wanted)?).ok()
}

fn changed(mut program: Program, pool: &mut Pool) -> Option<Program> {
    let mut classes: Vec<_> =
        program.modules.iter_mut().flat_map(|module| &mut module.classes).collect();
    if pool.one_in(4) {
        classes::change(pool.item(&mut classes)?, pool)?;
    } else {
        let mut methods: Vec<_> = classes.into_iter().flat_map(|it| &mut it.methods).collect();
        code::change(pool.item(&mut methods)?, pool)?;
    }
    Some(program)
}
