class NewTypeVariable {
    static <T> T make() {
        return new T(); // error: type-mismatch
    }
}
