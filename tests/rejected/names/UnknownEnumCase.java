class UnknownEnumCase {
    enum Light { RED, GREEN }
    void show(Light light) {
        switch (light) {
            case BLUE: break; // error: unknown-name
        }
    }
}
