class AbstractFinalClass {
    abstract static final class Shape {} // error: bad-modifier
}
