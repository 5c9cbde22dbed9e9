package org.approxbayes.epi.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.approxbayes.api.InputException;

/** Reads one formula into a graph, under one assignment of groups to its indices. */
public final class Parser {
    /** What names mean. Both methods give a slot, or throw {@link InputException}. */
    public interface Scope {
        int named(String name);

        /** A column of the data, along straight lines between its rows. */
        int smooth(String name);
    }

    /** What a formula can call by name. */
    public static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_.]*";

    private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";
    private static final Pattern TOKEN =
            Pattern.compile("\\G\\s*(" + NUMBER + "|" + NAME + "|\\[[^\\]]*]|[<>=!]=|\\*\\*|\\S)");
    private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "==", "!=");

    /** The parser is recursive, and this bounds its depth. */
    private static final int DEEPEST = 100;

    private final String text;
    private final List<String> tokens;
    private final Graph graph;
    private final Groups groups;
    private final Scope scope;
    private Map<String, Integer> given;
    private int at;
    private int depth;

    private Parser(String text, Graph graph, Groups groups, Map<String, Integer> given, Scope scope) {
        this.text = text;
        this.tokens = TOKEN.matcher(text).results().map(match -> match.group(1)).toList();
        this.graph = graph;
        this.groups = groups;
        this.given = given;
        this.scope = scope;
    }

    /** The formula's slot. */
    public static int parse(String text, Graph graph, Groups groups, Map<String, Integer> given, Scope scope) {
        Parser parser = new Parser(text, graph, groups, given, scope);
        int slot = parser.comparison();
        if (parser.at < parser.tokens.size()) {
            throw parser.error("has an unexpected \"" + parser.peek() + "\"");
        }
        return slot;
    }

    /** A chain such as {@code 10 <= t < 20} is 1 where all its links hold, and otherwise 0. */
    private int comparison() {
        int left = sum();
        IntStream.Builder links = IntStream.builder();
        if (!COMPARISONS.contains(peek())) {
            return left;
        }
        while (COMPARISONS.contains(peek())) {
            String sign = next();
            int right = sum();
            links.add(compare(sign, left, right));
            left = right;
        }
        return graph.fold(Op.MULTIPLY, links.build());
    }

    private int compare(String sign, int a, int b) {
        return switch (sign) {
            case "<" -> graph.apply(Op.LESS, a, b);
            case ">" -> compare("<", b, a);
            case "<=" -> graph.not(compare(">", a, b));
            case ">=" -> graph.not(compare("<", a, b));
            case "!=" -> graph.apply(Op.ADD, compare("<", a, b), compare(">", a, b));
            default -> graph.not(compare("!=", a, b));
        };
    }

    private int sum() {
        int slot = product();
        while (peek().equals("+") || peek().equals("-")) {
            slot = graph.apply(next().equals("+") ? Op.ADD : Op.SUBTRACT, slot, product());
        }
        return slot;
    }

    private int product() {
        int slot = power();
        while (peek().equals("*") || peek().equals("/")) {
            slot = graph.apply(next().equals("*") ? Op.MULTIPLY : Op.DIVIDE, slot, power());
        }
        return slot;
    }

    private int power() {
        if (++depth > DEEPEST) {
            throw error("is nested too deeply");
        }
        int slot = take("-") ? graph.negated(power()) : atom();
        slot = take("^") || take("**") ? graph.apply(Op.POW, slot, power()) : slot;
        depth--;
        return slot;
    }

    private int atom() {
        String token = next();
        if (token.equals("(")) {
            return closed(comparison());
        }
        if (token.matches(NUMBER)) {
            return graph.constant(Double.parseDouble(token));
        }
        if (!token.matches(NAME)) {
            throw error("has an unexpected \"" + token + "\"");
        }
        if (take("(")) {
            return closed(call(token));
        }
        return indexed(token).map(scope::named).orElseGet(() -> graph.constant(0));
    }

    /** Empty past the ends of the groups, where everything is 0. */
    private Optional<String> indexed(String name) {
        if (!peek().matches("(?s)\\[.*]")) {
            return Optional.of(name);
        }
        String list = next();
        return groups.indexed(name, list.substring(1, list.length() - 1), given);
    }

    private int call(String function) {
        if (function.equals("smooth")) {
            return indexed(next()).map(scope::smooth).orElseGet(() -> graph.constant(0));
        }
        if (function.equals("sum")) {
            return overGroups();
        }
        List<Integer> arguments = new ArrayList<>();
        do {
            arguments.add(comparison());
        } while (take(","));
        int x = arguments.get(0);
        int last = arguments.get(arguments.size() - 1);
        if (function.matches("min|max") && arguments.size() > 1) {
            return graph.fold(
                    function.equals("min") ? Op.MIN : Op.MAX, arguments.stream().mapToInt(slot -> slot));
        }
        return switch (function + "/" + arguments.size()) {
            case "exp/1" -> graph.apply(Op.EXP, x);
            case "log/1" -> graph.apply(Op.LOG, x);
            case "abs/1" -> graph.apply(Op.ABS, x);
            case "floor/1" -> graph.apply(Op.FLOOR, x);
            case "sin/1" -> graph.apply(Op.SIN, x);
            case "cos/1" -> graph.apply(Op.SIN, graph.apply(Op.ADD, x, graph.constant(Math.PI / 2)));
            case "log10/1" -> graph.apply(Op.DIVIDE, graph.apply(Op.LOG, x), graph.constant(Math.log(10)));
            case "sqrt/1" -> graph.apply(Op.POW, x, graph.constant(0.5));
            case "round/1" -> graph.apply(Op.FLOOR, graph.apply(Op.ADD, x, graph.constant(0.5)));
            case "logistic/1" ->
                graph.apply(
                        Op.DIVIDE,
                        graph.constant(1),
                        graph.apply(Op.ADD, graph.constant(1), graph.apply(Op.EXP, graph.negated(x))));
            case "mod/2" ->
                graph.apply(
                        Op.SUBTRACT,
                        x,
                        graph.apply(Op.MULTIPLY, last, graph.apply(Op.FLOOR, graph.apply(Op.DIVIDE, x, last))));
            case "step/1" -> compare(">=", x, graph.constant(0));
            case "step/2" -> compare(">=", x, last);
            case "if/3", "ifelse/3" -> {
                int holds = compare("!=", x, graph.constant(0));
                yield graph.apply(
                        Op.ADD,
                        graph.apply(Op.WHEN, holds, arguments.get(1)),
                        graph.apply(Op.WHEN, graph.not(holds), last));
            }
            default ->
                throw error("calls " + function + " with " + arguments.size()
                        + (arguments.size() == 1 ? " value" : " values")
                        + ", but the functions are exp, log, log10, sqrt, abs, sin, cos, floor, round, logistic and step of one value;"
                        + " min, max and mod of two; if(condition, a, b); sum(index, term) and smooth(column)");
        };
    }

    private int overGroups() {
        String letter = next();
        if (!letter.matches("\\p{L}") || groups.names().contains(letter) || !take(",")) {
            throw error("needs a letter that is no group's name, and a term, as sum(b, I[b])");
        }
        groups.requireSome();
        Map<String, Integer> outer = given;
        int start = at;
        int slot = graph.fold(Op.ADD, IntStream.range(0, groups.names().size()).map(g -> {
            given = Groups.with(outer, letter, g);
            at = start;
            return comparison();
        }));
        given = outer;
        return slot;
    }

    private int closed(int slot) {
        if (!take(")")) {
            throw error(peek().isEmpty() ? "lacks a closing bracket" : "has an unexpected \"" + peek() + "\"");
        }
        return slot;
    }

    private String peek() {
        return at < tokens.size() ? tokens.get(at) : "";
    }

    private String next() {
        if (at == tokens.size()) {
            throw error("ends too soon");
        }
        return tokens.get(at++);
    }

    private boolean take(String token) {
        boolean found = peek().equals(token);
        at += found ? 1 : 0;
        return found;
    }

    private InputException error(String problem) {
        return new InputException(
                "the formula \"" + (text.length() > 100 ? text.substring(0, 100) + "..." : text).strip() + "\" "
                        + problem + ". Correct it.");
    }
}
