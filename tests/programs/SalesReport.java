import java.util.*;
import java.util.function.Function;
import java.util.stream.*;

import static java.util.stream.Collectors.*;

public class SalesReport {
    enum Region { NORTH, SOUTH, WEST }

    record Sale(Region region, String product, int units, double price, List<String> tags) {
        double revenue() { return units * price; }

        static Sale parse(String line) {
            String[] cells = line.split("\\s*,\\s*");
            return new Sale(Region.valueOf(cells[0]), cells[1], Integer.parseInt(cells[2]), Double.parseDouble(cells[3]),
                Arrays.stream(cells, 4, cells.length).toList());
        }
    }

    static final String DATA = """
        NORTH, kettle, 12, 24.5, kitchen, electric
        SOUTH, kettle, 3, 26, kitchen, electric
        WEST, rake, 40, 8.75, garden
        NORTH, rake, 5, 9.25, garden, sale
        # returns are left out
        SOUTH, mower, 2, 310, garden, electric
        NORTH, whisk, 60, 2.5, kitchen
        """;

    public static void main(String[] args) {
        List<Sale> sales = DATA.lines().filter(line -> !line.startsWith("#")).map(Sale::parse).collect(toList());

        Map<Region, Double> byRegion = sales.stream().collect(groupingBy(Sale::region, TreeMap::new, summingDouble(Sale::revenue)));
        System.out.println(byRegion);

        Map<String, Long> tags = sales.stream().flatMap(sale -> sale.tags().stream()).collect(groupingBy(Function.identity(), counting()));
        System.out.println(tags);

        System.out.println(sales.stream()
            .sorted(Comparator.comparingDouble(Sale::revenue).reversed())
            .limit(3)
            .map(sale -> sale.product() + "@" + sale.region())
            .collect(joining(", ", "top: ", ".")));

        Map<Boolean, Set<String>> bulk = sales.stream()
            .collect(partitioningBy(sale -> sale.units() >= 10, mapping(Sale::product, toCollection(TreeSet::new))));
        System.out.println(bulk);

        IntSummaryStatistics units = sales.stream().mapToInt(Sale::units).summaryStatistics();
        System.out.printf("%d..%d, mean %.2f of %d%n", units.getMin(), units.getMax(), units.getAverage(), units.getCount());

        Map<String, Integer> perProduct = sales.stream().collect(toMap(Sale::product, Sale::units, Integer::sum, LinkedHashMap::new));
        perProduct.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .forEach(entry -> System.out.println(entry.getKey() + "\t" + entry.getValue()));

        System.out.println(sales.stream().max(Comparator.comparing(Sale::price)).map(Sale::product).orElseThrow());
        System.out.println(sales.stream().anyMatch(sale -> sale.tags().contains("sale")) + " " + sales.stream().map(Sale::product).distinct().count());
        System.out.println(sales.stream().map(Sale::revenue).reduce(0.0, Double::sum));
        System.out.println(Arrays.toString(Stream.of(Region.values()).map(Enum::name).map(String::toLowerCase).toArray(String[]::new)));
        System.out.println(sales.stream().collect(groupingBy(sale -> sale.product().length(), averagingInt(Sale::units))));
    }
}
