package io.gattway.fleet.settings;

import static java.util.Objects.requireNonNull;

import io.gattway.device.DeviceConfig;
import io.gattway.device.SettingsAuthority;
import io.gattway.device.SettingsAuthority.Request;
import io.gattway.device.SettingsReplica;
import io.gattway.device.Storage.Entry;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Makes the stored settings hold for the whole fleet. A bucket in NATS has them, and the gateway's own file is a copy with
 * which it starts and works while NATS is away. Use it on the loop.
 */
public final class SharedSettings implements Membership.Listener {

    /** So many are listed. The ledger keeps the values of all. */
    private static final int MAX_CLASHES = 100;

    private final Loop loop;
    private final SettingsReplica replica;
    private final FieldCodec codec;
    private final Agreement agreement;
    private final Obstacles obstacles = new Obstacles();

    private @Nullable Replication replication;

    /** Make it before the gateway starts, and not on the loop. It loads the ledger, and fails if that cannot be used. */
    public SharedSettings(Loop loop, SettingsReplica replica, LedgerStore store) {
        this.loop = loop;
        this.replica = replica;
        this.codec = new FieldCodec(store.entryFormat());
        this.agreement = new Agreement(loop, store, loop.call(replica::entries), codec);
        loop.execute(() -> replica.deferTo(new Authority()));
    }

    /** The first hundred of them. */
    public List<Clash> clashes() {
        return Stream.concat(obstacles.stream(), agreement.losses().stream().map(Clash::of))
                .limit(MAX_CLASHES)
                .toList();
    }

    /** It is the same on gateways whose copies have what users have set for the device alike. */
    public String fingerprintOf(DeviceAddress device) {
        DeviceConfig config =
                replica.entries().getOrDefault(device, Entry.BLANK).config();
        return Fields.hash(Bytes.of(
                Json.write(codec.fieldsOf(new Entry(config, null, Map.of())).json())));
    }

    @Override
    public Mono<Void> joining(Messaging.Connection connection) {
        return connection
                .durableBucket(SettingsBucket.NAME)
                .map(opened -> new SettingsBucket(loop, opened, codec, this::roundSoon))
                .flatMap(bucket -> bucket.watch()
                        .then(Mono.defer(bucket::establishEpoch))
                        .flatMap(epoch -> {
                            replication = new Replication(
                                    loop, replica, codec, agreement, obstacles, connection, bucket, epoch);
                            return replication.load();
                        }));
    }

    @Override
    public void joined(Channel channel) {
        requireNonNull(replication).start();
    }

    @Override
    public void left() {
        if (replication != null) {
            replication.stop();
            replication = null;
        }
    }

    private void roundSoon() {
        if (replication != null) {
            replication.roundSoon();
        }
    }

    /** Without the fleet, a change goes through only if it leaves all that is shared as it is. */
    private Mono<Void> carryOutAlone(Request request, String cause) {
        Map<DeviceAddress, Entry> entries = new HashMap<>(replica.entries());
        Entry result = request.result().get();
        Entry before = Objects.requireNonNullElse(entries.put(request.device(), result), Entry.BLANK);
        if (!codec.fieldsOf(result).equals(codec.fieldsOf(before))) {
            return Mono.error(ErrorCode.FLEET_UNAVAILABLE
                    .because("Settings hold for the whole fleet, and cannot be changed just now. Nothing was changed. "
                            + cause)
                    .with(Outcome.NOT_SENT));
        }
        Mono<Void> save = result.equals(before) ? Mono.empty() : replica.replace(entries);
        return save.then(Mono.defer(() -> agreement.dismiss(request.device())));
    }

    private final class Authority implements SettingsAuthority {

        @Override
        public Mono<Void> carryOut(Request request) {
            return replication != null && replication.isRunning()
                    ? replication
                            .carryOut(request)
                            .onErrorResume(
                                    MessagingFault.class,
                                    fault -> carryOutAlone(request, String.valueOf(fault.getMessage())))
                    : Mono.defer(() -> carryOutAlone(
                            request, "This gateway is not in the fleet, and GET /api/v1/gateways says why."));
        }

        @Override
        public void changed() {
            roundSoon();
        }
    }
}
