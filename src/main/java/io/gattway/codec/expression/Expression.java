package io.gattway.codec.expression;

import java.math.BigDecimal;
import java.util.Set;

/** A formula from a profile. It has no loops and no effects, and true is any number but 0. */
public final class Expression {

    /** The name of the number that a field's {@code value} starts from. */
    public static final String RAW = "raw";

    /** One operator, function or operand. */
    @FunctionalInterface
    interface Term {
        BigDecimal evaluate(PacketScope scope);
    }

    private final Term term;
    private final int steps;
    private final boolean isCondition;
    private final boolean isConstant;

    Expression(Term term, int steps, boolean isCondition, boolean isConstant) {
        this.term = term;
        this.steps = steps;
        this.isCondition = isCondition;
        this.isConstant = isConstant;
    }

    /** {@code names} are the fields that it may use. Fails with the cause. */
    public static Expression parse(String text, Set<String> names) {
        return new ExpressionParser(text, names).parse();
    }

    public static Expression constant(int number) {
        BigDecimal value = BigDecimal.valueOf(number);
        return new Expression(scope -> value, 0, false, true);
    }

    /** Whether its result is true or false, and not a number. */
    public boolean isCondition() {
        return isCondition;
    }

    /** Whether it uses neither the packet nor a field. */
    public boolean isConstant() {
        return isConstant;
    }

    /** Throws {@link Undefined} if it has no result. */
    public BigDecimal evaluate(PacketScope scope) {
        scope.spend(steps);
        return term.evaluate(scope);
    }

    /** For an offset, a length or a count. */
    public int evaluateWhole(PacketScope scope) {
        return Arithmetic.small(evaluate(scope));
    }

    /** What has no result does not hold. */
    public boolean holds(PacketScope scope) {
        try {
            return evaluate(scope).signum() != 0;
        } catch (Undefined e) {
            return false;
        }
    }
}
