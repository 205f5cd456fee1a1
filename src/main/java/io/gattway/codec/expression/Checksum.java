package io.gattway.codec.expression;

import io.gattway.gatt.Bytes;
import java.util.stream.IntStream;

/** The checksums that an expression can name. */
enum Checksum {
    SUM,
    XOR,
    CRC8,
    CRC8MAXIM,
    CRC16MODBUS,
    CRC16XMODEM,
    CRC16CCITT,
    CRC32;

    long of(Bytes bytes) {
        return switch (this) {
            case SUM -> IntStream.range(0, bytes.length()).map(bytes::at).sum();
            case XOR -> IntStream.range(0, bytes.length()).map(bytes::at).reduce(0, (a, b) -> a ^ b);
            case CRC8 -> highBitFirst(bytes, 8, 0x07, 0);
            case CRC8MAXIM -> lowBitFirst(bytes, 0x8c, 0);
            case CRC16MODBUS -> lowBitFirst(bytes, 0xa001, 0xffff);
            case CRC16XMODEM -> highBitFirst(bytes, 16, 0x1021, 0);
            case CRC16CCITT -> highBitFirst(bytes, 16, 0x1021, 0xffff);
            case CRC32 -> lowBitFirst(bytes, 0xedb88320L, 0xffffffffL) ^ 0xffffffffL;
        };
    }

    private static long highBitFirst(Bytes bytes, int width, long polynomial, long start) {
        long crc = start;
        for (int i = 0; i < bytes.length(); i++) {
            crc ^= (long) bytes.at(i) << (width - Byte.SIZE);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >>> (width - 1) & 1) == 0 ? crc << 1 : crc << 1 ^ polynomial;
            }
        }
        return crc & ((1L << width) - 1);
    }

    private static long lowBitFirst(Bytes bytes, long reversedPolynomial, long start) {
        long crc = start;
        for (int i = 0; i < bytes.length(); i++) {
            crc ^= bytes.at(i);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc & 1) == 0 ? crc >>> 1 : crc >>> 1 ^ reversedPolynomial;
            }
        }
        return crc;
    }
}
