package org.fixedgrid.tasks;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import java.util.Objects;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;

/** A value that Java serialises, even in a session whose serialiser is Kryo. */
final class Sealed<T> implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1;

  private @Nullable T value;

  /** For Kryo. */
  Sealed() {}

  Sealed(T value) {
    this.value = value;
  }

  T value() {
    return Objects.requireNonNull(value);
  }

  @Override
  public void write(Kryo kryo, Output output) {
    byte[] bytes = SerializationUtils.serialize((Serializable) value);
    output.writeInt(bytes.length);
    output.writeBytes(bytes);
  }

  @Override
  public void read(Kryo kryo, Input input) {
    value = SerializationUtils.deserialize(input.readBytes(input.readInt()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sealed<?> that && value().equals(that.value);
  }

  @Override
  public int hashCode() {
    return value().hashCode();
  }
}
