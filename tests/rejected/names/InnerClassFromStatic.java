class InnerClassFromStatic {
    class Node {}
    static Object make() { return new Node(); } // error: static-context
}
