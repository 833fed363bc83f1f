package org.fixedgrid.jobs.export.netcdf;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.image.CfVariable;
import org.fixedgrid.jobs.export.image.LittleEndian;
import org.fixedgrid.jobs.export.image.ScratchFile;

/**
 * A netCDF-4 file of one group, written as HDF5 a chunk at a time. netcdf-java needs the C library
 * for that, and jHDF holds whole arrays in memory and has no unlimited dimensions.
 *
 * <p>The data come first and the headers last. Dimensions are HDF5's dimension scales, as the
 * NetCDF-4 format specification has them.
 */
final class Netcdf4File implements Closeable {
  private static final int SUPERBLOCK_BYTES = 48;
  private static final int SMALLEST_HEAP_BYTES = 4096;
  private static final int HEAP_HEADER_BYTES = 16;
  private static final byte[] REFERENCE_TYPE = {0x17, 0, 0, 0, 8, 0, 0, 0};

  /** The header is made anew for each try at the addresses. */
  private record Member(CfVariable variable, Supplier<Hdf5Header> storage) {}

  private final FileChannel file;
  private final Map<String, Integer> sizes;
  private final List<String> dimensions;
  private final Map<String, Member> members = new LinkedHashMap<>();
  private long end = SUPERBLOCK_BYTES;

