package io.gattway.radio.bluez.sockets;

/**
 * Keeps a channel's packets in order on Linux 6.10 and later. Use it on the poller's thread.
 *
 * <p>Those kernels give more credit than a socket has room for, and put what does not fit on a waiting list. A packet
 * that arrives just as a read has made room overtakes that list. So a buffer that is nearly full is shrunk, which leaves
 * no room and earns the peer no credit, until most of it has been read. The next read then takes in the whole list.
 */
final class ReceiveBuffer {

    private static final int SO_RCVBUF = 8;

    private final Socket socket;
    private final int size;
    private boolean isShrunk;

    ReceiveBuffer(Socket socket) {
        this.socket = socket;
        this.size = socket.get(Socket.SOL_SOCKET, SO_RCVBUF, Integer.BYTES).getInt();
    }

    void beforeRead() {
        int used = socket.memory(Socket.SK_MEMINFO_RMEM_ALLOC);
        if (isShrunk ? used < size / 4 : used > size / 4 * 3) {
            isShrunk = !isShrunk;
            // Linux doubles the figure, and raises it to its least.
            socket.set(Socket.SOL_SOCKET, SO_RCVBUF, Libc.struct(Integer.BYTES).putInt(isShrunk ? 0 : size / 2));
        }
    }
}
