class ExtendsInterface {
    static class Task extends Runnable {} // error: bad-superclass
}
