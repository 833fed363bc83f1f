package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.jspecify.annotations.Nullable;
import ucar.ma2.Array;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.Group;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;
import ucar.nc2.iosp.IOServiceProvider;
import ucar.nc2.iosp.hdf5.H5header;
import ucar.nc2.iosp.hdf5.H5iosp;
import ucar.nc2.iosp.netcdf3.N3raf;
import ucar.unidata.io.RandomAccessFile;

/** A header as netcdf-java reads it. */
final class CdmTree implements HeaderTree {
  private final BlockCache pages;
  private final NetcdfFile file;
  private final @Nullable JhdfTree chunkSource;

  private CdmTree(BlockCache pages, IOServiceProvider provider, @Nullable JhdfTree chunkSource)
      throws IOException {
    this.pages = pages;
    this.chunkSource = chunkSource;
    // NetcdfFile.open would show the file to some thirty other parsers, and unzip it to disk.
    this.file =
        new NetcdfFile(provider, new PagedFile(pages), "scene", null) {
          // The library's own escapes the name with an HTTP client's class, which we leave out.
          @Override
          protected String makeFullNameWithString(Group parent, String name) {
            return name;
          }
        };
  }

  static CdmTree classic(BlockCache pages) throws IOException {
    return new CdmTree(pages, new N3raf(), null);
  }

  /** Empty where the file is beyond the library. */
  static Optional<HeaderTree> hdf5(BlockCache pages, JhdfTree chunkSource) {
    try {
      CdmTree tree = new CdmTree(pages, new H5iosp(), chunkSource);
      // Producers that give groups attributes, as EUMETSAT and NSMC do, are checked with jHDF.
      boolean grouped =
          hasInnerAttributes(tree.file.getRootGroup()) && chunkSource.readsAttributes();
      return !grouped && tree.file.getVariables().stream().allMatch(CdmTree::isUnderstood)
          ? Optional.of(tree)
          : Optional.empty();
    } catch (IOException | RuntimeException beyondIt) {
      return Optional.empty();
    }
  }

  private static boolean hasInnerAttributes(Group group) {
    return group.getGroups().stream()
        .anyMatch(inner -> !inner.getAttributes().isEmpty() || hasInnerAttributes(inner));
  }

  // The library reads HDF5 1.10's chunk layout as if it were the older one, and may not notice.
  private static boolean isUnderstood(Variable variable) {
    if (!(variable.getSPobject() instanceof H5header.Vinfo storage) || !storage.isChunked()) {
      return true;
    }
    int[] chunk = storage.getChunking();
    return !variable.getDataType().isNumeric()
        || variable.isVariableLength()
        || (chunk.length == variable.getRank() + 1
            && chunk[chunk.length - 1] == variable.getElementSize());
  }

  @Override
  public Attributes attributes(String group) {
    return group(group)
        .map(found -> new Attributes(group, name -> values(found.findAttribute(cdmName(name)))))
        .orElse(Attributes.NONE);
  }

  @Override
  public List<String> groups(String group) {
    return group(group).stream()
        .flatMap(found -> found.getGroups().stream())
        .map(Group::getShortName)
        .toList();
  }

  @Override
  public List<NcVariable> variables(String group) {
    return group(group).stream()
        .flatMap(found -> found.getVariables().stream())
        .<NcVariable>map(variable -> new CdmVariable(group, variable))
        .toList();
  }

  @Override
  public Optional<NcVariable> variable(String group, String name) {
    return group(group)
        .map(found -> found.findVariable(cdmName(name)))
        .map(variable -> new CdmVariable(group, variable));
  }

  private Optional<Group> group(String path) {
    Optional<Group> group = Optional.of(file.getRootGroup());
    for (String name : path.isEmpty() ? new String[0] : path.split("/", -1)) {
      group = group.map(parent -> parent.findGroup(cdmName(name)));
    }
    return group;
  }

  // The library turns spaces in names into underscores.
  private static String cdmName(String name) {
    return NetcdfFile.makeValidCdmObjectName(name);
  }

  private static Attributes.Stored values(@Nullable Attribute attribute) {
    if (attribute == null) {
      return Attributes.Stored.ABSENT;
    }
    int bytes = attribute.getDataType().getSize();
    NumberType type = NumberType.integer(bytes, true);
    boolean unsigned = attribute.isUnsigned() && attribute.getDataType().isIntegral();
    return new Attributes.Stored(
        IntStream.range(0, attribute.getLength())
            .mapToObj(attribute::getValue)
            .filter(Objects::nonNull)
            .map(each -> unsigned ? (long) type.reinterpret(((Number) each).doubleValue()) : each)
            .toList(),
        bytes);
  }

  private final class CdmVariable extends NcVariable {
    private final Variable variable;

    CdmVariable(String group, Variable variable) {
      super(HeaderTree.join(group, variable.getShortName()));
      this.variable = variable;
    }

    @Override
    public int[] shape() {
      return variable.getShape();
    }

    @Override
    public List<String> dimensions() {
      return variable.getDimensions().stream()
          .map(each -> Objects.requireNonNullElse(each.getShortName(), ""))
          .toList();
    }

    @Override
    public Attributes attributes() {
      return new Attributes(path(), name -> values(variable.findAttribute(cdmName(name))));
    }

    @Override
    NumberType storedType() {
      return switch (variable.getDataType()) {
        case BYTE, SHORT, INT, LONG, ENUM1, ENUM2, ENUM4 ->
            NumberType.integer(variable.getDataType().getSize(), variable.isUnsigned());
        case FLOAT -> NumberType.FLOAT32;
        case DOUBLE -> NumberType.FLOAT64;
        default -> NumberType.OTHER;
      };
    }

    @Override
    Optional<ByteBuffer> read(int[] origin, int[] shape) {
      return pages.bounded(() -> slice(origin, shape));
    }

    private Optional<ByteBuffer> slice(int[] origin, int[] shape) throws IOException {
      try {
        Array array = shape.length == 0 ? variable.read() : variable.read(origin, shape);
        // A section of a cached variable is only a view of it.
        return Optional.of(array.copy().getDataAsByteBuffer());
      } catch (InvalidRangeException e) {
        throw new BadInputException("The variable " + path() + " is smaller than it claims", e);
      }
    }

    @Override
    Optional<Hdf5Chunks> chunks() {
      return chunkSource == null ? Optional.empty() : chunkSource.chunksIfReadable(path());
    }
  }

  /** The library's file, reading from ours. */
  private static final class PagedFile extends RandomAccessFile {
    private static final int BUFFER_BYTES = 1024;

    private final BlockCache pages;

    PagedFile(BlockCache pages) {
      super(BUFFER_BYTES);
      this.pages = pages;
      this.location = "scene";
    }

    @Override
    public long length() {
      return pages.size();
    }

    @Override
    public void seek(long position) throws IOException {
      pages.spend();
      super.seek(position);
    }

    @Override
    protected int read_(long position, byte[] into, int offset, int length) throws IOException {
      return pages.read(position, into, offset, length);
    }

    /** The netCDF-3 parser calls this for a short file, to have the missing data read as zeros. */
    @Override
    public void setExtendMode() {
      throw pages.source().truncated(pages.size() + 1);
    }
  }
}
