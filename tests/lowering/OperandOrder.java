// An operand keeps its value when a later operand assigns the variable that held it.
public class OperandOrder {
    static class Cell { int value; Cell next; Cell(int value, Cell next) { this.value = value; this.next = next; } }
    static String join(int a, int b, int c) { return a + "," + b + "," + c; }
    static int fail() { throw new IllegalStateException(); }

    public static void main(String[] args) {
        int x = 1;
        System.out.println(x + (x = 5) + x);
        System.out.println(join(x, x++, x));
        x += x += 2;
        System.out.println(x);
        x = x++ + ++x;
        System.out.println(x + " " + x++ + " " + (x = 0) + " " + x);
        System.out.println(x < (x = 3));

        int[] first = {0, 0, 0}, second = {7, 8, 9}, array = first;
        int i = 0;
        array[i] = i = 2;
        array[i] += (array = second)[i = 1];
        System.out.println(first[0] + " " + first[2] + " " + second[1]);
        for (int element : array) { array = first; System.out.print(element); }
        array = new int[] {array[2], array[0]};
        System.out.println(" " + array[0] + array[1]);

        Cell cell = new Cell(1, null), old = cell;
        cell = new Cell(2, cell);
        cell.value = (cell = old).value + 10;
        System.out.println(cell.value + " " + (cell == old));
        try { cell = new Cell(fail(), null); } catch (IllegalStateException e) { System.out.println(cell.value); }
        try { x = switch (x) { default -> { try { yield 9; } finally { fail(); } } }; }
        catch (IllegalStateException e) { System.out.println(x); }

        StringBuilder builder = new StringBuilder("a");
        System.out.println(builder + "-" + builder.append("b"));
        String text = "s";
        text += text += 1;
        Object object = "o";
        object += text;
        System.out.println(object);

        char letter = 'a';
        int code = letter;
        byte small = 127;
        small++;
        letter += 1.5;
        Character boxed = 'y';
        boxed++;
        Long wide = 1L;
        wide <<= 40;
        System.out.println("" + letter + code + (int) letter + (char) code + small + boxed + wide-- + wide);
        code = (byte) (code * 2);
        System.out.println(code + " " + (char) (byte) 65 + (short) letter);
    }
}
