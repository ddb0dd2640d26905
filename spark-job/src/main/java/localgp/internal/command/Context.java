package localgp.internal.command;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** What a command works with. */
public interface Context {
  Console console();

  /** Starts on first use, so check the options before asking for it. */
  SparkSession spark();

  /** The same Spark, for work on RDDs. */
  default JavaSparkContext tasks() {
    return JavaSparkContext.fromSparkContext(spark().sparkContext());
  }

  default Configuration hadoop() {
    return spark().sparkContext().hadoopConfiguration();
  }
}
