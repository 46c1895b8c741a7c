class SwitchMissesEnumConstant {
    enum Light { RED, AMBER, GREEN }
    int wait(Light light) {
        return switch (light) { case RED -> 30; case GREEN -> 0; }; // error: not-exhaustive
    }
}
