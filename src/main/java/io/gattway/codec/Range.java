package io.gattway.codec;

import java.math.BigDecimal;

/** The numbers between two bounds, which both belong to it. It is not offered to users. */
public record Range(BigDecimal min, BigDecimal max) {

    public boolean contains(BigDecimal number) {
        return number.compareTo(min) >= 0 && number.compareTo(max) <= 0;
    }

    @Override
    public String toString() {
        return "from " + min.toPlainString() + " to " + max.toPlainString();
    }
}
