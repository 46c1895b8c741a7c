//! A shop that lets a script set its prices: `cargo run --example embed`.

use std::time::Duration;

use czvm::{Error, Program, Vm};

const SCRIPT: &str = r#"
    native int listPrice(String item);

    class Basket {
        int cents;
        void add(String item, int count) { cents += listPrice(item) * count; }
        int total() { return cents >= 1000 ? cents * 9 / 10 : cents; }
    }

    void runaway() { while (true) {} }
"#;

fn main() -> Result<(), Error> {
    let program = Program::compile("shop.cz", SCRIPT)?;
    let mut vm = Vm::builder()
        .max_heap(16 << 20)
        .timeout(Duration::from_millis(500))
        .native("listPrice", |arguments| match &*String::try_from(arguments[0].clone())? {
            "tea" => Ok(350),
            "scone" => Ok(225),
            other => Err(format!("we do not sell {other}").into()),
        })
        .build(&program)?;

    let basket = vm.construct("Basket", ())?;
    for (item, count) in [("tea", 2), ("caviar", 1), ("scone", 4)] {
        match vm.call_method::<()>(&basket, "add", (item, count)) {
            Err(Error::Exception(thrown)) => {
                println!("refused: {}", thrown.message.unwrap_or_default())
            }
            other => other?,
        }
    }
    if let Err(error) = vm.call::<()>("runaway", ()) {
        println!("stopped: {error}");
    }
    println!("total: {} cents", vm.call_method::<i32>(&basket, "total", ())?);
    Ok(())
}
