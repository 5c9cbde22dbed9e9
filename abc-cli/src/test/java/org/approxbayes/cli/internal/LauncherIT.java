package org.approxbayes.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.approxbayes.support.internal.Workers;
import org.approxbayes.support.internal.io.Disk;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher under a scheduler. A script stands in for Java, and prints what it was started with. */
class LauncherIT {
    @TempDir
    Path folder;

    private void write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text + "\n");
    }

    @BeforeEach
    void install() throws IOException {
        write("abc/bin/abc", Files.readString(Ran.LAUNCHER));
        write("abc/lib/abc-cli.jar", "");
        write("jdk/bin/java", """
                #!/bin/sh
                case $* in
                *--rehearse*) echo made >>"$MADE"; echo first >classes.jsa; sleep 1; echo last >>classes.jsa ;;
                *) echo "$*"; for option; do case $option in -XX:SharedArchiveFile=*) cat "${option#*=}" ;; esac; done ;;
                esac""");
        assertThat(folder.resolve("jdk/bin/java").toFile().setExecutable(true)).isTrue();
        write("system/proc/meminfo", "MemTotal:       65536000 kB");
        write("system/proc/self/cgroup", "0::/slurm/job_7/step_0/user/task_0");
    }

    private String start(String variables) {
        try {
            return Ran.process(
                            folder,
                            "env -u ABC_MEMORY -u ABC_JAVA_OPTS -u SLURM_MEM_PER_NODE -u SLURM_MEM_PER_CPU -u ABC_CACHE",
                            Path.of("JAVA_HOME=" + folder.resolve("jdk")),
                            Path.of("ABC_SYSTEM_ROOT=" + folder.resolve("system")),
                            Path.of("MADE=" + folder.resolve("made")),
                            (variables + " sh abc/bin/abc").strip())
                    .ok()
                    .out();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void theHeapFollowsTheLeastLimitOfTheJob() throws IOException {
        assertThat(start("")).doesNotContain("-Xmx");
        assertThat(start("SLURM_MEM_PER_NODE=0")).doesNotContain("-Xmx");
        assertThat(start("SLURM_MEM_PER_NODE=8000")).contains("-Xmx6000m");
        assertThat(start("SLURM_MEM_PER_CPU=250 SLURM_CPUS_ON_NODE=2")).contains("-Xmx300m");
        write("system/sys/fs/cgroup/slurm/job_7/step_0/user/task_0/memory.max", "max");
        write("system/sys/fs/cgroup/slurm/job_7/step_0/memory.max", "" + (8L << 30));
        write("system/sys/fs/cgroup/slurm/job_7/memory.max", "" + (4L << 30));
        assertThat(start("")).contains("-Xmx3072m");
        assertThat(start("ABC_MEMORY=1g")).contains("-Xmx1g").doesNotContain("3072");
        assertThat(start("ABC_JAVA_OPTS=-XX:MaxRAMPercentage=10")).doesNotContain("-Xmx");
        write("system/proc/self/cgroup", "5:cpu,cpuacct:/\n4:memory:/slurm/job_7/task_0\n0::/");
        write("system/sys/fs/cgroup/memory/slurm/job_7/task_0/memory.limit_in_bytes", "9223372036854771712");
        write("system/sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "" + (2L << 30));
        assertThat(start("")).contains("-Xmx1536m");
    }

    @Test
    void ofManyJobsOneMakesTheArchiveAndNoneSeesItHalfMade() throws Exception {
        assertThat(new Workers(8).map(8, job -> start("")))
                .allMatch(out -> out.contains("first") == out.contains("last"));
        assertThat(folder.resolve("made")).hasContent("made");
        assertThat(start("")).contains("first", "last");
        assertThat(Disk.list(folder.resolve("abc/lib"))).hasSize(2);
    }

    @Test
    void withNoPlaceForAnArchiveItStartsWithout() {
        assertThat(start("ABC_CACHE=/dev/null/cache")).contains("-jar").doesNotContain("SharedArchiveFile");
    }

    @Test
    void theRehearsalSucceeds() throws Exception {
        Ran.process(folder, Ran.LAUNCHER, Rehearsal.FLAG, ".").ok();
        assertThat(folder.resolve("out/summary.json")).exists();
    }
}
