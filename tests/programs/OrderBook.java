import java.util.*;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

public class OrderBook {
    enum Side {
        BUY(Comparator.reverseOrder()), SELL(Comparator.naturalOrder());

        final Comparator<Integer> priority;
        Side(Comparator<Integer> priority) { this.priority = priority; }
    }

    static class Order {
        private static final AtomicInteger IDS = new AtomicInteger(100);
        final int id = IDS.incrementAndGet();
        final Side side;
        final int price;
        int quantity;

        Order(Side side, int price, int quantity) {
            this.side = side;
            this.price = price;
            this.quantity = quantity;
        }

        @Override public String toString() { return "#" + id + "x" + quantity; }
    }

    interface Listener {
        void traded(Order taker, Order maker, int quantity);
        default void rested(Order order) {}
    }

    private final Map<Side, NavigableMap<Integer, Deque<Order>>> levels = new HashMap<>();
    private final List<Listener> listeners = new ArrayList<>();

    OrderBook(Listener... initial) {
        for (Side side : Side.values()) levels.put(side, new TreeMap<>(side.priority));
        listeners.addAll(List.of(initial));
    }

    void submit(Order order) {
        var opposite = levels.get(order.side == Side.BUY ? Side.SELL : Side.BUY);
        var reachable = opposite.headMap(order.price, true).values().iterator();
        while (order.quantity > 0 && reachable.hasNext()) {
            Deque<Order> queue = reachable.next();
            while (order.quantity > 0 && !queue.isEmpty()) {
                Order maker = queue.peek();
                int quantity = Math.min(order.quantity, maker.quantity);
                listeners.forEach(listener -> listener.traded(order, maker, quantity));
                order.quantity -= quantity;
                if ((maker.quantity -= quantity) == 0) queue.poll();
            }
            if (queue.isEmpty()) reachable.remove();
        }
        if (order.quantity == 0) return;
        levels.get(order.side).computeIfAbsent(order.price, price -> new ArrayDeque<>()).add(order);
        for (Listener listener : listeners) listener.rested(order);
    }

    public static void main(String[] args) {
        AtomicLong turnover = new AtomicLong();
        var printer = new Listener() {
            int rested;

            public void traded(Order taker, Order maker, int quantity) { System.out.println(taker.side + " " + quantity + " at " + maker.price + " from " + maker); }
            public void rested(Order order) { rested++; }
        };
        OrderBook book = new OrderBook(printer, (taker, maker, quantity) -> turnover.addAndGet((long) quantity * maker.price));
        Random random = new Random(4);
        for (int i = 0; i < 16; i++) book.submit(new Order(Side.values()[random.nextInt(2)], 98 + random.nextInt(5), 10 * (1 + random.nextInt(9))));
        System.out.println("bids " + book.levels.get(Side.BUY));
        System.out.println("asks " + book.levels.get(Side.SELL));
        System.out.println(printer.rested + " rested, turnover " + turnover);
    }
}
