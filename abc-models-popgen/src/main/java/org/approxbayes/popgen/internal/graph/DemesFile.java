package org.approxbayes.popgen.internal.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.approxbayes.api.DataFile;
import org.approxbayes.api.InputException;
import org.approxbayes.api.ModelSection;
import org.approxbayes.api.Parameters;

/** A Demes file with its defaults applied. Any number may be a formula, so the rules that relate numbers wait for a draw. */
public final class DemesFile {
    private static final List<String> KEYS = List.of(
            "demes",
            "time_units",
            "generation_time",
            "migrations",
            "pulses",
            "defaults",
            "description",
            "doi",
            "metadata");

    record Deme(String name, Entry entry, List<Entry> epochs) {}

    final Graph.About about;
    final Entry top;
    final List<Deme> demes = new ArrayList<>();
    final List<Entry> migrations;
    final List<Entry> pulses;
    final Entry pulseDefaults;
    private final ModelSection section;

    public DemesFile(DataFile file, ModelSection section) {
        this.section = section;
        Field root = Field.root(file);
        Map<String, Field> fields = root.entries(KEYS);
        about = new Graph.About(
                find(fields, "description").map(Field::text).orElse(""),
                items(fields, "doi").stream().map(DemesFile::filled).toList(),
                find(fields, "metadata").<Map<?, ?>>map(DemesFile::metadata).orElse(Map.of()),
                filled(require(root, fields, "time_units")));
        top = Entry.none(root).under(root, only(fields, List.of("generation_time")), section);
        Map<String, Field> defaults = find(fields, "defaults")
                .map(field -> field.entries(List.of("epoch", "deme", "migration", "pulse")))
                .orElse(Map.of());
        Entry deme = defaults(Entry.none(root), defaults, "deme", Entry.DEME);
        Entry epoch = defaults(Entry.none(root), defaults, "epoch", Entry.EPOCH);
        pulseDefaults = defaults(Entry.none(root), defaults, "pulse", Entry.PULSE);
        Field listed = require(root, fields, "demes");
        listed.items().forEach(item -> demes.add(deme(item, deme, epoch)));
        if (demes.isEmpty()) {
            throw listed.error("demes is empty. List at least one.");
        }
        migrations = entries(
                items(fields, "migrations"),
                defaults(Entry.none(root), defaults, "migration", Entry.MIGRATION),
                Entry.MIGRATION);
        pulses = entries(items(fields, "pulses"), pulseDefaults, Entry.PULSE);
    }

    /** In the file's order, which is that of every {@link Graph} from it. */
    public List<String> names() {
        return demes.stream().map(Deme::name).toList();
    }

    public Graph resolve(Parameters parameters) throws Impossible {
        return new Resolver(this, parameters).graph();
    }

    /** An error at a deme's line. */
    public InputException error(int deme, String message) {
        return demes.get(deme).entry().place().error(message);
    }

    private Deme deme(Field item, Entry defaults, Entry epochDefaults) {
        Map<String, Field> fields =
                item.entries(Stream.concat(Stream.of("name", "epochs", "defaults"), Entry.DEME.stream())
                        .toList());
        Field name = require(item, fields, "name");
        if (names().contains(name.name())) {
            throw name.error("two demes are named " + name.name() + ". Rename one.");
        }
        Entry epoch = defaults(
                epochDefaults,
                find(fields, "defaults")
                        .map(field -> field.entries(List.of("epoch")))
                        .orElse(Map.of()),
                "epoch",
                Entry.EPOCH);
        List<Entry> epochs = entries(items(fields, "epochs"), epoch, Entry.EPOCH);
        return new Deme(
                name.name(),
                defaults.under(item, only(fields, Entry.DEME), section),
                epochs.isEmpty() ? List.of(epoch.under(item, Map.of(), section)) : epochs);
    }

    private Entry defaults(Entry base, Map<String, Field> defaults, String kind, List<String> keys) {
        return find(defaults, kind)
                .map(field -> base.under(field, field.entries(keys), section))
                .orElse(base);
    }

    private List<Entry> entries(List<Field> items, Entry defaults, List<String> keys) {
        return items.stream()
                .map(item -> defaults.under(item, item.entries(keys), section))
                .toList();
    }

    private static Map<String, Field> only(Map<String, Field> fields, List<String> keys) {
        Map<String, Field> kept = new LinkedHashMap<>(fields);
        kept.keySet().retainAll(keys);
        return kept;
    }

    private static Optional<Field> find(Map<String, Field> fields, String key) {
        return Optional.ofNullable(fields.get(key));
    }

    private static List<Field> items(Map<String, Field> fields, String key) {
        return find(fields, key).map(Field::items).orElse(List.of());
    }

    private static Field require(Field owner, Map<String, Field> fields, String key) {
        return find(fields, key).orElseThrow(() -> owner.error(key + " is missing. Add it."));
    }

    private static String filled(Field field) {
        if (field.text().isEmpty()) {
            throw field.error(field.key() + " cannot be empty. Fill it in.");
        }
        return field.text();
    }

    private static Map<?, ?> metadata(Field field) {
        if (field.plain() instanceof Map<?, ?> map) {
            return map;
        }
        throw field.error("metadata must hold keys with values. Correct it.");
    }
}
