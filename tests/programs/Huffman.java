import java.util.*;

public class Huffman {
    static abstract sealed class Tree implements Comparable<Tree> {
        private static int created;
        final int weight, serial = created++;

        Tree(int weight) { this.weight = weight; }

        public int compareTo(Tree other) { return weight != other.weight ? weight - other.weight : serial - other.serial; }
        abstract void collect(String prefix, Map<? super Character, ? super String> codes);
    }

    static final class Leaf extends Tree {
        final char symbol;
        Leaf(char symbol, int weight) { super(weight); this.symbol = symbol; }
        void collect(String prefix, Map<? super Character, ? super String> codes) { codes.put(symbol, prefix); }
    }

    static non-sealed class Fork extends Tree {
        final Tree[] children;
        Fork(Tree zero, Tree one) { super(zero.weight + one.weight); children = new Tree[] {zero, one}; }

        void collect(String prefix, Map<? super Character, ? super String> codes) {
            for (int bit = 0; bit < 2; bit++) children[bit].collect(prefix + bit, codes);
        }
    }

    static class Bits {
        byte[] bytes = new byte[1];
        int size;

        void add(boolean bit) {
            if (size >> 3 == bytes.length) bytes = Arrays.copyOf(bytes, bytes.length << 1);
            if (bit) bytes[size >>> 3] |= 0x80 >> (size & 7);
            size++;
        }

        int get(int index) { return bytes[index / 8] >> (7 - index % 8) & 1; }
    }

    static Tree build(String text) {
        int[] counts = new int[128];
        for (int i = 0; i < text.length(); i++) counts[text.charAt(i)]++;
        Queue<Tree> forest = new PriorityQueue<>();
        for (char c = 0; c < counts.length; c++) if (counts[c] > 0) forest.add(new Leaf(c, counts[c]));
        while (forest.size() > 1) forest.add(new Fork(forest.remove(), forest.remove()));
        return forest.element();
    }

    public static void main(String[] args) {
        String text = "she sees cheese; he sees these trees";
        Tree tree = build(text);
        Map<Character, String> codes = new HashMap<>();
        tree.collect("", codes);
        System.out.println(codes);
        Bits bits = new Bits();
        for (char c : text.toCharArray()) for (char digit : codes.get(c).toCharArray()) bits.add(digit == '1');
        for (byte b : bits.bytes) System.out.printf("%02X", b);
        System.out.printf("%n%d bits, %.1f%% of the original%n", bits.size, 100f * bits.size / (8 * text.length()));
        String decoded = "";
        Tree at = tree;
        for (int i = 0; i < bits.size; i++) {
            at = ((Fork) at).children[bits.get(i)];
            if (at instanceof Leaf leaf) {
                decoded += leaf.symbol;
                at = tree;
            }
        }
        System.out.println(decoded.equals(text) + " " + (decoded == text) + " " + (decoded.intern() == text));
    }
}
