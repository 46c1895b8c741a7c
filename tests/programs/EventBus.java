import java.util.*;
import java.util.function.*;

public class EventBus {
    interface Event { default String name() { return getClass().getSimpleName(); } }
    record Login(String user) implements Event {}
    record Purchase(String user, String item, int cents) implements Event {}
    record Logout(String user, boolean timedOut) implements Event {}

    interface Subscription extends AutoCloseable {
        @Override void close();
    }

    private final Map<Class<? extends Event>, List<Consumer<? super Event>>> handlers = new LinkedHashMap<>();
    private final Deque<Event> backlog = new ArrayDeque<>();
    private boolean draining;

    @SuppressWarnings("unchecked")
    <E extends Event> Subscription on(Class<E> type, Consumer<? super E> handler) {
        Consumer<Event> untyped = event -> handler.accept((E) event);
        handlers.computeIfAbsent(type, t -> new ArrayList<>()).add(untyped);
        return () -> handlers.get(type).remove(untyped);
    }

    <E extends Event> Subscription on(Class<E> type, Predicate<? super E> filter, Consumer<? super E> handler) {
        return on(type, event -> {
            if (filter.test(event)) handler.accept(event);
        });
    }

    void post(Event... events) {
        Collections.addAll(backlog, events);
        if (draining) return;
        draining = true;
        try {
            for (Event event; (event = backlog.pollFirst()) != null; ) {
                var listeners = handlers.get(event.getClass());
                if (listeners == null || listeners.isEmpty()) {
                    System.out.println("unheard: " + event.name());
                    continue;
                }
                for (var listener : new ArrayList<>(listeners)) listener.accept(event);
            }
        } finally {
            draining = false;
        }
    }

    public static void main(String[] args) {
        EventBus bus = new EventBus();
        Map<String, Integer> spent = new TreeMap<>();
        Consumer<Object> log = event -> System.out.println("log: " + event);
        bus.on(Login.class, log.andThen(event -> System.out.println("  (seen)")));
        bus.on(Purchase.class, p -> spent.compute(p.user(), (user, old) -> old == null ? p.cents() : old + p.cents()));
        bus.on(Purchase.class, p -> p.cents() > 5000, p -> bus.post(new Logout(p.user(), false)));
        try (Subscription ignored = bus.on(Logout.class, Predicate.not(Logout::timedOut), log)) {
            bus.post(new Login("u1"), new Purchase("u1", "lamp", 7500), new Purchase("u2", "bulb", 300));
            bus.post(new Logout("u2", true));
        }
        bus.post(new Purchase("u1", "desk", 19900), new Event() {
            @Override public String name() { return "ad hoc"; }
        });
        spent.replaceAll((user, cents) -> cents / 100);
        System.out.println(spent);
        bus.handlers.forEach((type, list) -> System.out.println(type.getName() + " " + list.size()));
    }
}
