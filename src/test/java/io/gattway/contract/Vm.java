package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.ServerSocket;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** Real BlueZ in the VM of tools/bluez-vm, and the built jar: by default on hci0, with peripheral.py on hci1. */
final class Vm implements AutoCloseable {

    static final File LOG = new File("target/bluez-gateway.log");

    /** Who runs a gateway inside the VM. Each has one of the forwarded ports. */
    enum Account {
        ROOT,
        ORDINARY
    }

    private static final String INSIDE = "tools/bluez-vm/inside";
    private static final Duration EMULATED_START = Duration.ofMinutes(5);

    private final String dataDirectory = "target/state/" + UUID.randomUUID();
    private Process peripheral;
    private Process gateway;
    private Client client;

    Vm() {
        assertThat(System.getenv("BLUEZ_VM_SHELL"))
                .as("BLUEZ_VM_SHELL: run these tests under tools/bluez-vm/bluez-vm")
                .isNotNull();
    }

    Client client() {
        return client;
    }

    boolean hasBluez(int major, int minor) {
        return isAtLeast(shell("bluetoothd --version"), major, minor);
    }

    /** Linux 6.1 gives a device 4 s to advertise a second time, and later kernels give it longer. */
    boolean hasImpatientKernel() {
        return !hasLinux(6, 2);
    }

    boolean hasLinux(int major, int minor) {
        return isAtLeast(shell("uname -r"), major, minor);
    }

    /** The longest time between advertisements, up to 5 s, at which this kernel connects. */
    int slowInterval() {
        return hasImpatientKernel() ? 3 : 5;
    }

    private static boolean isAtLeast(String version, int... least) {
        int[] numbers = Stream.of(version.strip().split("\\D"))
                .limit(2)
                .mapToInt(Integer::parseInt)
                .toArray();
        return Arrays.compare(numbers, least) >= 0;
    }

    void startPeripheral(String... options) {
        Awaitility.await().atMost(Client.PATIENCE).until(() -> {
            peripheral = new ProcessBuilder(Stream.concat(Stream.of("tools/bluez-vm/peripheral.py"), Stream.of(options))
                            .toList())
                    .redirectError(Redirect.appendTo(LOG))
                    .start();
            // It prints its address once it advertises, and exits if bluetoothd is not ready yet.
            return Twins.ADDRESS.equals(peripheral.inputReader(UTF_8).readLine());
        });
    }

    /** The passkey that the peripheral shows. */
    String readPasskey() throws IOException {
        return peripheral.inputReader(UTF_8).readLine();
    }

    void typePasskey(String digits) throws IOException {
        peripheral.outputWriter(UTF_8).append(digits).append("\n").flush();
    }

    /**
     * Sets how hciN pairs on its next links, until the default agent changes. BlueZ gives that agent's capability to
     * all adapters, and 5.82 uses it for a Pair on an open link too, so both ends would have the same.
     */
    void setCapability(int adapter, String capability) {
        int code = List.of("DisplayOnly", "DisplayYesNo", "KeyboardOnly", "NoInputNoOutput", "KeyboardDisplay")
                .indexOf(capability);
        // btmgmt hangs or eats the shell's input unless it has a pipe of its own.
        assertThat(shell("true | btmgmt --index %d io-cap %d".formatted(adapter, code)))
                .contains("successfully");
    }

    void erasePeripheralsKeys() {
        shell(
                "dbus-send --system --print-reply --dest=org.bluez /org/bluez/hci1 org.bluez.Adapter1.RemoveDevice objpath:/org/bluez/hci1/dev_00_AA_01_00_00_00");
    }

    void stopPeripheral() {
        stop(peripheral);
    }

    void startGateway(List<String> settings) throws IOException {
        prepareArchive();
        int port;
        try (var probe = new ServerSocket(0)) {
            port = probe.getLocalPort();
        }
        List<String> command = new ArrayList<>(List.of("--server.port=" + port, "--logging.level.io.gattway=debug"));
        command.add("--gattway.data-dir=" + dataDirectory);
        command.addAll(settings);
        if (settings.stream().noneMatch(setting -> setting.startsWith("--gattway.adapters="))) {
            command.add("--gattway.adapters=hci0");
        }
        gateway = launcher(command).start();
        client = new Client(port);
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .ignoreExceptions()
                .until(() -> client.get("/actuator/health/readiness").status() == 200);
    }

    /** Starts the gateway where Bluetooth sockets work. That is slow, so {@link #awaitInside} is a step of its own. */
    void launchInside(Account account, List<String> settings) throws IOException {
        prepareArchive();
        int port = Integer.parseInt(System.getenv("BLUEZ_VM_PORTS").split(" ", -1)[account == Account.ROOT ? 0 : 1]);
        ProcessBuilder builder = launcher(settings);
        builder.command().addAll(List.of("--server.port=" + port, "--gattway.data-dir=/run/tmp/" + UUID.randomUUID()));
        builder.command().addAll(0, account == Account.ROOT ? List.of(INSIDE, "--") : List.of(INSIDE, "--user", "--"));
        gateway = builder.start();
        client = new Client(port);
    }

    void awaitInside() {
        Awaitility.await()
                .pollInterval(Duration.ofSeconds(1))
                .atMost(EMULATED_START)
                .failFast("The gateway has exited: see " + LOG, () -> !gateway.isAlive())
                .ignoreExceptions()
                .until(() -> client.get("/actuator/health/readiness").status() == 200);
    }

    /** A new jar's archive takes long to make, which must not count against the start. */
    private static void prepareArchive() throws IOException {
        launcher(List.of("--prepare")).start().onExit().join();
    }

    /** The built jar, started as the service is. The launcher's archive halves the time of a start. */
    private static ProcessBuilder launcher(List<String> arguments) {
        var builder = new ProcessBuilder("deploy/launch", "target/gattway.jar", "target/launch");
        builder.command().addAll(arguments);
        builder.environment()
                .put("PATH", Path.of(System.getProperty("java.home"), "bin") + ":" + System.getenv("PATH"));
        // It starts many times and does little, beside a VM that needs the cores.
        builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        return builder.redirectErrorStream(true).redirectOutput(Redirect.appendTo(LOG));
    }

    /** Sends SIGTERM. */
    void stopGateway() {
        stop(gateway);
    }

    void killGateway() {
        gateway.destroyForcibly().onExit().join();
    }

    /** Runs a command as root in the VM, and gives its output. */
    String shell(String command) {
        try (SocketChannel shell = SocketChannel.open(UnixDomainSocketAddress.of(System.getenv("BLUEZ_VM_SHELL")))) {
            shell.write(ByteBuffer.wrap((command + "\nexit\n").getBytes(UTF_8)));
            return new String(Channels.newInputStream(shell).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        stopGateway();
        stopPeripheral();
    }

    private static void stop(Process process) {
        if (process != null) {
            process.destroy();
            process.onExit().join();
        }
    }
}
