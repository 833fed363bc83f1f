package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.scene.Limits;

/** A variable of a {@link NcFile}. Its numbers come as stored: {@link ValueCoding} unpacks them. */
public abstract class NcVariable {
  private final String path;

  NcVariable(String path) {
    this.path = path;
  }

  /** Finds this variable again through {@link NcFile#variable}. */
  public final String path() {
    return path;
  }

  public final String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Empty for a scalar. */
  public abstract int[] shape();

  /** A name for each dimension; the empty string where the file gives none. */
  public abstract List<String> dimensions();

  public abstract Attributes attributes();

  abstract NumberType storedType();

  /** The elements of a box, last dimension fastest; empty if the variable was never written. */
  abstract Optional<ByteBuffer> read(int[] origin, int[] shape);

  /** Direct access to the chunks, where the variable has them. */
  abstract Optional<Hdf5Chunks> chunks();

  /** With the {@code _Unsigned} attribute obeyed. */
  public final NumberType type() {
    NumberType stored = storedType();
    if (!stored.isInteger()
        || !attributes().findText("_Unsigned").orElse("").equalsIgnoreCase("true")) {
      return stored;
    }
    // NSMC puts _Unsigned on everything; a range from below zero to above it is signed.
    double[] range = attributes().numbers("valid_range");
    boolean signed = range.length == 2 && range[0] < 0 && range[1] >= 0;
    return NumberType.integer(stored.bytes(), !signed);
  }

  /** The first element, such as a scalar's value. A float32 is read as in {@link Attributes}. */
  public final double number() throws IOException {
    return number(new int[shape().length]);
  }

  /** The element at an index of each dimension; NaN if the variable was never written. */
  public final double number(int[] index) throws IOException {
    if (checkedSize() == 0) {
      throw new BadInputException("The variable " + path + " is empty");
    }
    int[] one = new int[index.length];
    Arrays.fill(one, 1);
    double number = read(index, one).map(data -> type().get(data, 0)).orElse(Double.NaN);
    return type() == NumberType.FLOAT32 ? Attributes.decimal((float) number) : number;
  }

  /** Every element, last dimension fastest; NaN if the variable was never written. */
  public final double[] numbers() throws IOException {
    NumberType type = type();
    double[] numbers = new double[checkedSize()];
    Optional<ByteBuffer> data = all(numbers.length);
    Arrays.setAll(numbers, i -> data.isPresent() ? type.get(data.get(), i) : Double.NaN);
    return numbers;
  }

  /** Every element, for integers too long for a double; none if the variable was never written. */
  public final long[] longs() throws IOException {
    NumberType type = type();
    int size = checkedSize();
    Optional<ByteBuffer> data = all(size);
    long[] longs = new long[data.isPresent() ? size : 0];
    Arrays.setAll(longs, i -> type.getLong(data.orElseThrow(), i));
    return longs;
  }

  /** The last two dimensions, at the start of any others. Nothing is read yet. */
  public final NcImage image() {
    return image(0);
  }

  /** The last two dimensions, at an index of the first of three or more. */
  public final NcImage image(int layer) {
    int rank = shape().length;
    int[] start = new int[rank];
    if (rank > 2) {
      start[0] = layer;
    }
    return image(rank - 2, rank - 1, start);
  }

  /** Any two dimensions as rows and columns, at an index of each of the others. */
  public final NcImage image(int rowDimension, int colDimension, int[] start) {
    if (shape().length < 2 || type() == NumberType.OTHER) {
      throw new BadInputException("The variable " + path + " is not an image of numbers");
    }
    return new NcImage(this, new NcPlane(this, rowDimension, colDimension, start), false, false);
  }

  private Optional<ByteBuffer> all(int size) throws IOException {
    return size == 0 ? Optional.empty() : read(new int[shape().length], shape());
  }

  private int checkedSize() {
    if (type() == NumberType.OTHER) {
      throw new BadInputException("The variable " + path + " does not hold numbers");
    }
    double size = Arrays.stream(shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
    return Limits.checkBlock("a variable " + path, (long) (size * Double.BYTES)) / Double.BYTES;
  }
}