  /** The first of the dimensions is the unlimited one. */
  Netcdf4File(Path path, Map<String, Integer> sizes) throws IOException {
    this.sizes = sizes;
    dimensions = List.copyOf(sizes.keySet());
    file =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING);
  }

  /** The address of what is appended next. */
  long end() {
    return end;
  }

  long append(byte[] bytes) throws IOException {
    ScratchFile.write(file, end, bytes);
    end += bytes.length;
    return end - bytes.length;
  }

  /** A variable that holds its values. */
  void add(CfVariable variable) throws IOException {
    int[] shape = shape(variable);
    byte[] values = variable.bytes(0, variable.values().length);
    long address = append(values);
    if (variable.dimensions().contains(dimensions.get(0))) {
      Hdf5ChunkIndex index = new Hdf5ChunkIndex(shape);
      index.add(address, values.length, new int[shape.length]);
      long tree = index.write(this);
      add(variable, () -> Hdf5Header.chunked(variable.type(), shape, shape, tree, Double.NaN));
    } else {
      add(variable, () -> Hdf5Header.contiguous(variable.type(), shape, address));
    }
  }

  /** A variable whose shuffled and deflated chunks have been appended. */
  void addImage(CfVariable variable, Hdf5ChunkIndex index) throws IOException {
    long tree = index.write(this);
    CfVariable.Type type = variable.type();
    double fill = type == CfVariable.Type.FLOAT ? Double.NaN : Packing.MISSING;
    add(
        variable,
        () -> {
          Hdf5Header header =
              Hdf5Header.chunked(type, shape(variable), index.chunkShape(), tree, fill);
          header.shuffleAndDeflate(type);
          header.numbers("_FillValue", type, fill);
          return header;
        });
  }

  private void add(CfVariable variable, Supplier<Hdf5Header> storage) {
    members.put(variable.name(), new Member(variable, storage));
  }

  private int[] shape(CfVariable variable) {
    return variable.dimensions().stream().mapToInt(this::size).toArray();
  }

  private int size(String dimension) {
    return Objects.requireNonNull(sizes.get(dimension));
  }

  void finish(Map<String, Object> globals) throws IOException {
    dimensions.stream().filter(name -> !members.containsKey(name)).forEach(this::addBareDimension);
    // Headers refer to each other. A first pass, with wrong addresses, gives their sizes.
    Map<String, Long> addresses = new LinkedHashMap<>();
    members.keySet().forEach(name -> addresses.put(name, 0L));
    long heap = end;
    for (Member member : members.values()) {
      addresses.put(member.variable.name(), heap);
      heap += header(member, addresses, 0, new ArrayList<>()).length;
    }
    List<Long> references = new ArrayList<>();
    for (Member member : members.values()) {
      append(header(member, addresses, heap, references));
    }
    append(heap(references));
    Hdf5Header root = Hdf5Header.group(addresses);
    globals.forEach(root::attribute);
    long rootAddress = append(root.bytes());
    // Version 2, with addresses and lengths of eight bytes (HDF5 file format specification, II.A).
    LittleEndian superblock = new LittleEndian().u8(0x89).text("HDF\r\n\032\n").u8(2, 8, 8, 0);
    superblock.u64(0, Hdf5Header.UNDEFINED, end, rootAddress);
    ScratchFile.write(file, 0, Hdf5Header.withChecksum(superblock));
  }

  private void addBareDimension(String name) {
    String note =
        String.format(
            Locale.ROOT, "This is a netCDF dimension but not a netCDF variable.%10d\0", size(name));
    Map<String, Object> attributes = Map.of("NAME", note);
    CfVariable.Type type = CfVariable.Type.FLOAT;
    CfVariable scale = new CfVariable(name, type, List.of(name), attributes, new double[0]);
    add(scale, () -> Hdf5Header.contiguous(type, shape(scale), Hdf5Header.UNDEFINED));
  }

  /** Adds to {@code references} the addresses that the heap must hold. */
  private byte[] header(
      Member member, Map<String, Long> addresses, long heap, List<Long> references) {
    CfVariable variable = member.variable;
    Hdf5Header header = member.storage.get();
    variable
        .attributes()
        .forEach(
            (name, value) -> {
              if (value instanceof List<?> flags) {
                header.numbers(
                    name,
                    variable.type(),
                    flags.stream().mapToDouble(flag -> ((Number) flag).doubleValue()).toArray());
              } else {
                header.attribute(name, value);
              }
            });
    if (dimensions.contains(variable.name())) {
      describeScale(header, variable, addresses);
    } else if (!variable.dimensions().isEmpty()) {
      LittleEndian lists = new LittleEndian();
      for (String dimension : variable.dimensions()) {
        references.add(addresses.get(dimension));
        lists.u32(1).u64(heap).u32(references.size());
      }
      header.attribute(
          "DIMENSION_LIST",
          new LittleEndian().u8(0x19, 0, 0, 0).u32(16).bytes(REFERENCE_TYPE),
          Hdf5Header.space(variable.dimensions().size()),
          lists);
      header.numbers(
          "_Netcdf4Coordinates",
          CfVariable.Type.INT,
          variable.dimensions().stream().mapToDouble(dimensions::indexOf).toArray());
    }
    return header.bytes();
  }

  private void describeScale(Hdf5Header header, CfVariable scale, Map<String, Long> addresses) {
    header.attribute("CLASS", "DIMENSION_SCALE\0");
    if (!scale.attributes().containsKey("NAME")) {
      header.attribute("NAME", scale.name() + "\0");
    }
    LittleEndian intType = Hdf5Header.type(CfVariable.Type.INT);
    header.attribute(
        "_Netcdf4Dimid",
        intType,
        Hdf5Header.space(),
        new LittleEndian().u32(dimensions.indexOf(scale.name())));
    LittleEndian users = new LittleEndian();
    addresses.forEach(
        (name, address) -> {
          int axis =
              Objects.requireNonNull(members.get(name)).variable.dimensions().indexOf(scale.name());
          if (axis >= 0 && !name.equals(scale.name())) {
            users.u64(address, axis);
          }
        });
    // A compound of 16 bytes: the dataset at 0, and which of its dimensions this is at 8.
    LittleEndian pair = new LittleEndian().u8(0x36, 2, 0, 0).u32(16);
    pair.text("dataset\0").u8(0).bytes(REFERENCE_TYPE);
    pair.text("dimension\0").u8(8).bytes(intType.toByteArray());
    header.attribute("REFERENCE_LIST", pair, Hdf5Header.space(users.size() / 16), users);
  }

  /** A global heap with an object for each reference, and then its free space (III.E). */
  private static byte[] heap(List<Long> references) {
    int used = HEAP_HEADER_BYTES + references.size() * (HEAP_HEADER_BYTES + Long.BYTES);
    int size = Math.max(SMALLEST_HEAP_BYTES, used + HEAP_HEADER_BYTES);
    LittleEndian heap = new LittleEndian().text("GCOL").u32(1).u64(size);
    for (int i = 0; i < references.size(); i++) {
      heap.u16(i + 1, 0).u32(0).u64(Long.BYTES, references.get(i));
    }
    return heap.u64(0, size - used).padTo(size).toByteArray();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
