package io.gattway.contract;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;

/** Passes TCP on from a spare loopback port to another, and can hold it up or cut it. */
final class Relay implements AutoCloseable {

    private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
    private volatile CompletableFuture<Void> open = CompletableFuture.completedFuture(null);

    Relay(int target) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                sockets.add(client);
                inBackground(() -> {
                    try (client;
                            var server = new Socket(InetAddress.getLoopbackAddress(), target)) {
                        sockets.add(server);
                        inBackground(() -> copy(server, client));
                        return copy(client, server);
                    }
                });
            }
        });
    }

    String url() {
        return "nats://127.0.0.1:" + listener.getLocalPort();
    }

    /** What is sent meanwhile arrives late. */
    void pause() {
        open = new CompletableFuture<>();
    }

    void resume() {
        open.complete(null);
    }

    void cut() throws IOException {
        for (Socket socket = sockets.poll(); socket != null; socket = sockets.poll()) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
        resume();
    }

    private Void copy(Socket from, Socket to) throws IOException {
        try (to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[65536];
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                open.join();
                to.getOutputStream().write(buffer, 0, count);
            }
            return null;
        }
    }

    /** A closed socket ends it. */
    private static void inBackground(Callable<Void> work) {
        var thread = new Thread(new FutureTask<>(work));
        thread.setDaemon(true);
        thread.start();
    }
}
