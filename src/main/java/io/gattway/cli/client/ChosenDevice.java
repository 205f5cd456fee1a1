package io.gattway.cli.client;

import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.KnownDevice;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The device that a command is about. Its first request settles which that is, and the choice then stands, so that no
 * command goes on with another device. An address or an alias costs no request of its own.
 */
public final class ChosenDevice {

    /** Which of the searches suits the command. */
    public interface Lookup {
        Optional<KnownDevice> find(NameSearch search, String name);
    }

    /** Hears which address a name stands for, before anything is sent there. It may refuse by throwing. */
    public interface Listener {
        void found(String name, String address);
    }

    /** The API has no codes of their own for these two. With other words, a name would fail, and never go astray. */
    private static final String NO_SUCH_ALIAS = "No device has the alias";

    private static final String LIMITED_TOKEN = "This token is limited to";

    private final DeviceReference reference;
    private final NameSearch search;
    private final Lookup lookup;
    private final Listener listener;
    private @Nullable String id;
    private boolean settled;

    public ChosenDevice(DeviceReference reference, NameSearch search, Lookup lookup, Listener listener) {
        this.reference = reference;
        this.search = search;
        this.lookup = lookup;
        this.listener = listener;
    }

    /** Makes a request with the device's address or alias. It is made again only if the gateway knew no such alias. */
    public <T> T request(Function<String, T> request) {
        boolean mayBeName = !settled && reference instanceof DeviceReference.AliasOrName;
        settled = true;
        try {
            return request.apply(id());
        } catch (Failure failure) {
            if (mayBeName && says(failure, ErrorCode.DEVICE_NOT_FOUND, NO_SUCH_ALIAS)) {
                id = findInPlaceOfAlias();
                return request.apply(id);
            }
            throw mayBeName && says(failure, ErrorCode.FORBIDDEN, LIMITED_TOKEN) ? withAdvice(failure) : failure;
        }
    }

    /** The address or the alias. A word that may be an alias counts as one, unless a request has shown otherwise. */
    public String id() {
        if (id == null) {
            id = reference instanceof DeviceReference.Name ? find("name") : reference.text();
        }
        return id;
    }

    /** The part after {@code /api/v1}, as for {@link #id}. */
    public String route() {
        return routeOf(id());
    }

    public static String routeOf(String id) {
        return "/devices/" + id;
    }

    private String findInPlaceOfAlias() {
        try {
            return find("alias or the name");
        } catch (Failure failure) {
            throw failure.is(ErrorCode.ADAPTER_UNAVAILABLE)
                    ? notFound("alias").adding("Names cannot be searched: " + failure.getMessage())
                    : failure;
        }
    }

    private String find(String what) {
        KnownDevice found = lookup.find(search, reference.text())
                .orElseThrow(() -> notFound(what).adding("'gattway scan' lists the devices."));
        String address = DeviceAddress.parse(found.address()).toString();
        listener.found(reference.text(), address);
        return address;
    }

    private Failure notFound(String what) {
        return Failure.deviceNotFound("No device has the %s %s.".formatted(what, Text.quote(reference.text())));
    }

    /** A limited token is not told which aliases exist, and the word may be that of a device beyond its reach. */
    private Failure withAdvice(Failure forbidden) {
        String name = reference.text();
        try {
            return search.amongKnown(name)
                    .map(device -> forbidden.adding("If you mean the name of %s and not an alias, write %s%s."
                            .formatted(device.address(), DeviceReference.NAME_PREFIX, name)))
                    .orElse(forbidden);
        } catch (Failure noAdvice) {
            return forbidden;
        }
    }

    private static boolean says(Failure failure, ErrorCode code, String words) {
        return failure.is(code) && JsonTrees.text(failure.problem(), "detail").startsWith(words);
    }
}
