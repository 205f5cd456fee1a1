package io.gattway.contract;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezContractIT implements Contract {

    private final Vm vm = new Vm();

    @BeforeAll
    void start() throws IOException {
        vm.startPeripheral();
        vm.startGateway(SETTINGS);
    }

    @AfterAll
    void stop() {
        vm.close();
    }

    @Override
    public Client client() {
        return vm.client();
    }

    @Override
    public void eraseDevicesKeys() {
        vm.erasePeripheralsKeys();
    }
}
