import shop.Ledger; // error: inaccessible

class Main {}
