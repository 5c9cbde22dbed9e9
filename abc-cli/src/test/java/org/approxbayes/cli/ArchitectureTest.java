package org.approxbayes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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

    @Test
    void theApiNeedsOnlyTheJdk() {
        ArchRuleDefinition.classes()
                .that()
                .resideInAnyPackage(packages("api"))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("org.approxbayes.api..", "java..", "org.jspecify..")
                .check(CLASSES);
    }

    @Test
    void modulesDependDownwardOnly() {
        forbid(packages("popgen", "epi"), packages("core", "bench", "cli"));
        forbid(packages("core"), packages("popgen", "epi", "bench", "cli"));
        forbid(packages("bench"), packages("cli"));
    }

    @Test
    void theTableIsTheWaistBetweenSimulationAndInference() {
        String[] inference = packages(
                "core.internal.window",
                "core.internal.regression",
                "core.internal.selection",
                "core.internal.inference",
                "core.internal.report");
        forbid(inference, packages("core.internal.simulation", "core.internal.external", "core.internal.sampler"));
        forbid(packages("core.internal.simulation", "core.internal.external"), inference);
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
                .resideOutsideOfPackages(packages("core.internal.algebra"))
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
