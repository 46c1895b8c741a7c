class TwoSuperclassesInJava {
    static class Reader {}
    static class Writer {}
    static class Duplex extends Reader, Writer {} // error: syntax
}
