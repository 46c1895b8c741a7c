import java.util.*;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public class LogAnalyzer {
    private static final Pattern LINE = Pattern.compile("^(\\d\\d):(\\d\\d) (?<level>[A-Z]+)\\s+(GET|POST) (\\S+) (\\d+)ms(?: - (.*))?$");
    private static final Pattern NUMBER = Pattern.compile("\\d+");

    enum Level { INFO, WARN, ERROR }

    static class Entry {
        int minute;
        Level level;
        String route, note;
        long millis;

        String getNote() { return note; }
        long getMillis() { return millis; }

        boolean isSlow() { return millis >= 1_000; }
    }

    static Entry parse(String line) {
        Matcher m = LINE.matcher(line);
        if (!m.matches()) return null;
        Entry entry = new Entry();
        entry.minute = Integer.parseInt(m.group(1)) * 60 + Integer.parseInt(m.group(2));
        entry.level = Enum.valueOf(Level.class, m.group("level"));
        entry.route = m.group(4) + " " + NUMBER.matcher(m.group(5)).replaceAll(":id");
        entry.millis = Long.parseLong(m.group(6));
        entry.note = m.group(7);
        return entry;
    }

    public static void main(String[] args) {
        List<Entry> entries = new ArrayList<>();
        Scanner scanner = new Scanner(System.in);
        for (int number = 1; scanner.hasNextLine(); number++) {
            String line = scanner.nextLine();
            Entry entry = parse(line);
            if (entry != null) entries.add(entry);
            else System.out.printf("line %d skipped: %.12s...%n", number, line);
        }
        Map<String, List<Long>> timings = new HashMap<>();
        for (Entry entry : entries) timings.computeIfAbsent(entry.route, route -> new ArrayList<>()).add(entry.millis);
        for (Map.Entry<String, List<Long>> route : timings.entrySet()) {
            List<Long> times = route.getValue();
            times.sort(null);
            System.out.printf("%-22s n=%d median=%,6d max=%,6d%n", route.getKey(), times.size(), times.get(times.size() / 2), times.get(times.size() - 1));
        }
        entries.removeIf(entry -> entry.level.compareTo(Level.WARN) < 0);
        entries.sort(Comparator.comparing(Entry::getNote, Comparator.nullsLast(Comparator.naturalOrder())).thenComparingLong(Entry::getMillis));
        for (Entry entry : entries) {
            String note = Objects.requireNonNullElse(entry.note, "(no note)");
            System.out.print(entry.level + " at +" + entry.minute % 60 + ": " + note);
            for (Matcher m = NUMBER.matcher(note); m.find(); ) System.out.print(" [" + m.group() + "@" + m.start() + "-" + m.end() + "]");
            System.out.println(entry.isSlow() ? " (slow)" : "");
        }
    }
}
