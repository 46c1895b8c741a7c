class ProtectedClone {
    public static void main(String[] args) {
        Object original = new Object();
        Object copy = original.clone(); // error: inaccessible
    }
}
