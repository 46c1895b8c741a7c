import java.util.*;

public class VendingMachine {
    enum Coin {
        NICKEL(5), DIME(10), QUARTER(25), DOLLAR(100);
        final int cents;
        Coin(int cents) { this.cents = cents; }
    }

    enum Product { WATER, CRISPS, TOFFEE }

    enum State {
        IDLE {
            State next(VendingMachine m, String[] command) {
                return command[0].equals("insert") ? PAYING.next(m, command) : this;
            }
        },
        PAYING {
            State next(VendingMachine m, String[] command) {
                switch (command[0]) {
                    case "insert":
                        m.credit += Coin.valueOf(command[1].toUpperCase()).cents;
                        return this;
                    case "buy":
                        if (!m.sell(Product.valueOf(command[1].toUpperCase()))) return this;
                    case "cancel":
                        System.out.println("  change " + m.change());
                        break;
                    default:
                        return BROKEN;
                }
                return IDLE;
            }
        },
        BROKEN {
            State next(VendingMachine m, String[] command) { return "repair".equalsIgnoreCase(command[0]) ? IDLE : this; }
        };

        abstract State next(VendingMachine m, String[] command);
    }

    private final EnumMap<Product, Integer> stock = new EnumMap<>(Product.class);
    private final Set<State> visited = EnumSet.noneOf(State.class);
    private int credit;

    {
        for (Product product : Product.values()) stock.put(product, product.ordinal());
    }

    boolean sell(Product product) {
        int price = switch (product) {
            case WATER -> 60;
            case CRISPS, TOFFEE -> {
                int base = 75;
                yield base + 5 * product.name().length();
            }
        };
        if (credit < price || stock.get(product) == 0) return false;
        stock.merge(product, -1, Integer::sum);
        credit -= price;
        return true;
    }

    Map<Coin, Integer> change() {
        Map<Coin, Integer> coins = new EnumMap<>(Coin.class);
        Coin[] all = Coin.values();
        for (int i = all.length; i-- > 0; credit %= all[i].cents) {
            if (credit >= all[i].cents) coins.put(all[i], credit / all[i].cents);
        }
        return coins;
    }

    public static void main(String[] args) {
        VendingMachine machine = new VendingMachine();
        State state = State.IDLE;
        String script = "buy water;insert dollar;buy water;buy crisps;insert dollar;buy crisps;insert euro;insert dime;kick;insert dime;REPAIR";
        for (String line : script.split(";")) {
            try {
                state = state.next(machine, line.split(" "));
            } catch (IllegalArgumentException e) {
                System.out.println("  " + e.getMessage());
            }
            machine.visited.add(state);
            System.out.printf("%-14s %-7s %3d%n", line, state, machine.credit);
        }
        System.out.println(machine.stock + " " + machine.visited + " " + State.IDLE.compareTo(State.BROKEN));
    }
}
