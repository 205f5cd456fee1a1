package io.gattway.codec.expression;

import io.gattway.codec.expression.Expression.Term;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads one expression, by precedence climbing. Spring's expression language would not do: it has no operators on bits,
 * no exact decimals and no bound on its work, and it finds a misspelt name only when a packet comes.
 */
final class ExpressionParser {

    private static final int MAX_LENGTH = 400;
    private static final String LENGTH = "length";
    private static final Pattern TOKEN = Pattern.compile(
            "\\s*(0[xX]\\p{XDigit}+|\\d+(?:\\.\\d+)?|[a-zA-Z][a-zA-Z0-9]*|<<|>>|[<>=!]=|&&|\\|\\||\\S)");
    private static final String END = "";

    private record Operand(Term term, boolean isCondition) {}

    private final Set<String> names;
    private final List<String> tokens = new ArrayList<>();
    private int position;
    private boolean isConstant = true;

    ExpressionParser(String text, Set<String> names) {
        if (text.length() > MAX_LENGTH) {
            throw GattException.invalid("An expression has at most 400 characters. Put a part in a hidden field.");
        }
        this.names = names;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            tokens.add(token.group(1));
        }
    }

    Expression parse() {
        Operand whole = operation(0);
        expect(END);
        return new Expression(whole.term(), tokens.size(), whole.isCondition(), isConstant);
    }

    /** Takes operands for as long as the operators between them bind tighter than this. */
    private Operand operation(int above) {
        Operand left = operand();
        boolean compared = false;
        for (Operator next = Operator.of(peek());
                next != null && next.precedence() > above;
                next = Operator.of(peek())) {
            if (compared && next.precedence() == Operator.COMPARISON) {
                throw GattException.invalid("Comparisons cannot be chained. Join them with &&.");
            }
            compared = next.precedence() == Operator.COMPARISON;
            position++;
            left = new Operand(
                    next.join().apply(left.term(), operation(next.precedence()).term()), next.isCondition());
        }
        return left;
    }

    private Operand operand() {
        String token = peek();
        if (accept("(")) {
            Operand inner = operation(0);
            expect(")");
            return inner;
        }
        if (accept("-")) {
            Term negated = operand().term();
            return new Operand(scope -> negated.evaluate(scope).negate(), false);
        }
        if (accept("!")) {
            Term denied = operand().term();
            return new Operand(scope -> Arithmetic.truth(!Operator.holds(denied, scope)), true);
        }
        if (token.isEmpty() || token.charAt(0) > 'z' || !Character.isLetterOrDigit(token.charAt(0))) {
            throw unexpected("a number, a name or '('");
        }
        position++;
        if (Character.isDigit(token.charAt(0))) {
            return number(token);
        }
        return accept("(") ? call(token) : name(token);
    }

    private static Operand number(String token) {
        boolean isHex = token.regionMatches(true, 0, "0x", 0, 2);
        try {
            BigDecimal value = Arithmetic.bounded(
                    isHex ? new BigDecimal(new BigInteger(token.substring(2), 16)) : new BigDecimal(token));
            return new Operand(scope -> value, false);
        } catch (Undefined e) {
            throw GattException.invalid(Text.quote(token) + " is too large.");
        }
    }

    private Operand name(String name) {
        if (name.equals("true") || name.equals("false")) {
            BigDecimal value = Arithmetic.truth(name.equals("true"));
            return new Operand(scope -> value, true);
        }
        isConstant = false;
        if (name.equals(LENGTH)) {
            if (names.contains(LENGTH)) {
                throw GattException.invalid("'length' is that of the packet. Give the field another name.");
            }
            return new Operand(scope -> BigDecimal.valueOf(scope.packet().length()), false);
        }
        if (!names.contains(name)) {
            throw GattException.invalid(Text.quote(name) + " is not a number that is known here. These are: "
                    + Text.shorten(
                            Stream.concat(Stream.of(LENGTH), names.stream().sorted())
                                    .collect(Collectors.joining(", ")))
                    + ".");
        }
        return new Operand(scope -> Arithmetic.bounded(scope.field(name)), false);
    }

    private Operand call(String name) {
        Builtin function =
                Builtin.named(name).orElseThrow(() -> GattException.invalid(Text.quote(name) + " is not a function."));
        List<Operand> arguments = new ArrayList<>();
        do {
            arguments.add(operation(0));
        } while (accept(","));
        if (peek().equals(END) && arguments.size() < function.arity()) {
            throw GattException.invalid("It ends within %s(). If it has a comma, put it in quotes.".formatted(name));
        }
        expect(")");
        if (arguments.size() != function.arity()) {
            throw GattException.invalid(
                    "%s() takes %d, and is given %d.".formatted(name, function.arity(), arguments.size()));
        }
        isConstant &= !function.readsPacket();
        return new Operand(
                function.call().apply(arguments.stream().map(Operand::term).toList()),
                name.equals(Builtin.IF) && arguments.stream().skip(1).allMatch(Operand::isCondition));
    }

    private String peek() {
        return position < tokens.size() ? tokens.get(position) : END;
    }

    private boolean accept(String token) {
        boolean found = peek().equals(token);
        position += found ? 1 : 0;
        return found;
    }

    private void expect(String token) {
        if (!accept(token)) {
            throw unexpected(token.equals(END) ? "an operator" : Text.quote(token));
        }
    }

    private GattException unexpected(String wanted) {
        return GattException.invalid("It needs %s %s."
                .formatted(wanted, peek().equals(END) ? "at its end" : "before " + Text.quote(peek())));
    }
}
