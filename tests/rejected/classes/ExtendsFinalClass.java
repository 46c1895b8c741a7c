class ExtendsFinalClass {
    static class Name extends String {} // error: bad-superclass
}
