class Main extends shop.Till {
    int peek(shop.Till other) { return other.cash; } // error: inaccessible
}
