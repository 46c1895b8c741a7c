class TypeVariableInStaticField {
    static class Box<T> {
        static T shared; // error: static-context
    }
}
