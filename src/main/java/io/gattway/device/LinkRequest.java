package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Phy;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a link is asked to be like. A part that is absent stays as it is. Times are in milliseconds. */
@Schema(
        name = "LinkRequest",
        description = "A number overrides the preset's. What is not given stays as it is.",
        additionalProperties = Schema.AdditionalPropertiesValue.FALSE,
        examples = {"{preset: fast}", "{interval: 30, latency: 4, supervisionTimeout: 6000, phy: le-2m}"})
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LinkRequest(
        @Nullable Preset preset,

        @Schema(description = "In ms. It is rounded to a multiple of 1.25.", minimum = "7.5", maximum = "4000")
        @Nullable
        Double interval,

        @Schema(description = "How many intervals the device may sleep through.", minimum = "0", maximum = "499")
        @Nullable
        Integer latency,

        @Schema(description = "In ms: the silence that ends the link.", minimum = "100", maximum = "32000") @Nullable
        Integer supervisionTimeout,

        @Nullable Phy phy,

        @Schema(description = "`false` keeps the gateway from shortening the interval for large transfers.") @Nullable
        Boolean boost) {

    public static final Set<String> FIELDS =
            Set.of("preset", "interval", "latency", "supervisionTimeout", "phy", "boost");

    private static final Duration USUAL_TIMEOUT = ofSeconds(5);
    private static final Duration MAX_TIMEOUT = ofSeconds(32);

    /** What cannot be had on a link with these cannot be had on any. */
    private static final LinkParameters LEAST_DEMANDING =
            new LinkParameters(LinkParameters.INTERVAL_UNIT.multipliedBy(6), 0, USUAL_TIMEOUT);

    public enum Preset {
        FAST(15, 0),
        BALANCED(45, 0),
        LOW_POWER(120, 2);

        private final int intervalMillis;
        private final int latency;

        Preset(int intervalMillis, int latency) {
            this.intervalMillis = intervalMillis;
            this.latency = latency;
        }

        public LinkParameters parameters() {
            return new LinkParameters(ofMillis(intervalMillis), latency, USUAL_TIMEOUT);
        }
    }

    public LinkRequest {
        requireWithin("interval", interval, 7.5, 4000, "7.5 to 4000 ms");
        requireWithin("latency", latency, 0, 499, "0 to 499");
        requireWithin("supervisionTimeout", supervisionTimeout, 100, 32_000, "100 to 32000 ms");
        if (Stream.of(preset, interval, latency, supervisionTimeout, phy, boost).allMatch(Objects::isNull)) {
            throw GattException.invalid("Give preset, interval, latency, supervisionTimeout, phy or boost.");
        }
    }

    /** It reads only its own fields. Numbers that do not go together are refused now, and not on each link. */
    public static LinkRequest parse(Arguments given) {
        return new LinkRequest(
                        given.constant("preset", Preset.class).orElse(null),
                        given.scalar("interval", LinkRequest::millis).orElse(null),
                        given.number("latency", 0, 499).orElse(null),
                        given.scalar("supervisionTimeout", LinkRequest::millis)
                                .map(Double::intValue)
                                .orElse(null),
                        given.text("phy", Phy::parse).orElse(null),
                        given.flag("boost").orElse(null))
                .checked();
    }

    public static LinkRequest parse(JsonNode object) {
        return parse(Arguments.ofJson(object, "It").only(FIELDS));
    }

    LinkRequest checked() {
        resolve(LEAST_DEMANDING);
        return this;
    }

    public boolean asksForParameters() {
        return Stream.of(preset, interval, latency, supervisionTimeout).anyMatch(Objects::nonNull);
    }

    /** The parameters to ask for on a link that has these. A timeout that is not given is raised to what the rest needs. */
    public LinkParameters resolve(@Nullable LinkParameters current) {
        LinkParameters base = preset != null ? preset.parameters() : current;
        if (base == null && interval == null) {
            throw GattException.invalid("The link's interval is not known, so give interval or preset too.");
        }
        base = requireNonNullElse(base, Preset.BALANCED.parameters());
        var wanted = new LinkParameters(
                interval == null ? base.interval() : rounded(interval, LinkParameters.INTERVAL_UNIT),
                requireNonNullElse(latency, base.latency()),
                supervisionTimeout == null
                        ? base.supervisionTimeout()
                        : rounded(supervisionTimeout, LinkParameters.TIMEOUT_UNIT));
        Duration silence = wanted.longestSilence();
        Duration timeout = wanted.supervisionTimeout();
        if (supervisionTimeout == null) {
            Duration ample = rounded(3.0 * silence.toMillis(), LinkParameters.TIMEOUT_UNIT);
            timeout = Collections.min(List.of(MAX_TIMEOUT, Collections.max(List.of(timeout, ample))));
        }
        if (timeout.compareTo(silence) <= 0) {
            throw GattException.invalid(
                    "supervisionTimeout must be more than 2 × interval × (latency + 1), which is %d ms, and can be 32000 ms at most."
                            .formatted(silence.toMillis()));
        }
        return new LinkParameters(wanted.interval(), wanted.latency(), timeout);
    }

    private static Duration rounded(double millis, Duration unit) {
        return unit.multipliedBy(Math.round(millis * 1e6 / unit.toNanos()));
    }

    private static double millis(String text) {
        Matcher parts = Pattern.compile("(-?\\d{1,9}(?:\\.\\d{1,20})?)(ms|s)?").matcher(text);
        if (!parts.matches()) {
            throw GattException.invalid(Text.quote(text) + " is not a number of milliseconds.");
        }
        return Double.parseDouble(parts.group(1)) * ("s".equals(parts.group(2)) ? 1000 : 1);
    }

    private static void requireWithin(String name, @Nullable Number value, double min, double max, String range) {
        if (value != null && !(value.doubleValue() >= min && value.doubleValue() <= max)) {
            throw GattException.invalid("%s must be from %s.".formatted(name, range));
        }
    }
}
