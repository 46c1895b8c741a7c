class Account { private int balance; }

class PrivateField {
    int peek(Account account) { return account.balance; } // error: inaccessible
}
