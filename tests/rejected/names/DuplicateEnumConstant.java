class DuplicateEnumConstant {
    enum Light { RED, GREEN, RED } // error: duplicate-name
}
