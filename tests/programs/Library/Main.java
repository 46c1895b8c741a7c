import catalog.Book;
import catalog.Catalog;
import catalog.Item;
import lending.*;

import static lending.Desk.LOAN_DAYS;
import static util.Text.*;

public class Main {
    public static void main(String[] args) {
        Catalog<Item> catalog = new Catalog<>();
        catalog.add(new Book("Tides and Tables", 1998, 412));
        catalog.add(new Book("A Field Guide to Moss", 2011, 96));
        catalog.add(new Item("Harbour Charts", 1974) {
            @Override protected String detail() { return "maps, " + year; }
            @Override public Item.Policy policy() { return Policy.REFERENCE; }
        });
        System.out.println(banner("catalogue"));
        for (Item item : catalog) System.out.println(item);

        Desk desk = new Desk(catalog);
        for (String wanted : new String[] {"moss", "MOSS", "charts", "atlas"}) {
            try {
                Desk.Loan loan = desk.lend(wanted, 3);
                System.out.println(pad(wanted, 8) + "due on day " + loan.due() + ", fine " + plural(loan.fine(LOAN_DAYS + 10), "coin"));
            } catch (LendingException e) {
                System.out.println(pad(wanted, 8) + e.getMessage());
            }
        }
    }
}
