package io.gattway.publishing;

import io.gattway.memory.Pool;
import java.util.function.Consumer;
import reactor.core.Disposable;

/** What a fleet offers to the bridge of one of its gateways. Listeners are told on the loop. */
public interface Colleagues {

    /** Is told of reports that another gateway has had and this one will not get. */
    interface Losses {
        void lost(long reports, String detail);
    }

    /** This gateway's name in the fleet. */
    String name();

    /** Stands for election as the publisher of the prefix, as a standby at first. Use it and its result on the loop. */
    Disposable standFor(String prefix, Consumer<Duty> listener);

    /** The reports of all gateways, with each packet once. {@code memory} counts what is known of their devices. */
    ReportSource reports(Wanted wanted, Pool memory, Losses losses);

    EventSource events();
}
