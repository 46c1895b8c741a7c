class DuplicateField {
    int size;
    String size; // error: duplicate-name
}
