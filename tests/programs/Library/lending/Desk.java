package lending;

import catalog.*;
import catalog.Item.Policy;
import java.util.HashMap;
import java.util.Map;

public class Desk {
    public static final int LOAN_DAYS = 3 * 7;

    public record Loan(Item item, int due) {
        public int fine(int today) { return Math.max(0, today - due) / 7; }
    }

    private final Catalog<? extends Item> catalog;
    private final Map<Item, Loan> loans = new HashMap<>();

    public Desk(Catalog<? extends Item> catalog) { this.catalog = catalog; }

    public Loan lend(String word, int today) throws LendingException {
        Item item = catalog.search(word).orElseThrow(LendingException::new);
        if (item.policy() == Policy.REFERENCE) throw new LendingException(item, "stays here");
        if (loans.containsKey(item)) throw new LendingException(item, "is out");
        return loans.computeIfAbsent(item, key -> new Loan(key, today + LOAN_DAYS));
    }
}
