package io.gattway.events;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Timestamps;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fast path for the JSON of the two events that come by the thousand: notifications and advertisements. */
final class EventJson {

    private static final int USUAL_BYTES = 448;

    private EventJson() {}

    /** Absent for any other event. */
    static byte @Nullable [] tryWrite(String id, Instant at, Payload payload, @Nullable String gateway) {
        JsonBuffer json;
        if (payload instanceof Payload.Notification event) {
            json = begin(id, "notification", at, event.device());
            json.raw(",\"path\":").value(event.path());
            json.raw(",\"hex\":\"").raw(event.hex().toString()).raw("\"");
            meaning(json, event.meaning());
        } else if (payload instanceof Payload.Advertised event) {
            json = begin(id, "advertisement", at, event.device());
            json.raw(",\"adapter\":").value(event.adapter());
            report(json, event.report());
            optional(json, ",\"company\":", event.company());
            meaning(json, event.meaning());
        } else {
            return null;
        }
        optional(json, ",\"gateway\":", gateway);
        return json.raw("}").toArray();
    }

    private static JsonBuffer begin(String id, String type, Instant at, DeviceAddress device) {
        var json = new JsonBuffer(USUAL_BYTES);
        json.raw("{\"id\":\"").raw(id).raw("\",\"type\":\"").raw(type);
        json.raw("\",\"at\":\"").raw(Timestamps.print(at));
        return json.raw("\",\"device\":\"").raw(device.toString()).raw("\"");
    }

    private static void report(JsonBuffer json, Advertisement report) {
        json.raw(",\"name\":").value(report.name());
        json.raw(",\"rssi\":").value(report.rssi());
        json.raw(",\"txPower\":").value(report.txPower());
        json.raw(",\"serviceUuids\":[");
        for (BleUuid uuid : report.serviceUuids()) {
            json.next().value(uuid.toString());
        }
        data(json.raw("],\"manufacturerData\":{"), report.manufacturerData());
        data(json.raw("},\"serviceData\":{"), report.serviceData());
        json.raw("}");
    }

    private static void data(JsonBuffer json, Map<String, Bytes> data) {
        data.forEach((key, bytes) ->
                json.next().value(key).raw(":\"").raw(bytes.toString()).raw("\""));
    }

    private static void meaning(JsonBuffer json, Meaning meaning) {
        Map<String, Object> decoded = meaning.decoded();
        if (decoded != null) {
            json.raw(",\"decoded\":{");
            decoded.forEach((field, value) -> json.next().value(field).raw(":").value(value));
            json.raw("}");
        }
        optional(json, ",\"decodeError\":", meaning.decodeError());
    }

    private static void optional(JsonBuffer json, String name, @Nullable String text) {
        if (text != null) {
            json.raw(name).value(text);
        }
    }
}
