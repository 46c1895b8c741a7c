import java.util.*;

public class RingBuffer<E> extends AbstractList<E> implements RandomAccess {
    private final E[] slots;
    private int start, size;

    @SuppressWarnings("unchecked")
    public RingBuffer(int capacity) { slots = (E[]) new Object[capacity]; }

    @SafeVarargs
    static <E> RingBuffer<E> of(int capacity, E... items) {
        RingBuffer<E> buffer = new RingBuffer<>(capacity);
        for (E item : items) buffer.add(item);
        return buffer;
    }

    private int slot(int index) { return (start + Objects.checkIndex(index, size)) % slots.length; }

    @Override public int size() { return size; }
    @Override public E get(int index) { return slots[slot(index)]; }

    @Override public E set(int index, E item) {
        E old = get(index);
        slots[slot(index)] = item;
        return old;
    }

    @Override public boolean add(E item) {
        modCount++;
        if (size == slots.length) start = (start + 1) % slots.length;
        else size++;
        set(size - 1, item);
        return true;
    }

    @Override public E remove(int index) {
        E old = get(index);
        for (int i = index + 1; i < size; i++) set(i - 1, get(i));
        size--;
        modCount++;
        return old;
    }

    static void swapEnds(List<?> list) { swapEndsOf(list); }

    private static <T> void swapEndsOf(List<T> list) { list.set(0, list.set(list.size() - 1, list.get(0))); }

    static <T> void drain(Collection<? extends T> from, Collection<? super T> to) {
        for (Iterator<? extends T> it = from.iterator(); it.hasNext(); it.remove()) to.add(it.next());
    }

    @SuppressWarnings({"rawtypes", "unchecked"})
    public static void main(String[] args) {
        RingBuffer<Integer> recent = of(5, 3, 1, 4, 1, 5, 9, 2, 6);
        System.out.println(recent + " " + recent.indexOf(9) + " " + recent.contains(3) + " " + recent.equals(List.of(1, 5, 9, 2, 6)));
        recent.remove(1);
        recent.remove(Integer.valueOf(1));
        recent.addAll(List.of(1000, 7));
        swapEnds(recent);
        System.out.println(recent);
        Collections.sort(recent);
        System.out.println(recent + " " + Collections.binarySearch(recent, 8) + " " + recent.subList(1, 3));
        Collections.reverse(recent);
        Collections.rotate(recent, 2);
        List<Object> sink = new ArrayList<>(Collections.nCopies(2, "-"));
        drain(recent, sink);
        System.out.println(sink + " " + recent.isEmpty());
        try {
            recent.get(0);
        } catch (IndexOutOfBoundsException e) {
            System.out.println(e.getMessage());
        }
        List raw = recent;
        raw.add("not a number");
        try {
            int value = recent.get(0);
            System.out.println(value);
        } catch (ClassCastException e) {
            System.out.println("polluted by " + raw.get(0));
        }
    }
}
