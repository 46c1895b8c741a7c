class InstanceMethodFromStatic {
    void run() {}
    static void start() { run(); } // error: static-context
}
