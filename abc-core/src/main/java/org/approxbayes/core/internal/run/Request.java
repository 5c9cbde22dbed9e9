package org.approxbayes.core.internal.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.approxbayes.api.Model;
import org.approxbayes.core.estimator.Estimator;
import org.approxbayes.core.internal.simulation.ModelSpec;
import org.approxbayes.core.internal.simulation.UserValue;
import org.approxbayes.core.internal.table.Dataset;
import org.approxbayes.core.internal.text.DecimalMark;
import org.approxbayes.core.stage.ProgressListener;
import org.jspecify.annotations.Nullable;

/** Everything that the user asked for. A run file fills it in first; flags and Java calls then change it. */
public final class Request {
    public static final int DEFAULT_SIMULATIONS = 20_000;
    public static final int MAX_SIMULATIONS = 2_000_000_000;
    public static final int DEFAULT_CASES = 200;
    public static final int MAX_THREADS = 4096;
    public static final int MAX_DRAWS = 100_000_000;

    /** One of several models to choose between; {@code simulations} is null to use the run's number. */
    public record Candidate(ModelSpec spec, @Nullable Integer simulations) {}

    /** The model; with {@link #candidates}, what they all share. */
    public ModelSpec model = new ModelSpec(new UserValue("", ""));

    public @Nullable Model<?> instance;
    public final Map<String, Candidate> candidates = new LinkedHashMap<>();
    public final Map<String, Double> modelWeights = new LinkedHashMap<>();
    public @Nullable String modelColumn;
    public UserValue choiceMethod = new UserValue("auto", "");

    public final List<Path> tables = new ArrayList<>();
    public final List<Path> parameterFiles = new ArrayList<>();
    public @Nullable Dataset inMemory;
    public @Nullable String weights;
    public DecimalMark decimal = DecimalMark.AUTO;
    public List<String> targets = List.of();
    public List<String> statistics = List.of();

    public @Nullable Path observedFile;
    public final Map<String, Double> observedValues = new LinkedHashMap<>();
    public String observedSource = "";
    /** From 1; 0 for all rows. */
    public int observedRow;

    public int simulations = DEFAULT_SIMULATIONS;
    public long seed = 1;
    public int threads = Runtime.getRuntime().availableProcessors();
    public int shard = 1;
    public int shards = 1;
    public UserValue sampler = new UserValue("prior", "");
    public UserValue backend = new UserValue("local", "");
    public @Nullable String master;
    public Duration timeLimit = Duration.ofHours(1);

    public Estimator estimator = Estimator.auto();
    /** Named estimators for the bench to compare, each with the modules that it names. */
    public final Map<String, Map.Entry<Estimator, List<UserValue>>> estimators = new LinkedHashMap<>();

    public int draws;
    public int predictive;
    public int cases = DEFAULT_CASES;
    public @Nullable Path out;
    /** A folder name to which a hash of the simulations' provenance is added, used if there is no {@link #out}. */
    public @Nullable Path outPrefix;

    public final List<Path> plugins = new ArrayList<>();
    public final List<UserValue> moduleNames = new ArrayList<>();
    public final List<com.google.inject.Module> modules = new ArrayList<>();
    public ProgressListener listener = (done, total) -> {};

    public boolean hasObservation() {
        return observedFile != null || !observedValues.isEmpty();
    }

    public boolean simulates() {
        return tables.isEmpty() && inMemory == null;
    }
}
