package org.approxbayes.popgen.internal.graph;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.constructor.StandardConstructor;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** A value of a YAML file, which knows its key and its line. A method that expects another kind of value throws {@link InputException}. */
record Field(String key, Node node, DataFile file) {
    /** Under the default schema, .5 would be text. */
    private static LoadSettings settings() {
        return LoadSettings.builder().setSchema(new CoreSchema()).build();
    }

    static Field root(DataFile file) {
        String text = file.scan(lines ->
                lines.map(line -> line.text().replace('\u00a0', ' ') + "\n").collect(Collectors.joining()));
        try {
            return new Field(
                    "the file",
                    new Compose(settings())
                            .composeString(text)
                            .orElseThrow(() -> file.error(0, "the file is empty. Write the history in it.")),
                    file);
        } catch (MarkedYamlEngineException e) {
            throw file.error(
                    e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(0),
                    "this is not YAML: " + e.getProblem() + ". Correct it.");
        } catch (YamlEngineException e) {
            throw file.error(0, "this is not YAML: " + e.getMessage() + ". Correct it.");
        }
    }

    InputException error(String message) {
        return file.error(node.getStartMark().map(mark -> mark.getLine() + 1).orElse(0), message);
    }

    /** In the order written. */
    Map<String, Field> entries(List<String> allowed) {
        if (!(node instanceof MappingNode mapping)) {
            throw error(key + " must hold keys with values, such as " + allowed.get(0) + ". Correct it.");
        }
        Map<String, Field> entries = new LinkedHashMap<>();
        for (NodeTuple pair : mapping.getValue()) {
            Field name = new Field("a key", pair.getKeyNode(), file);
            if (!allowed.contains(name.text())) {
                throw name.error(
                        "unknown key \"" + name.text() + "\". The keys here are " + String.join(", ", allowed) + ".");
            }
            if (entries.put(name.text(), new Field(name.text(), pair.getValueNode(), file)) != null) {
                throw name.error(name.text() + " is given twice. Keep one.");
            }
        }
        return entries;
    }

    List<Field> items() {
        if (!(node instanceof SequenceNode sequence)) {
            throw error(key + " must be a list. Put it in [ ].");
        }
        return sequence.getValue().stream()
                .map(item -> new Field(key, item, file))
                .toList();
    }

    String text() {
        if (node instanceof ScalarNode scalar && node.getTag().equals(Tag.STR)) {
            return scalar.getValue();
        }
        throw error(key + " must be text. Correct it, or put it in quotes.");
    }

    /** A deme's name, which must be an identifier. */
    String name() {
        if (!text().matches("[\\p{L}\\p{Nl}_][\\p{L}\\p{Nl}\\p{Mn}\\p{Mc}\\p{Nd}\\p{Pc}]*")) {
            throw error("\"" + text() + "\" cannot name a deme. Use letters, digits and _, and start with a letter.");
        }
        return text();
    }

    Amount amount(Amount.Range range, ModelSection section) {
        if (node instanceof ScalarNode scalar && node.getTag().equals(Tag.STR)) {
            if (scalar.getValue().equals("Infinity")) {
                return Amount.constant(key, Double.POSITIVE_INFINITY, range, this::error);
            }
            if (scalar.getValue().strip().matches("(?i)[-+]?([\\d.]+(e[-+]?\\d+)?|\\.?inf)")) {
                throw error(key + " is text, not a number. Leave out any quotes, and write infinity as .inf.");
            }
            return Amount.formula(key, scalar.getValue(), range, this::error, section);
        }
        if (plain() instanceof Number number) {
            return Amount.constant(key, number.doubleValue(), range, this::error);
        }
        throw error(key + " must be a number, or a formula of the parameters. Correct it.");
    }

    /** As maps, lists and single values. */
    @Nullable
    Object plain() {
        try {
            return new StandardConstructor(settings()).constructSingleDocument(Optional.of(node));
        } catch (YamlEngineException | NumberFormatException e) {
            throw error(key + " cannot be read. Correct it.");
        }
    }
}
