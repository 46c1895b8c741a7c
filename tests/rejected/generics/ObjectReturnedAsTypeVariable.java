class ObjectReturnedAsTypeVariable {
    static <T> T pick(Object value) {
        return value; // error: type-mismatch
    }
}
