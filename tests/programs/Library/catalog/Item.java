package catalog;

public abstract class Item {
    public enum Policy { LOAN, REFERENCE }

    private static int count;
    final int number = ++count;
    private final String title;
    protected final int year;

    protected Item(String title, int year) {
        this.title = title;
        this.year = year;
    }

    public String title() { return title; }
    public Policy policy() { return Policy.LOAN; }
    protected abstract String detail();

    @Override public final String toString() { return number + ". " + util.Text.pad(title, 24) + detail(); }
}
