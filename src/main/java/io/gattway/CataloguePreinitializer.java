package io.gattway;

import io.gattway.codec.profile.Catalogue;
import java.lang.invoke.MethodHandles;
import org.springframework.boot.autoconfigure.preinitialize.BackgroundPreinitializer;

/** Parses the catalogue on another core while Spring reads its configuration. */
final class CataloguePreinitializer implements BackgroundPreinitializer {

    @Override
    public void preinitialize() throws IllegalAccessException {
        MethodHandles.lookup().ensureInitialized(Catalogue.class);
    }
}
