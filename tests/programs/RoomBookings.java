import java.util.*;

public class RoomBookings {
    record Time(int hour, int minute) implements Comparable<Time> {
        Time(String text) { this(Integer.parseInt(text.substring(0, 2)), Integer.valueOf(text.substring(3))); }

        int minutes() { return hour * 60 + minute; }
        @Override public int compareTo(Time other) { return Integer.compare(minutes(), other.minutes()); }
        @Override public String toString() { return String.format("%02d:%02d", hour, minute); }
    }

    record Booking(String title, Time start, Time end) {}

    static class Room {
        final String name;
        final TreeMap<Time, Booking> diary = new TreeMap<>();

        Room(String name) { this.name = name; }

        boolean book(Booking booking) {
            Map.Entry<Time, Booking> before = diary.floorEntry(booking.start());
            Time after = diary.ceilingKey(booking.start());
            if (before != null && before.getValue().end().compareTo(booking.start()) > 0) return false;
            if (after != null && after.compareTo(booking.end()) < 0) return false;
            return diary.put(booking.start(), booking) == null;
        }
    }

    public static void main(String[] args) {
        List<Room> rooms = new ArrayList<>();
        try (Scanner in = new Scanner(System.in)) {
            requests:
            while (in.hasNext()) {
                Time start = new Time(in.next()), end = new Time(in.next());
                Booking booking = new Booking(in.nextLine().trim(), start, end);
                for (Room room : rooms) if (room.book(booking)) continue requests;
                Room room = new Room("Room " + (char) ('A' + rooms.size()));
                room.book(booking);
                rooms.add(room);
            }
        }

        Time noon = new Time(12, 0);
        for (Room room : rooms) {
            int busy = 0;
            for (Booking booking : room.diary.values()) busy += booking.end().minutes() - booking.start().minutes();
            System.out.printf("%s: %d bookings, %dh%02d%n", room.name, room.diary.size(), busy / 60, busy % 60);
            System.out.println("  morning " + room.diary.headMap(noon).keySet() + ", afternoon " + room.diary.tailMap(noon, true).navigableKeySet());
            System.out.println("  last " + room.diary.lastEntry().getValue());
        }
        TreeMap<Time, Booking> first = rooms.get(0).diary;
        first.headMap(noon).clear();
        System.out.println(first.descendingMap().keySet() + " " + first.pollFirstEntry().getValue().title() + " " + first.size());
        try {
            new TreeMap<Time, Booking>().firstKey();
        } catch (NoSuchElementException e) {
            System.out.println("empty diary");
        }
    }
}
