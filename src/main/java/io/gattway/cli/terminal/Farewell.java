package io.gattway.cli.terminal;

/** What to say if the process is stopped, as by Ctrl-C, before this is closed. */
public final class Farewell implements AutoCloseable {

    private final Thread hook;

    public Farewell(Terminal terminal, Runnable words) {
        hook = new Thread(
                () -> {
                    terminal.endStatus();
                    words.run();
                },
                "cli-farewell");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // The process is being stopped just now.
        }
    }
}
