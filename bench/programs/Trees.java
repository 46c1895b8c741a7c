// Short-lived trees are built beside a large live one, whose branches are now and then replaced.
public class Trees {
    static final class Tree {
        private Tree left;
        private Tree right;
        private final int value;

        Tree(Tree left, Tree right, int value) {
            this.left = left;
            this.right = right;
            this.value = value;
        }

        static Tree grow(int depth, int value) {
            if (depth == 0) return new Tree(null, null, value);
            return new Tree(grow(depth - 1, value + 1), grow(depth - 1, value + 2), value);
        }

        Tree mirrored() {
            if (left == null) return new Tree(null, null, value + 1);
            return new Tree(right.mirrored(), left.mirrored(), value);
        }

        long sum() { return left == null ? value : value + left.sum() + right.sum(); }

        void graft(int route, int depth, Tree branch) {
            if (depth > 1) (route % 2 == 0 ? left : right).graft(route / 2, depth - 1, branch);
            else if (route % 2 == 0) left = branch;
            else right = branch;
        }
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int rounds = (int) Math.ceil(1000 * scale);
        Tree live = Tree.grow(18, 0);
        long passing = 0;
        for (int round = 0; round < rounds; round++) {
            passing += Tree.grow(6 + round % 6, round % 100).mirrored().sum();
            live.graft(round * 37 % 4096, 12, Tree.grow(6, round % 50));
        }
        System.out.println("passing " + passing);
        System.out.println("live " + live.sum());
    }
}
