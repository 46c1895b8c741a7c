class FinalFieldNeverSet {
    static class Point {
        final int x;
        Point() {} // error anywhere: final-uninitialized
    }
}
