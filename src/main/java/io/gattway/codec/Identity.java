package io.gattway.codec;

import io.gattway.codec.profile.Definition;
import org.jspecify.annotations.Nullable;

/**
 * The profile that has recognised a broadcast, and the model that it has named. It is not offered to users.
 *
 * @param isUsers whether the profile is a user's, and not the catalogue's
 */
public record Identity(Definition profile, @Nullable String model, boolean isUsers) {

    /** A user's wins over the catalogue's, and one with a model over one without. */
    public boolean outranks(Identity other) {
        return isUsers == other.isUsers ? model != null && other.model == null : isUsers;
    }
}
