package org.approxbayes.core.internal.model.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramFolderTest {
    @TempDir
    Path top;

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(top.resolve(name).getParent());
        return Files.writeString(top.resolve(name), text);
    }

    @Test
    void aMachineGetsTheSiblingsUnlessItSharesTheFolder() throws IOException {
        for (String name : List.of(
                "run/main.py", "run/helper.py", "run/lib/deep.py", "run/.secret", "run/t.arrow", "conf/c.txt")) {
            write(name, name).toFile().setLastModified(0);
        }
        Path own = top.resolve("run");
        Program program = new Program(
                List.of("python3", "main.py", "--config={dir}/../conf/c.txt"),
                own.toString(),
                false,
                "",
                List.of("y"),
                List.of(),
                "",
                null);
        ProgramFolder folder = ProgramFolder.of(program);
        assertThat(folder.files()).containsExactlyInAnyOrder("main.py", "../conf/c.txt", "helper.py", "lib/deep.py");
        List<Path> copies = new ArrayList<>();
        for (String file : folder.files()) {
            copies.add(Files.copy(own.resolve(file), top.resolve("copy" + copies.size())));
        }
        assertThat(folder.placed(program, copies, top.resolve("unused"))).isEqualTo(program);

        write("run/helper.py", "another machine's old copy").toFile().setLastModified(0);
        Path there =
                Path.of(folder.placed(program, copies, top.resolve("scratch")).folder());
        assertThat(there).startsWith(top.resolve("scratch"));
        assertThat(there.resolve("helper.py")).hasContent("run/helper.py");
        assertThat(there.resolve("lib/deep.py")).hasContent("run/lib/deep.py");
        assertThat(there.resolve("../conf/c.txt")).hasContent("conf/c.txt");
    }
}
