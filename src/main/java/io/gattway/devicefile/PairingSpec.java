package io.gattway.devicefile;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Passkey;
import io.gattway.gatt.PromptKind;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import org.jspecify.annotations.Nullable;

/**
 * How a device pairs.
 *
 * @param prompt what its pairing asks of the central
 * @param identity the address that pairing reveals, if its own is a private one
 */
public record PairingSpec(
        PromptKind prompt, Passkey passkey, @Nullable DeviceAddress identity) {

    static final PairingSpec JUST_WORKS = new PairingSpec(PromptKind.CONSENT, new Passkey(123_456), null);

    static PairingSpec parse(YamlNode node) {
        YamlNode.Fields pairing = node.fields("prompt", "passkey", "identity");
        return new PairingSpec(
                pairing.get("prompt", text -> Text.parseConstant(PromptKind.class, text))
                        .orElse(JUST_WORKS.prompt()),
                pairing.get("passkey", Passkey::parse).orElse(JUST_WORKS.passkey()),
                pairing.get("identity", DeviceAddress::parse).orElse(null));
    }
}
