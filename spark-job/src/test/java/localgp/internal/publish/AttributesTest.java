package localgp.internal.publish;

import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a local disk. A drill checks POSIX ACLs, which Java cannot set. */
class AttributesTest {
  private final ToyJob job = new ToyJob("new", 3);

  @TempDir Path root;
  private Path folder;
  private org.apache.hadoop.fs.Path out;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectory(root.resolve("out"));
    out = new org.apache.hadoop.fs.Path(folder.toString());
  }

  private void setMode(String octal) throws IOException {
    Files.setAttribute(folder, "unix:mode", Integer.parseInt(octal, 8));
  }

  private static String mode(Path path) throws IOException {
    return Integer.toOctalString((int) Files.getAttribute(path, "unix:mode") & 0xfff);
  }

  @ParameterizedTest
  @ValueSource(strings = {"700", "750", "2770", "1777"})
  void theModeOutlivesTheSwapAndCoversTheWork(String octal) throws IOException {
    setMode(octal);
    Object inode = Files.getAttribute(folder, "unix:ino");
    try (Destination destination = job.open(out, PLAIN)) {
      job.write(destination, 1);
      assertThat(mode(ToyJob.find(root, "run-.*"))).isEqualTo(octal);
    }
    job.run(out, RESUME);
    assertThat(mode(folder)).isEqualTo(octal);
    assertThat(Files.getAttribute(folder, "unix:ino")).isNotEqualTo(inode);
    job.run(out, OVERWRITE);
    assertThat(mode(folder)).isEqualTo(octal);
  }

  @Test
  void aModelKeepsItToo() throws IOException {
    setMode("700");
    job.save(out, PLAIN);
    job.save(out, OVERWRITE);
    assertThat(mode(folder)).isEqualTo("700");
    assertThat(ToyJob.read(folder)).isEqualTo(job.content());
  }

  @Test
  void aFolderThatDiffersFromTheStagedOneStays() throws IOException {
    new ToyJob("old", 2).run(out, PLAIN);
    Object inode = Files.getAttribute(folder, "unix:ino");
    try (Destination destination = job.open(out, OVERWRITE)) {
      Path staged = Path.of(destination.begin(ToyJob.empty()).stagingPath().toUri());
      Files.writeString(staged.resolve("model"), "new");
      setMode("710");
      destination.publishStaged(ToyJob.empty());
    }
    assertThat(mode(folder)).isEqualTo("710");
    assertThat(Files.getAttribute(folder, "unix:ino")).isEqualTo(inode);
    assertThat(ToyJob.names(folder)).containsExactly("_SUCCESS", "_run.json", "model");
  }

  @Test
  void aModeSetDuringTheRunIsKept() throws IOException {
    new ToyJob("old", 2).run(out, PLAIN);
    try (Destination destination = job.open(out, OVERWRITE)) {
      job.write(destination, 1);
    }
    setMode("710");
    job.run(out, RESUME);
    assertThat(mode(folder)).isEqualTo("710");
    assertThat(ToyJob.read(folder)).isEqualTo(job.content());
    assertThat(ToyJob.names(folder)).hasSize(5);
  }

  @Test
  void theOwnerIsKeptAndTheFilesInheritTheGroup() throws IOException {
    assumeTrue(
        Files.getAttribute(folder, "unix:uid").equals(0), "Only root can give a folder away");
    Files.setAttribute(folder, "unix:uid", 1234);
    Files.setAttribute(folder, "unix:gid", 5678);
    setMode("2770");
    job.run(out, PLAIN);
    assertThat(Files.getAttribute(folder, "unix:uid")).isEqualTo(1234);
    assertThat(Files.getAttribute(folder, "unix:gid")).isEqualTo(5678);
    assertThat(Files.getAttribute(ToyJob.find(folder, "part-.*"), "unix:gid")).isEqualTo(5678);
  }
}
