package io.gattway.device;

import io.gattway.codec.Decoder;
import io.gattway.codec.Profile;
import java.util.List;

/** What users have added to the gateway. */
public record Extensions(List<Decoder> decoders, List<Profile> profiles, List<Interceptor> interceptors) {

    public static final Extensions NONE = new Extensions(List.of(), List.of(), List.of());
}
