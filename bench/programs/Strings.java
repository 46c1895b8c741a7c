import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

// Text is made up, split into words, wrapped, marked up, counted and run-length coded.
public class Strings {
    static final class Dice {
        private long state;

        Dice(long seed) { state = seed; }

        int roll(int sides) {
            state = state * 48271 % 2147483647;
            return (int) (state % sides);
        }
    }

    static final String[] SYLLABLES = {"ka", "lo", "mii", "ren", "tu", "ssa", "vo", "ne", "dra", "ool"};

    static String compose(Dice dice, int words) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < words; i++) {
            for (int left = dice.roll(3); left >= 0; left--) text.append(SYLLABLES[dice.roll(10)]);
            text.append(' ');
        }
        return text.toString();
    }

    static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int end = text.indexOf(' '); end >= 0; end = text.indexOf(' ', start)) {
            words.add(text.substring(start, end));
            start = end + 1;
        }
        return words;
    }

    static List<String> wrap(List<String> words, int width) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String word : words) {
            if (line.isEmpty()) {
                line = word.substring(0, 1).toUpperCase() + word.substring(1);
            } else if (line.length() + word.length() < width) {
                line = line + " " + word;
            } else {
                lines.add(line);
                line = "";
            }
        }
        return lines;
    }

    static String markUp(List<String> lines) {
        List<String> items = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            items.add("<li id=\"" + (i + 1) + "\">" + lines.get(i).replace("ren", "<b>ren</b>") + "</li>");
        }
        return String.join("\n", items);
    }

    static String runLengths(String text) {
        StringBuilder coded = new StringBuilder();
        int i = 0;
        while (i < text.length()) {
            char c = text.charAt(i);
            int run = 1;
            while (i + run < text.length() && text.charAt(i + run) == c) run++;
            if (run > 1) coded.append(run);
            coded.append(c);
            i += run;
        }
        return coded.toString();
    }

    static int commonest(List<String> words) {
        Map<String, Integer> counts = new HashMap<>();
        int most = 0;
        for (String word : words) {
            int count = counts.getOrDefault(word, 0) + 1;
            counts.put(word, count);
            most = Math.max(most, count);
        }
        return most;
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(300 * scale);
        Dice dice = new Dice(13);
        long characters = 0, repeats = 0;
        String coded = "";
        for (int round = 0; round < rounds; round++) {
            List<String> words = words(compose(dice, 2000));
            coded = runLengths(markUp(wrap(words, 60)));
            characters += coded.length();
            repeats += commonest(words);
        }
        System.out.println("characters " + characters);
        System.out.println("repeats " + repeats);
        System.out.println(coded.substring(0, 50));
    }
}
