package io.gattway.fleet.owners;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.LinkControl;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;

/**
 * Asks the fleet who could serve a device now. Digests are too old for that, and say nothing while nobody scans. Every
 * gateway scans while a search is open, and only those with something to offer answer. Use it on the loop.
 */
public final class Searches implements Membership.Listener {

    /** Time for a scan to start, and to hear a device that advertises at a usual rate. */
    static final Duration LISTENING = ofMillis(900);

    private static final String SUBJECT = "gattway.search";
    private static final Duration ROUND = ofMillis(400);

    /** A device that is away is sought for months, so an old search asks only in every so many rounds. */
    private static final int SLOW_ROUNDS = 3;

    private static final Duration YOUNG = ofSeconds(3);
    private static final Duration SCAN = ofSeconds(3);
    private static final Duration OFFER_LIFETIME = ofMillis(1500);
    private static final int MAX_DEVICES = 1000;

    private record Question(String gateway, List<DeviceAddress> devices) {}

    private record Answer(List<Offer> offers) {}

    private record Received(Offer offer, long ticks) {}

    /** It goes on until it is disposed. */
    final class Search implements Disposable {

        private final DeviceAddress device;
        private final long openedAt = loop.ticks();
        private final Map<String, Received> offers = new HashMap<>();
        private boolean hasAsked;

        private Search(DeviceAddress device) {
            this.device = device;
        }

        Duration age() {
            return loop.since(openedAt);
        }

        Optional<Offer> own() {
            return offerFor(device);
        }

        /** The best of the other gateways'. */
        Optional<Offer> bestOther() {
            return offers.values().stream()
                    .filter(each -> loop.since(each.ticks()).compareTo(OFFER_LIFETIME) < 0)
                    .map(each -> each.offer().after(loop.since(each.ticks())))
                    .filter(offer -> members.isAlive(offer.gateway(), offer.run()))
                    .max(Offer.PREFERENCE);
        }

        Optional<Offer> best() {
            return Stream.concat(own().stream(), bestOther().stream()).max(Offer.PREFERENCE);
        }

        @Override
        public void dispose() {
            open.computeIfPresent(device, (same, all) -> all.remove(this) && all.isEmpty() ? null : all);
        }
    }

    private final Loop loop;
    private final MemberList members;
    private final LinkControl links;
    private final Consumer<Duration> scan;
    private final Map<DeviceAddress, List<Search>> open = new LinkedHashMap<>();
    private final Disposable.Swap rounds = Disposables.swap();
    private final Alarm firstRound;
    private @Nullable Channel channel;

    /** {@code scan} makes this gateway scan for so long. */
    public Searches(Loop loop, MemberList members, LinkControl links, Consumer<Duration> scan) {
        this.loop = loop;
        this.members = members;
        this.links = links;
        this.scan = scan;
        this.firstRound = new Alarm(loop);
    }

    Search open(DeviceAddress device) {
        var search = new Search(device);
        open.computeIfAbsent(device, first -> new ArrayList<>(1)).add(search);
        if (!firstRound.isSet()) {
            firstRound.set(ofMillis(5), () -> ask(each -> !each.hasAsked));
        }
        return search;
    }

    @Override
    public void joined(Channel opened) {
        channel = opened;
        rounds.update(loop.repeat(
                ROUND,
                round -> ask(search -> round % SLOW_ROUNDS == 0 || search.age().compareTo(YOUNG) < 0)));
        opened.subscribe(
                SUBJECT,
                message -> Wire.read(message.toArray(), Question.class)
                        .ifPresent(question -> loop.execute(() -> answer(opened, question))));
        opened.subscribe(
                offersTo(members.name()),
                message -> Wire.read(message.toArray(), Answer.class)
                        .ifPresent(answer -> loop.execute(() -> answer.offers().forEach(this::received))));
    }

    @Override
    public void left() {
        channel = null;
        rounds.update(null);
    }

    private void ask(Predicate<Search> isDue) {
        List<Search> due =
                open.values().stream().flatMap(List::stream).filter(isDue).toList();
        due.forEach(search -> search.hasAsked = true);
        List<DeviceAddress> devices =
                due.stream().map(search -> search.device).distinct().toList();
        for (int from = 0; channel != null && from < devices.size(); from += MAX_DEVICES) {
            channel.publish(
                    SUBJECT,
                    Wire.write(new Question(
                            members.name(), devices.subList(from, Math.min(devices.size(), from + MAX_DEVICES)))));
        }
    }

    /** The gateway that asks gets its own question too, and so scans. */
    private void answer(Channel opened, Question question) {
        scan.accept(SCAN);
        if (question.gateway().equals(members.name())) {
            return;
        }
        List<Offer> offers = question.devices().stream()
                .flatMap(device -> offerFor(device).stream())
                .filter(Offer::isWorthTelling)
                .toList();
        if (!offers.isEmpty()) {
            opened.publish(offersTo(question.gateway()), Wire.write(new Answer(offers)));
        }
    }

    private void received(Offer offer) {
        open.getOrDefault(offer.device(), List.of())
                .forEach(search -> search.offers.put(offer.gateway(), new Received(offer, loop.ticks())));
    }

    private Optional<Offer> offerFor(DeviceAddress device) {
        return links.prospectOf(device).map(prospect -> new Offer(members.name(), members.run(), device, prospect));
    }

    private static String offersTo(String gateway) {
        return "gattway.gateway." + gateway + ".offers";
    }
}
