package localgp.internal.command;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** What a command works with. */
public interface Context {
  Console console();

  /** Starts on first use, so check the options before asking for it. */
  SparkSession spark();

  default Configuration hadoop() {
    return spark().sparkContext().hadoopConfiguration();
  }
}
