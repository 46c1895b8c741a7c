class MissingImport {
    ArrayList<String> names; // error: unknown-name
}
