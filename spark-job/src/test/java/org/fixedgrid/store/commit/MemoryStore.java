package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BBPartHandle;
import org.apache.hadoop.fs.BBUploadHandle;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.MultipartUploaderBuilder;
import org.apache.hadoop.fs.PartHandle;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathHandle;
import org.apache.hadoop.fs.UploadHandle;
import org.apache.hadoop.fs.impl.AbstractMultipartUploader;
import org.apache.hadoop.fs.impl.MultipartUploaderBuilderImpl;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.fixedgrid.io.storage.Storage;

/**
 * Files in memory, as memory://WRITER/path, with the habits of a kind of store. Each request passes
 * a gate that can hold or fail it. Every writer has a {@code _locks} of its own, so no lease helps.
 */
public final class MemoryStore extends FileSystem {
  enum Kind {
    /** A rename replaces its target. */
    DISK,
    /** A rename refuses to replace its target. */
    STRICT,
    /** No folders; a rename is a look, a copy and a delete; multipart uploads. */
    OBJECTS,
    /** The same without uploads, so that every file is published by a copy and a delete. */
    COPYING;

    boolean hasFolders() {
      return this == DISK || this == STRICT;
    }
  }

  interface Request<T> {
    T run() throws IOException;
  }

  interface Gate {
    <T> T pass(String writer, String operation, Request<T> request) throws IOException;
  }

  static final Gate OPEN =
      new Gate() {
        @Override
        public <T> T pass(String writer, String operation, Request<T> request) throws IOException {
          return request.run();
        }
      };

  /** What the store holds, for all writers. */
  static final class Content {
    final Kind kind;
    final SortedMap<String, byte[]> files = new TreeMap<>();
    final Map<String, SortedMap<Integer, byte[]>> uploads = new HashMap<>();
    volatile Gate gate = OPEN;
    private final TreeMap<String, String> writersByClaim = new TreeMap<>();

    /** The one file that was not written just now. */
    String longAgo;

    /** Whether a delete that replaces a file has landed after another writer overtook it. */
    volatile boolean movedAsideLate;

    /** Where each file was last copied from. */
    private final Map<String, String> sources = new HashMap<>();

    private Content(Kind kind) {
      this.kind = kind;
    }

    /** What a restart of MinIO does, and a user who clears the staging folder. */
    synchronized void loseStagedFiles() {
      uploads.clear();
      files.keySet().removeIf(key -> key.startsWith("/out/_staging/"));
    }

    /** The files that are not bookkeeping, as text, and the folders, with a slash at the end. */
    synchronized SortedMap<String, String> published() {
      SortedMap<String, String> texts = new TreeMap<>();
      files.forEach(
          (key, file) -> texts.put(key.substring("/out/".length()), new String(file, UTF_8)));
      texts.keySet().removeIf(key -> key.matches("|_(commit|locks|staging).*"));
      return texts;
    }
  }

  private static final String ASIDE = ".replaced";
  static final Storage STORAGE = storage();
  private static volatile Content content;
  private URI uri;

  /** Empties the store. A folder is kept as its name with a slash at the end. */
  static Content reset(Kind kind) {
    content = new Content(kind);
    return content;
  }

  static Content content() {
    return content;
  }

  static Path root(String writer) {
    return new Path("memory://" + writer + "/out");
  }

  private static Storage storage() {
    Configuration configuration = new Configuration(false);
    configuration.set("fs.memory.impl", MemoryStore.class.getName());
    return new Storage(configuration);
  }

  private <T> T send(String operation, Request<T> request) throws IOException {
    return content.gate.pass(
        uri.getAuthority(),
        operation,
        () -> {
          synchronized (content) {
            return request.run();
          }
        });
  }

  private String key(Path path) {
    return path.toUri().getPath().replace("/_locks", "/_locks-" + uri.getAuthority());
  }

  private SortedMap<String, byte[]> under(Path folder) {
    return content.files.subMap(key(folder) + "/", key(folder) + "0");
  }

  private FileStatus status(Path path) throws FileNotFoundException {
    byte[] file = content.files.get(key(path));
    if (file == null && under(path).isEmpty()) {
      throw new FileNotFoundException(path.toString());
    }
    long modifiedMillis = key(path).equals(content.longAgo) ? 0 : System.currentTimeMillis();
    return new FileStatus(file == null ? 0 : file.length, file == null, 1, 1, modifiedMillis, path);
  }

