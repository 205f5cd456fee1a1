package io.gattway.calls;

/** An optional feature's way to change what calls do, on every transport. */
public interface CallDecorator {

    /** The call itself if it is of no concern. */
    Call decorate(Call call);
}
