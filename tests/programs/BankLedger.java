import java.util.*;

public class BankLedger {
    static class InsufficientFundsException extends Exception {
        private final long shortfall;

        InsufficientFundsException(String account, long shortfall) {
            super(String.format("%s is short by %d.%02d", account, shortfall / 100, shortfall % 100));
            this.shortfall = shortfall;
        }

        long getShortfall() { return shortfall; }
    }

    static abstract class Account implements Comparable<Account> {
        private static int nextId = 1000;
        protected final String id;
        protected long cents;
        private final List<String> history = new LinkedList<>();

        Account(String prefix) { id = prefix + "-" + nextId++; }

        protected long overdraft() { return 0; }
        abstract void endOfMonth();

        synchronized void deposit(long amount) {
            if (amount <= 0) throw new IllegalArgumentException("amount must be positive: " + amount);
            cents += amount;
            history.add("+" + amount);
        }

        void withdraw(long amount) throws InsufficientFundsException {
            if (amount > cents + overdraft()) throw new InsufficientFundsException(id, amount - cents - overdraft());
            cents -= amount;
            history.add("-" + amount);
        }

        List<String> history() { return Collections.unmodifiableList(history); }

        @Override public int compareTo(Account other) { return Long.compare(other.cents, cents); }
        @Override public String toString() { return String.format("%-10s %-9s %,12.2f", getClass().getSimpleName(), id, cents / 100.0); }
    }

    static class Savings extends Account {
        private final double rate;
        Savings(double rate) { super("SAV"); this.rate = rate; }
        @Override void endOfMonth() { cents += Math.round(cents * rate / 12); }
    }

    static class Checking extends Account {
        Checking() { super("CHK"); }
        @Override protected long overdraft() { return 50_00; }
        @Override void endOfMonth() { cents -= cents < 0 ? 15_00 : 2_50; }
    }

    static void transfer(Account from, Account to, long amount) {
        try {
            from.withdraw(amount);
            to.deposit(amount);
        } catch (InsufficientFundsException e) {
            throw new IllegalStateException("transfer failed", e);
        } finally {
            System.out.println("audit: " + from.id + " -> " + to.id);
        }
    }

    public static void main(String[] args) {
        Account savings = new Savings(0.045), checking = new Checking(), spare = new Checking();
        savings.deposit(1_250_000_00L);
        checking.deposit(120_00);
        transfer(checking, spare, 150_00);
        try {
            transfer(checking, savings, 99_99);
        } catch (IllegalStateException e) {
            InsufficientFundsException cause = (InsufficientFundsException) e.getCause();
            System.out.println(e.getMessage() + ": " + cause.getMessage() + " (" + cause.getShortfall() + ")");
            System.out.println(cause);
        }
        try {
            spare.deposit(-1);
        } catch (IllegalArgumentException | ArithmeticException e) {
            System.out.println(e);
        }
        List<Account> all = Arrays.asList(checking, savings, spare);
        for (int month = 0; month < 6; month++) all.forEach(Account::endOfMonth);
        Collections.sort(all);
        all.forEach(System.out::println);
        try {
            checking.history().clear();
        } catch (UnsupportedOperationException e) {
            System.out.println("history is read-only: " + checking.history());
        }
    }
}
