package io.gattway.memory;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;

/** So many bytes, of which {@link Claim claims} take parts. It may be used from any thread. */
public final class Pool {

    /** An ordinary call holds less, with its connection and its reply. */
    private static final int LITTLE = 16 * 1024;

    private final long limit;
    private final long reserve;
    private final long perAccount;
    private final String refusal;
    private long used;
    private long usedByTheSmall;
    private long refusals;

    private Pool(long limit, long reserve, long perAccount, String refusal) {
        this.limit = limit;
        this.reserve = reserve;
        this.perAccount = perAccount;
        this.refusal = refusal;
    }

    /** First come, first served. {@code refusal} is the detail of the failure when it is used up. */
    public static Pool of(long limit, String refusal) {
        return new Pool(limit, 0, limit, refusal);
    }

    /** One account gets a third, or one larger claim. The last quarter is kept for accounts that hold little. */
    public static Pool sharedByClients(long limit, String refusal) {
        return new Pool(limit, limit / 4, limit / 3, refusal);
    }

    static Pool unlimited() {
        return of(Long.MAX_VALUE, "");
    }

    public Account newAccount() {
        return new Account();
    }

    /** An empty claim with an account of its own. */
    public Claim newClaim() {
        return newAccount().newClaim();
    }

    public long limit() {
        return limit;
    }

    public synchronized long used() {
        return used;
    }

    /** How many have been turned away since the start. */
    public synchronized long refusals() {
        return refusals;
    }

    /** Counts a refusal, and gives its failure. */
    public synchronized GattException refuse() {
        refusals++;
        return ErrorCode.LIMIT_REACHED.because(refusal);
    }

    /** The claims of one client, which are judged together. */
    public final class Account {

        private long held;
        private boolean lasting;

        private Account() {}

        public Claim newClaim() {
            return new Claim(Pool.this, this);
        }

        public boolean isEmpty() {
            synchronized (Pool.this) {
                return held == 0;
            }
        }

        // The caller of these holds the pool's lock.
        boolean hasRoom(long claimed, long more) {
            if (lasting || held + more > LITTLE) {
                return more <= limit - reserve - used && held - claimed <= perAccount;
            }
            // What others have had to force is no reason to refuse.
            return more <= limit - used || more <= reserve - usedByTheSmall;
        }

        void forgoReserve() {
            usedByTheSmall -= heldAsSmall();
            lasting = true;
        }

        private long heldAsSmall() {
            return lasting || held > LITTLE ? 0 : held;
        }

        void change(long bytes) {
            usedByTheSmall -= heldAsSmall();
            held += bytes;
            usedByTheSmall += heldAsSmall();
            used += bytes;
        }
    }
}
