class FinalClassCastToInterface {
    public static void main(String[] args) {
        Runnable task = (Runnable) "run"; // error: type-mismatch
    }
}
