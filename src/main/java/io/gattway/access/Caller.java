package io.gattway.access;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Whom a request has been proved to come from.
 *
 * @param devices the addresses and aliases that it is limited to; absent for all
 * @param expiresAt when its open streams end, if ever
 * @param scopeSetting the setting that gives it its scope, if it has no token
 */
public record Caller(
        String name,
        Set<Scope> scopes,
        @Nullable List<String> devices,
        @Nullable Instant expiresAt,
        @Nullable String scopeSetting) {

    /** Everyone, where no tokens are set. */
    static final Caller ANYONE = new Caller("anonymous", Set.of(Scope.ADMIN), null, null);

    public Caller(String name, Set<Scope> scopes, @Nullable List<String> devices, @Nullable Instant expiresAt) {
        this(name, scopes, devices, expiresAt, null);
    }

    /** The memory that it takes. A JWT can list hundreds of devices. */
    public long weight() {
        return 2L * name.length() + (devices == null ? 0 : 160L * devices.size());
    }

    public boolean may(Action action) {
        return scopes.stream().anyMatch(scope -> scope.includes(action.scope()))
                && (!action.isGatewayWide() || devices == null);
    }

    public void require(Action action) {
        if (may(action)) {
            return;
        }
        String scope = Text.of(action.scope());
        throw ErrorCode.FORBIDDEN.because(
                scopeSetting != null
                        ? "This needs %s to be %s.".formatted(scopeSetting, scope)
                        : "This needs a token with the scope %s%s."
                                .formatted(
                                        scope, action.isGatewayWide() ? " that is not limited to some devices" : ""));
    }
}
