public class Impl extends Calc {
    public int run() { return super.run() + 9 + use(one()); }
    public static int go() { Calc c = new Impl(); return c.use(c.one()); }
}
