import java.util.*;

public class StackMachine {
    interface Opcodes {
        byte PUSH = 0, ADD = PUSH + 1, MUL = ADD + 1, DUP = 3, SWAP = 4, JNZ = 5, OVER = 6, PRINT = 7, POP = 8, HALT = (byte) 0xFF;
        String[] NAMES = {"push", "add", "mul", "dup", "swap", "jnz", "over", "print", "pop"};
    }

    static class Assembler implements Opcodes {
        byte[] assemble(String source) {
            List<Byte> code = new ArrayList<>();
            Map<String, Integer> labels = new HashMap<>();
            for (String word : source.trim().split("\\s+")) {
                int opcode = Arrays.asList(NAMES).indexOf(word);
                if (word.endsWith(":")) labels.put(word.substring(0, word.length() - 1), code.size());
                else if (opcode >= 0) code.add((byte) opcode);
                else if (word.matches("-?\\d+")) code.add(Byte.parseByte(word));
                else code.add(labels.get(word).byteValue());
            }
            code.add(HALT);
            byte[] bytes = new byte[code.size()];
            int i = 0;
            for (byte b : code) bytes[i++] = b;
            return bytes;
        }
    }

    static class Machine implements Opcodes {
        final long[] stack = new long[4];
        int sp, pc;

        void run(byte[] code) {
            loop:
            for (;;) {
                switch (code[pc++]) {
                    case PUSH: stack[sp++] = code[pc++]; break;
                    case ADD: stack[--sp - 1] += stack[sp]; break;
                    case MUL: stack[sp - 2] *= stack[--sp]; break;
                    case DUP: stack[sp] = stack[sp++ - 1]; break;
                    case OVER: stack[sp] = stack[sp - 2]; ++sp; break;
                    case SWAP: {
                        stack[sp - 1] ^= stack[sp - 2];
                        stack[sp - 2] ^= stack[sp - 1];
                        stack[sp - 1] ^= stack[sp - 2];
                        break;
                    }
                    case JNZ:
                        pc = stack[--sp] != 0 ? code[pc] & 0xFF : pc + 1;
                        continue loop;
                    case PRINT: System.out.println(stack[sp - 1] + " 0x" + Long.toHexString(stack[sp - 1]));
                    case POP: sp--; break;
                    case HALT: break loop;
                    default: throw new IllegalStateException("opcode " + code[pc - 1]);
                }
            }
        }
    }

    public static void main(String[] args) {
        String[] programs = {
            "push 1 push 21 again: swap over mul swap push -1 add dup jnz again pop print",
            "push 1 dup dup dup dup",
            "push 300",
            "jnz nowhere",
            "push 1 42",
        };
        for (String program : programs) {
            try {
                byte[] code = new Assembler().assemble(program);
                System.out.println(Arrays.toString(code));
                new Machine().run(code);
            } catch (NullPointerException e) {
                System.out.println("unknown label");
            } catch (RuntimeException e) {
                System.out.println(e);
            }
        }
    }
}
