package io.gattway.fleet.pipes;

import io.gattway.memory.Claim;

/**
 * A request as it arrives.
 *
 * @param deadline in this gateway's {@code Loop.ticks}, and never later than the one that the sender has set
 * @param memory is released once the request has been answered, or its stream has ended
 */
@SuppressWarnings("ArrayRecordComponent")
public record Request(byte[] body, long deadline, Claim memory) {}
