package localgp.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static localgp.internal.publish.ToyJob.OVERWRITE;
import static localgp.internal.publish.ToyJob.PLAIN;
import static localgp.internal.publish.ToyJob.RESUME;
import static org.apache.hadoop.hdfs.protocol.HdfsConstants.QUOTA_DONT_SET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import localgp.settings.BadInputException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.key.KeyProvider;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.AclStatus;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Publishes to a real name node and data node, which listen on loopback. */
class HdfsTest {
  private static NameNode nameNode;
  private static DataNode dataNode;
  private static DistributedFileSystem hdfs;

  private final ToyJob old = new ToyJob("old", 2);
  private final ToyJob job = new ToyJob("new", 9);
  private Path out;

  /** The time limit only ends a start that hangs. */
  @BeforeAll
  @Timeout(300)
  static void start(@TempDir java.nio.file.Path disk) throws Exception {
    DefaultMetricsSystem.setMiniClusterMode(true);
    Configuration conf = new HdfsConfiguration();
    for (String server :
        List.of(
            "namenode.rpc-", "namenode.http-", "datanode.", "datanode.ipc.", "datanode.http.")) {
      conf.set("dfs." + server + "address", "127.0.0.1:0");
    }
    conf.set("fs.defaultFS", "hdfs://127.0.0.1:0");
    conf.set("dfs.datanode.hostname", "127.0.0.1");
    conf.set("hadoop.tmp.dir", disk.toString());
    conf.set("hadoop.security.key.provider.path", "jceks://file" + disk + "/keys.jks");
    NameNode.format(conf);
    nameNode = new NameNode(conf);
    conf.set("dfs.namenode.rpc-address", nameNode.getNameNodeAddressHostPortString());
    dataNode = DataNode.createDataNode(new String[0], conf);
    Path root = new Path("hdfs://" + nameNode.getNameNodeAddressHostPortString());
    hdfs = (DistributedFileSystem) FileSystem.get(root.toUri(), ToyJob.HADOOP);
    while (hdfs.getStatus().getCapacity() == 0) {
      Thread.sleep(50);
    }
  }

  @AfterAll
  static void stop() throws IOException {
    hdfs.close();
    dataNode.shutdown();
    nameNode.stop();
  }

  @BeforeEach
  void nameFolder() {
    out = hdfs.makeQualified(new Path("/" + UUID.randomUUID() + "/out"));
  }

  private void assertHolds(ToyJob expected) throws IOException {
    List<String> texts = new ArrayList<>();
    for (FileStatus part : hdfs.globStatus(new Path(out, "[^_]*"))) {
      try (InputStream in = hdfs.open(part.getPath())) {
        texts.add(new String(in.readAllBytes(), UTF_8));
      }
    }
    assertThat(texts).isEqualTo(expected.content());
    assertThat(Manifest.read(out, ToyJob.HADOOP).files()).hasSameSizeAs(texts);
    assertThat(hdfs.exists(new Path(out, "_SUCCESS"))).isTrue();
  }

  private long inode() throws IOException {
    return ((HdfsFileStatus) hdfs.getFileStatus(out)).getFileId();
  }

  @Test
  void theSwapKeepsTheModeTheGroupAndTheAcl() throws IOException {
    old.run(out, PLAIN);
    hdfs.modifyAclEntries(out.getParent(), AclEntry.parseAclSpec("default:user:guest:r-x", true));
    hdfs.setPermission(out, new FsPermission("700"));
    hdfs.setOwner(out, null, "analysts");
    hdfs.modifyAclEntries(out, AclEntry.parseAclSpec("user:web:r-x,default:user:web:r-x", true));
    AclStatus before = hdfs.getAclStatus(out);
    long inode = inode();

    job.run(out, OVERWRITE);

    assertHolds(job);
    assertThat(inode()).isNotEqualTo(inode);
    assertThat(hdfs.getAclStatus(out)).isEqualTo(before);
    assertThat(hdfs.getFileStatus(out).getPermission()).hasToString("rwxr-x---");
    Path part = hdfs.globStatus(new Path(out, "part-*"))[0].getPath();
    assertThat(hdfs.getAclStatus(part).toString())
        .contains("user:web:r", "analysts")
        .doesNotContain("guest");
    assertThat(hdfs.listStatus(out.getParent())).hasSize(1);
  }

  @Test
  void aQuotaIsKeptAndARunOverItLosesNothing() throws IOException {
    old.run(out, PLAIN);
    hdfs.setQuota(out, 12, QUOTA_DONT_SET);
    assertThatThrownBy(() -> job.run(out, OVERWRITE)).hasMessageContaining("quota");
    assertHolds(old);

    hdfs.setQuota(out, 30, QUOTA_DONT_SET);
    job.run(out, RESUME);
    assertHolds(job);
    assertThat(job.written).hasSize(9);
    assertThat(hdfs.getQuotaUsage(out).getQuota()).isEqualTo(30);
  }

  @Test
  void whatCannotBeCopiedKeepsTheFolder() throws Throwable {
    List<Executable> settings =
        List.of(
            () -> hdfs.setOwner(out, "etl", null),
            () -> hdfs.setQuota(out, QUOTA_DONT_SET, 1L << 40),
            () -> hdfs.allowSnapshot(out),
            () -> hdfs.setStoragePolicy(out, "WARM"),
            () -> hdfs.setXAttr(out, "user.project", new byte[] {1}));
    for (Executable setting : settings) {
      nameFolder();
      hdfs.mkdirs(out);
      setting.execute();
      long inode = inode();
      old.save(out, PLAIN);
      assertHolds(old);
      assertThat(inode()).isEqualTo(inode);
    }
  }

  @Test
  void theRootOfAnEncryptionZoneIsRefused() throws Exception {
    KeyProvider keys = nameNode.getNamesystem().getProvider();
    keys.createKey("zone", new KeyProvider.Options(new Configuration()));
    keys.flush();
    hdfs.mkdirs(out);
    hdfs.createEncryptionZone(out, "zone");
    assertThatThrownBy(() -> job.run(out, PLAIN))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("encryption zone", "Name a folder in it");
  }
}
