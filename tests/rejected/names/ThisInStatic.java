class ThisInStatic {
    static Object self() { return this; } // error: static-context
}
