// Money, dates and grouped reports.
import static java.util.Comparator.*;
import static java.util.stream.Collectors.*;

import java.math.*;
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;
import java.util.Map.Entry;
import java.util.function.*;
import java.util.stream.*;

public class Payroll {
    enum Team { SALES, DESIGN, SUPPORT }

    record Worker(String name, Team team, LocalDate hired, BigDecimal rate, List<String> skills, Optional<String> boss) {
        static Worker parse(String line) {
            String[] cells = line.split("\\s*;\\s*", -1);
            return new Worker(cells[0], Team.valueOf(cells[1].toUpperCase(Locale.ROOT)), LocalDate.parse(cells[2]), new BigDecimal(cells[3]),
                Arrays.stream(cells[4].split(",")).map(String::strip).filter(Predicate.not(String::isEmpty)).toList(),
                Optional.of(cells[5]).filter(s -> !s.isBlank()));
        }

        BigDecimal pay(YearMonth month) {
            long days = month.atDay(1).datesUntil(month.plusMonths(1).atDay(1))
                .filter(d -> !EnumSet.of(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY).contains(d.getDayOfWeek()) && !d.isBefore(hired)).count();
            return rate.multiply(BigDecimal.valueOf(days * 7.5)).setScale(2, RoundingMode.HALF_EVEN);
        }
    }

    static final String STAFF = """
        Ines; sales; 2019-04-01; 41.35; crm, spanish;
        Kofi; design; 2024-02-12; 38.125; cad, crm; Ines
        Mei; design; 2021-11-30; 52; cad, type, spanish; Ines
        Olu; support; 2016-02-29; 29.99; ; Mei
        Ravi; sales; 2023-07-17; 33.333; crm; Ines
        """;

    public static void main(String[] args) {
        List<Worker> staff = STAFF.lines().map(Worker::parse).collect(toUnmodifiableList());
        YearMonth month = YearMonth.of(2024, Month.FEBRUARY);
        LocalDate payday = month.atEndOfMonth().with(TemporalAdjusters.previousOrSame(DayOfWeek.FRIDAY));
        NumberFormat money = NumberFormat.getCurrencyInstance(Locale.US);
        System.out.println("Paid on " + payday.format(DateTimeFormatter.ofPattern("EEEE d MMMM yyyy", Locale.ENGLISH)));

        staff.stream().sorted(comparing(Worker::team).thenComparing(w -> w.pay(month), reverseOrder())).forEachOrdered(w -> {
            Period service = Period.between(w.hired(), payday);
            System.out.printf("%-6s%-8s%2dy%3dm %,10.2f %12s %s%n", w.name(), w.team(), service.getYears(), service.getMonths(), w.pay(month),
                money.format(w.pay(month)), w.boss().map("-> "::concat).orElse("(head)"));
        });

        Map<Team, BigDecimal> cost = staff.stream().collect(groupingBy(Worker::team, () -> new EnumMap<>(Team.class),
            reducing(BigDecimal.ZERO, w -> w.pay(month), BigDecimal::add)));
        BigDecimal total = cost.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        cost.forEach((team, sum) -> System.out.println(team + " " + new DecimalFormat("#0.0%").format(sum.divide(total, 4, RoundingMode.HALF_UP))));

        Map<String, Set<String>> bySkill = staff.stream().flatMap(w -> w.skills().stream().map(s -> Map.entry(s, w.name())))
            .collect(groupingBy(Entry::getKey, TreeMap::new, mapping(Entry::getValue, toCollection(TreeSet::new))));
        System.out.println(bySkill);
        Map<String, Integer> demand = bySkill.entrySet().stream()
            .sorted(Entry.<String, Set<String>>comparingByValue(comparingInt(Set::size)).reversed().thenComparing(Entry.comparingByKey()))
            .collect(toMap(Entry::getKey, e -> e.getValue().size(), (a, b) -> a, LinkedHashMap::new));
        Map<Team, String> veterans = staff.stream().collect(groupingBy(Worker::team, TreeMap::new,
            collectingAndThen(minBy(comparing(Worker::hired)), w -> w.map(Worker::name).orElseThrow())));
        System.out.println(demand + " " + veterans);
        System.out.println(staff.stream().collect(partitioningBy(w -> w.hired().isLeapYear(),
            groupingBy(w -> w.name().charAt(0), flatMapping(w -> w.skills().stream(), counting())))));
        System.out.println(staff.stream().map(Worker::boss).flatMap(Optional::stream).collect(groupingBy(Function.identity(), summingInt(b -> 1))));
        LongSummaryStatistics days = staff.stream().collect(summarizingLong(w -> ChronoUnit.DAYS.between(w.hired(), payday)));
        System.out.println(days + " " + Collections.max(cost.entrySet(), Entry.comparingByValue()).getKey());

        double[] rates = staff.stream().map(Worker::rate).mapToDouble(BigDecimal::doubleValue).sorted().toArray();
        double mean = DoubleStream.of(rates).average().orElse(Double.NaN);
        System.out.println(mean + " " + Math.sqrt(Arrays.stream(rates).map(r -> Math.pow(r - mean, 2)).sum() / rates.length));
        Duration shift = Duration.between(LocalTime.of(8, 45), LocalTime.parse("17:10")).minusMinutes(55);
        System.out.printf("%s = %d:%02d%n", shift, shift.toHours(), shift.toMinutesPart());
    }
}
