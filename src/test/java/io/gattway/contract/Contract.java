package io.gattway.contract;

import java.util.List;

/** What must hold on every radio. Each test leaves the four twins as it found them. */
public interface Contract
        extends DeviceContract,
                AttributeContract,
                ConversationContract,
                StreamContract,
                RpcContract,
                PairingContract,
                SettingsContract,
                MeaningContract {

    /** The settings that the suite expects. */
    List<String> SETTINGS = List.of("--gattway.streams.linger=2s", "--gattway.streams.heartbeat=500ms");
}
