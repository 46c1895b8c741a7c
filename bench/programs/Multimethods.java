// Multimethods.cz in plain Java: each shape is a visitor of the others, so a test is two calls.
public class Multimethods {
    abstract static class Shape {
        int x, y;
        Shape(int x, int y) { this.x = x; this.y = y; }
        void move(int dx, int dy) { x = (x + dx) % 200; y = (y + dy) % 200; }
        abstract boolean hits(Shape other);
        abstract boolean hitsDot(Dot dot);
        abstract boolean hitsDisc(Disc disc);
        abstract boolean hitsBox(Box box);
    }

    static class Dot extends Shape {
        Dot(int x, int y) { super(x, y); }
        boolean hits(Shape other) { return other.hitsDot(this); }
        boolean hitsDot(Dot dot) { return x == dot.x && y == dot.y; }
        boolean hitsDisc(Disc disc) { return within(x - disc.x, y - disc.y, disc.radius); }
        boolean hitsBox(Box box) { return box.near(x, y, 0); }
    }

    static class Disc extends Shape {
        final int radius;
        Disc(int x, int y, int radius) { super(x, y); this.radius = radius; }
        boolean hits(Shape other) { return other.hitsDisc(this); }
        boolean hitsDot(Dot dot) { return within(x - dot.x, y - dot.y, radius); }
        boolean hitsDisc(Disc disc) { return within(x - disc.x, y - disc.y, radius + disc.radius); }
        boolean hitsBox(Box box) { return box.near(x, y, radius); }
    }

    static class Box extends Shape {
        final int half;
        Box(int x, int y, int half) { super(x, y); this.half = half; }
        boolean hits(Shape other) { return other.hitsBox(this); }
        boolean hitsDot(Dot dot) { return near(dot.x, dot.y, 0); }
        boolean hitsDisc(Disc disc) { return near(disc.x, disc.y, disc.radius); }
        boolean hitsBox(Box box) { return near(box.x, box.y, box.half); }

        boolean near(int px, int py, int margin) {
            return Math.abs(px - x) <= half + margin && Math.abs(py - y) <= half + margin;
        }
    }

    static boolean within(int dx, int dy, int reach) { return dx * dx + dy * dy <= reach * reach; }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(400 * scale);
        Shape[] shapes = new Shape[200];
        for (int i = 0; i < shapes.length; i++) {
            int x = i * 37 % 200, y = i * 91 % 200;
            shapes[i] = switch (i * i / 7 % 3) {
                case 0 -> new Dot(x, y);
                case 1 -> new Disc(x, y, 3 + i % 20);
                default -> new Box(x, y, 2 + i % 15);
            };
        }
        long hits = 0;
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < shapes.length; i++) shapes[i].move(i % 5, i % 7);
            for (Shape a : shapes) {
                for (Shape b : shapes) {
                    if (a.hits(b)) hits++;
                }
            }
        }
        System.out.println("hits " + hits);
    }
}
