import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.*;

public class ConnectionPool implements AutoCloseable {
    interface Work<T, E extends Exception> {
        T run(Connection connection) throws E;
    }

    final class Connection implements Closeable {
        final int id = ++opened;
        boolean poisoned;

        String query(String sql) throws IOException {
            if (sql.contains("DROP")) {
                poisoned = true;
                throw new IOException("refused: " + sql);
            }
            return sql.length() + " rows from #" + id;
        }

        @Override public void close() throws IOException {
            if (poisoned) throw new IOException("#" + id + " did not close cleanly");
            idle.offerLast(this);
        }
    }

    private final Deque<Connection> idle = new ArrayDeque<>();
    private int opened;

    Connection borrow() { return idle.isEmpty() ? new Connection() : idle.pollFirst(); }

    <T, E extends Exception> T with(Work<T, E> work) throws E, IOException {
        try (Connection connection = borrow()) {
            return work.run(connection);
        }
    }

    <T> T retry(int attempts, Work<? extends T, IOException> work) {
        IOException last = null;
        for (int attempt = 1; attempt <= attempts; attempt++) {
            try {
                return with(work);
            } catch (final IOException e) {
                last = e;
                continue;
            } finally {
                System.out.println("  attempt " + attempt + " over");
            }
        }
        throw new UncheckedIOException("gave up", last);
    }

    @Override public void close() { System.out.println("closing " + idle.size() + " of " + opened); }

    static void describe(Throwable problem, String indent) {
        System.out.println(indent + problem);
        for (Throwable suppressed : problem.getSuppressed()) describe(suppressed, indent + "  also ");
        if (problem.getCause() != null) describe(problem.getCause(), indent + "  ");
    }

    public static void main(String[] args) throws Exception {
        ConnectionPool pool = new ConnectionPool();
        try (pool) {
            String both = pool.with(c -> c.query("SELECT 1") + ", " + pool.with(d -> d.query("SELECT 22")));
            System.out.println(both);
            Iterator<String> statements = List.of("DROP a", "SELECT b").iterator();
            String answer = pool.retry(3, c -> c.query(statements.next()));
            System.out.println(answer);
            int length = pool.<Integer>retry(2, c -> c.query("DROP everything").length());
            System.out.println(length);
        } catch (UncheckedIOException e) {
            describe(e, "");
        } finally {
            System.out.println("finished");
        }
    }
}
