package catalog;

import static util.Text.plural;

public class Book extends Item {
    private final int pages;

    public Book(String title, int year, int pages) {
        super(title, year);
        this.pages = pages;
    }

    @Override protected String detail() { return plural(pages, "page") + ", " + year; }
}
