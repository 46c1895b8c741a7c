class OverrideWithWeakerAccess {
    String toString() { return ""; } // error: bad-override
}
