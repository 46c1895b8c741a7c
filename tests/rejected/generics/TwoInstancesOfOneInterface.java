class TwoInstancesOfOneInterface {
    interface Source<T> {}
    static class Words implements Source<String> {}
    static class Mixed extends Words implements Source<Integer> {} // error: type-mismatch
}