  private boolean makeFolders(Path folder) {
    for (Path each = folder; content.kind.hasFolders() && !each.isRoot(); each = each.getParent()) {
      content.files.put(key(each) + "/", new byte[0]);
    }
    return true;
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    return send("status", () -> status(path));
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    return send(
        "list",
        () -> {
          if (status(folder).isFile()) {
            return new FileStatus[] {status(folder)};
          }
          List<FileStatus> children = new ArrayList<>();
          for (String key : under(folder).keySet()) {
            String name = key.substring(key(folder).length() + 1).split("/", -1)[0];
            if (!name.isEmpty() && !name.startsWith("_locks-")) {
              children.add(status(new Path(folder, name)));
            }
          }
          return children.stream().distinct().toArray(FileStatus[]::new);
        });
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return send(
        "open",
        () -> new FSDataInputStream(new Reading(content.files.get(key(status(path).getPath())))));
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    if (content.kind.hasFolders()) {
      send(
          "create",
          () -> makeFolders(path.getParent()) && content.files.put(key(path), new byte[0]) == null);
    }
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          @Override
          public void close() throws IOException {
            if (!content.kind.hasFolders()) {
              send(
                  "write",
                  () -> {
                    if (path.getName().endsWith(".claim")) {
                      content.writersByClaim.put(path.getName(), uri.getAuthority());
                    }
                    return content.files.put(key(path), toByteArray());
                  });
            } else if (size() > 0) {
              send("write", () -> content.files.replace(key(path), toByteArray()));
            }
          }
        },
        null);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    SortedMap<String, byte[]> files = content.files;
    Request<Boolean> copy =
        () -> {
          if (files.containsKey(key(from))) {
            files.put(key(to), files.get(key(from)));
            content.sources.put(key(to), key(from));
          }
          return files.containsKey(key(from));
        };
    if (!content.kind.hasFolders()) {
      if (exists(to) || !send("copy", copy)) {
        return false;
      }
      return send(
          "delete",
          () -> {
            content.movedAsideLate |=
                key(to).endsWith(ASIDE)
                    ? isOvertaken(key(to).replace(ASIDE, ""))
                    : !files.containsKey(key(to)) && files.containsKey(key(from) + ASIDE);
            files.remove(key(from));
            return true;
          });
    }
    return send(
        "rename",
        () ->
            files.containsKey(key(to.getParent()) + "/")
                && (content.kind == Kind.DISK || !files.containsKey(key(to)))
                && copy.run()
                && files.remove(key(from)) != null);
  }

  /** The newest writer is overtaken too, if an older one wakes and moves the staged file. */
  private boolean isOvertaken(String staged) {
    return !isNewestWriter() || !content.files.containsKey(staged);
  }

  private boolean isNewestWriter() {
    return content.writersByClaim.isEmpty()
        || content.writersByClaim.lastEntry().getValue().equals(uri.getAuthority());
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return send(
        "delete",
        () -> {
          if (recursive || under(path).keySet().equals(Set.of(key(path) + "/"))) {
            under(path).clear();
          }
          String staged = content.sources.get(key(path));
          content.movedAsideLate |=
              content.kind == Kind.COPYING
                  && content.files.containsKey(staged + ASIDE)
                  && isOvertaken(staged);
          content.files.remove(key(path));
          return true;
        });
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission permission) throws IOException {
    return send("mkdirs", () -> makeFolders(folder));
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return content.kind == Kind.OBJECTS
        && capability.equals(CommonPathCapabilities.FS_MULTIPART_UPLOADER);
  }

  @Override
  public MultipartUploaderBuilder<?, ?> createMultipartUploader(Path base) {
    return new UploaderBuilder(base);
  }

  @Override
  public void initialize(URI name, Configuration configuration) throws IOException {
    super.initialize(name, configuration);
    setConf(configuration);
    uri = URI.create("memory://" + name.getAuthority());
  }

  @Override
  public URI getUri() {
    return uri;
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(uri + "/");
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException();
  }

  private final class UploaderBuilder
      extends MultipartUploaderBuilderImpl<Uploader, UploaderBuilder> {
    UploaderBuilder(Path base) {
      super(MemoryStore.this, base);
    }

    @Override
    public UploaderBuilder getThisBuilder() {
      return this;
    }

    @Override
    public Uploader build() {
      return new Uploader(getPath());
    }
  }

  private final class Uploader extends AbstractMultipartUploader {
    Uploader(Path base) {
      super(base);
    }

    @Override
    public CompletableFuture<UploadHandle> startUpload(Path path) throws IOException {
      String id = UUID.randomUUID().toString();
      send("start", () -> content.uploads.put(id, new TreeMap<>()));
      return completedFuture(BBUploadHandle.from(ByteBuffer.wrap(id.getBytes(UTF_8))));
    }

    @Override
    public CompletableFuture<PartHandle> putPart(
        UploadHandle upload, int number, Path path, InputStream in, long length)
        throws IOException {
      byte[] part = in.readAllBytes();
      send("part", () -> content.uploads.get(id(upload)).put(number, part));
      byte[] etag = ('"' + DigestUtils.md5Hex(part) + '"').getBytes(UTF_8);
      return completedFuture(BBPartHandle.from(ByteBuffer.wrap(etag)));
    }

    @Override
    public CompletableFuture<PathHandle> complete(
        UploadHandle upload, Path path, Map<Integer, PartHandle> parts) throws IOException {
      send(
          "complete",
          () -> {
            Map<Integer, byte[]> sent = content.uploads.remove(id(upload));
            ByteArrayOutputStream whole = new ByteArrayOutputStream();
            new TreeMap<>(parts).keySet().forEach(number -> whole.writeBytes(sent.get(number)));
            return content.files.put(key(path), whole.toByteArray());
          });
      return completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> abort(UploadHandle upload, Path path) throws IOException {
      send("abort", () -> content.uploads.remove(id(upload)));
      return completedFuture(null);
    }

    private String id(UploadHandle upload) throws FileNotFoundException {
      String id = new String(upload.toByteArray(), UTF_8);
      if (!content.uploads.containsKey(id)) {
        throw new FileNotFoundException("NoSuchUpload");
      }
      return id;
    }
  }

  /** Commits only read files from start to end. */
  private static final class Reading extends FSInputStream {
    private final ByteArrayInputStream in;

    Reading(byte[] bytes) {
      in = new ByteArrayInputStream(bytes);
    }

    @Override
    public int read() {
      return in.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      return in.read(into, offset, length);
    }

    @Override
    public void seek(long position) {
      throw new UnsupportedOperationException();
    }

    @Override
    public long getPos() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }
  }
}
