class FinalFieldSetInMethod {
    final int size = 1;
    void grow() { size++; } // error: final-assignment
}
