package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.JavadocLikePackageFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public packages of all our jars together, since a class may move from one jar to another. */
class ReleasedApiIT {
    @TempDir
    Path folder;

    private static List<JApiClass> compare(Path before, List<Path> after) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.getFilters().getExcludes().add(new JavadocLikePackageFilter("*.internal", false));
        Release.jars(false).forEach(jar -> options.getClassPathEntries().add(jar.toString()));
        return new JarArchiveComparator(options)
                .compare(
                        List.of(new JApiCmpArchive(before.toFile(), "1")),
                        after.stream()
                                .map(jar -> new JApiCmpArchive(jar.toFile(), "2"))
                                .toList());
    }

    /** japicmp leaves hidden classes out of its comparison, but hidden members only out of its own reports. */
    private static boolean wasVisible(JApiCompatibility part) {
        return !(part instanceof JApiHasAccessModifier member)
                || member.getAccessModifier()
                        .getOldModifier()
                        .map(access -> access == AccessModifier.PUBLIC || access == AccessModifier.PROTECTED)
                        .orElse(true);
    }

    private static List<String> breaks(List<JApiClass> classes) {
        return classes.stream()
                .flatMap(type -> Stream.<List<? extends JApiCompatibility>>of(
                                List.of(type, type.getSuperclass()),
                                type.getInterfaces(),
                                type.getConstructors(),
                                type.getMethods(),
                                type.getFields())
                        .flatMap(List::stream)
                        .filter(ReleasedApiIT::wasVisible)
                        .flatMap(part -> part.getCompatibilityChanges().stream()
                                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                                .map(change -> type.getFullyQualifiedName() + ": " + change.getType() + " in " + part)))
                .toList();
    }

    @Test
    void whatCompiledAndLinkedAgainstTheReleaseStillDoes() throws Exception {
        Path released = Jars.write(
                folder.resolve("released.jar"), Jars.classes(new Release(folder.resolve("release")).compile(false)));
        List<JApiClass> classes = compare(released, Release.jars(true));
        assertThat(classes)
                .filteredOn(type -> type.getOldClass().isPresent())
                .map(JApiClass::getFullyQualifiedName)
                .contains("org.approxbayes.api.Model", "org.approxbayes.core.Analysis", "org.approxbayes.bench.Bench");
        assertThat(breaks(classes)).isEmpty();
    }

    private List<String> breaksOf(String members) throws IOException {
        Map<String, byte[]> before = Jars.compile("package p; public interface Point { int size(); }");
        Map<String, byte[]> after = Jars.compile("package p; public interface Point { " + members + " }");
        return breaks(compare(
                Jars.write(folder.resolve("before.jar"), before),
                List.of(Jars.write(folder.resolve(members.hashCode() + ".jar"), after))));
    }

    @Test
    void theComparisonSeesABreakAndAllowsAnAddition() throws IOException {
        assertThat(breaksOf("int size(); default int more() { return 0; }")).isEmpty();
        assertThat(breaksOf("")).singleElement().asString().contains("METHOD_REMOVED");
        assertThat(breaksOf("int size(); int more();"))
                .singleElement()
                .asString()
                .contains("METHOD_ADDED");
        assertThat(breaksOf("long size();")).singleElement().asString().contains("RETURN_TYPE");
    }
}
