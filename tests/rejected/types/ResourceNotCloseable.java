class ResourceNotCloseable {
    public static void main(String[] args) {
        try (String name = "file") { // error: type-mismatch
        }
    }
}
