import java.io.*;
import java.util.*;

public class WordFrequency {
    private static final Set<String> STOP_WORDS = new HashSet<>(Arrays.asList("the", "a", "and", "of", "to", "in"));

    private final Map<String, Integer> counts = new HashMap<>();
    private final SortedMap<String, SortedSet<Integer>> lines = new TreeMap<>();

    void read(BufferedReader reader) throws IOException {
        String line;
        int number = 0;
        while ((line = reader.readLine()) != null) {
            number++;
            if (line.isBlank()) continue;
            for (String word : line.toLowerCase().split("[^a-z']+")) {
                if (word.isEmpty() || STOP_WORDS.contains(word)) continue;
                counts.merge(word, 1, Integer::sum);
                lines.computeIfAbsent(word, w -> new TreeSet<>()).add(number);
            }
        }
    }

    List<Map.Entry<String, Integer>> top(int n) {
        List<Map.Entry<String, Integer>> entries = new ArrayList<>(counts.entrySet());
        entries.sort(Map.Entry.<String, Integer>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()));
        return entries.subList(0, Math.min(n, entries.size()));
    }

    Map<Integer, List<String>> byLength() {
        Map<Integer, List<String>> result = new TreeMap<>(Comparator.reverseOrder());
        for (String word : lines.keySet()) {
            result.putIfAbsent(word.length(), new ArrayList<>());
            result.get(word.length()).add(word);
        }
        return result;
    }

    public static void main(String[] args) throws IOException {
        WordFrequency index = new WordFrequency();
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
             PrintWriter out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out)))) {
            index.read(reader);
            for (var entry : index.top(5)) {
                out.printf("%-10s %2d %s %s%n", entry.getKey(), entry.getValue(), "#".repeat(entry.getValue()), index.lines.get(entry.getKey()));
            }
            Iterator<Map.Entry<Integer, List<String>>> longest = index.byLength().entrySet().iterator();
            for (int i = 0; i < 3 && longest.hasNext(); i++) out.println(longest.next());
            out.println(index.lines.subMap("r", "t").keySet());
            out.println(index.lines.firstKey() + ".." + index.lines.lastKey());
            index.counts.values().removeIf(count -> count < 2);
            out.println(index.counts);
            int repeated = 0;
            for (int count : index.counts.values()) repeated += count;
            out.print(repeated);
            out.println(" occurrences of repeated words");
            out.println(Collections.max(index.counts.entrySet(), Map.Entry.comparingByValue()).getKey());
        }
    }
}
