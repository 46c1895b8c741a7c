class OverrideOfNothing {
    @Override public boolean equals(String other) { return false; } // error: bad-override
}
