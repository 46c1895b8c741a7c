class InstanceFieldFromStatic {
    int count;
    static void reset() { count = 0; } // error: static-context
}
