package io.gattway.radio.bluez.sockets;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Predicate;

/** The system calls that Java has no API for. The constants are those of Linux on x86 and ARM. */
interface Libc extends Library {

    int EPERM = 1;
    int ENOENT = 2;
    int EINTR = 4;
    int EBADF = 9;
    int EAGAIN = 11;
    int EACCES = 13;
    int EADDRINUSE = 98;
    int ENETDOWN = 100;
    int ECONNREFUSED = 111;
    int EINPROGRESS = 115;

    int NONBLOCK_AND_CLOEXEC = 0x800 | 0x80000;
    int MSG_NOSIGNAL = 0x4000;
    short POLLIN = 0x01;
    short POLLOUT = 0x04;
    short POLLHUP = 0x10;

    /** The bytes of a {@code struct pollfd}. */
    int POLLFD = 8;

    static Libc load() {
        return Native.load("c", Libc.class);
    }

    static Predicate<Throwable> is(int errno) {
        return failure -> failure instanceof LastErrorException known && known.getErrorCode() == errno;
    }

    /** A C structure, filled with zeros. */
    static ByteBuffer struct(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }

    int socket(int family, int type, int protocol) throws LastErrorException;

    int bind(int fd, ByteBuffer address, int length) throws LastErrorException;

    int connect(int fd, ByteBuffer address, int length) throws LastErrorException;

    int listen(int fd, int backlog) throws LastErrorException;

    int accept4(int fd, ByteBuffer address, int[] length, int flags) throws LastErrorException;

    int setsockopt(int fd, int level, int option, ByteBuffer value, int length) throws LastErrorException;

    int getsockopt(int fd, int level, int option, ByteBuffer value, int[] length) throws LastErrorException;

    int ioctl(int fd, NativeLong request, ByteBuffer argument) throws LastErrorException;

    NativeLong send(int fd, byte[] data, NativeLong length, int flags) throws LastErrorException;

    NativeLong read(int fd, byte[] into, NativeLong length) throws LastErrorException;

    int poll(ByteBuffer descriptors, NativeLong count, int millis) throws LastErrorException;

    int eventfd(int initial, int flags) throws LastErrorException;

    int eventfd_write(int fd, long value);

    int eventfd_read(int fd, long[] value);

    int close(int fd);
}
