package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.Attributes;
import io.gattway.device.Devices;
import io.gattway.device.ProfileView;
import io.gattway.device.Result;
import io.gattway.device.Steps;
import io.gattway.gatt.ErrorCode;
import java.util.List;

/** The calls that go by the names in a device's profile. */
record ProfileCalls(Devices devices, Attributes attributes) {

    List<Call> calls() {
        return List.of(
                Call.named("getProfile", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/profile")
                        .only(Transport.REST)
                        .describe(
                                Tag.PROFILES,
                                "List a device's fields and commands",
                                "It does not connect. A profile that matches by the table shows once the device has been connected.")
                        .gives(Form.JSON, ProfileView.class, "What the matching profiles say.")
                        .runs(call -> devices.profile(call.device())),
                Call.named("set", Action.WRITE)
                        .at(Verb.POST, Resource.DEVICE, "/set")
                        .options(Options.CALL)
                        .options(Options.FORCE)
                        .json(RequestBodies.FieldToSet.class)
                        .describe(
                                Tag.PROFILES,
                                "Set a writable field",
                                "If its characteristic has other bits, they are read first and kept.")
                        .gives(Form.JSON, Result.class, "The write, or the reply if the field's command has one.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(call -> attributes.send(call.device(), Steps.set(call.arguments()), call.options())),
                Call.named("command", Action.WRITE)
                        .at(Verb.POST, Resource.DEVICE, "/command")
                        .options(Options.CALL)
                        .options(Options.FORCE)
                        .json(RequestBodies.CommandToSend.class)
                        .describe(
                                Tag.PROFILES,
                                "Send a named command",
                                "Nothing is sent if an argument is out of its range.")
                        .gives(Form.JSON, Result.class, "The write, or the reply if the command has one.")
                        .failsWith(ErrorCode.OPERATION_NOT_SUPPORTED)
                        .runs(call -> attributes.send(call.device(), Steps.command(call.arguments()), call.options())));
    }
}
