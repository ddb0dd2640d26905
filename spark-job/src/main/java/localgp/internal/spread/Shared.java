package localgp.internal.spread;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A large immutable value that tasks read, held once per executor. */
public final class Shared<T extends Serializable> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;

  private final @Nullable Broadcast<Envelope> broadcast;
  private final @Nullable InProcess<T> local;

  private Shared(@Nullable Broadcast<Envelope> broadcast, @Nullable InProcess<T> local) {
    this.broadcast = broadcast;
    this.local = local;
  }

  /** Spark frees it once nothing refers to it, so it suits a Dataset that is computed later. */
  public static <T extends Serializable> Shared<T> broadcast(JavaSparkContext spark, T value) {
    return new Shared<>(spark.broadcast(new Envelope(value)), null);
  }

  /** Must be closed. In local mode it spares the serialised copy that a broadcast keeps. */
  public static <T extends Serializable> Shared<T> untilClosed(JavaSparkContext spark, T value) {
    return spark.isLocal() ? new Shared<>(null, new InProcess<>(value)) : broadcast(spark, value);
  }

  @SuppressWarnings("unchecked") // The envelope was made from a T.
  public T value() {
    return broadcast != null
        ? (T) Objects.requireNonNull(broadcast.value().content)
        : Objects.requireNonNull(local).find().orElseThrow();
  }

  @Override
  public void close() {
    if (local != null) {
      local.close();
    } else if (broadcast != null) {
      broadcast.unpersist(false);
    }
  }

  /** Streams its content in Java's format under Kryo too, which cannot rebuild records. */
  static final class Envelope implements Serializable, KryoSerializable {
    private static final long serialVersionUID = 1;

    private @Nullable Serializable content;

    Envelope(Serializable content) {
      this.content = content;
    }

    @Override
    public void write(Kryo kryo, Output output) {
      try {
        ObjectOutputStream stream = new ObjectOutputStream(output);
        stream.writeObject(content);
        stream.flush();
      } catch (IOException e) {
        throw new KryoException(e);
      }
    }

    @Override
    public void read(Kryo kryo, Input input) {
      try {
        content = (Serializable) new ObjectInputStream(input).readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new KryoException(e);
      }
    }
  }
}
