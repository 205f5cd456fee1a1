package io.gattway.device.control;

import io.gattway.device.ControlSettings;
import io.gattway.gatt.Ability;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.radio.Controller;
import io.gattway.radio.Radio;
import java.util.Map;
import reactor.core.publisher.Mono;

/** The adapters' controllers, as far as the settings allow their use. Use it on the loop. */
public record Controllers(Radio radio, ControlSettings settings) {

    private static final Controller OFF =
            Controller.lacking("Link control is switched off. Set gattway.control.enabled to true.");

    public boolean isEnabled() {
        return settings.enabled();
    }

    public Mono<Map<Ability, String>> remediesOf(String adapter) {
        return of(adapter).flatMap(Controller::remedies);
    }

    /** Fails, with the remedy, if the adapter lacks the ability. */
    public Mono<Controller> require(String adapter, Ability ability) {
        return of(adapter)
                .delayUntil(controller -> controller
                        .remedies()
                        .mapNotNull(remedies -> remedies.get(ability))
                        .flatMap(remedy -> Mono.error(
                                ErrorCode.OPERATION_NOT_SUPPORTED.because("The adapter %s lacks the ability '%s'. %s"
                                        .formatted(adapter, Text.of(ability), remedy)))));
    }

    /** Empty if the adapter lacks the ability, or has gone. */
    Mono<Controller> with(String adapter, Ability ability) {
        return of(adapter)
                .filterWhen(controller -> controller.remedies().map(remedies -> !remedies.containsKey(ability)))
                .onErrorComplete(GattException.class);
    }

    private Mono<Controller> of(String adapter) {
        return isEnabled() ? Mono.defer(() -> radio.controller(adapter)) : Mono.just(OFF);
    }
}
