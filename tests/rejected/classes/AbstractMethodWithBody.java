class AbstractMethodWithBody {
    abstract static class Shape {
        abstract double area() { return 0; } // error: bad-declaration
    }
}
