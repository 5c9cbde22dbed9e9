package org.approxbayes.cli.internal;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.approxbayes.api.Extension;
import org.approxbayes.api.InputException;
import org.approxbayes.api.Model;
import org.approxbayes.api.PosteriorEstimator;
import org.approxbayes.api.Quantity;
import org.approxbayes.api.Setting;
import org.approxbayes.api.Statistic;
import org.approxbayes.core.internal.option.EstimatorOptions;
import org.approxbayes.core.internal.option.Option;
import org.approxbayes.core.internal.option.RunOptions;
import org.approxbayes.core.internal.plugin.Catalog;
import org.approxbayes.core.internal.plugin.Plugin;
import org.approxbayes.support.internal.Names;
import org.approxbayes.support.internal.io.Json;
import picocli.CommandLine.Command;

@Command(description = "List the installed models, statistics and other extensions.")
final class PluginsCommand implements Action {
    @picocli.CommandLine.Option(names = "--json", description = "Print the list as JSON.")
    private boolean json;

    @Override
    public List<Option<?>> options() {
        return List.of(RunOptions.PLUGINS);
    }

    @Override
    public void run(Flags flags, Terminal terminal) {
        Catalog catalog = Catalog.at(flags.plugins());
        List<String> faults = new ArrayList<>(catalog.faults());
        StringBuilder text = new StringBuilder();
        List<JsonObject> listed = new ArrayList<>();
        for (Map.Entry<Class<? extends Extension>, String> point : Catalog.POINTS) {
            text.append(text.isEmpty() ? "" : "\n").append(point.getValue()).append("s\n");
            for (Catalog.Entry entry : catalog.entries().stream()
                    .filter(candidate -> candidate.point() == point.getKey())
                    .toList()) {
                try {
                    text.append(describe(entry));
                    listed.add(Json.object(
                            "kind",
                            point.getValue(),
                            "name",
                            entry.name(),
                            "description",
                            entry.extension().description(),
                            "origin",
                            entry.origin()));
                } catch (RuntimeException | LinkageError e) {
                    faults.add(entry.origin() + ": " + Plugin.explain(e));
                }
            }
        }
        terminal.out().print(json ? Json.pretty(Json.object("extensions", listed, "faults", faults)) : text);
        terminal.out().flush();
        faults.forEach(fault -> terminal.notice("warning [faulty-plugin]: " + fault));
    }

    private static String describe(Catalog.Entry entry) {
        String data = entry.extension() instanceof Statistic<?> statistic
                ? " (of " + statistic.dataType().getSimpleName() + ")"
                : "";
        StringBuilder text = new StringBuilder(String.format(
                                Locale.ROOT,
                                "  %-22s %s",
                                entry.name(),
                                entry.extension().description()
                                        + data
                                        + (entry.plugin() == null ? "" : " [" + entry.origin() + "]"))
                        .stripTrailing())
                .append('\n');
        if (entry.extension() instanceof Model<?> model) {
            columns(text, model);
            model.settings()
                    .forEach(setting ->
                            setting(text, "--set " + setting.name() + "=" + setting.defaultValue(), setting));
        }
        if (entry.extension() instanceof PosteriorEstimator estimator) {
            detail(
                    text,
                    "settings",
                    estimator.settings().stream()
                            .filter(EstimatorOptions.STANDARD::contains)
                            .map(Setting::name));
            estimator.settings().stream()
                    .filter(setting -> !EstimatorOptions.STANDARD.contains(setting))
                    .forEach(setting -> setting(
                            text, "--" + setting.name().replace('_', '-') + "=" + setting.defaultValue(), setting));
        }
        return text.toString();
    }

    private static void setting(StringBuilder text, String usage, Setting<?> setting) {
        text.append("      ").append(usage).append(": ").append(setting.help()).append('\n');
    }

    /** A model whose columns come from its section cannot tell them yet, and says so. */
    private static void columns(StringBuilder text, Model<?> model) {
        try {
            detail(text, "parameters", model.prior().parameters().stream().map(Quantity::name));
            detail(text, "latent", model.latent().stream().map(Quantity::name));
            detail(
                    text,
                    "derived",
                    model.derived().stream().map(derived -> derived.quantity().name()));
            detail(text, "statistics", model.statistics().stream().map(Statistic::name));
        } catch (InputException e) {
            text.append("      ").append(e.getMessage()).append('\n');
        }
    }

    private static void detail(StringBuilder text, String kind, Stream<String> names) {
        String list = Names.list(names.toList());
        if (!list.isEmpty()) {
            text.append("      ").append(kind).append(": ").append(list).append('\n');
        }
    }
}
