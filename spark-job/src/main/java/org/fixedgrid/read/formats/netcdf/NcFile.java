package org.fixedgrid.read.formats.netcdf;

import io.jhdf.Superblock;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.jspecify.annotations.Nullable;

/**
 * A netCDF-3, netCDF-4 or HDF5 file, read in place and parsed once for all formats.
 *
 * <p>A path is names joined by slashes, such as {@code data/ir_105/measured/x}. The file may also
 * be seen from one of its groups. Then what that group lacks is sought in those around it (CF 2.7).
 */
public final class NcFile {
  private static final byte[] HDF5_MAGIC = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n'};
  private static final int SMALLEST_USER_BLOCK = 512;
  private static final int LARGEST_USER_BLOCK = 4096;
  // The longest superblock, with the root's entry.
  private static final int SUPERBLOCK_BYTES = 100;

  private static final int MAX_GROUPS = 10_000;
  private static final int MAX_DEPTH = 32;

  private final HeaderTree tree;
  private final String group;
  private final @Nullable NcFile outer;

  private record View(Optional<NcFile> file) {}

  private NcFile(HeaderTree tree) {
    this(tree, "", null);
  }

  private NcFile(HeaderTree tree, String group, @Nullable NcFile outer) {
    this.tree = tree;
    this.group = group;
    this.outer = outer;
  }

  /**
   * Empty if the file is neither netCDF nor HDF5.
   *
   * @throws BadInputException if it is one of them, but truncated
   */
  public static Optional<NcFile> probe(Source source) throws IOException {
    return source.view(View.class, () -> new View(parse(source).map(NcFile::new))).file();
  }

  public static NcFile of(Source source) throws IOException {
    return probe(source)
        .orElseThrow(() -> new BadInputException("The file is no longer netCDF or HDF5"));
  }

  private static Optional<HeaderTree> parse(Source source) throws IOException {
    byte[] head = source.head(LARGEST_USER_BLOCK + HDF5_MAGIC.length);
    String magic = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (magic.equals("CDF\1") || magic.equals("CDF\2")) {
      return Optional.of(CdmTree.classic(new BlockCache(source)));
    }
    if (magic.equals("CDF\5")) {
      throw new BadInputException(
          "The file is netCDF in the CDF-5 variant; convert it with nccopy -k netCDF-4");
    }
    for (int at = 0;
        at + HDF5_MAGIC.length <= head.length;
        at = Math.max(SMALLEST_USER_BLOCK, 2 * at)) {
      if (Arrays.equals(head, at, at + HDF5_MAGIC.length, HDF5_MAGIC, 0, HDF5_MAGIC.length)) {
        return Optional.of(hdf5(new BlockCache(source), at));
      }
    }
    return Optional.empty();
  }

  private static HeaderTree hdf5(BlockCache pages, int start) throws IOException {
    if (pages.size() < start + SUPERBLOCK_BYTES) {
      throw pages.source().truncated(start + SUPERBLOCK_BYTES);
    }
    Superblock superblock =
        Superblock.readSuperblock(new FileChannelFromSeekableByteChannel(pages.channel()), start);
    if (superblock.getEndOfFileAddress() > pages.size()) {
      throw pages.source().truncated(superblock.getEndOfFileAddress());
    }
    // netcdf-java stops at superblock 2. jHDF cannot read all the attributes of NOAA's files.
    JhdfTree jhdf = new JhdfTree(pages);
    return superblock.getVersionOfSuperblock() > 2 ? jhdf : CdmTree.hdf5(pages, jhdf).orElse(jhdf);
  }

  /** The file as seen from each of its groups, the root first. */
  public List<NcFile> everyGroup() {
    List<NcFile> all = new ArrayList<>(List.of(this));
    for (int i = 0; i < all.size(); i++) {
      NcFile parent = all.get(i);
      groups(parent.group).forEach(name -> all.add(parent.inner(name)));
      // HDF5 lets a group hold itself.
      if (all.size() > MAX_GROUPS || parent.group.split("/", -1).length > MAX_DEPTH) {
        throw new BadInputException(
            "The file has over "
                + MAX_GROUPS
                + " groups, or nests them over "
                + MAX_DEPTH
                + " deep");
      }
    }
    return all;
  }

  /** The file as seen from the group that holds a variable. */
  public NcFile around(NcVariable variable) {
    NcFile view = new NcFile(tree);
    String[] names = variable.path().split("/", -1);
    for (int i = 0; i < names.length - 1; i++) {
      view = view.inner(names[i]);
    }
    return view;
  }

  private NcFile inner(String name) {
    return new NcFile(tree, HeaderTree.join(group, name), this);
  }

  /** The global attributes, under those of the group from which the file is seen. */
  public Attributes attributes() {
    return outer == null ? attributes("") : attributes(group).within(outer.attributes());
  }

  /** A group's attributes; none if there is no such group. */
  public Attributes attributes(String group) {
    return tree.attributes(relative(group));
  }

  /** The names of the groups directly in a group, sorted. */
  public List<String> groups(String group) {
    return tree.groups(relative(group)).stream().sorted().toList();
  }

  /** The variables of the group from which the file is seen. */
  public List<NcVariable> variables() {
    return variables(group);
  }

  /** The variables directly in a group; the root's path is empty. */
  public List<NcVariable> variables(String group) {
    return tree.variables(relative(group));
  }

  public Optional<NcVariable> find(String path) {
    if (outer != null && (path.startsWith("/") || path.startsWith("../"))) {
      return outer.find(path.replaceFirst("^\\.\\./", ""));
    }
    String full = HeaderTree.join(group, relative(path));
    int slash = full.lastIndexOf('/');
    Optional<NcVariable> found =
        tree.variable(full.substring(0, Math.max(0, slash)), full.substring(slash + 1));
    return found.isPresent() || outer == null ? found : outer.find(path);
  }

  /** The variables that an attribute lists, as far as the file has them. */
  public Stream<NcVariable> listedIn(NcVariable variable, String attribute) {
    return variable.attributes().findText(attribute).stream()
        .flatMap(names -> Arrays.stream(names.split("[\\s,:]+", -1)))
        .flatMap(name -> find(name).stream());
  }

  /** A variable that the format requires. */
  public NcVariable variable(String path) {
    return find(path)
        .orElseThrow(() -> new BadInputException("The file lacks the variable " + path));
  }

  private static String relative(String path) {
    return path.startsWith("/") ? path.substring(1) : path;
  }
}
