// The collector moves objects that only machine code's frames, or only old objects, refer to.
public class MovingObjects {
    static final class Link {
        final int value;
        Link next;

        Link(int value, Link next) {
            this.value = value;
            this.next = next;
        }
    }

    static Link newest;

    static long hold(int depth, Link a, double d, Link b, long l, Link c, Link e, String text) {
        Link own = new Link(depth, a);
        long below = depth == 0 ? new int[3000].length : hold(depth - 1, own, d + 0.5, c, l * 3, e, b, text + depth);
        return below + own.next.value + b.value * 3 + c.value * 5 + e.value * 7 + text.length() + (long) d + l % 11;
    }

    // More places than the barrier's log holds are written between two collections.
    static long scatter(Link[] old, int round) {
        Link shared = new Link(round, null);
        for (Link link : old) link.next = shared;
        for (int i = round % 7; i < old.length; i += 7) old[i] = new Link(i + round, old[i].next);
        newest = new Link(-round, null);
        long sum = new long[9000].length;
        for (Link link : old) sum += link.value + link.next.value;
        return sum + newest.value;
    }

    static int caught(int i) {
        Link before = new Link(i, null);
        try {
            return new Link(new int[i % 50 - 1].length, before).next.value;
        } catch (NegativeArraySizeException e) {
            return before.value + new Link(1, before).next.value;
        }
    }

    public static void main(String[] args) {
        long sum = 0;
        for (int i = 0; i < 1500; i++) {
            sum += hold(12, new Link(i, null), i, new Link(1, null), i, new Link(2, null), new Link(3, null), "");
        }
        System.out.println(sum);
        Link[] old = new Link[700];
        for (int i = 0; i < old.length; i++) old[i] = new Link(i, null);
        for (int round = 0; round < 200; round++) sum += scatter(old, round);
        System.out.println(sum);
        for (int i = 0; i < 20000; i++) sum += caught(i);
        System.out.println(sum);
    }
}
