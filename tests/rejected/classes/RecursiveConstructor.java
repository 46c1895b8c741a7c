class RecursiveConstructor {
    static class Loop {
        Loop() { this(); } // error: bad-constructor-call
    }
}
