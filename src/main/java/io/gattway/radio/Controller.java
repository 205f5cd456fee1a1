package io.gattway.radio;

import io.gattway.gatt.Ability;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Phy;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * What one adapter can do beyond GATT. The rules of {@link Radio} hold. Use a method only if the adapter has its ability.
 * Those that name a device are about its open link, and fail with {@code link-lost} if there is none.
 */
public interface Controller {

    /** What is known of a link. {@code phy} is the one that the adapter sends on. */
    record Report(
            @Nullable Integer rssi,
            @Nullable LinkParameters parameters,
            @Nullable Phy phy) {

        public static final Report UNKNOWN = new Report(null, null, null);
    }

    /** A PSM that is open to centrals until it is disposed. */
    interface Listener extends Disposable {

        Mono<L2capChannel> accept();
    }

    /** One that can do nothing, for this reason. */
    static Controller lacking(String remedy) {
        Map<Ability, String> remedies =
                Stream.of(Ability.values()).collect(Collectors.toMap(Function.identity(), ability -> remedy));
        return () -> Mono.just(remedies);
    }

    /** The abilities that it lacks, each with the reason and what to do. It never fails. */
    Mono<Map<Ability, String>> remedies();

    /** Empty if the controller has no figure. */
    default Mono<Integer> rssi(DeviceAddress device) {
        return Mono.empty();
    }

    /** Empty if they are not known. */
    default Mono<LinkParameters> parameters(DeviceAddress device) {
        return Mono.empty();
    }

    default Mono<Phy> phy(DeviceAddress device) {
        return Mono.empty();
    }

    /** Gives those that are then in force, which may be others. */
    default Mono<LinkParameters> update(DeviceAddress device, LinkParameters wanted) {
        return unable();
    }

    /** Asks for it in both directions. A device that lacks it keeps another, which is no failure. */
    default Mono<Void> prefer(DeviceAddress device, Phy wanted) {
        return unable();
    }

    default Mono<L2capChannel> open(DeviceAddress device, int psm, int receiveMtu) {
        return unable();
    }

    default Mono<Listener> listen(int psm, int receiveMtu, boolean encrypted) {
        return unable();
    }

    private static <T> Mono<T> unable() {
        return Mono.error(() -> ErrorCode.OPERATION_NOT_SUPPORTED.because("The adapter cannot do that."));
    }
}
