class RecordComponentAssigned {
    record Point(int x) {
        void move() { x = 1; } // error: final-assignment
    }
}
