// Strings are compared and hashed several units at a time, so every length around a word's matters.
public class StringWords {
    static int compareByUnits(String left, String right) {
        for (int i = 0; i < Math.min(left.length(), right.length()); i++) {
            if (left.charAt(i) != right.charAt(i)) return left.charAt(i) - right.charAt(i);
        }
        return left.length() - right.length();
    }

    static int hashByUnits(String text) {
        int hash = 0;
        for (int i = 0; i < text.length(); i++) hash = 31 * hash + text.charAt(i);
        return hash;
    }

    public static void main(String[] args) {
        String[] tails = {"", "\0", "a", "\u00ff", "\u0100", "b\0"};
        int[] lengths = {0, 3, 6, 7, 8, 15, 16};
        String[] texts = new String[tails.length * lengths.length];
        for (int i = 0; i < texts.length; i++) texts[i] = "a".repeat(lengths[i / tails.length]) + tails[i % tails.length];

        int equal = 0, wrong = 0;
        for (String left : texts) {
            if (left.hashCode() != hashByUnits(left)) wrong++;
            for (String text : texts) {
                String right = new String(text.toCharArray());
                int order = compareByUnits(left, right);
                if (left.compareTo(right) != order || left.equals(right) != (order == 0)) wrong++;
                if (order == 0) equal++;
            }
        }
        System.out.println(equal + " equal, " + wrong + " wrong");
    }
}
