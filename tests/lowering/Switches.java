// Labels whose hashes collide, variables that span arms, and switch expressions as conditions.
public class Switches {
    enum Level {
        LOW(1) { int twice() { return -super.twice(); } }, MIDDLE, HIGH(3);
        static final int COUNT = values().length;
        final int weight;
        Level() { this(2); }
        Level(int weight) { this.weight = weight; }
        int twice() { return 2 * weight; }
    }

    static String kind(String word) {
        switch (word) {
            case "Aa": return "first";
            default: word += "?";
            case "BB": return word + " fell";
            case "": case "C#": break;
        }
        return "left";
    }

    public static void main(String[] args) {
        for (String word : new String[] {"Aa", "BB", "C#", "", "other"}) System.out.println(kind(word));
        for (Level level : Level.values()) {
            switch (level) {
                case LOW: int shared = 1; System.out.print(shared);
                case MIDDLE: shared = 2; System.out.print(shared); break;
                default:
            }
            long size = switch (level) { case LOW, MIDDLE -> level.twice(); case HIGH -> 1L << 33; };
            System.out.println(" " + level + size + Level.COUNT);
        }
        int found;
        if (switch (args.length) { case 0 -> (found = 4) > 0 && true; default -> false; }) {
            System.out.println(found);
        }
        Integer boxed = 2;
        switch (boxed) { case 1 -> System.out.println("one"); case 2 -> System.out.println("two"); }
        try { kind(null); } catch (NullPointerException e) { System.out.println("null"); }
    }
}
