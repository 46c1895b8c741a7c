import java.util.Arrays;

public class Checksums {
    private static final int[] CRC_TABLE = new int[256];
    private static final char[] ALPHABET;

    static {
        for (int n = 0; n < 256; n++) {
            int c = n;
            for (int k = 8; k-- > 0; ) c = (c & 1) == 1 ? 0xEDB88320 ^ c >>> 1 : c >>> 1;
            CRC_TABLE[n] = c;
        }
        StringBuilder letters = new StringBuilder();
        for (char c = 'A'; c <= 'Z'; c++) letters.append(c);
        ALPHABET = (letters + letters.toString().toLowerCase() + "0123456789+/").toCharArray();
    }

    static long crc32(byte[] data) {
        int crc = -1;
        for (byte b : data) crc = CRC_TABLE[(crc ^ b) & 0xff] ^ (crc >>> 8);
        return ~crc & 0xFFFF_FFFFL;
    }

    static long fnv(byte... data) {
        long hash = 0xcbf29ce484222325L;
        for (byte b : data) {
            hash ^= Byte.toUnsignedInt(b);
            hash *= 0x100000001b3L;
        }
        return hash;
    }

    static String base64(byte[] data) {
        char[] out = new char[(data.length + 2) / 3 * 4];
        Arrays.fill(out, '=');
        int buffer = 0, bits = 0, at = 0;
        for (byte b : data) {
            buffer = buffer << 8 | b & 0377;
            for (bits += Byte.SIZE; bits >= 6; bits -= 6) out[at++] = ALPHABET[buffer >> bits - 6 & 0b11_1111];
        }
        if (bits > 0) out[at] = ALPHABET[buffer << 6 - bits & 63];
        return new String(out);
    }

    static String rotate(String text, int by) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if (!Character.isLetter(letters[i])) continue;
            char base = Character.isUpperCase(letters[i]) ? 'A' : 'a';
            letters[i] -= base;
            letters[i] = (char) ((letters[i] + by) % 26);
            letters[i] += base;
        }
        return String.valueOf(letters);
    }

    public static void main(String[] args) {
        for (String text : new String[] {"", "a", "Pack my box!", "123456789"}) {
            byte[] data = text.getBytes();
            long hash = fnv(data);
            System.out.printf("%-14s %08x %20s %s %s%n", '"' + text + '"', crc32(data), Long.toUnsignedString(hash), base64(data), rotate(text, 13));
            System.out.println("  " + Long.rotateLeft(hash, 17) + " " + Long.numberOfLeadingZeros(hash >>> 9) + " " + Integer.toString((short) hash, 36)
                + " " + Integer.reverse((int) hash) + " " + Long.remainderUnsigned(hash, 1000));
        }
        System.out.println(Integer.toHexString(Float.floatToIntBits(-1.5f)) + " " + Double.longBitsToDouble(0x4009_21FB_5444_2D18L));
        System.out.println(Integer.parseInt("-ff", 16) + " " + Integer.toOctalString(-8) + " " + Integer.highestOneBit(1000));
    }
}
