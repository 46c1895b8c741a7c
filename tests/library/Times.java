// Dates, times and durations.
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;

public class Times {
    public static void main(String[] arguments) throws Exception {
        LocalDate day = LocalDate.of(2024, 1, 31);
        LocalDateTime moment = day.atTime(14, 5, 9);
        show(() -> day.plusMonths(1) + " " + day.minusDays(400) + " " + day.plusYears(-2024) + " " + day.getDayOfWeek() + " " + day.toEpochDay() + " " + day.hashCode() + " " + day.compareTo(day.plusDays(45)));
        show(() -> LocalDate.of(2023, 2, 29));
        show(() -> LocalDate.of(2023, 4, 31));
        show(() -> LocalDate.of(2023, 13, 1));
        show(() -> LocalDate.of(2023, 1, 32));
        show(() -> LocalTime.of(24, 0));
        show(() -> LocalDate.parse("2024-1-5"));
        show(() -> LocalDate.parse("2024-02-30"));
        show(() -> LocalDate.parse("2024-02-03x"));
        show(() -> LocalDate.parse("09/03/2024", DateTimeFormatter.ofPattern("dd/MM/yyyy")) + " " + LocalDateTime.parse("2024-03-09T01:02:03.5") + " " + LocalTime.parse("07:30"));
        show(() -> LocalDate.parse("31/04/2024", DateTimeFormatter.ofPattern("dd/MM/yyyy")));
        show(() -> moment.format(DateTimeFormatter.ofPattern("EEE, d MMM yy 'at' h:mm a|EEEE MMMM D|HH:mm:ss.SSS", Locale.US)) + " " + moment.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME));
        show(() -> day.format(DateTimeFormatter.ofPattern("HH")));
        show(() -> Period.between(LocalDate.of(1990, 5, 17), day) + " " + day.until(LocalDate.of(2024, 3, 1)) + " " + day.plus(Period.of(1, 1, 1)) + " " + ChronoUnit.MONTHS.between(day, day.plusDays(59)) + " " + Period.of(1, 14, 0).normalized());
        show(() -> Duration.between(moment, moment.plusHours(50).plusNanos(5000)) + " " + Duration.ofMillis(-1500) + " " + Duration.ofMinutes(135).toMinutesPart() + " " + Duration.ZERO + " " + Duration.ofHours(1).dividedBy(7));
        show(() -> LocalTime.of(23, 30).plusMinutes(45) + " " + LocalTime.NOON.minus(Duration.ofSeconds(1)) + " " + moment.truncatedTo(ChronoUnit.HOURS) + " " + ChronoUnit.MINUTES.between(LocalTime.NOON, LocalTime.of(9, 0, 1)));
        show(() -> day.with(TemporalAdjusters.firstDayOfNextMonth()) + " " + day.with(TemporalAdjusters.next(DayOfWeek.WEDNESDAY)) + " " + day.with(TemporalAdjusters.lastInMonth(DayOfWeek.MONDAY)) + " " + day.with(DayOfWeek.MONDAY) + " " + moment.with(TemporalAdjusters.dayOfWeekInMonth(2, DayOfWeek.FRIDAY)));
        show(() -> YearMonth.from(day).plusMonths(13) + " " + YearMonth.of(2024, 2).lengthOfMonth() + " " + YearMonth.parse("2023-02").atEndOfMonth() + " " + YearMonth.of(2024, 2).format(DateTimeFormatter.ofPattern("MMM yyyy")));
        show(() -> Instant.ofEpochSecond(1700000000).plusMillis(20));
        show(() -> day.datesUntil(day.plusDays(3)).map(LocalDate::getDayOfMonth).toList() + Month.of(2).getDisplayName(TextStyle.SHORT, Locale.US) + DayOfWeek.SUNDAY.plus(2));
        show(() -> day.plus(1, ChronoUnit.HOURS));
    }

    static void show(java.util.concurrent.Callable<Object> probe) {
        Object result;
        try {
            result = probe.call();
        } catch (Exception thrown) {
            result = thrown;
        }
        String text = java.util.Arrays.deepToString(new Object[] {result});
        System.out.println(text.substring(1, text.length() - 1).replace("\n", "\\n").replace("\r", "\\r"));
    }
}
