class SealedSubclassLeftOpen {
    sealed static class Shape permits Circle {}
    static class Circle extends Shape {} // error: bad-modifier
}
