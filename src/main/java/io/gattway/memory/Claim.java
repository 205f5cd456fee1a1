package io.gattway.memory;

/** The part of a pool that one call or one stored thing holds. Once released it stays empty. Any thread may use it. */
public final class Claim {

    /** For callers in the process, whose memory is their own affair. */
    public static final Claim UNCOUNTED = Pool.unlimited().newClaim();

    static {
        UNCOUNTED.release();
    }

    private final Pool pool;
    private final Pool.Account account;
    private long size;
    private int holders = 1;
    private boolean released;

    Claim(Pool pool, Pool.Account account) {
        this.pool = pool;
        this.account = account;
    }

    public Pool.Account account() {
        return account;
    }

    /** Fails with {@code limit-reached}, and keeps what it had, if there is no room. */
    public void add(long bytes) {
        synchronized (pool) {
            if (bytes > 0 && holders > 0 && !account.hasRoom(size, bytes)) {
                throw pool.refuse();
            }
            force(bytes);
        }
    }

    /** Like {@link #add}, to a total. Shrinking never fails. */
    public void resize(long bytes) {
        synchronized (pool) {
            add(bytes - size);
        }
    }

    /** Counts what exists already and must not be lost. Others are refused until the pool has room again. */
    public void force(long bytes) {
        synchronized (pool) {
            if (holders > 0) {
                size += bytes;
                account.change(bytes);
            }
        }
    }

    public void forceTo(long bytes) {
        synchronized (pool) {
            force(bytes - size);
        }
    }

    public void giveBack(long bytes) {
        force(-bytes);
    }

    /** For a stream, which would keep its part of the reserve for good. It fails if the rest of the pool is used up. */
    public void forgoReserve() {
        synchronized (pool) {
            account.forgoReserve();
            if (!hasRoom()) {
                throw pool.refuse();
            }
        }
    }

    /** Whether it could grow at all. */
    public boolean hasRoom() {
        synchronized (pool) {
            return account.hasRoom(size, 1);
        }
    }

    public long size() {
        synchronized (pool) {
            return size;
        }
    }

    /** Puts off the release, for work that outlives its caller, until the result has run. Run it once. */
    public Runnable keep() {
        synchronized (pool) {
            if (holders == 0) {
                return () -> {};
            }
            holders++;
            return this::leave;
        }
    }

    /** Releasing twice is harmless. */
    public void release() {
        synchronized (pool) {
            if (!released) {
                released = true;
                leave();
            }
        }
    }

    private void leave() {
        synchronized (pool) {
            if (holders == 1) {
                forceTo(0);
            }
            holders--;
        }
    }
}
