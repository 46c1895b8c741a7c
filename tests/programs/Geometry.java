import java.util.*;

import static java.lang.Math.*;

interface Figure {
    double area();
    double perimeter();

    default String describe() { return String.format("area %.4f, roundness %.3f", area(), 4 * PI * area() / pow(perimeter(), 2)); }
}

interface Named {
    default String describe() { return getClass().getName().toLowerCase(); }
}

record Point(double x, double y) {
    static final Point ORIGIN = new Point(0, 0);

    static Point polar(double radius, double degrees) { return new Point(radius * cos(toRadians(degrees)), radius * sin(toRadians(degrees))); }
    static double turn(Point a, Point b, Point c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

    double distanceTo(Point other) { return hypot(x - other.x, y - other.y); }
}

class Circle implements Figure, Named {
    private final float radius;

    Circle(float radius) { this.radius = radius; }
    public double area() { return PI * radius * radius; }
    public double perimeter() { return 2 * PI * radius; }
    public String describe() { return Named.super.describe() + " of radius " + radius + ": " + Figure.super.describe(); }
}

class Polygon implements Figure {
    protected final Point[] corners;

    Polygon(Point... corners) { this.corners = corners; }

    static Polygon hull(Collection<Point> cloud) {
        Point[] points = cloud.toArray(Point[]::new);
        Arrays.sort(points, Comparator.comparingDouble(Point::x).thenComparingDouble(Point::y));
        Point[] hull = new Point[2 * points.length];
        int size = 0;
        for (int pass = 0; pass < 2; pass++, size--) {
            int floor = size;
            for (Point point : points) {
                while (size >= floor + 2 && Point.turn(hull[size - 2], hull[size - 1], point) <= 0) size--;
                hull[size++] = point;
            }
            Collections.reverse(Arrays.asList(points));
        }
        return new Polygon(Arrays.copyOfRange(hull, 0, size));
    }

    private double around(java.util.function.ToDoubleBiFunction<Point, Point> measure) {
        double sum = 0;
        for (int i = 0; i < corners.length; i++) sum += measure.applyAsDouble(corners[i], corners[(i + 1) % corners.length]);
        return sum;
    }

    public double area() { return abs(around((a, b) -> Point.turn(Point.ORIGIN, a, b))) / 2; }
    public double perimeter() { return around(Point::distanceTo); }
}

class Regular extends Polygon {
    Regular(int sides) {
        super(new Point[sides]);
        Arrays.setAll(corners, i -> Point.polar(1, 360.0 * i / sides));
    }

    @Override public String describe() { return corners.length + "-gon: " + super.describe(); }
}

public class Geometry {
    public static void main(String... args) {
        Random random = new Random(9);
        Set<Point> cloud = new HashSet<>();
        while (cloud.size() < 15) cloud.add(new Point(random.nextInt(10), random.nextInt(-5, 5) / 2.0));
        Polygon hull = Polygon.hull(cloud);
        System.out.println(Arrays.asList(hull.corners));
        for (Figure figure : new Figure[] {new Circle(1.1f), new Regular(3), new Regular(12), hull}) System.out.println(figure.describe());
        System.out.println(round(toDegrees(atan2(1, -1))) + " " + ceil(-0.5) + " " + cbrt(27) + " " + round(-2.5f) + " " + log10(1e-3) + " " + signum(-4.2));
        System.out.println(new Point(0.0, Double.NaN).equals(new Point(0.0, Double.NaN)) + " " + Point.ORIGIN.equals(new Point(-0.0, 0)));
    }
}
