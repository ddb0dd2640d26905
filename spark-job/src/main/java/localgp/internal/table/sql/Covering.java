package localgp.internal.table.sql;

import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;
import scala.collection.JavaConverters;

/** Joins chosen partitions into new ones, with no shuffle. Two groups may share a partition. */
record Covering(List<int[]> groups) implements PartitionCoalescer, InvocationHandler, Serializable {

  /** A partition for each group, of which there is at least one. */
  <T> JavaRDD<T> of(JavaRDD<T> parent) {
    return parent.rdd().coalesce(groups.size(), false, Option.apply(marked()), null).toJavaRDD();
  }

  @Override
  public PartitionGroup[] coalesce(int count, RDD<?> parent) {
    Partition[] all = parent.partitions();
    PartitionGroup[] made = new PartitionGroup[groups.size()];
    for (int at = 0; at < made.length; at++) {
      made[at] = new PartitionGroup(Option.empty());
      List<Partition> members = JavaConverters.bufferAsJavaList(made[at].partitions());
      IntStream.of(groups.get(at)).forEach(partition -> members.add(all[partition]));
    }
    return made;
  }

  /** On Scala 2.12, Spark requires {@code scala.Serializable}, an interface that 2.13 lacks. */
  private PartitionCoalescer marked() {
    try {
      Class<?>[] interfaces = {PartitionCoalescer.class, Class.forName("scala.Serializable")};
      return (PartitionCoalescer)
          Proxy.newProxyInstance(getClass().getClassLoader(), interfaces, this);
    } catch (ClassNotFoundException newerScala) {
      return this;
    }
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments)
      throws ReflectiveOperationException {
    return method.invoke(this, arguments);
  }
}
