import java.util.*;
import java.util.function.*;

public class ServiceContainer {
    static final class Key<T> {
        final String name;
        Key(String name) { this.name = name; }
    }

    private final Map<Key<?>, Function<ServiceContainer, ?>> recipes = new HashMap<>();
    private final Map<Key<?>, Object> built = new IdentityHashMap<>();

    <T> ServiceContainer bind(Key<T> key, Function<ServiceContainer, ? extends T> recipe) {
        recipes.put(key, recipe);
        return this;
    }

    <T> ServiceContainer bind(Key<T> key, Supplier<? extends T> recipe) { return bind(key, container -> recipe.get()); }

    @SuppressWarnings("unchecked")
    <T> T get(Key<T> key) {
        if (!built.containsKey(key)) built.put(key, recipes.get(key).apply(this));
        return (T) built.get(key);
    }

    interface Entity<I> { I id(); }

    interface Repository<I, E extends Entity<I>> {
        Optional<E> find(I id);
        <S extends E> S save(S entity);
    }

    static class InMemory<I extends Comparable<I>, E extends Entity<I>> implements Repository<I, E> {
        protected final SortedMap<I, E> rows = new TreeMap<>();

        public Optional<E> find(I id) { return Optional.ofNullable(rows.get(id)); }

        public <S extends E> S save(S entity) {
            rows.put(entity.id(), entity);
            return entity;
        }
    }

    record Ticket(Long id, String subject) implements Entity<Long> {}

    static class Tickets extends InMemory<Long, Ticket> {
        @Override public Optional<Ticket> find(Long id) { return super.find(Math.abs(id)); }
    }

    static class Helpdesk {
        private final Repository<Long, Ticket> tickets;
        private final LongSupplier clock;

        Helpdesk(Repository<Long, Ticket> tickets, LongSupplier clock) {
            this.tickets = tickets;
            this.clock = clock;
        }

        long open(String subject) { return tickets.save(new Ticket(clock.getAsLong(), subject)).id(); }
        String subject(long id) { return tickets.find(id).map(Ticket::subject).orElse("?"); }
    }

    static final Key<Repository<Long, Ticket>> TICKETS = new Key<>("tickets");
    static final Key<LongSupplier> CLOCK = new Key<>("clock");
    static final Key<Helpdesk> HELPDESK = new Key<>("helpdesk");
    static final Key<Integer> LOOP = new Key<>("loop");

    public static void main(String[] args) {
        long[] time = {500};
        ServiceContainer container = new ServiceContainer()
            .bind(HELPDESK, c -> new Helpdesk(c.get(TICKETS), c.get(CLOCK)))
            .bind(TICKETS, Tickets::new)
            .bind(CLOCK, () -> () -> time[0] += 10);
        Helpdesk desk = container.get(HELPDESK);
        long first = desk.open("printer jam"), second = desk.open("lost badge");
        System.out.println(desk.subject(first) + ", " + desk.subject(-second) + ", " + desk.subject(1));
        System.out.println((desk == container.get(HELPDESK)) + " " + ((Tickets) container.get(TICKETS)).rows);
        container.bind(LOOP, () -> 42);
        System.out.println(container.get(LOOP) + 1);
    }
}
