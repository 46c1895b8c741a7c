import shop.Basket; // error: unknown-name

class UnknownImport {}
