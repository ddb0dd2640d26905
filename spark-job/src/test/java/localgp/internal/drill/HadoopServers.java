package localgp.internal.drill;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;
import org.slf4j.LoggerFactory;

/**
 * HDFS and YARN in one JVM, as the files on the class path describe them. Hadoop's own
 * MiniYARNCluster picks its addresses and the nodes' memory itself.
 */
public final class HadoopServers {
  private HadoopServers() {}

  /** Takes a folder for each node manager, and serves until it is killed. */
  public static void main(String[] nodes) {
    try {
      serve(nodes);
    } catch (Exception | LinkageError e) {
      // The servers that did start would keep the JVM alive.
      LoggerFactory.getLogger(HadoopServers.class).error("The servers did not start.", e);
      Runtime.getRuntime().halt(1);
    }
  }

  private static void serve(String[] nodes) throws Exception {
    DefaultMetricsSystem.setMiniClusterMode(true);
    NameNode.format(new HdfsConfiguration());
    NameNode nameNode = new NameNode(new HdfsConfiguration());
    DataNode.createDataNode(new String[0], new HdfsConfiguration());
    ResourceManager manager = new ResourceManager();
    manager.init(new YarnConfiguration());
    manager.start();
    for (String folder : nodes) {
      Configuration own = new YarnConfiguration();
      own.set(YarnConfiguration.NM_LOCAL_DIRS, folder + "/local");
      own.set(YarnConfiguration.NM_LOG_DIRS, folder + "/logs");
      NodeManager node = new NodeManager();
      node.init(own);
      node.start();
    }
    FileSystem hdfs = FileSystem.get(new HdfsConfiguration());
    while (hdfs.getStatus().getCapacity() == 0
        || manager.getResourceScheduler().getNumClusterNodes() < nodes.length) {
      Thread.sleep(50);
    }
    System.out.println("The servers are ready.");
    nameNode.join();
  }
}
