package org.approxbayes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.approxbayes.api.Extension;
import org.approxbayes.core.internal.plugin.Catalog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.approxbayes");

    private static String[] packages(String... names) {
        return Stream.of(names).map(name -> "org.approxbayes." + name + "..").toArray(String[]::new);
    }

    private static void forbid(String[] from, String... to) {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(CLASSES);
    }

    /** The Maven module that a class was built in. Public packages do not tell, since they keep their names when they move. */
    private static String module(JavaClass type) {
        return type.getSource()
                .map(source -> source.getUri().toString())
                .filter(uri -> type.getName().startsWith("org.approxbayes."))
                .map(uri -> uri.replaceFirst(".*/abc-([a-z]+(?:-[a-z]+)?)(?:/target/|(?:-\\d[^/]*)?\\.jar).*", "$1"))
                .orElse("");
    }

    private static Stream<JavaClass> usedBy(String module) {
        assertThat(CLASSES).anyMatch(type -> module(type).equals(module));
        return CLASSES.stream()
                .filter(type -> module(type).equals(module))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                .distinct();
    }

    @Test
    void theApiNeedsOnlyTheJdk() {
        assertThat(usedBy("api")
                        .filter(type -> !type.isPrimitive() && !module(type).equals("api")))
                .allMatch(type -> type.getName().matches("(java|org\\.jspecify)\\..*"));
    }

    @ParameterizedTest
    @CsvSource({
        "support, api",
        "tables, api support",
        "results, api support tables",
        "estimators, api support tables results",
        "report, api support tables results",
        "core, api support tables results estimators report",
        "models-popgen, api",
        "models-epi, api",
        "bench, api support tables results estimators report core models-popgen models-epi"
    })
    void modulesDependDownwardOnly(String module, String below) {
        assertThat(usedBy(module)
                        .map(ArchitectureTest::module)
                        .filter(other -> !other.isEmpty() && !other.equals(module))
                        .distinct())
                .isSubsetOf(below.split(" ", -1));
    }

    @Test
    void tablesKnowNoModelsAndNoEstimators() {
        assertThat(usedBy("tables"))
                .map(JavaClass::getSimpleName)
                .doesNotContain("Model", "Prior", "Sampler", "PosteriorEstimator", "Posterior");
    }

    @Test
    void estimatorsKnowNoFilesAndNoSimulators() {
        String[] inference = packages("estimators", "results");
        forbid(
                inference,
                packages(
                        "support.internal.io",
                        "tables.internal.file",
                        "tables.internal.text",
                        "tables.internal.arrow",
                        "tables.internal.store"));
        forbid(inference, "java.nio.file..", "com.google.gson..");
        assertThat(usedBy("estimators")).map(JavaClass::getSimpleName).doesNotContain("Model", "Backend", "Statistic");
    }

    @Test
    void coreKnowsNoBuiltInExtensionButItsOwn() {
        assertThat(usedBy("core").filter(type -> !List.of("api", "core").contains(module(type))))
                .noneMatch(type -> type.isAssignableTo(Extension.class));
        forbid(
                packages("core"),
                packages(
                        "estimators.internal.method.paper",
                        "estimators.internal.method.score",
                        "estimators.internal.method.forest",
                        "estimators.internal.sampler"));
    }

    private static List<String> coreLines() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("../abc-core/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                lines.addAll(Files.readAllLines(file));
            }
        }
        return lines;
    }

    @Test
    void coreSpellsNoBuiltInExtensionsName() throws IOException {
        // These are also a key of the run file, a word for "not set", a prior family, and core's own backend.
        List<String> homonyms = List.of("prior", "auto", "none", "uniform", "triangular", "log", "sqrt", "local");
        List<String> quoted = Catalog.at(List.of()).entries().stream()
                .filter(entry -> !homonyms.contains(entry.name()))
                .map(entry -> '"' + entry.name() + '"')
                .toList();
        assertThat(quoted).contains("\"forest\"", "\"smc\"");
        assertThat(coreLines())
                .filteredOn(line -> !line.strip().matches("(/\\*|\\*|//).*"))
                .noneMatch(line -> quoted.stream().anyMatch(line::contains));
    }

    @Test
    void coreStaysSmall() throws IOException {
        assertThat(coreLines().size()).isBetween(1, 9999);
    }

    @Test
    void packagesFormNoCycle() {
        SlicesRuleDefinition.slices()
                .matching("org.approxbayes.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void coltsMatricesStayInOnePackageAndItsRestrictedClassesAreUnused() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackages(packages("estimators.internal.numerics.algebra"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("cern.colt.matrix..")
                .check(CLASSES);
        forbid(new String[] {"org.approxbayes.."}, "hep.aida..");
    }

    @Test
    void publicSignaturesMentionNoInternalType() {
        assertThat(CLASSES.stream()
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(unit -> unit.getAllInvolvedRawTypes().stream()
                                .anyMatch(type -> type.getPackageName().contains(".internal"))))
                .isEmpty();
    }
}
