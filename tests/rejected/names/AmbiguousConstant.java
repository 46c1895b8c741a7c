class AmbiguousConstant {
    interface Small { int SIZE = 1; }
    interface Large { int SIZE = 9; }
    class Both implements Small, Large {
        int size = SIZE; // error: ambiguous-field
    }
}
