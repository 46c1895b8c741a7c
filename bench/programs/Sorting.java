import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

// Quicksort and heapsort on numbers, a generic merge sort on objects, and the library's sort.
public class Sorting {
    static final class Dice {
        private long state;

        Dice(long seed) { state = seed; }

        int roll(int sides) {
            state = state * 48271 % 2147483647;
            return (int) (state % sides);
        }
    }

    record Parcel(int id, int zone, int weight) {}

    static void swap(int[] values, int i, int j) {
        int held = values[i];
        values[i] = values[j];
        values[j] = held;
    }

    static void quicksort(int[] values, int low, int high) {
        if (low >= high) return;
        int pivot = values[(low + high) / 2];
        int i = low, j = high;
        while (i <= j) {
            while (values[i] < pivot) i++;
            while (values[j] > pivot) j--;
            if (i <= j) swap(values, i++, j--);
        }
        quicksort(values, low, j);
        quicksort(values, i, high);
    }

    static void sink(int[] values, int parent, int size) {
        for (int child = 2 * parent + 1; child < size; child = 2 * parent + 1) {
            if (child + 1 < size && values[child + 1] > values[child]) child++;
            if (values[parent] >= values[child]) return;
            swap(values, parent, child);
            parent = child;
        }
    }

    static void heapsort(int[] values) {
        for (int i = values.length / 2 - 1; i >= 0; i--) sink(values, i, values.length);
        for (int end = values.length - 1; end > 0; end--) {
            swap(values, 0, end);
            sink(values, 0, end);
        }
    }

    static <T> List<T> mergeSort(List<T> items, int from, int to, Comparator<? super T> order) {
        List<T> merged = new ArrayList<>(to - from);
        if (to - from == 1) {
            merged.add(items.get(from));
            return merged;
        }
        int middle = (from + to) / 2;
        List<T> left = mergeSort(items, from, middle, order);
        List<T> right = mergeSort(items, middle, to, order);
        int i = 0, j = 0;
        while (i < left.size() && j < right.size()) {
            merged.add(order.compare(right.get(j), left.get(i)) < 0 ? right.get(j++) : left.get(i++));
        }
        while (i < left.size()) merged.add(left.get(i++));
        while (j < right.size()) merged.add(right.get(j++));
        return merged;
    }

    static int[] numbers(Dice dice, int count) {
        int[] values = new int[count];
        for (int i = 0; i < count; i++) values[i] = dice.roll(1000000);
        return values;
    }

    static int digest(int digest, int value) { return (digest * 31 + value) % 1000003; }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(20 * scale);
        Dice dice = new Dice(5);
        int digest = 0;
        for (int round = 0; round < rounds; round++) {
            int[] quick = numbers(dice, 40000);
            quicksort(quick, 0, quick.length - 1);
            for (int value : quick) digest = digest(digest, value);
            int[] heap = numbers(dice, 20000);
            heapsort(heap);
            for (int value : heap) digest = digest(digest, value);
            List<Parcel> parcels = new ArrayList<>();
            for (int id = 0; id < 10000; id++) parcels.add(new Parcel(id, dice.roll(50), dice.roll(5000)));
            List<Parcel> byWeight = mergeSort(parcels, 0, parcels.size(), (a, b) -> a.weight() - b.weight());
            for (Parcel parcel : byWeight) digest = digest(digest, parcel.id());
            parcels.sort((a, b) -> a.zone() != b.zone() ? a.zone() - b.zone() : b.id() - a.id());
            for (Parcel parcel : parcels) digest = digest(digest, parcel.id());
        }
        System.out.println("digest " + digest);
    }
}
