class NotPermittedBySealed {
    sealed interface Shape permits Circle {}
    record Circle() implements Shape {}
    record Square() implements Shape {} // error: bad-superclass
}
