// Eight bodies orbit a star under softened gravity.
public class NBody {
    static final class Body {
        double x, y, z;
        double vx, vy, vz;
        private final double mass;

        Body(double x, double y, double z, double vx, double vy, double vz, double mass) {
            this.x = x;
            this.y = y;
            this.z = z;
            this.vx = vx;
            this.vy = vy;
            this.vz = vz;
            this.mass = mass;
        }

        double getMass() { return mass; }

        void push(double dx, double dy, double dz, double strength) {
            vx += dx * strength;
            vy += dy * strength;
            vz += dz * strength;
        }

        void drift(double time) {
            x += vx * time;
            y += vy * time;
            z += vz * time;
        }

        double kineticEnergy() { return 0.5 * mass * (vx * vx + vy * vy + vz * vz); }
    }

    static final double SOFTENING = 0.01;

    static void advance(Body[] bodies, double time) {
        for (int i = 0; i < bodies.length; i++) {
            Body a = bodies[i];
            for (int j = i + 1; j < bodies.length; j++) {
                Body b = bodies[j];
                double dx = b.x - a.x, dy = b.y - a.y, dz = b.z - a.z;
                double squared = dx * dx + dy * dy + dz * dz + SOFTENING;
                double pull = time / (squared * Math.sqrt(squared));
                a.push(dx, dy, dz, pull * b.getMass());
                b.push(dx, dy, dz, -pull * a.getMass());
            }
        }
        for (Body body : bodies) body.drift(time);
    }

    static long kineticEnergy(Body[] bodies) {
        double energy = 0;
        for (Body body : bodies) energy += body.kineticEnergy();
        return (long) (energy * 1e9);
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int steps = (int) Math.ceil(140000 * scale);
        Body[] bodies = new Body[9];
        bodies[0] = new Body(0, 0, 0, 0, 0, 0, 100);
        for (int i = 1; i < bodies.length; i++) {
            double radius = i % 2 == 0 ? 3.0 * i : -3.0 * i;
            double speed = Math.sqrt(100 / (3.0 * i));
            bodies[i] = new Body(radius, 0, 0.1 * i, 0, radius > 0 ? speed : -speed, 0, 0.002 * i);
        }
        System.out.println("before " + kineticEnergy(bodies));
        for (int step = 0; step < steps; step++) advance(bodies, 0.005);
        System.out.println("after " + kineticEnergy(bodies));
    }
}
