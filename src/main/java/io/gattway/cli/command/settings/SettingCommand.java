package io.gattway.cli.command.settings;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.KnownDevice;
import io.gattway.gatt.ErrorCode;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command that shows or changes the stored settings of a device. */
abstract class SettingCommand extends Subcommand {

    /** Gives the device as it is after the change. A field that is null is cleared. */
    final JsonNode store(ChosenDevice device, ObjectNode change) {
        return call("Storing", device, route -> ApiRequest.patch(route).sending(change));
    }

    /** The device with all of its settings. One that the gateway has never heard of has none. */
    final JsonNode fetch(DeviceReference reference) {
        return fetchFrom(reference, device(reference));
    }

    /** The same before a change. Store that by the address in the answer, as an alias could move meanwhile. */
    final JsonNode fetchToChange(DeviceReference reference) {
        return fetchFrom(reference, deviceToChange(reference));
    }

    private JsonNode fetchFrom(DeviceReference reference, ChosenDevice device) {
        KnownDevice known;
        try {
            known = new KnownDevice(call("Asking", device, ApiRequest::get));
        } catch (Failure failure) {
            if (reference instanceof DeviceReference.Address && failure.is(ErrorCode.DEVICE_NOT_FOUND)) {
                return JsonTrees.object().put("address", reference.text());
            }
            throw failure;
        }
        if (known.isSketch()) {
            throw known.unanswered("its settings are not known in full");
        }
        return known.json();
    }

    /** Prints the device as JSON, or a sentence that starts with its address. */
    final void reportThat(JsonNode device, String predicate) {
        report(device, JsonTrees.text(device, "address") + " " + predicate + ".");
    }
}
