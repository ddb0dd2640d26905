package localgp.internal.cluster;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/** Streams its content in Java's format under Kryo too, which cannot rebuild records. */
public final class JavaSerialized<T extends Serializable>
    implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1;

  private T content;

  public JavaSerialized(T content) {
    this.content = content;
  }

  public T content() {
    return content;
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
  @SuppressWarnings("unchecked") // It reads what write wrote.
  public void read(Kryo kryo, Input input) {
    try {
      content = (T) new ObjectInputStream(input).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new KryoException(e);
    }
  }
}
