package io.gattway.access;

import io.gattway.loop.Loop;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts wrong tokens and tickets for each client address, and says which addresses have sent too many. */
final class Guesses {

    static final int BURST = 20;
    static final int MAX_ADDRESSES = 4096;

    private static final Logger log = LoggerFactory.getLogger(Guesses.class);

    private static final long REFILL_NANOS = Duration.ofSeconds(1).toNanos();
    private static final int IPV6_NETWORK_BYTES = 8;
    private static final String UNKNOWN = "an unknown address";

    /** A token bucket, kept as the time at which it is full again. */
    private final class Allowance {
        private long fullAt = loop.ticks();
        private boolean reported;

        boolean isFull() {
            return fullAt - loop.ticks() <= 0;
        }

        boolean isSpent() {
            return fullAt - loop.ticks() > (BURST - 1) * REFILL_NANOS;
        }

        void spend(String client) {
            if (isFull()) {
                fullAt = loop.ticks();
                reported = false;
            }
            fullAt += REFILL_NANOS;
            if (isSpent() && !reported) {
                reported = true;
                log.warn("Too many wrong tokens or tickets have come from {}, which is now slowed down", client);
            }
        }
    }

    private final Loop loop;
    /** In the order of their last guess. */
    private final Map<String, Allowance> allowances = new LinkedHashMap<>();
    /** For all who find the table full. If they pushed others out, a guesser with many addresses would never be slowed. */
    private final Allowance overflow;

    Guesses(Loop loop) {
        this.loop = loop;
        this.overflow = new Allowance();
    }

    boolean isSlowed(@Nullable InetSocketAddress from) {
        String client = clientOf(from);
        return loop.call(() -> allowanceOf(client).isSpent());
    }

    /** Counts a wrong guess. False if the address had none left. */
    boolean spend(@Nullable InetSocketAddress from) {
        String client = clientOf(from);
        return loop.call(() -> {
            Allowance allowance = allowanceOf(client);
            if (allowance.isSpent()) {
                return false;
            }
            if (allowance == overflow) {
                allowance.spend("a crowd of more than " + MAX_ADDRESSES + " addresses");
            } else {
                allowance.spend(client);
                allowances.remove(client);
                allowances.put(client, allowance);
            }
            return true;
        });
    }

    private Allowance allowanceOf(String client) {
        var oldestFirst = allowances.values().iterator();
        while (oldestFirst.hasNext() && oldestFirst.next().isFull()) {
            oldestFirst.remove();
        }
        Allowance known = allowances.get(client);
        if (known != null) {
            return known;
        }
        return allowances.size() < MAX_ADDRESSES ? new Allowance() : overflow;
    }

    /** An address from a proxy's header is only text, and must never be looked up. */
    private static String clientOf(@Nullable InetSocketAddress from) {
        if (from == null) {
            return UNKNOWN;
        }
        byte[] bytes = from.isUnresolved()
                ? NetUtil.createByteArrayFromIpAddressString(from.getHostString())
                : from.getAddress().getAddress();
        try {
            // This unwraps an IPv4 address that is written as IPv6, and refuses null.
            byte[] address = InetAddress.getByAddress(bytes).getAddress();
            if (address.length < IPV6_NETWORK_BYTES) {
                return NetUtil.bytesToIpAddress(address);
            }
            Arrays.fill(address, IPV6_NETWORK_BYTES, address.length, (byte) 0);
            return NetUtil.bytesToIpAddress(address) + "/64";
        } catch (UnknownHostException e) {
            return UNKNOWN;
        }
    }
}
