// A cooperative scheduler moves messages through producers, routers, workers and a ledger.
public class Scheduler {
    enum State { READY, WAITING, FINISHED }

    static final class Message {
        Message next;
        private final int key;
        private int payload;

        Message(int key, int payload) {
            this.key = key;
            this.payload = payload;
        }

        int getKey() { return key; }
        int getPayload() { return payload; }
        void setPayload(int payload) { this.payload = payload; }
    }

    static final class Mailbox {
        private Message first;
        private Message last;

        boolean isEmpty() { return first == null; }

        void put(Message message) {
            message.next = null;
            if (last == null) first = message;
            else last.next = message;
            last = message;
        }

        Message take() {
            Message message = first;
            first = message.next;
            if (first == null) last = null;
            return message;
        }
    }

    abstract static class Task {
        Task nextReady;
        private final int priority;
        private final Mailbox mailbox = new Mailbox();
        private State state = State.WAITING;

        Task(int priority) { this.priority = priority; }

        int getPriority() { return priority; }
        Mailbox getMailbox() { return mailbox; }
        State getState() { return state; }
        void setState(State state) { this.state = state; }

        abstract State step(Kernel kernel);
    }

    static final class Producer extends Task {
        private final Task target;
        private int remaining;
        private int value;

        Producer(Task target, int count, int seed) {
            super(0);
            this.target = target;
            remaining = count;
            value = seed;
        }

        State step(Kernel kernel) {
            for (int burst = 0; burst < 3 && remaining > 0; burst++) {
                value = (value * 75 + 74) % 65537;
                kernel.send(target, new Message(remaining, value));
                remaining--;
            }
            return remaining > 0 ? State.READY : State.FINISHED;
        }
    }

    abstract static class Consumer extends Task {
        Consumer(int priority) { super(priority); }

        abstract void handle(Kernel kernel, Message message);

        State step(Kernel kernel) {
            handle(kernel, getMailbox().take());
            return getMailbox().isEmpty() ? State.WAITING : State.READY;
        }
    }

    static final class Router extends Consumer {
        private final Task[] targets;

        Router(Task[] targets) {
            super(1);
            this.targets = targets;
        }

        void handle(Kernel kernel, Message message) {
            kernel.send(targets[message.getPayload() % targets.length], message);
        }
    }

    static final class Worker extends Consumer {
        private final Task target;
        private final int factor;

        Worker(Task target, int factor) {
            super(2);
            this.target = target;
            this.factor = factor;
        }

        void handle(Kernel kernel, Message message) {
            message.setPayload((message.getPayload() * factor + message.getKey()) % 10007);
            kernel.send(target, message);
        }
    }

    static final class Ledger extends Consumer {
        private int total;

        Ledger() { super(3); }

        int getTotal() { return total; }

        void handle(Kernel kernel, Message message) {
            total = (total * 31 + message.getPayload()) % 1000003;
        }
    }

    static final class Kernel {
        private final Task[] heads = new Task[4];
        private final Task[] tails = new Task[4];
        private long switches;

        long getSwitches() { return switches; }

        void wake(Task task) {
            int priority = task.getPriority();
            task.setState(State.READY);
            task.nextReady = null;
            if (heads[priority] == null) heads[priority] = task;
            else tails[priority].nextReady = task;
            tails[priority] = task;
        }

        void send(Task task, Message message) {
            task.getMailbox().put(message);
            if (task.getState() == State.WAITING) wake(task);
        }

        private Task pick() {
            for (int priority = heads.length - 1; priority >= 0; priority--) {
                Task task = heads[priority];
                if (task != null) {
                    heads[priority] = task.nextReady;
                    return task;
                }
            }
            return null;
        }

        void run() {
            for (Task task = pick(); task != null; task = pick()) {
                switches++;
                State state = task.step(this);
                if (state == State.READY) wake(task);
                else task.setState(state);
            }
        }
    }

    public static void main(String[] args) {
        double scale = args.length > 0 ? Double.parseDouble(args[0]) : 1;
        int count = (int) Math.ceil(180000 * scale);
        Ledger ledger = new Ledger();
        Task[] workers = new Task[5];
        for (int i = 0; i < workers.length; i++) workers[i] = new Worker(ledger, i + 2);
        Router router = new Router(workers);
        Kernel kernel = new Kernel();
        for (int seed = 1; seed <= 4; seed++) kernel.wake(new Producer(router, count, seed));
        kernel.run();
        System.out.println("switches " + kernel.getSwitches());
        System.out.println("total " + ledger.getTotal());
    }
}
