package io.gattway.codec.expression;

import io.gattway.codec.expression.Expression.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An operator between two operands. Unlike in C, those on bits bind tighter than comparisons, so that
 * {@code flags & 4 == 0} means what it seems to.
 *
 * @param precedence the higher, the tighter it binds
 */
record Operator(int precedence, boolean isCondition, BinaryOperator<Term> join) {

    static final int COMPARISON = 3;

    private static final Map<String, Operator> BY_SYMBOL = Map.ofEntries(
            Map.entry("||", new Operator(1, true, (a, b) -> in -> Arithmetic.truth(holds(a, in) || holds(b, in)))),
            Map.entry("&&", new Operator(2, true, (a, b) -> in -> Arithmetic.truth(holds(a, in) && holds(b, in)))),
            comparison("==", order -> order == 0),
            comparison("!=", order -> order != 0),
            comparison("<", order -> order < 0),
            comparison("<=", order -> order <= 0),
            comparison(">", order -> order > 0),
            comparison(">=", order -> order >= 0),
            arithmetic("|", 4, Arithmetic.bitwise(BigInteger::or)),
            arithmetic("^", 5, Arithmetic.bitwise(BigInteger::xor)),
            arithmetic("&", 6, Arithmetic.bitwise(BigInteger::and)),
            arithmetic("<<", 7, Arithmetic::shiftLeft),
            arithmetic(">>", 7, Arithmetic::shiftRight),
            arithmetic("+", 8, (a, b) -> a.add(b, Arithmetic.PRECISION)),
            arithmetic("-", 8, (a, b) -> a.subtract(b, Arithmetic.PRECISION)),
            arithmetic("*", 9, (a, b) -> a.multiply(b, Arithmetic.PRECISION)),
            arithmetic("/", 9, Arithmetic::divide),
            arithmetic("%", 9, Arithmetic::modulo));

    static @Nullable Operator of(String symbol) {
        return BY_SYMBOL.get(symbol);
    }

    static boolean holds(Term term, PacketScope scope) {
        return term.evaluate(scope).signum() != 0;
    }

    static Term apply(BinaryOperator<BigDecimal> operation, Term left, Term right) {
        return scope -> Arithmetic.bounded(operation.apply(left.evaluate(scope), right.evaluate(scope)));
    }

    private static Map.Entry<String, Operator> arithmetic(
            String symbol, int precedence, BinaryOperator<BigDecimal> operation) {
        return Map.entry(symbol, new Operator(precedence, false, (left, right) -> apply(operation, left, right)));
    }

    private static Map.Entry<String, Operator> comparison(String symbol, IntPredicate test) {
        BinaryOperator<BigDecimal> compare = (a, b) -> Arithmetic.truth(test.test(a.compareTo(b)));
        return Map.entry(symbol, new Operator(COMPARISON, true, (left, right) -> apply(compare, left, right)));
    }
}
