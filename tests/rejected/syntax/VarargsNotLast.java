class VarargsNotLast {
    void log(String... parts, int level) {} // error: syntax
}
