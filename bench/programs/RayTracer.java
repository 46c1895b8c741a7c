import java.util.ArrayList;
import java.util.List;

// Spheres over a chequered floor, with shadows and reflections, on immutable vectors.
public class RayTracer {
    record Vector(double x, double y, double z) {
        Vector plus(Vector other) { return new Vector(x + other.x, y + other.y, z + other.z); }
        Vector minus(Vector other) { return new Vector(x - other.x, y - other.y, z - other.z); }
        Vector times(double factor) { return new Vector(x * factor, y * factor, z * factor); }
        double dot(Vector other) { return x * other.x + y * other.y + z * other.z; }
        Vector unit() { return times(1 / Math.sqrt(dot(this))); }
    }

    record Ray(Vector origin, Vector direction) {
        Vector at(double distance) { return origin.plus(direction.times(distance)); }
    }

    record Hit(Shape shape, double distance) {}

    interface Shape {
        /** The distance along the ray, or a negative number for a miss. */
        double intersect(Ray ray);
        Vector normalAt(Vector point);
        Vector colourAt(Vector point);
        double shine();
    }

    record Sphere(Vector centre, double radius, Vector colour, double shine) implements Shape {
        public double intersect(Ray ray) {
            Vector toCentre = centre.minus(ray.origin());
            double along = toCentre.dot(ray.direction());
            double gap = radius * radius - toCentre.dot(toCentre) + along * along;
            return gap < 0 ? -1 : along - Math.sqrt(gap);
        }

        public Vector normalAt(Vector point) { return point.minus(centre).unit(); }
        public Vector colourAt(Vector point) { return colour; }
    }

    static final class Floor implements Shape {
        private static final Vector UP = new Vector(0, 1, 0);
        private static final Vector LIGHT = new Vector(0.9, 0.9, 0.9);
        private static final Vector DARK = new Vector(0.2, 0.2, 0.3);

        public double intersect(Ray ray) {
            double slope = ray.direction().y();
            return slope >= 0 ? -1 : -ray.origin().y() / slope;
        }

        public Vector normalAt(Vector point) { return UP; }

        public Vector colourAt(Vector point) {
            long square = (long) (Math.floor(point.x()) + Math.floor(point.z()));
            return square % 2 == 0 ? LIGHT : DARK;
        }

        public double shine() { return 0.25; }
    }

    static final class Scene {
        private static final Vector SKY = new Vector(0.3, 0.5, 0.8);
        final List<Shape> shapes = new ArrayList<>();
        final List<Vector> lamps = new ArrayList<>();

        Hit nearest(Ray ray) {
            Hit best = null;
            for (Shape shape : shapes) {
                double distance = shape.intersect(ray);
                if (distance > 1e-6 && (best == null || distance < best.distance())) {
                    best = new Hit(shape, distance);
                }
            }
            return best;
        }

        Vector trace(Ray ray, int bounces) {
            Hit hit = nearest(ray);
            if (hit == null) return SKY;
            Shape shape = hit.shape();
            Vector point = ray.at(hit.distance());
            Vector normal = shape.normalAt(point);
            double light = 0.1;
            for (Vector lamp : lamps) {
                Vector toLamp = lamp.minus(point).unit();
                double facing = toLamp.dot(normal);
                if (facing > 0 && nearest(new Ray(point, toLamp)) == null) light += 0.45 * facing;
            }
            Vector colour = shape.colourAt(point).times(light);
            if (bounces == 0) return colour;
            Vector mirrored = ray.direction().minus(normal.times(2 * normal.dot(ray.direction())));
            Vector reflection = trace(new Ray(point, mirrored), bounces - 1);
            return colour.times(1 - shape.shine()).plus(reflection.times(shape.shine()));
        }
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int side = (int) Math.ceil(300 * Math.sqrt(scale));
        Scene scene = new Scene();
        scene.shapes.add(new Floor());
        for (int i = 0; i < 7; i++) {
            Vector centre = new Vector(i * 1.3 - 3.9, 0.6 + i % 2 * 0.7, 5 + i % 3);
            scene.shapes.add(new Sphere(centre, 0.6, new Vector(i / 7.0, 0.5, 1 - i / 7.0), 0.1 * i));
        }
        scene.lamps.add(new Vector(-6, 9, 0));
        scene.lamps.add(new Vector(5, 7, 2));
        Vector eye = new Vector(0.1, 1.5, -1);
        long red = 0, green = 0, blue = 0;
        for (int row = 0; row < side; row++) {
            for (int column = 0; column < side; column++) {
                Vector direction = new Vector((column + 0.5) / side - 0.5, 0.3 - (row + 0.5) / side, 0.8);
                Vector colour = scene.trace(new Ray(eye, direction.unit()), 3);
                red += (int) (colour.x() * 255);
                green += (int) (colour.y() * 255);
                blue += (int) (colour.z() * 255);
            }
        }
        System.out.println("red " + red + " green " + green + " blue " + blue);
    }
}
