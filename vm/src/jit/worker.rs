//! Where compiling happens: on a second thread while the program runs on, or else at once.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::thread;

use super::backend::{Backend, Compiled};
use super::graph::Graph;
use super::places::Places;
use super::stubs::Stubs;

const STACK_SIZE: usize = 4 << 20;

/// It is made on first use, and kept by both threads because it owns the stubs.
type SharedBackend = Arc<Mutex<Option<Backend>>>;

/// Nothing, if the function cannot be compiled.
pub type Product = Option<(Compiled, Stubs)>;

fn compile(backend: &SharedBackend, places: Places, graph: Graph) -> Product {
    let mut backend = backend.lock().ok()?;
    if backend.is_none() {
        *backend = Backend::new(places);
    }
    let backend = backend.as_mut()?;
    Some((backend.compile(graph)?, backend.stubs))
}

/// It gives back one product for each graph, in order.
pub struct Worker {
    backend: SharedBackend,
    places: Places,
    /// The thread ends when these are dropped, and nothing waits for it.
    thread: Option<(Sender<Graph>, Receiver<Product>)>,
    finished: VecDeque<Product>,
}

impl Worker {
    /// If no thread is wanted, or none can be had, each graph is compiled as it is submitted.
    pub fn new(places: Places, wants_thread: bool) -> Worker {
        let backend = SharedBackend::default();
        let thread = wants_thread.then(|| spawn(backend.clone(), places)).flatten();
        Worker { backend, places, thread, finished: VecDeque::new() }
    }

    pub fn submit(&mut self, graph: Graph) {
        match &self.thread {
            Some((graphs, _)) => _ = graphs.send(graph),
            None => {
                let work = || compile(&self.backend, self.places, graph);
                self.finished.push_back(stacker::maybe_grow(STACK_SIZE / 4, STACK_SIZE, work));
            }
        }
    }

    /// The product of the oldest graph, once it is ready.
    pub fn take(&mut self) -> Option<Product> {
        match self.thread.as_ref().map(|(_, products)| products.try_recv()) {
            None => self.finished.pop_front(),
            Some(Ok(product)) => Some(product),
            Some(Err(TryRecvError::Empty)) => None,
            Some(Err(TryRecvError::Disconnected)) => Some(None),
        }
    }
}

fn spawn(backend: SharedBackend, places: Places) -> Option<(Sender<Graph>, Receiver<Product>)> {
    let ((submit, graphs), (finish, products)) = (mpsc::channel(), mpsc::channel());
    let work = move || {
        _ = graphs
            .iter()
            .try_for_each(|graph| finish.send(compile(&backend, places, graph)).map_err(drop));
    };
    thread::Builder::new().name("czvm compiler".into()).stack_size(STACK_SIZE).spawn(work).ok()?;
    Some((submit, products))
}
