class Main {
    void close(shop.Till till) { till.empty(); } // error: inaccessible
}
