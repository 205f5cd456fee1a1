package io.gattway.mqtt.broker;

import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import java.util.Optional;
import java.util.regex.Pattern;

/** The topics under one gateway's prefix. No text that a device has chosen is ever part of one. */
public record Topics(String prefix) {

    public static final Bytes ONLINE = Bytes.ofText("online");
    public static final Bytes OFFLINE = Bytes.ofText("offline");

    private static final Pattern PREFIX = Pattern.compile("(?=.{1,100}$)[\\w.-]+(/[\\w.-]+)*");
    private static final Pattern ID = Pattern.compile("[0-9a-f]{12}");
    private static final Pattern OWN =
            Pattern.compile("(.*/)?(status|rpc|gateway|publisher|state|availability|(set|events)/[^/]*)");

    public static boolean isPrefix(String text) {
        return PREFIX.matcher(text).matches();
    }

    public static Optional<DeviceAddress> deviceWithId(String id) {
        return ID.matcher(id).matches() ? DeviceAddress.tryParse(id) : Optional.empty();
    }

    public String status() {
        return prefix + "/status";
    }

    /** The gateway's own state. */
    public String gateway() {
        return prefix + "/gateway";
    }

    /** The name of the gateway that a fleet has elected last. */
    public String publisher() {
        return prefix + "/publisher";
    }

    public String rpc() {
        return prefix + "/rpc";
    }

    public String state(DeviceAddress device) {
        return under(device) + "state";
    }

    public String availability(DeviceAddress device) {
        return under(device) + "availability";
    }

    public String set(DeviceAddress device, String field) {
        return under(device) + "set/" + field;
    }

    public String of(Payload event) {
        DeviceAddress device = event.device();
        return (device == null ? prefix + "/" : under(device)) + "events/" + Text.of(event.type());
    }

    public TopicFilter availabilities() {
        return TopicFilter.of(prefix + "/+/availability");
    }

    public TopicFilter states() {
        return TopicFilter.of(prefix + "/+/state");
    }

    public TopicFilter sets() {
        return new TopicFilter(prefix + "/+/set/+", true);
    }

    /** The level after the prefix, which in a device's topics is its id. */
    public String idIn(String topic) {
        return topic.substring(prefix.length() + 1, topic.indexOf('/', prefix.length() + 1));
    }

    /** Whether this gateway, or one whose prefix starts alike, speaks or listens there. */
    public boolean isOfAGateway(String topic) {
        String root = prefix.replaceFirst("/.*", "") + "/";
        return topic.startsWith(root)
                && OWN.matcher(topic.substring(root.length())).matches();
    }

    private String under(DeviceAddress device) {
        return prefix + "/" + device.id() + "/";
    }
}
